"""Compares the dissections with counts that other programs made."""

import argparse
import collections
import csv
import json
import sys
import unittest

from tests.support import processes


def totals(rows, key, condition=lambda values: True):
    """Sums a size's histogram by one of its values."""
    sums = collections.Counter()
    for row in rows:
        if condition(row["values"]):
            sums[row["values"][key]] += int(row["dissections"])
    return dict(sums)


class ReferenceTest(processes.TestCase):
    max_size = 20

    def sizes(self, max_size, count_by):
        results = self.json("run", "--max-size", max_size, "--dissections", "--count-by", count_by)
        return {row["size"]: row for row in results["sizes"]}

    def test_the_published_table(self):
        sizes = self.sizes(self.max_size, "side,perfect,separated")
        with (processes.reference_data() / "published_dissections.tsv").open() as file:
            table = {int(row["size"]): row for row in csv.DictReader(file, delimiter="\t")}
        for size in [4, *range(6, self.max_size + 1)]:
            with self.subTest(size=size):
                ours, theirs = sizes[size], table[size]
                separated = [row for row in ours["histogram"] if row["values"][2] == "true"]
                if theirs["all"]:
                    self.assertEqual(ours["dissections"], theirs["all"])
                self.assertEqual(ours["separated_dissections"], theirs["separated"])
                self.assertEqual(totals(separated, 1).get("true", 0),
                                 int(theirs["perfect_separated"]))
                self.assertEqual(max(totals(separated, 0), key=int),
                                 theirs["largest_side_separated"])

    def test_every_answer_about_dissections(self):
        answers = json.loads((processes.reference_data() / "questions.json").read_text())
        sizes = self.sizes(16, "side,perfect,separated,symmetry,largest_piece")
        self.assertEqual(len(answers), 12)
        for size, theirs in answers.items():
            with self.subTest(size=size):
                ours = sizes[int(size)]
                rows = ours["histogram"]
                del theirs["species_by_group"]
                self.assertEqual({**theirs, "totals": {"perfect": 0, **theirs["totals"]}}, {
                    "by_side": totals(rows, 0),
                    "perfect_by_side": totals(rows, 0, lambda values: values[1] == "true"),
                    "separated_by_side": totals(rows, 0, lambda values: values[2] == "true"),
                    "by_symmetry": totals(rows, 3),
                    "by_largest_piece": totals(rows, 4),
                    "totals": {"all": int(ours["dissections"]),
                               "separated": int(ours["separated_dissections"]),
                               "perfect": int(ours["perfect_dissections"]),
                               "species": int(ours["species"])}})


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--max-size", type=int, default=ReferenceTest.max_size)
    options, rest = parser.parse_known_args()
    ReferenceTest.max_size = options.max_size
    unittest.main(argv=[sys.argv[0], *rest])
