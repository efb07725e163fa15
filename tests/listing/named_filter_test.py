"""Runs binaries with a user's filter through a coordinator and workers that get killed."""

import collections
import json
import signal
import unittest

from tests.listing import oracle
from tests.support import processes, published

BARNETTE = processes.runfile("examples/barnette/barnette")
LONG_LINE = processes.runfile("tests/listing/long_line")
MORTAL = processes.runfile("tests/listing/mortal")


class NamedFilterTest(processes.TestCase):
    def run_through_kills(self, max_size, name):
        self.binary = MORTAL
        timing = ["--job-time", "50ms", "--lease-time", "2s", "--max-attempts", 100]
        coordinator = self.start_coordinator("--max-size", max_size, "--filter", "mortal", "--keep",
                                             *timing)
        self.status()
        # Six workers see too few species between them to finish the run.
        doomed = {"MORTAL_FILTER": name, "MORTAL_CALLS": str(published.SPECIES[max_size] // 10)}
        for kills in range(1, 7):
            worker = self.start_worker(env=doomed)
            self.assertEqual(worker.wait(), -signal.SIGKILL, worker.stderr)
            if kills % 3 == 0:
                self.wait_for_status(lambda status: status["classes_found"] != "0", "progress")
                coordinator.kill()
                # With no more workers to die, the rest needs no short jobs.
                coordinator = self.start_coordinator(*(timing if kills < 6 else []))
                self.status()
        self.start_worker(env={"MORTAL_FILTER": name})
        results = json.loads(self.finish(coordinator))
        self.assert_published(results, max_size)
        return results

    def lines(self, *args, **options):
        result = self.call("list", "--format", "canonical", *args, **options)
        self.assertEqual(result.stderr, "")
        return sorted(result.stdout.splitlines())

    def test_barnettes_conjecture_holds_to_size_22(self):
        results = self.run_through_kills(22, "barnette")
        self.assertEqual({row["matching_species"] for row in results["sizes"]}, {"0"})
        self.assertEqual(self.lines("--db", "run.db"), [])

    def test_a_filter_with_matches_keeps_exactly_what_list_gives(self):
        results = self.run_through_kills(22, "long-line")
        listed = {size: self.lines("--size", size, "--species", "--filter", "long-line",
                                   binary=LONG_LINE)
                  for size in range(4, 23)}
        self.assertGreater(len(listed[22]), 1000)
        for row in results["sizes"]:
            self.assertEqual(int(row["matching_species"]), len(listed[row["size"]]))
        # Reading the matches needs no filter.
        self.assertEqual(self.lines("--db", "run.db", "--species", binary=processes.BITRADE),
                         sorted(line for lines in listed.values() for line in lines))

    def test_the_tutorials_filter_does_what_it_says(self):
        def listed(*flags):
            return list(oracle.read_triples(self.call(
                "list", "--size", 20, "--min-automorphisms", 2, "--species", "--format", "triples",
                *flags, binary=LONG_LINE).stdout))

        def longest_line(bitrade):
            return max(max(collections.Counter(labels).values()) for labels in zip(*bitrade[0]))

        expected = [bitrade for bitrade in listed() if longest_line(bitrade) >= 9]
        self.assertTrue(expected)
        self.assertCountEqual(listed("--filter", "long-line"), expected)

    def test_the_barnette_binary_runs_its_filter(self):
        results = self.json("run", "--max-size", 14, "--filter", "barnette", binary=BARNETTE)
        self.assert_published(results, 14)
        self.assertEqual({row["matching_species"] for row in results["sizes"]}, {"0"})

    def test_a_worker_without_the_filter_is_refused(self):
        self.start_coordinator("--max-size", 12, "--filter", "barnette", binary=BARNETTE)
        self.status()
        for binary in (processes.BITRADE, LONG_LINE):
            worker = self.start_worker(binary=binary)
            self.assertNotEqual(worker.wait(), 0)
            self.assertIn("barnette", worker.stderr)
        self.assertEqual(self.status()["classes_found"], "0")


if __name__ == "__main__":
    unittest.main()
