"""Measures a worker on a run to size 36: how soon it leaves, and how soon it is back.

The hosts are network namespaces, so that a coordinator can vanish without a word.

    bazel run //tests/load:worker_benchmark
"""

import signal
import time
import unittest
from collections.abc import Callable

from tests.load import measure
from tests.soak import hosts
from tests.support import processes

WORKER, FIRST, SECOND = range(3)
THREADS = 16
BACK = "reached the coordinator"


class WorkerBenchmark(processes.TestCase):
    def coordinate(self, host: int) -> None:
        self.coordinator = self.start_coordinator(
            "--max-size", 36, "--listen", self.hosts.address(host), prefix=self.hosts.prefix(host))
        self.coordinator.wait_for_log("add workers")

    def seconds_until_back(self, worker: processes.Process,
                           mend: Callable[[], object]) -> float:
        """Counts from the moment that `mend` has returned."""
        returns = worker.stderr.count(BACK)
        mend()
        start = time.monotonic()
        worker.wait_for_log(BACK, returns + 1)
        return time.monotonic() - start

    def test_worker(self) -> None:
        self.hosts = hosts.Namespaces(3)
        report = measure.Report()
        self.coordinate(FIRST)
        worker = self.start_worker(threads=THREADS, prefix=self.hosts.prefix(WORKER))
        time.sleep(10)

        # Long enough for gRPC's own back-off to pass five seconds.
        self.coordinator.kill()
        time.sleep(25)
        seconds = self.seconds_until_back(worker, lambda: self.coordinate(FIRST))
        report.show("back after an outage of 25 s, s", seconds, at_most=5)

        self.hosts.set_connected(FIRST, False)
        time.sleep(12)
        seconds = self.seconds_until_back(worker, lambda: self.hosts.set_connected(FIRST, True))
        report.show("back after a partition of 12 s, s", seconds, at_most=5)

        self.hosts.set_connected(FIRST, False)
        self.coordinator.kill()
        seconds = self.seconds_until_back(worker, lambda: self.coordinate(SECOND))
        report.show("back after a silent move to another host, s", seconds, at_most=5)

        time.sleep(5)
        start = time.monotonic()
        worker.signal(signal.SIGTERM)
        self.assertEqual(worker.wait(), -signal.SIGTERM)
        report.show("gone after SIGTERM, s", time.monotonic() - start, at_most=2)
        self.assertIn("leaving after", worker.stderr)
        self.assertEqual(report.missed, [])


if __name__ == "__main__":
    hosts.isolate()
    unittest.main()
