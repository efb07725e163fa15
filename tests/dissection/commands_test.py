"""Counts, lists, checks and draws triangle dissections through the command line."""

import collections
import json
import signal
import time
import unittest
from xml.etree import ElementTree

from tests.dissection import oracle
from tests.support import processes

# All, separated and perfect: OEIS A299705, A167123 and A290653.
PUBLISHED = {
    4: (1, 1, 0), 5: (0, 0, 0), 6: (1, 1, 0), 7: (2, 2, 0), 8: (3, 3, 0), 9: (9, 8, 0),
    10: (23, 20, 0), 11: (62, 55, 0), 12: (188, 161, 0), 13: (574, 478, 0), 14: (1826, 1496, 0),
    15: (5953, 4804, 2), 16: (19665, 15589, 2), 17: (66051, 51377, 6), 18: (224708, 172162, 23),
    19: (771893, 583810, 64), 20: (2674866, 1998407, 181),
}
COLUMNS = ("dissections", "separated_dissections", "perfect_dissections")
PROPERTIES = ("side", "separated", "perfect", "largest_piece", "smallest_piece", "symmetry",
              "pieces")
QUARTERS = "D2:0,0,1/0,1,1/1,0,1/1,1,-1"
# The picture in docs/dissections.md.
PERFECT_BUT_NOT_SEPARATED = (
    "D92:0,0,30/0,30,23/0,53,39/16,37,16/16,53,-16/23,30,7/23,37,-7/30,0,28/"
    "30,28,2/30,30,-30/32,26,11/32,28,-2/32,37,-9/39,30,4/39,34,19/39,53,-23/43,15,15/"
    "43,26,-11/43,30,-4/58,0,34/58,15,-15/58,34,-19")
INTERCALATE = "4:2,1,4,3:3,4,1,2"


def histogram(results):
    """Without the witnesses, which may differ between two right answers."""
    return {(size["size"], *row["values"]): int(row["dissections"])
            for size in results["sizes"] for row in size["histogram"]}


def values(facts, names):
    """As a histogram spells them."""
    return [json.dumps(facts[name]).strip('"') for name in names]


class DissectionsTest(processes.TestCase):
    def listed(self, size, *flags):
        return self.call("list", "--size", size, "--dissections", *flags).stdout.splitlines()

    def inspected(self, lines, *flags, code=0):
        text = self.call("inspect", "--format", "json", *flags, stdin="\n".join(lines),
                         code=code).stdout
        return [json.loads(line) for line in text.splitlines()]

    def assert_counts(self, results, max_size):
        self.assert_published(results, max_size)
        self.assertEqual(
            {row["size"]: tuple(int(row[name]) for name in COLUMNS) for row in results["sizes"]
             if row["size"] in PUBLISHED},
            {size: counts for size, counts in PUBLISHED.items() if size <= max_size})

    def test_both_engines_give_the_published_counts_and_the_same_histogram(self):
        query = ("--max-size", 14, "--dissections", "--count-by", "side,separated")
        fast = self.json("run", *query)
        paper = self.json("run", *query, "--engine", "paper")
        self.assert_counts(fast, 14)
        self.assert_counts(paper, 14)
        self.assertEqual(histogram(fast), histogram(paper))

    def test_every_listed_dissection_passes_the_geometric_check_and_none_repeats(self):
        reports = self.inspected([line for size in range(4, 17) for line in self.listed(size)])
        self.assertTrue(all(facts["valid"] for facts in reports))
        self.assertEqual(len({facts["canonical"] for facts in reports}), len(reports))
        for size in range(4, 17):
            these = [facts for facts in reports if facts["size"] == size]
            self.assertEqual((len(these), sum(facts["separated"] for facts in these),
                              sum(facts["perfect"] for facts in these)), PUBLISHED[size])

    def test_unit_cells_agree(self):
        lines = self.listed(12)
        self.assertTrue(all(map(oracle.tiles, lines)))
        self.assertFalse(oracle.tiles("D2:0,0,1/0,1,1/1,0,1/0,1,1"))
        orbits = [oracle.images(line) for line in lines]
        self.assertEqual(len(set(orbits)), PUBLISHED[12][0])
        self.assertEqual([facts["symmetry"] for facts in self.inspected(lines)],
                         [6 // len(orbit) for orbit in orbits])

    def test_a_histogram_counts_what_inspect_finds_and_its_witnesses_are_examples(self):
        reports = self.inspected(self.listed(13))
        for names in (PROPERTIES[:3], PROPERTIES[3:5], PROPERTIES):
            with self.subTest(names=names):
                rows = self.json("run", "--max-size", 13, "--dissections", "--where", "side > 7",
                                 "--count-by", ",".join(names))["sizes"][-1]["histogram"]
                self.assertEqual(
                    {tuple(row["values"]): int(row["dissections"]) for row in rows},
                    collections.Counter(tuple(values(facts, names)) for facts in reports
                                        if facts["side"] > 7))
                witnesses = self.inspected([row["witness"] for row in rows])
                self.assertEqual([values(facts, names) for facts in witnesses],
                                 [row["values"] for row in rows])

    def test_the_smallest_perfect_dissections_as_json(self):
        lines = self.listed(15, "--where", "perfect", "--format", "jsonl")
        self.assertEqual([json.loads(line)["side"] for line in lines], [39, 39])
        self.assertEqual([facts["perfect"] for facts in self.inspected(lines)], [True, True])

    def test_a_perfect_dissection_need_not_be_separated(self):
        self.assertTrue(oracle.tiles(PERFECT_BUT_NOT_SEPARATED))
        [facts] = self.inspected([PERFECT_BUT_NOT_SEPARATED])
        self.assertEqual(values(facts, ["size", "perfect", "separated", "broken_lines"]),
                         ["22", "true", "false", "1"])

    def test_a_killed_run_resumes_verifies_and_gives_b_files(self):
        query = ("--max-size", 21, "--dissections", "--count-by", "side,perfect")
        coordinator = self.start_coordinator(*query, "--job-time", "20ms")
        self.status()
        worker = self.start_worker()

        def has_counted_after_a_moment():
            # The worker stands still while we look, so that it cannot finish meanwhile.
            worker.signal(signal.SIGCONT)
            time.sleep(0.02)
            worker.signal(signal.SIGSTOP)
            return self.json("results", "--db", "run.db")["sizes"][-1]["dissections"] != "0"

        processes.wait_for(has_counted_after_a_moment, "a count")
        worker.kill()
        coordinator.kill()
        self.assertFalse(self.json("results", "--db", "run.db")["complete"])
        results = self.json("run", "--db", "run.db")
        self.assert_counts(results, 21)
        self.assertEqual(histogram(results), histogram(self.json("run", *query)))
        self.call("verify", "--db", "run.db", "--recheck", 3)
        for index, name in enumerate(COLUMNS):
            text = self.call("results", "--db", "run.db", "--format", "bfile", "--column",
                             name.replace("_", "-")).stdout
            self.assertEqual(text.splitlines(),
                             [*(f"{size} {counts[index]}" for size, counts in PUBLISHED.items()),
                              f"21 {results['sizes'][-1][name]}"])

    def test_the_least_size_of_each_side(self):
        self.call("run", "--max-size", 10, "--dissections", "--count-by", "side", "--db", "run.db")
        text = self.call("results", "--db", "run.db", "--by", "least-size", "--format",
                         "csv").stdout
        self.assertEqual([line.split(",")[:2] for line in text.splitlines()[1:]],
                         [[str(size), str(side)] for side, size in
                          {2: 4, 3: 6, 4: 7, 5: 8, 6: 9, 7: 9, 8: 10, 9: 10}.items()])

    def test_inspect_names_the_fault_and_reads_on(self):
        bad, good = self.inspected(["D2:0,0,1/0,1,1/1,0,1/0,1,1", QUARTERS], code=1)
        self.assertFalse(bad["valid"])
        self.assertIn("piece 4 (0,1,1) overlaps piece 2 (0,1,1)", bad["problem"])
        self.assertEqual(values(good, PROPERTIES),
                         ["2", "true", "false", "1", "1", "6", "-1,1,1,1"])

    def test_drawings_label_every_piece(self):
        line = self.listed(15, "--where", "perfect")[0]
        sides = [str(abs(int(piece.split(",")[2]))) for piece in line.split("/")]
        svg = ElementTree.fromstring(self.call("draw", stdin=line).stdout)
        self.assertEqual([text.text for text in svg.findall(".//{*}text")],
                         [*sides, "15 pieces, side 39, perfect, separated"])
        tikz = self.call("draw", "--format", "tikz", stdin=line).stdout
        self.assertEqual([row.split("{")[1].rstrip("};") for row in tikz.splitlines()
                          if "\\node" in row], sides)

    def test_the_bitrades_of_a_size_give_its_dissections(self):
        self.assertEqual(
            self.call("convert", "--dissections", "--format", "line", stdin=INTERCALATE).stdout,
            QUARTERS + "\n")
        bitrades = self.call("list", "--size", 11, "--species").stdout
        given = self.call("convert", "--dissections", "--format", "line", stdin=bitrades).stdout
        self.assertEqual(set(given.splitlines()), set(self.listed(11)))

    def test_questions_of_the_wrong_kind_are_refused(self):
        self.assert_refused(["run", "--max-size", 8, "--where", "perfect"], "--dissections")
        self.assert_refused(["run", "--max-size", 8, "--dissections", "--count-by", "group"],
                            "group")


if __name__ == "__main__":
    unittest.main()
