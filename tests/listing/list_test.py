"""Tests `bitrade list` as a user calls it."""

import collections
import os
import pty
import signal
import subprocess
import unittest

from tests.listing import oracle
from tests.support import processes, published


class ListTest(processes.TestCase):
    def bitrades(self, *args):
        return list(oracle.read_triples(self.call("list", "--format", "triples", *args).stdout))

    def lines(self, *args):
        return sorted(self.call("list", "--format", "canonical", *args).stdout.splitlines())

    def call_with_output(self, output, *args):
        return subprocess.run([self.binary, "list", *args], stdout=output, stderr=subprocess.PIPE,
                              text=True, timeout=processes.TIMEOUT, check=False)

    def test_lists_every_class_of_every_species_once(self):
        for size in range(4, 13):
            species = [oracle.classes_of_species(b)
                       for b in self.bitrades("--size", size, "--species")]
            self.assertEqual(len(set(species)), published.SPECIES[size])
            self.assertEqual(sorted(map(oracle.class_key, self.bitrades("--size", size))),
                             sorted(key for classes in species for key in classes))

    def test_filters_pick_just_what_they_name(self):
        everything = self.bitrades("--size", 12)
        for shape in collections.Counter(map(oracle.shape, everything)):
            expected = [b for b in everything if oracle.shape(b) == shape]
            self.assertCountEqual(self.bitrades("--size", 12, "--shape", shape), expected)
        species = self.bitrades("--size", 12, "--shape", "5,4,5", "--species")
        self.assertEqual({oracle.shape(b) for b in species}, {"5,4,5"})
        self.assertCountEqual(
            map(oracle.classes_of_species, species),
            {oracle.classes_of_species(b) for b in everything if oracle.shape(b) == "5,4,5"})
        self.assertCountEqual(self.bitrades("--size", 12, "--min-automorphisms", 3),
                              [b for b in everything if oracle.automorphisms(b) >= 3])
        self.assertEqual(len(self.lines("--size", 18, "--species", "--four-connected")),
                         published.FOUR_CONNECTED_SPECIES[18])

    def test_parts_add_up_whatever_the_threads_and_instruction_set(self):
        whole = self.lines("--size", 18, "--species", "--threads", 1)
        self.assertEqual(len(set(whole)), published.SPECIES[18])
        parts = [line for i in range(7) for line in self.lines(
            "--size", 18, "--species", "--part", f"{i}/7", "--threads", 1 + i % 3,
            "--instruction-set", ["auto", "portable"][i % 2])]
        self.assertEqual(sorted(parts), whole)

    def test_an_empty_listing_is_a_valid_file(self):
        self.assertEqual(self.call("list", "--size", 5).stdout, "")
        self.assertEqual(self.call("list", "--size", 5, "--format", "planar_code").stdout,
                         ">>planar_code<<")

    def test_streams_the_largest_size_and_ends_quietly_when_the_reader_leaves(self):
        for disposition in (signal.SIG_DFL, signal.SIG_IGN):
            with subprocess.Popen(
                    [self.binary, "list", "--size", "40", "--format", "graph6"],
                    stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                    preexec_fn=lambda d=disposition: signal.signal(signal.SIGPIPE, d)) as process:
                self.addCleanup(process.kill)
                self.assertEqual(process.stdout.readline()[0], 63 + 42)
                process.stdout.close()
                self.assertEqual(process.wait(processes.TIMEOUT), -signal.SIGPIPE)
                self.assertEqual(process.stderr.read(), b"")

    def test_reports_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            result = self.call_with_output(full, "--size", "30")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"\Abitrade: .*No space left on device\n\Z")

    def test_writes_no_binary_to_a_terminal(self):
        controller, terminal = pty.openpty()
        self.addCleanup(os.close, controller)
        self.addCleanup(os.close, terminal)
        for binary_format in ("planar_code", "triples-binary"):
            result = self.call_with_output(terminal, "--size", "4", "--format", binary_format)
            self.assertEqual(result.returncode, 2)
            self.assertIn("terminal", result.stderr)
        self.assertEqual(
            self.call_with_output(terminal, "--size", "4", "--format", "ascii").returncode, 0)
        self.assertEqual(os.read(controller, 2), b"6 ")

    def test_wrong_calls(self):
        self.call("run", "--max-size", 8, "--db", "plain.db")
        for args, words in [
            ([], "--size"),
            (["--size", 8, "--db", "plain.db"], "either"),
            (["--size", 3], "4"),
            (["--size", 41], "40"),
            (["--size", 8, "--part", "7/7"], "0 to 6"),
            (["--size", 8, "--part", "7"], "I/M"),
            (["--size", 8, "--format", "png"], "planar_code"),
            (["--size", 8, "--shape", "3,3,3"], "size 7"),
            (["--size", 8, "--shape", "4,4,4"], "size 10"),
            (["--size", 9, "--shape", "3,3,5"], "impossible"),
            (["--size", 8, "--filter", "barnette"], "no filter 'barnette'"),
            (["--db", "missing.db"], "missing.db"),
            (["--db", "plain.db"], "--keep"),
        ]:
            with self.subTest(args=args):
                self.assert_refused(["list", *args], words)

    def test_a_run_keeps_what_list_gives(self):
        for number, (engine, flags, sizes) in enumerate([
            ("species", [], range(4, 14)),
            ("paper", ["--four-connected"], range(4, 14)),
            ("species", ["--shape", "5,4,5"], [12]),
            ("paper", ["--shape", "6,4,4", "--min-automorphisms", 2], [12]),
        ]):
            database = f"{number}.db"
            self.call("run", "--max-size", 13, "--engine", engine, "--db", database, "--keep",
                      *flags)
            self.assertEqual(self.call("list", "--db", database).stderr, "")
            for unit in ([], ["--species"]):
                expected = sorted(x for n in sizes for x in self.lines("--size", n, *flags, *unit))
                self.assertTrue(expected)
                self.assertEqual(self.lines("--db", database, *unit), expected)
        self.assertEqual(self.lines("--db", "0.db", "--four-connected"), self.lines("--db", "1.db"))
        self.assertEqual(self.lines("--db", "0.db", "--shape", "5,4,5"), self.lines("--db", "2.db"))
        self.assertEqual(
            sorted(x for i in range(3) for x in self.lines("--db", "0.db", "--part", f"{i}/3")),
            self.lines("--db", "0.db"))
        self.assert_refused(["list", "--db", "2.db", "--shape", "4,5,5"], "5,4,5")

    def test_says_when_the_keep_limit_was_reached(self):
        self.call("run", "--max-size", 13, "--db", "run.db", "--keep", "--keep-limit", 10)
        result = self.call("list", "--db", "run.db", "--species", "--format", "canonical")
        self.assertEqual(len(set(result.stdout.splitlines())), 10)
        self.assertIn("limit of 10", result.stderr)

    def test_says_when_the_run_is_unfinished(self):
        self.start_coordinator("--max-size", 13, "--keep")
        self.status()
        self.assertIn("unfinished", self.call("list", "--db", "run.db").stderr)


if __name__ == "__main__":
    unittest.main()
