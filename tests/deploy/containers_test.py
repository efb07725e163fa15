"""The image, and the Kubernetes manifests and compose file that use it.

There is no cluster or Docker engine here. The files are validated, and their containers are then
run by buildah, from the real image, with the arguments and mounts that the files give them.
"""

import base64
import json
import os
import re
import shutil
import tempfile

import yaml

from tests.deploy import sandbox
from tests.deploy.sandbox import output
from tests.support import processes

USER = 65532


class ImageTestCase(processes.TestCase):
    def setUp(self):
        super().setUp()
        # Buildah refuses a long path for this one.
        state = tempfile.TemporaryDirectory(dir="/tmp")
        self.addCleanup(state.cleanup)
        self.buildah = ["buildah", "--storage-driver=vfs", f"--root={self.folder}/storage",
                        f"--runroot={state.name}"]
        archive = sandbox.dist() / "bitrade-image.tar"
        self.image = output(*self.buildah, "pull", "--quiet", f"docker-archive:{archive}").strip()
        self.hosts = self.folder / "hosts"

    def start_container(self, args, mounts=(), entrypoint=True):
        """Starts the image's entrypoint, as the image's user."""
        name = output(*self.buildah, "from", "--pull-never", self.image).strip()
        config = json.loads(output(*self.buildah, "inspect", name))["OCIv1"]["config"]
        self.assertEqual(config["User"], f"{USER}:{USER}")
        if self.hosts.exists():
            mounts = [*mounts, f"{self.hosts}:/etc/hosts:ro"]
        program, *args = [*(config["Entrypoint"] if entrypoint else []), *args]
        return self.start(*args, binary=program,
                          prefix=[*self.buildah, "run", "--isolation=chroot", "--no-hosts",
                                  *(f"--volume={mount}" for mount in mounts), name, "--"])

    def volume(self, name):
        path = self.folder / "volumes" / name
        path.mkdir(parents=True, exist_ok=True)
        os.chown(path, USER, USER)
        return path


class ImageTest(ImageTestCase):
    def test_runs_the_main_job(self):
        run = self.start_container(["run", "--max-size=24", "--db=run.db", "--format=json"])
        self.assert_published(self.finish(run), 24)


class ComposeTest(ImageTestCase):
    def test_services_finish_a_run(self):
        config = yaml.safe_load(output("docker-compose", "--file=deploy/container/compose.yaml",
                                       "config", env={"MAX_SIZE": "14"}))
        self.hosts.write_text("127.0.0.9 coordinator\n")
        running = []
        for service in config["services"].values():
            self.assertEqual(service["image"], "localhost/bitrade:latest")
            mounts = [re.sub(r"^\w+", lambda name: str(self.volume(name[0])), mount)
                      for mount in service["volumes"]]
            running.append(self.start_container(service["command"], mounts))
        for process in running:
            self.finish(process)
        self.assert_published(self.json("results", "--db", self.volume("data") / "run.db"), 14)


class ManifestTestCase(processes.TestCase):
    def setUp(self):
        super().setUp()
        self.overlay = self.folder / "kubernetes"
        shutil.copytree("deploy/kubernetes", self.overlay)
        self.call("credentials", "--advertise=bitrade-coordinator:7070",
                  f"--access-file={self.overlay}/run.access", f"--key-file={self.overlay}/run.key")
        self.objects = list(yaml.safe_load_all(output("kubectl", "kustomize", self.overlay)))
        for item in self.objects:
            if item["kind"] == "Secret":  # The validator, unlike Kubernetes, wants one line.
                item["data"] = {key: text.replace("\n", "") for key, text in item["data"].items()}

    def find(self, kind, name):
        found, = [item for item in self.objects
                  if (item["kind"], item["metadata"]["name"]) == (kind, name)]
        return found


class ManifestTest(ManifestTestCase):
    def validate(self):
        output("node", "tests/deploy/validate_kubernetes.js", stdin=json.dumps(self.objects))

    def test_manifests_are_valid(self):
        self.validate()
        spec = self.find("Job", "bitrade-workers")["spec"]
        spec["paralelism"] = 3
        self.assertRaisesRegex(AssertionError, "unknown fields: Job.spec.paralelism", self.validate)
        spec["parallelism"] = "many"
        self.assertRaisesRegex(AssertionError, "parallelism must be integer", self.validate)

    def test_failures_of_one_worker_cost_the_others_nothing(self):
        spec = self.find("Job", "bitrade-workers")["spec"]
        self.assertNotIn("backoffLimit", spec)
        self.assertGreater(spec["backoffLimitPerIndex"], 1)
        self.assertEqual(spec["successPolicy"], {"rules": [{"succeededCount": 1}]})
        # The API server demands these of the fields above, but the schema cannot say so.
        self.assertEqual((spec["completionMode"], spec["template"]["spec"]["restartPolicy"]),
                         ("Indexed", "Never"))
        self.assertEqual(spec["completions"], spec["parallelism"])

    def test_coordinator_on_a_lost_node_is_replaced(self):
        spec = self.find("Job", "bitrade-coordinator")["spec"]
        self.assertEqual(spec["podReplacementPolicy"], "TerminatingOrFailed")
        self.assertNotIn("podFailurePolicy", spec, "the API server refuses the two together")


class PodTest(ImageTestCase, ManifestTestCase):
    def mounts(self, pod):
        """Lays out the pod's volumes as the kubelet would."""
        folders = {}
        for volume in pod["volumes"]:
            if claim := volume.get("persistentVolumeClaim"):
                self.find("PersistentVolumeClaim", claim["claimName"])
                folders[volume["name"]] = self.volume(claim["claimName"])
                continue
            secret = volume["secret"]
            data = self.find("Secret", secret["secretName"])["data"]
            folder = folders[volume["name"]] = self.volume(pod["containers"][0]["name"] + "-secret")
            for item in secret.get("items", [{"key": key, "path": key} for key in data]):
                file = folder / item["path"]
                file.write_bytes(base64.b64decode(data[item["key"]]))
                os.chown(file, 0, pod["securityContext"]["fsGroup"])
                file.chmod(secret["defaultMode"])
        return [f"{folders[mount['name']]}:{mount['mountPath']}:"
                f"{'ro' if mount.get('readOnly') else 'rw'}"
                for mount in pod["containers"][0]["volumeMounts"]]

    def test_pods_finish_a_run(self):
        template = self.find("Job", "bitrade-coordinator")["spec"]["template"]
        service = self.find("Service", "bitrade-coordinator")["spec"]
        self.assertLessEqual(service["selector"].items(), template["metadata"]["labels"].items())
        self.hosts.write_text("127.0.0.9 bitrade-coordinator\n")

        container, = template["spec"]["containers"]
        settings = self.find("ConfigMap", container["envFrom"][0]["configMapRef"]["name"])
        self.assertIn("MAX_SIZE", settings["data"])
        args = [re.sub(r"^--linger=.*", "--linger=1s", arg).replace("$(MAX_SIZE)", "14")
                for arg in container["args"]]
        mounts = self.mounts(template["spec"])
        coordinator = self.start_container(args, mounts)
        coordinator.wait_for_log("status page at")

        def probe(kind):
            return self.start_container(container[kind]["exec"]["command"], mounts, False).wait()

        # A probe has little patience, so the kubelet too lets it fail a few times.
        for kind in ("readinessProbe", "livenessProbe"):
            self.assertIn(0, (probe(kind) for _ in range(container[kind]["failureThreshold"])))

        pod = self.find("Job", "bitrade-workers")["spec"]["template"]["spec"]
        self.finish(self.start_container(pod["containers"][0]["args"], self.mounts(pod)))
        self.finish(coordinator)
        database = self.volume("bitrade-data") / "run.db"
        self.assert_published(self.json("results", "--db", database), 14)
        self.assertEqual(probe("livenessProbe"), 1)


if __name__ == "__main__":
    sandbox.main()
