"""Disks, readers, locks and searches that hang rather than fail."""

import contextlib
import re
import signal
import sqlite3
import unittest
import urllib.error
import urllib.request
from concurrent import futures

from tests.end_to_end import slow_run
from tests.support import processes, protocol

RUN = (*slow_run.RUN, "--job-time", "100ms")
NOT_SERVING = b"\x08\x02"


def fetch(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as answer:
            return answer.status, answer.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


class SideBySide(unittest.TestSuite):
    """Runs its tests at once, since they spend their time waiting."""

    def run(self, result, debug=False):
        with futures.ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda test: test(result), list(self)))
        return result


class StallsTest(slow_run.TestCase):
    def hang_the_disk(self):
        (self.folder / "syncs_hang").touch()
        processes.wait_for((self.folder / "sync_hung").exists, "a sync")

    @contextlib.contextmanager
    def reading(self):
        with contextlib.closing(sqlite3.connect(self.folder / "run.db", processes.TIMEOUT)) as db:
            db.execute("BEGIN")
            db.execute("SELECT * FROM jobs").fetchall()
            yield

    def test_a_hung_disk_shows_everywhere_and_the_run_outlives_it(self):
        coordinator = self.start_coordinator(*RUN, "--http", "0", "--progress-interval", "200ms",
                                             env=slow_run.FAULTY_DISK)
        live = self.start_worker("--name", "live", "--give-up-after", "2s")
        dead = self.start_worker("--name", "dead")
        self.wait_for_status(lambda s: s["connected_workers"] == 2 and s["classes_per_second"],
                             "work")
        url = re.search(r"http://\S+", coordinator.stderr)[0]
        probe = ("status", "--access-file", "run.access", "--probe", *processes.PATIENT)
        self.hang_the_disk()
        dead.signal(signal.SIGSTOP)

        status = self.wait_for_status(
            lambda s: [w["name"] for w in s["workers"] if w["connected"]] == ["live"], "the truth")
        self.assertEqual((status["state"], status["classes_per_second"], status["seconds_left"],
                          status["connected_workers"]), ("stalled", 0, None, 1))
        self.assertGreaterEqual(status["stall_seconds"], 5)
        self.assertRegex(self.call(*probe, code=1).stdout, r"STALLED +for \d.*disk")
        self.assertRegex(coordinator.stderr, r"error: stalled for \d.*disk")
        self.assertIn("stalled for", coordinator.stderr.splitlines()[-1])
        self.assertIn("stalled for", fetch(url)[1])
        self.assertRegex(fetch(url + "metrics")[1], r"\nbitrade_stall_seconds [1-9]")
        self.assertEqual(fetch(url + "healthz")[0], 503)
        client = protocol.Client(self.folder / "run.access")
        self.addCleanup(client.channel.close)
        health = client.channel.unary_unary("/grpc.health.v1.Health/Check")
        self.assertEqual(health(b"", metadata=client.metadata), NOT_SERVING)

        (self.folder / "syncs_hang").unlink()
        dead.signal(signal.SIGCONT)
        coordinator.wait_for_log("the stall is over")
        self.call(*probe)
        self.assertEqual(fetch(url + "healthz")[0], 200)
        self.assert_ends_exactly(coordinator, live, dead)

    def test_a_hang_has_a_bound_and_a_dead_hosts_locks_can_be_left_behind(self):
        coordinator = self.start_coordinator(*RUN, env=slow_run.FAULTY_DISK)
        worker = self.start_worker()
        acknowledged = int(self.wait_for_progress()["classes_found"])
        self.assert_refused(["backup", "--ignore-locks", "--db", "run.db", "new.db"], "alive",
                            code=1)
        bounded = self.start("coordinator", *RUN, "--db", "other.db", "--stall-limit", "5s",
                             env=slow_run.FAULTY_DISK)
        bounded.wait_for_log("add workers")

        # A process that is stopped in mid-commit keeps its locks, as a dead host does on NFSv3.
        self.hang_the_disk()
        processes.wait_for(lambda: (self.folder / "run.db-journal").stat().st_size, "a commit")
        coordinator.signal(signal.SIGSTOP)
        self.call("backup", "--ignore-locks", "--db", "run.db", "new.db")
        self.assertEqual([path.name for path in self.folder.glob("new*")], ["new.db"])
        self.assertGreaterEqual(int(self.json("status", "--db", "new.db")["classes_found"]),
                                acknowledged)
        successor = self.start("coordinator", "--db", "new.db", "--access-file", "run.access",
                               "--key-file", "run.db.key", "--format", "json")
        self.assert_ends_exactly(successor, worker)
        self.call("verify", "--db", "new.db")

        self.assertEqual(bounded.wait(), 1)
        self.assertIn("gave up after a stall of", bounded.stderr)

    def test_a_reader_delays_a_run_and_its_restart_but_ends_neither(self):
        coordinator = self.start_coordinator(*RUN)
        worker = self.start_worker("--give-up-after", "4s")
        self.wait_for_progress()
        with self.reading():
            status = self.wait_for_status(lambda s: s["state"] == "stalled", "a stall")
            self.assertIn("locked", status["stall_cause"])
            worker.wait_for_log("as long as it answers heartbeats")
            coordinator.kill()
            coordinator = self.start_coordinator()
            coordinator.wait_for_log("another process is reading")
            marks = set()
            processes.wait_for(lambda: marks.add((self.folder / "run.access").read_text())
                               or len(marks) > 4, "longer than the worker's patience")
        self.assert_ends_exactly(coordinator, worker)

    def test_refused_locks_are_named_at_once(self):
        self.call("run", "--max-size", 8, "--db", "run.db")
        (self.folder / "no_locks").touch()
        for command in "coordinator", "run", "status":
            process = self.start(command, "--db", "run.db", env=slow_run.FAULTY_DISK)
            self.assertIn(process.wait(), (1, 2))
            self.assertRegex(process.stderr, "^bitrade: cannot lock run.db: No locks available")

    def test_a_worker_replaces_a_hung_thread_and_leaves_without_it(self):
        coordinator = self.start_coordinator(*RUN, "--lease-time", "1s")
        self.hurry()
        worker = self.start_worker(env={"AWKWARD_STICK": "1"})
        worker.wait_for_log("has hung")
        self.assert_ends_exactly(coordinator, worker)


if __name__ == "__main__":
    unittest.defaultTestLoader.suiteClass = SideBySide
    unittest.main()
