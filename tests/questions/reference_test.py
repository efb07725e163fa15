"""Histograms against the reference data, and against nauty's view of plantri's graphs."""

import collections
import csv
import json
import re
import shutil
import subprocess
import unittest

from tests.support import processes


def to_graph6(planar_code):
    numbers = iter(planar_code.removeprefix(b">>planar_code<<"))
    lines = []
    for order in numbers:
        neighbours = [set(iter(numbers.__next__, 0)) for _ in range(order)]
        bits = "".join("01"[i + 1 in neighbours[j]] for j in range(order) for i in range(j))
        sixes = [int(bits[i:i + 6].ljust(6, "0"), 2) for i in range(0, len(bits), 6)]
        lines.append(bytes(63 + six for six in [order, *sixes]) + b"\n")
    return b"".join(lines)


class ReferenceTest(processes.TestCase):
    def species_by(self, name, max_size):
        """By size, then by value."""
        sizes = self.json("run", "--max-size", max_size, "--count-by", name)["sizes"]
        return {size["size"]: {",".join(row["values"]): int(row["species"])
                               for row in size.get("histogram", [])} for size in sizes}

    def test_groups(self):
        reference = json.loads((processes.reference_data() / "questions.json").read_text())
        self.assertIn("16", reference)
        found = self.species_by("group", 16)
        for size, expected in reference.items():
            self.assertEqual(found[int(size)], expected["species_by_group"], size)

    def test_chiral_species_count_twice_among_the_oriented(self):
        with (processes.reference_data() / "published_oriented.tsv").open() as table:
            published = {int(row["size"]): row for row in csv.DictReader(table, delimiter="\t")}
        for size, counts in self.species_by("chiral,four_connected", 24).items():
            def oriented(four_connected):
                return (2 * counts.get(f"true,{four_connected}", 0)
                        + counts.get(f"false,{four_connected}", 0))

            self.assertEqual(oriented("true") + oriented("false"), int(published[size]["oriented"]))
            self.assertEqual(oriented("true"), int(published[size]["four_connected_oriented"]))

    def test_degrees_triangles_and_symmetries_against_countg(self):
        countg = shutil.which("nauty-countg") or "countg"
        found = self.species_by("size,degrees,max_degree,separating_triangles,symmetries", 14)
        files = sorted((processes.reference_data() / "planar_code").glob("*.pc"))
        self.assertGreater(len(files), 5)
        for path in files:
            graphs = to_graph6(path.read_bytes())
            # Vertices, greatest degree, vertices of least and of greatest degree, triangles, group.
            table = subprocess.run([countg, "-q", "-1", "--nDmMTa"], input=graphs,
                                   capture_output=True, check=True).stdout.decode()
            lines = [tuple(map(int, line.split())) for line in table.splitlines()
                     if re.fullmatch(r"[\d ]+", line)]
            ours = collections.Counter()
            for values, species in found[lines[0][0] - 2].items():
                size, *degrees, greatest, separating, symmetries = map(int, values.split(","))
                ours[size + 2, greatest, degrees.count(4), degrees.count(greatest),
                     separating + 2 * size, symmetries] += species
            self.assertEqual(ours, {line[:-1]: line[-1] for line in lines}, path.name)


if __name__ == "__main__":
    unittest.main()
