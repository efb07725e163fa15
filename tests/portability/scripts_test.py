"""What the scripts do before any compiling, on a copy of them in a checkout of its own."""

import os
import pathlib
import shutil
import subprocess
import tempfile
import unittest


class ScriptsTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(dir=os.environ.get("TEST_TMPDIR"))
        self.addCleanup(folder.cleanup)
        self.home = pathlib.Path(folder.name)
        self.checkout = self.home / "a checkout"
        shutil.copytree("scripts", self.checkout / "scripts")

    def call(self, *command, code=0, **env):
        env = {"HOME": str(self.home), "PATH": f"{self.home}/bin:/usr/bin:/bin", **env}
        result = subprocess.run(command, cwd=self.checkout, env=env, capture_output=True, text=True)
        self.assertEqual(result.returncode, code, result.stderr)
        return result

    def write(self, path, text):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755)

    def test_other_systems_are_told_of_the_container_at_once(self):
        release = self.home / "os-release"
        for name in ("Ubuntu 24.04.1 LTS", "Rocky Linux 9.4 (Blue Onyx)",
                     "Debian GNU/Linux 11 (bullseye)"):
            release.write_text(f'PRETTY_NAME="{name}"\n')
            for script in ("bitrade", "test", "build-static", "build-deb", "build-image"):
                message = self.call(f"scripts/{script}", code=1, BITRADE_OS_RELEASE=release).stderr
                self.assertIn(f"this is {name}. scripts/build-in-container", message)
        self.assertFalse((self.home / ".cache").exists())

    def test_a_system_without_a_release_file_is_named_by_its_kernel(self):
        self.write(self.home / "bin/uname", "#!/bin/sh\necho Darwin\n")
        message = self.call("scripts/bitrade", code=1, BITRADE_OS_RELEASE="/absent").stderr
        self.assertIn("this is Darwin", message)

    def commit(self, path):
        with (self.checkout / path).open("a") as file:
            file.write("more\n")
        self.call("git", "add", ".")
        self.call("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit",
                  "--message=More")

    def version(self):
        revision = self.call("scripts/workspace-status").stdout.split()[1]
        return "1.1.0+" + revision.replace("-", ".")

    def test_versions_rise_with_each_commit_to_the_program(self):
        self.assertEqual(self.call("scripts/workspace-status").stdout, "")
        self.call("git", "init")
        (self.checkout / "cli").mkdir()
        versions = []
        for _ in range(11):
            self.commit("cli/main.cc")
            versions.append(self.version())
        self.commit("README.md")
        self.assertEqual(self.version(), versions[-1])
        (self.checkout / "cli/new.cc").touch()
        versions.append(self.version())
        for earlier, later in zip(versions, versions[1:]):
            self.call("dpkg", "--compare-versions", earlier, "lt", later)

    def install_engine(self, name, working=True):
        """An engine that runs the container's command here, in this home folder."""
        self.write(self.home / "bin" / name, f"""#!/bin/bash
            [[ $1 == info ]] && exit {0 if working else 1}
            echo {name} "${{@:1:5}}" >"$HOME/call"
            while [[ $1 != env ]]; do shift; done
            exec "${{@/#HOME=*/HOME=$HOME}}"
            """)

    def test_container_gets_the_sources_but_no_run_and_gives_back_the_binary(self):
        self.install_engine("podman", working=False)
        self.install_engine("docker")
        self.write(self.checkout / "scripts/build-static",
                   '#!/bin/sh\nmkdir dist; echo noise; echo "$1" * >dist/mine\n')
        for name in ("source.cc", "run.db", "run.db.key", "run.access", "user.bazelrc"):
            (self.checkout / name).touch()
        printed = self.call("scripts/build-in-container", "--platform=linux/amd64", "//a:mine")
        binary = pathlib.Path(printed.stdout.strip())
        self.assertEqual(list((self.checkout / "dist").resolve().iterdir()), [binary.resolve()])
        self.assertEqual(binary.read_text(), "//a:mine dist scripts source.cc\n")
        self.assertEqual((self.home / "call").read_text(),
                         "docker run --rm --interactive --platform=linux/amd64 debian:12\n")

    def test_failed_container_build_leaves_the_old_binary(self):
        self.install_engine("podman")
        self.write(self.checkout / "scripts/build-static", "#!/bin/sh\nexit 1\n")
        self.write(self.checkout / "dist/bitrade", "old")
        self.assertIn("the build failed", self.call("scripts/build-in-container", code=1).stderr)
        self.assertEqual([file.read_text() for file in (self.checkout / "dist").iterdir()], ["old"])

    def test_container_build_says_what_it_lacks(self):
        self.install_engine("docker", working=False)
        message = self.call("scripts/build-in-container", "--engine=docker", code=1).stderr
        self.assertIn("'docker info' should succeed", message)
        message = self.call("scripts/build-in-container", "--fast", code=2).stderr
        self.assertIn("not '--fast'", message)


if __name__ == "__main__":
    unittest.main()
