"""Loads one coordinator with a crowd of workers over TLS, its database on a real disk.

    bazel run //tests/load:coordinator_benchmark
"""

import argparse
import statistics
import sys
import time
import unittest

from tests.load import measure
from tests.support import processes, protocol

WARM_UP_SECONDS = 5


class CoordinatorBenchmark(processes.TestCase):
    workers = 1000
    rate = 2100
    seconds = 20

    def test_load(self) -> None:
        # Many systems start a process with this limit, which is too low for 1,000 connections.
        coordinator = self.start_coordinator("--max-size", 36, prefix=["prlimit", "--nofile=1024:"])
        client = protocol.Client(self.folder / "run.access")
        crowd = self.start("run.access", self.workers, self.rate,
                           self.seconds + WARM_UP_SECONDS + 2,
                           binary=processes.runfile("tests/load/crowd"))
        crowd.wait_for_log("all have joined")
        time.sleep(WARM_UP_SECONDS)

        # A job counts as finished only once its report is durable.
        first = client.status()
        start, cpu_before = time.monotonic(), measure.cpu_seconds(coordinator)
        crowd_before = measure.cpu_seconds(crowd)
        latencies = []
        fewest = self.workers
        while (asked := time.monotonic()) < start + self.seconds:
            last = client.status()
            latencies.append(1000 * (time.monotonic() - asked))
            fewest = min(fewest, last.connected_workers)
            time.sleep(0.04)
        elapsed, cpu = time.monotonic() - start, measure.cpu_seconds(coordinator) - cpu_before
        crowd_cpu = measure.cpu_seconds(crowd) - crowd_before
        reports = last.jobs.finished - first.jobs.finished

        report = measure.Report()
        report.show("workers connected throughout", fewest, at_least=self.workers)
        report.show("durable reports a second", reports / elapsed, at_least=2000)
        report.show("status, median, ms", statistics.median(latencies))
        report.show("status, 99th percentile, ms", statistics.quantiles(latencies, n=100)[98],
                    at_most=100)
        report.show("coordinator's peak memory, MB", measure.peak_megabytes(coordinator),
                    at_most=300)
        report.show("coordinator's threads", measure.threads(coordinator))
        report.show("coordinator's CPU for each lease and report, ms", 1000 * cpu / reports)
        report.show("CPUs used by the coordinator", cpu / elapsed)
        report.show("CPUs used by the crowd", crowd_cpu / elapsed)
        accepted = int(self.finish(crowd))
        self.assertEqual(crowd.stderr, "all have joined\n")
        coordinator.kill()
        stored = self.json("status", "--db", "run.db")["jobs"]["finished"]
        report.show("reports stored after SIGKILL", stored, at_least=accepted)
        self.assertEqual(report.missed, [])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, default=CoordinatorBenchmark.workers)
    parser.add_argument("--rate", type=int, default=CoordinatorBenchmark.rate,
                        help="reports offered each second; a huge rate finds the most it can take")
    parser.add_argument("--seconds", type=int, default=CoordinatorBenchmark.seconds)
    for name, value in vars(parser.parse_args()).items():
        setattr(CoordinatorBenchmark, name, value)
    unittest.main(argv=sys.argv[:1])
