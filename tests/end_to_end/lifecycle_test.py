"""Processes that start in any order, stop, restart and move."""

import json
import signal
import unittest

from tests.end_to_end import slow_run
from tests.support import processes, protocol


class LifecycleTest(slow_run.TestCase):
    def test_workers_may_come_early_or_late(self):
        early = self.start_worker()
        early.wait_for_log("run.access")
        coordinator = self.start_coordinator(*slow_run.RUN)
        self.assert_ends_exactly(coordinator, early)
        late = self.start_worker()
        self.finish(late)
        self.assertIn("the run is complete", late.stderr)
        self.assert_published(self.status(), slow_run.MAX_SIZE)

    def test_a_worker_that_sleeps_through_the_end_learns_of_it(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--lease-time", "1s")
        sleeper = self.start_worker()
        self.wait_for_progress()
        sleeper.signal(signal.SIGSTOP)
        self.assert_ends_exactly(coordinator, self.start_worker())
        sleeper.signal(signal.SIGCONT)
        self.finish(sleeper)

    def test_a_worker_follows_its_coordinator_to_another_address(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--job-time", "200ms")
        coordinator.wait_for_log("add workers")
        worker = self.start_worker(threads=2)
        self.wait_for_progress()
        coordinator.kill()
        worker.wait_for_log("trying for")
        coordinator = self.start_coordinator("--listen", processes.OWN_HOST)
        worker.wait_for_log("reached the coordinator")
        self.assert_ends_exactly(coordinator, worker)

    def test_a_signal_makes_a_worker_hand_back_its_work(self):
        # With leases of an hour, the run ends only if every job was handed back.
        coordinator = self.start_coordinator(*slow_run.RUN, "--lease-time", "1h")
        for number in signal.SIGTERM, signal.SIGINT:
            before = self.status()["jobs"]["finished"]
            worker = self.start_worker(threads=2)
            worker.wait_for_log("joined")
            self.wait_for_status(lambda s: s["jobs"]["finished"] > before and s["jobs"]["leased"],
                                 "work in hand")
            worker.signal(number)
            worker.signal(signal.SIGTERM)
            self.assertIn(worker.wait(), (-number, -signal.SIGTERM))
        self.assert_ends_exactly(coordinator, self.start_worker())

    def test_a_worker_leaves_though_its_search_hangs(self):
        self.start_coordinator(*slow_run.RUN)
        worker = self.start_worker(env={"AWKWARD_HANG": "hung"})
        processes.wait_for((self.folder / "hung").exists, "the hang")
        worker.signal(signal.SIGTERM)
        self.assertEqual(worker.wait(), -signal.SIGTERM)

    def test_a_stopped_run_saves_its_work_and_resumes(self):
        found = 0
        for number in signal.SIGINT, signal.SIGKILL, signal.SIGTERM:
            run = self.start("run", *slow_run.RUN, "--db", "run.db", "--job-time", "200ms")
            run.wait_for_log("run to size")
            processes.wait_for(
                lambda: int(self.json("status", "--db", "run.db")["classes_found"]) > found, "work")
            run.signal(number)
            self.assertEqual((run.wait(), run.stdout), (-number, ""))
            status = self.json("status", "--db", "run.db")
            self.assertEqual(status["state"], "paused")
            found = int(status["classes_found"])
        self.assertIn("--db run.db resumes", run.stderr)
        self.assert_ends_exactly(self.start("run", "--db", "run.db", "--format", "json"))

    def test_a_worker_gives_up_on_a_coordinator_that_has_gone(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--listen", processes.OWN_HOST)
        coordinator.wait_for_log("add workers")
        worker = self.start_worker("--give-up-after", "1s")
        self.wait_for_progress()
        coordinator.signal(signal.SIGTERM)
        self.assertEqual((coordinator.wait(), coordinator.stdout), (-signal.SIGTERM, ""))
        self.assertEqual(worker.wait(), 1)
        self.assertIn("gave up after 1s", worker.stderr)
        self.assert_refused(["status", "--access-file", "run.access"], "no coordinator", code=1)

    def test_a_worker_does_not_drift_into_another_run(self):
        coordinator = self.start_coordinator(*slow_run.RUN)
        worker = self.start_worker()
        self.wait_for_progress()
        coordinator.kill()
        self.start("coordinator", *slow_run.RUN, "--db", "other.db", "--access-file", "run.access")
        self.assertEqual(worker.wait(), 1)
        self.assertIn("belongs to another run", worker.stderr)
        self.assertEqual(self.status()["classes_found"], "0")

    def test_a_worker_without_the_filter_is_refused(self):
        self.start_coordinator(*slow_run.RUN).wait_for_log("add workers")
        self.assert_refused(["worker", "--access-file", "run.access"], "filter 'awkward'", code=1,
                            binary=processes.BITRADE)

    def test_threads_follow_the_affinity_mask(self):
        self.start_coordinator(*slow_run.RUN)
        protocol.read_access(self.folder / "run.access")
        worker = self.start("worker", "--access-file", "run.access", prefix=processes.ON_ONE_CPU)
        worker.wait_for_log("with 1 thread\n")

    def test_watching_outlives_a_restart_and_ends_with_the_run(self):
        coordinator = self.start_coordinator(*slow_run.RUN)
        coordinator.wait_for_log("add workers")
        watch = self.start("status", "--access-file", "run.access", "--watch", "--interval", "50ms",
                           "--format", "json")
        processes.wait_for(lambda: watch.stdout, "a status")
        coordinator.kill()
        watch.wait_for_log("still trying")
        self.assert_ends_exactly(self.start_coordinator(), self.start_worker())
        lines = self.finish(watch).splitlines()
        self.assertEqual(json.loads(lines[0])["state"], "running")
        self.assert_published(lines[-1], slow_run.MAX_SIZE)


if __name__ == "__main__":
    unittest.main()
