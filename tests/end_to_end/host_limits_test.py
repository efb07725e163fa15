"""Hosts that are short of descriptors, address space, threads or ports."""

import contextlib
import os
import pathlib
import random
import re
import shutil
import socket
import tempfile
import unittest

from tests.end_to_end import slow_run
from tests.support import processes, protocol

SANITIZED = re.search(rb"__[at]san_init", pathlib.Path(slow_run.TestCase.binary).read_bytes())


def address_space(mebibytes):
    return ["prlimit", f"--as={mebibytes << 20}"]


def can_become_any_user():
    """Root cannot, in a user namespace that maps only a few."""
    with open("/proc/self/uid_map", encoding="ascii") as ranges:
        return os.getuid() == 0 and int(ranges.readline().split()[2]) > 60_000


class HostLimitsTest(slow_run.TestCase):
    def test_connections_beyond_the_file_limit_are_turned_away(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--job-time", "100ms",
                                             prefix=["prlimit", "--nofile=80"])
        worker = self.start_worker()
        client = protocol.Client(self.folder / "run.access")
        self.addCleanup(client.channel.close)
        self.wait_for_progress()
        client.status()

        host, port = client.access["address"].split(":")
        with contextlib.ExitStack() as held:
            for _ in range(100):
                held.enter_context(socket.create_connection((host, port)))
            coordinator.wait_for_log("raise the limit of 80 (ulimit -n")
            before = client.status().jobs.finished
            processes.wait_for(lambda: client.status().jobs.finished > before + 2, "commits")
        self.assertGreater(self.status()["connections_turned_away"], 0)
        self.assertNotIn("taking no reports", coordinator.stderr)
        late = self.start_worker()
        late.wait_for_log("joined")
        self.assert_ends_exactly(coordinator, worker, late)

    def test_a_file_limit_that_is_too_low_to_start_is_named(self):
        coordinator = self.start_coordinator(*slow_run.RUN, prefix=["prlimit", "--nofile=12"])
        self.assertEqual(coordinator.wait(), 1)
        self.assertIn("ulimit -n", coordinator.stderr)

    @unittest.skipIf(SANITIZED, "a sanitizer reserves terabytes")
    def test_two_threads_work_in_256_mib(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--max-attempts", 1,
                                             prefix=address_space(256))
        self.assert_ends_exactly(coordinator,
                                 self.start_worker(threads=2, prefix=address_space(256)))

    @unittest.skipIf(SANITIZED, "a sanitizer reserves terabytes")
    def test_too_little_address_space_is_named_and_no_job_is_blamed(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--max-attempts", 1)
        self.hurry()
        for options in {"threads": 64}, {"env": {"AWKWARD_DEATH": "hoard"}}:
            worker = self.start_worker(prefix=address_space(256), **options)
            self.assertEqual(worker.wait(), 1, worker.stderr)
            self.assertIn("256 MiB on address space (ulimit -v)", worker.stderr)
        self.assert_ends_exactly(coordinator, self.start_worker())
        self.assertNotIn("failed", coordinator.stderr)

    @unittest.skipIf(SANITIZED or not can_become_any_user(),
                     "only root can become a user with no processes")
    def test_every_limit_on_threads_either_suffices_or_is_named(self):
        coordinator = self.start_coordinator("--max-size", 12, "--max-attempts", 1,
                                             "--linger", "1h")
        coordinator.wait_for_log("add workers")
        user = random.randrange(50_000, 60_000)
        with tempfile.TemporaryDirectory(dir="/tmp") as folder:
            binary = shutil.copy(self.binary, folder)
            access = shutil.copy(self.folder / "run.access", folder)
            for path in folder, access:
                os.chown(path, user, user)
            for command in (["status", "--access-file", access, *processes.PATIENT],
                            ["worker", "--access-file", access, "--threads", 2],
                            ["run", "--max-size", 12, "--threads", 2]):
                for limit in range(1, 100):
                    process = self.start(*command, binary=binary, prefix=[
                        "setpriv", f"--reuid={user}", "prlimit", f"--nproc={limit}"])
                    if process.wait() == 0:
                        break
                    self.assertEqual(process.wait(), 1, process.stderr)
                    self.assertIn(f"ulimit -u, now {limit}", process.stderr)
                self.assertIn(limit, range(2, 99))
        self.assertNotIn("failed", coordinator.stderr)

    def test_only_a_resumed_run_does_without_its_page(self):
        with socket.create_server((processes.OWN_HOST, 0)) as rival:
            page = ("--http", f"{processes.OWN_HOST}:{rival.getsockname()[1]}")
            self.assert_refused(["coordinator", *slow_run.RUN, "--db", "run.db", *page],
                                "status page", code=1)
            first = self.start_coordinator(*slow_run.RUN)
            first.wait_for_log("add workers")
            first.kill()
            resumed = self.start_coordinator(*page)
            resumed.wait_for_log("going on without the page")
            self.assert_ends_exactly(resumed, self.start_worker())


if __name__ == "__main__":
    unittest.main()
