"""Reads the files that other programs wrote, and those that people typed."""

import json
import unittest

from tests.formats import pdflatex
from tests.support import processes, published


class ReferenceTest(processes.TestCase):
    def setUp(self):
        super().setUp()
        self.data = processes.reference_data()

    def inspect(self, path, **options):
        result = self.call("inspect", self.data / path, "--format", "json", **options)
        return [json.loads(line) for line in result.stdout.splitlines()]

    def assert_facts(self, facts, **expected):
        self.assertEqual({key: facts[key] for key in expected}, expected)

    def test_the_five_examples_are_one_class(self):
        paths = self.data.glob("typed/example*")
        records = [facts for path in paths for facts in self.inspect(path)]
        self.assertEqual(len(records), 5)
        for facts in records:
            self.assert_facts(facts, size=12, shape=[4, 5, 5], genus=0, automorphisms=1,
                              canonical=records[0]["canonical"])

    def test_torus(self):
        [facts] = self.inspect("typed/torus.txt")
        self.assert_facts(facts, size=9, shape=[3, 3, 3], genus=1, automorphisms=9)

    def test_not_separated(self):
        [facts] = self.inspect("typed/not_separated.txt")
        self.assert_facts(facts, separated=False, genus=0,
                          unseparated=[{"kind": "row", "label": "1", "cycles": 2}])

    def test_two_components(self):
        [facts] = self.inspect("typed/two_components.txt")
        self.assert_facts(facts, components=2, genus=0,
                          component_list=[{"size": 4, "shape": [2, 2, 2], "genus": 0}] * 2)

    def test_not_latin(self):
        [facts] = self.inspect("typed/not_latin.txt", code=1)
        self.assertIn("row 0 repeats symbol 0", facts["problem"])

    def test_not_disjoint(self):
        [facts] = self.inspect("typed/not_disjoint.txt", code=1)
        self.assertIn("both have symbol 2 in the cell at row 2, column 0", facts["problem"])

    def test_awkward_files_give_the_intercalate(self):
        paths = sorted(self.data.glob("awkward/*"))
        self.assertEqual(len(paths), 16)
        for path in paths:
            if path.name == "wide.txt":
                continue
            with self.subTest(path.name):
                result = self.call("convert", path, "--format", "canonical")
                self.assertEqual(result.stdout, "4:2,1,4,3:3,4,1,2\n")
                self.assertEqual("line 1: skipped a table" in result.stderr,
                                 path.name == "paper.tex")

    def test_awkward_files_compile_and_fit_the_page(self):
        for name, row in [("greek.txt", "1 α β"), ("alpha.tex", "1 α β"),
                          ("subscript.tex", "1 s0 s1"),
                          ("wide.txt", "0 0 1 2 3 4 5 6 7 8 9 10 11 12")]:
            with self.subTest(name):
                latex = self.call("convert", self.data / "awkward" / name, "--format", "latex")
                [page] = pdflatex.typeset(self.folder, latex.stdout)
                self.assertIn(row, " ".join(page.split()))

    def test_each_file_of_species_holds_that_many_different_spheres(self):
        paths = [*self.data.glob("triples/size*"), *self.data.glob("planar_code/size*")]
        self.assertEqual(len(paths), 22)
        for path in paths:
            with self.subTest(path.name):
                size = int(path.stem.removeprefix("size"))
                records = self.inspect(path)
                for facts in records:
                    self.assert_facts(facts, size=size, spherical=True)
                self.assertEqual(len(records), published.SPECIES[size])
                self.assertEqual(len({facts["canonical"] for facts in records}), len(records))

    def test_text_and_binary_files_agree(self):
        self.assertEqual(self.inspect("triples/size6.bin"), self.inspect("triples/size6.txt"))
        self.assertEqual(self.inspect("planar_code/size10.ascii"),
                         self.inspect("planar_code/size10.pc"))


if __name__ == "__main__":
    unittest.main()
