"""Kills and restarts a coordinator under a crowd of workers, each with its own TLS connection.

    bazel run //tests/load:restart_benchmark

It needs a hard limit on open files (ulimit -Hn) above the number of workers.
"""

import argparse
import re
import statistics
import sys
import time
import unittest

from tests.load import measure
from tests.support import processes

JOB_SECONDS = 30
# Two heartbeats, in which each worker learns how large the crowd is.
SETTLING_SECONDS = 6


class RestartBenchmark(processes.TestCase):
    workers = 10_000

    def coordinate(self) -> processes.Process:
        coordinator = self.start_coordinator("--max-size", 36, "--listen", processes.OWN_HOST)
        coordinator.wait_for_log("add workers")
        return coordinator

    def all_are_connected(self) -> bool:
        """Times a whole `bitrade status`, which needs a new connection as the workers do."""
        asked = time.monotonic()
        text = self.call("status", "--access-file", "run.access", *processes.PATIENT).stdout
        self.latencies.append(time.monotonic() - asked)
        return int(re.findall(r"(\d+) connected", text)[0]) == self.workers

    def watch_for(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        processes.wait_for(lambda: self.all_are_connected() and time.monotonic() > end, "calm")

    def test_restart(self) -> None:
        self.latencies: list[float] = []
        coordinator = self.coordinate()
        crowd = self.start("run.access", self.workers, max(1, self.workers // JOB_SECONDS), 3600,
                           binary=processes.runfile("tests/load/crowd"))
        crowd.wait_for_log("all have joined")
        processes.wait_for(self.all_are_connected, "every worker")
        self.watch_for(SETTLING_SECONDS)
        peak = measure.peak_megabytes(coordinator)

        self.latencies.clear()
        start = time.monotonic()
        coordinator.kill()
        coordinator = self.coordinate()
        listening = time.monotonic() - start
        processes.wait_for(self.all_are_connected, "every worker's return")
        back = time.monotonic() - start
        self.watch_for(SETTLING_SECONDS)

        report = measure.Report()
        report.show("listening again after the kill, s", listening)
        report.show(f"all {self.workers} workers back after the kill, s", back, at_most=60)
        report.show("status, median, s", statistics.median(self.latencies))
        report.show("status, slowest, s", max(self.latencies), at_most=1)
        report.show("coordinator's peak memory, MB",
                    max(peak, measure.peak_megabytes(coordinator)), at_most=1000)
        report.show("restarted coordinator's CPU, s", measure.cpu_seconds(coordinator))
        report.show("reports thrown away", crowd.stderr.count("stale"), at_most=0)
        self.assertEqual(report.missed, [])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, default=RestartBenchmark.workers)
    RestartBenchmark.workers = parser.parse_args().workers
    unittest.main(argv=sys.argv[:1])
