"""Work in hand outlives restarts of the coordinator, with real processes."""

import signal
import unittest

from tests.support import processes

MAX_SIZE = 21
WORKERS = 12
RESTARTS = 20


class RestartTest(processes.TestCase):
    # Its filter sleeps on each species while the gate exists, so the workers need little CPU.
    binary = processes.runfile("tests/end_to_end/awkward_bitrade")

    def wait_until_all_work(self):
        """Waits for every worker to hold a job, and for this coordinator to have taken a report."""
        def all_work(status):
            workers = status["workers"]
            return (sum(worker["leases"] for worker in workers) == WORKERS
                    and any(int(worker["jobs_finished"]) for worker in workers))

        self.wait_for_status(all_work, "every worker to have a job")

    def test_twenty_restarts_under_twelve_workers_discard_no_job(self):
        gate = self.folder / "gate"
        gate.touch()
        flags = ("--max-size", MAX_SIZE, "--filter", "awkward", "--job-time", "500ms")
        coordinator = self.start_coordinator(*flags)
        workers = [self.start_worker(env={"AWKWARD_GATE": str(gate)}) for _ in range(WORKERS)]
        self.wait_until_all_work()
        processes.wait_for(
            lambda: len(self.json("status", "--db", "run.db")["workers"]) == WORKERS,
            "the database to know every worker")

        for restart in range(RESTARTS):
            coordinator.signal(signal.SIGKILL if restart % 2 == 0 else signal.SIGTERM)
            coordinator.wait()
            self.assertNotIn("expired", coordinator.stderr)
            coordinator = self.start_coordinator(*flags)
            self.wait_until_all_work()

        gate.unlink()
        self.assert_published(self.finish(coordinator), MAX_SIZE)
        for worker in workers:
            self.finish(worker)
        # A worker says this of each job that it drops, and of each report that is not counted.
        discarded = [line for worker in workers for line in worker.stderr.splitlines()
                     if "has gone to another worker" in line]
        self.assertEqual(discarded, [])


if __name__ == "__main__":
    unittest.main()
