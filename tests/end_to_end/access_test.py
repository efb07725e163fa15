"""Who may call a coordinator, and how they find it."""

import json
import pathlib
import shutil
import socket
import ssl
import stat
import time
import unittest

import grpc

from proto import bitrade_pb2 as pb
from tests.support import processes, protocol

Code = grpc.StatusCode
HEALTH = "/grpc.health.v1.Health/Check"
SERVING = b"\x08\x01"
REFLECTION = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
LIST_SERVICES = b"\x3a\x00"


def free_port():
    with socket.create_server((processes.OWN_HOST, 0)) as probe:
        return probe.getsockname()[1]


class AccessTest(processes.TestCase):
    def serve(self, *flags, **options):
        coordinator = self.start_coordinator("--max-size", 12, *flags, **options)
        coordinator.wait_for_log("add workers")
        return coordinator

    def client(self, name="run.access", **options):
        client = protocol.Client(self.folder / name, **options)
        self.addCleanup(client.channel.close)
        return client

    def assert_fails(self, code, call):
        with self.assertRaises(grpc.RpcError) as caught:
            call()
        self.assertEqual(caught.exception.code(), code, caught.exception.details())

    def check_that_every_call_needs_the_token(self, reflection_code):
        client = self.client()

        def health(metadata):
            return client.channel.unary_unary(HEALTH)(b"", metadata=metadata)

        def reflection(metadata):
            return next(client.channel.stream_stream(REFLECTION)(iter([LIST_SERVICES]),
                                                                 metadata=metadata))

        self.assertEqual(client.status().run.max_size, 12)
        self.assertEqual(health(client.metadata), SERVING)
        self.assertIn(protocol.SERVICE.full_name.encode(), reflection(client.metadata))
        token = client.access["token"]
        for header in None, "Bearer ", token, "Bearer " + token[:-1], "Bearer " + token[::-1]:
            client.metadata = [("authorization", header)] if header else []
            for method in protocol.SERVICE.methods:
                request = getattr(pb, method.input_type.name)()
                self.assert_fails(Code.UNAUTHENTICATED, lambda: client.call(method.name, request))
            self.assert_fails(Code.UNAUTHENTICATED, lambda: health(client.metadata))
            self.assert_fails(reflection_code, lambda: reflection(client.metadata))

    def test_every_call_needs_the_token(self):
        self.serve()
        self.check_that_every_call_needs_the_token(Code.UNAUTHENTICATED)

    def test_plain_text_needs_the_token_too(self):
        coordinator = self.serve("--plaintext")
        self.check_that_every_call_needs_the_token(Code.CANCELLED)
        self.finish(self.start_worker())
        self.assert_published(self.finish(coordinator), 12)

    def test_the_default_is_tls_on_loopback_with_private_files(self):
        self.serve()
        for name in "run.access", "run.db.key":
            self.assertEqual(stat.S_IMODE((self.folder / name).stat().st_mode), 0o600)
        self.assertNotIn("PRIVATE", (self.folder / "run.access").read_text())
        access = protocol.read_access(self.folder / "run.access")
        host, port = access["address"].split(":")
        self.assertEqual(host, "127.0.0.1")
        # This would fail if the coordinator held its port on every address.
        socket.create_server((processes.OWN_HOST, int(port))).close()
        context = ssl.create_default_context(cadata=access["certificate"])
        context.set_alpn_protocols(["h2"])
        with context.wrap_socket(socket.create_connection((host, port)),
                                 server_hostname=access["tls_name"]) as connection:
            self.assertIn(connection.version(), ("TLSv1.2", "TLSv1.3"))

        (self.folder / "plain").write_text(json.dumps({**access, "plaintext": True}))
        self.assert_fails(Code.UNAVAILABLE, self.client("plain").status)
        del access["certificate"]
        (self.folder / "cut").write_text(json.dumps(access))
        self.assert_refused(["status", "--access-file", "cut"], "certificate")

    def test_the_status_token_allows_only_the_status(self):
        self.serve("--status-access-file", "watch.access")
        status = self.json("status", "--access-file", "watch.access", *processes.PATIENT)
        self.assertEqual(status["max_size"], 12)
        client = self.client("watch.access")
        for method in protocol.SERVICE.methods:
            if method.name != "GetStatus":
                request = getattr(pb, method.input_type.name)()
                self.assert_fails(Code.PERMISSION_DENIED, lambda: client.call(method.name, request))
        self.assert_refused(["worker", "--access-file", "watch.access"], "only read", code=1)

    def test_credentials_and_port_outlast_a_restart(self):
        self.serve("--listen", processes.OWN_HOST).kill()
        shutil.copy(self.folder / "run.access", self.folder / "copy.access")
        coordinator = self.serve("--listen", processes.OWN_HOST)
        self.call("worker", "--access-file", "copy.access")
        self.assert_published(self.finish(coordinator), 12)

    def test_no_token_is_logged_or_passed_as_an_argument(self):
        coordinator = self.serve("--linger", "1h")
        shown = pathlib.Path(f"/proc/{coordinator.pid}/cmdline").read_text()
        worker = self.start_worker()
        self.finish(worker)
        shown += worker.stderr + coordinator.stderr + coordinator.stdout + str(self.status())
        shown += (self.folder / "run.db").read_text(errors="replace")
        secrets = json.loads((self.folder / "run.db.key").read_text())
        for name in "token", "status_token":
            self.assertNotIn(secrets[name], shown)

    def test_an_advertised_address(self):
        self.serve("--listen", processes.OWN_HOST, "--advertise", "gateway.invalid:7")
        self.assertEqual(protocol.read_access(self.folder / "run.access")["address"],
                         "gateway.invalid:7")

    def test_credentials_made_in_advance_on_a_read_only_mount(self):
        (self.folder / "secret").mkdir()
        address = f"{processes.OWN_HOST}:{free_port()}"
        files = ("--access-file", "secret/access", "--key-file", "secret/key")
        self.call("credentials", "--advertise", address, *files)
        made = (self.folder / "secret/access").read_text()
        coordinator = self.start(
            "coordinator", "--max-size", 12, "--db", "run.db", "--listen", address, *files,
            "--linger", "1h", "--format", "json",
            prefix=self.with_mount("mount --bind -o ro secret secret"))
        coordinator.wait_for_log("add workers")
        self.call("status", "--access-file", "secret/access", "--connect", address,
                  *processes.PATIENT)
        for _ in "first", "late":
            self.call("worker", "--access-file", "secret/access")
        coordinator.wait_for_log("check passed")
        self.assert_published(processes.wait_for(lambda: coordinator.stdout, "results"), 12)
        self.assertEqual((self.folder / "secret/access").read_text(), made)

    def test_the_owner_of_a_port_is_told_from_its_neighbours(self):
        # Two addresses of this test's own, with one port.
        prefix, _, last = processes.OWN_HOST.rpartition(".")
        port = free_port()
        owners = {}
        for host in processes.OWN_HOST, f"{prefix}.{int(last) % 254 + 1}":
            owner = owners[f"{host}:{port}"] = self.start(
                "coordinator", "--max-size", 8, "--db", host, "--listen", f"{host}:{port}")
            owner.wait_for_log("add workers")
        for address, owner in owners.items():
            self.assert_refused(["coordinator", "--max-size", 8, "--db", "third.db", "--listen",
                                 address], f"process {owner.pid} ", code=1)

    def test_a_second_coordinator_is_refused(self):
        first = self.serve()
        access = (self.folder / "run.access").read_text()
        self.assert_refused(["coordinator", "--db", "run.db", "--access-file", "run.access"],
                            f"process {first.pid}", code=1)
        self.assert_refused(["run", "--db", "run.db"], f"process {first.pid}", code=1)
        self.assert_refused(["coordinator", "--max-size", 8, "--db", "second.db", "--listen",
                             json.loads(access)["address"]], f"process {first.pid}", code=1)
        self.assertEqual(list(self.folder.glob("second*")), [])
        self.assertEqual((self.folder / "run.access").read_text(), access)
        self.assertEqual(self.status()["max_size"], 12)

    def test_proxies_are_opt_in(self):
        coordinator = self.serve()
        with socket.create_server(("127.0.0.1", 0)) as proxy:
            url = f"http://127.0.0.1:{proxy.getsockname()[1]}"
            env = {"http_proxy": url, "https_proxy": url, "grpc_proxy": url, "no_proxy": "",
                   "no_grpc_proxy": ""}
            self.call("status", "--access-file", "run.access", *processes.PATIENT, env=env)
            self.finish(self.start_worker(env=env))
            self.finish(coordinator)
            proxy.setblocking(False)
            self.assertRaises(BlockingIOError, proxy.accept)

            proxy.settimeout(processes.TIMEOUT)
            self.start_worker("--use-proxy", env=env)
            with proxy.accept()[0] as connection:
                self.assertRegex(connection.recv(100), rb"^CONNECT 127\.0\.0\.1:")

    def test_a_worker_with_another_runs_file_is_refused(self):
        self.serve()
        address = protocol.read_access(self.folder / "run.access")["address"]
        self.call("credentials", "--advertise", address, "--access-file", "other.access",
                  "--key-file", "other.key")
        self.assert_refused(["worker", "--access-file", "other.access"], "another run", code=1)

    def test_keep_alive_pings_do_not_get_a_client_thrown_off(self):
        self.serve()
        self.client(worker_id=2).lease()
        client = self.client(options=(("grpc.keepalive_time_ms", 100),
                                      ("grpc.http2.max_pings_without_data", 0)))
        client.join()
        start = time.monotonic()
        response = client.call(
            "LeaseJobs", pb.LeaseJobsRequest(worker=client.worker, max_jobs=1, wait_seconds=3))
        self.assertEqual(len(response.jobs), 0)
        self.assertGreaterEqual(time.monotonic() - start, 3)


if __name__ == "__main__":
    unittest.main()
