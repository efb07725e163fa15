"""Compares `bitrade list` and its filters with data that other programs made."""

import collections
import csv
import json
import unittest

from tests.listing import oracle
from tests.support import processes

SIZES = [4, *range(6, 15)]


class ReferenceTest(processes.TestCase):
    def listed(self, size, *flags):
        text = self.call("list", "--size", size, "--format", "triples", *flags).stdout
        return list(oracle.read_triples(text))

    def test_species_and_classes_are_those_of_both_other_programs(self):
        data = processes.reference_data()

        def species(bitrades):
            return collections.Counter(map(oracle.classes_of_species, bitrades))

        for size in SIZES:
            with self.subTest(size=size):
                expected = species(
                    oracle.read_triples((data / f"triples/size{size}.txt").read_text()))
                self.assertEqual(set(expected.values()), {1})
                self.assertEqual(expected, species(
                    oracle.read_planar_code((data / f"planar_code/size{size}.pc").read_bytes())))
                self.assertEqual(expected, species(self.listed(size, "--species")))
                self.assertEqual(expected, species(oracle.read_planar_code(self.call(
                    "list", "--size", size, "--species", "--format", "planar_code",
                    text=False).stdout)))
                self.assertEqual(sorted(map(oracle.class_key, self.listed(size))),
                                 sorted(key for classes in expected for key in classes))

    def test_filters_give_the_census(self):
        census = json.loads((processes.reference_data() / "census.json").read_text())
        for size in (12, 14):
            for shape, count in census[str(size)]["by_shape"].items():
                self.assertEqual(len(self.listed(size, "--shape", shape)), count, shape)
            orders = {int(k): count for k, count in census[str(size)]["by_automorphisms"].items()}
            for least in range(1, size + 2):
                self.assertEqual(len(self.listed(size, "--min-automorphisms", least)),
                                 sum(count for order, count in orders.items() if order >= least))

    def test_four_connected_counts_to_size_24(self):
        with (processes.reference_data() / "published_counts.tsv").open() as table:
            expected = {int(row["size"]): row["species_four_connected"]
                        for row in csv.DictReader(table, delimiter="\t")}
        results = self.json("run", "--max-size", 24, "--four-connected")
        self.assertEqual({row["size"]: row["matching_species"] for row in results["sizes"]},
                         {size: expected[size] for size in range(4, 25)})


if __name__ == "__main__":
    unittest.main()
