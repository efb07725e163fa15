"""Measures a worker on a run to size 36: its memory, how soon it leaves, and how soon it is back.

The hosts are network namespaces, so that a coordinator can vanish without a word.

    bazel run //tests/load:worker_benchmark
"""

import signal
import time
import unittest

from tests.load import measure
from tests.soak import hosts
from tests.support import processes

WORKER, FIRST, SECOND = range(3)
THREADS = 16


class WorkerBenchmark(processes.TestCase):
    def coordinate(self, host: int) -> processes.Process:
        coordinator = self.start_coordinator("--max-size", 36, "--listen", self.hosts.address(host),
                                             prefix=self.hosts.prefix(host))
        coordinator.wait_for_log("add workers")
        return coordinator

    def seconds_until_back(self, worker: processes.Process) -> float:
        start = time.monotonic()
        worker.wait_for_log("reached the coordinator", self.returns)
        self.returns += 1
        return time.monotonic() - start

    def test_worker(self) -> None:
        self.hosts = hosts.Namespaces(3)
        self.returns = 1
        report = measure.Report()
        coordinator = self.coordinate(FIRST)
        worker = self.start_worker(threads=THREADS, prefix=self.hosts.prefix(WORKER))
        time.sleep(10)

        # Long enough for gRPC's own back-off to pass five seconds.
        coordinator.kill()
        time.sleep(25)
        coordinator = self.coordinate(FIRST)
        report.show("back after an outage of 25 s, s", self.seconds_until_back(worker), at_most=5)

        self.hosts.set_connected(FIRST, False)
        time.sleep(12)
        self.hosts.set_connected(FIRST, True)
        report.show("back after a partition of 12 s, s", self.seconds_until_back(worker), at_most=5)

        self.hosts.set_connected(FIRST, False)
        coordinator.kill()
        self.coordinate(SECOND)
        report.show("back after a silent move to another host, s", self.seconds_until_back(worker),
                    at_most=5)

        time.sleep(5)
        report.show(f"peak memory with {THREADS} threads, MB", measure.peak_megabytes(worker),
                    at_most=50)
        start = time.monotonic()
        worker.signal(signal.SIGTERM)
        self.assertEqual(worker.wait(), -signal.SIGTERM)
        report.show("gone after SIGTERM, s", time.monotonic() - start, at_most=2)
        self.assertIn("leaving after", worker.stderr)
        self.assertEqual(report.missed, [])


if __name__ == "__main__":
    hosts.isolate()
    unittest.main()
