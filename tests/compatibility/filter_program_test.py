"""A binary with filters that were written for release 1.0.0, built in another repository."""

import json
import pathlib
import unittest

from tests.support import processes

PROGRAM = pathlib.Path("../outside/filter_program").resolve()


class FilterProgramTest(processes.TestCase):
    def output(self, *args):
        return self.finish(self.start(*args, binary=PROGRAM))

    def matches(self, *flags):
        results = self.output("run", "--max-size=14", "--format=json", *flags)
        self.assert_published(results, 14)
        return [(int(size["matching_classes"]), int(size["matching_species"]))
                for size in json.loads(results)["sizes"]]

    def test_version_names_the_filters(self):
        self.assertRegex(self.output("--version"), r"(?s)asymmetric.*sound")

    def test_filter_sees_whole_species(self):
        matches = self.matches("--filter=sound")
        self.assertEqual(matches, self.matches("--four-connected"))
        self.assertEqual(matches[0], (1, 1))

    def test_run_and_list_agree(self):
        classes, species = self.matches("--filter=asymmetric")[-1]
        self.assertGreater(species, 0)
        self.assertEqual(classes, 12 * species)
        listed = self.output("list", "--size=14", "--filter=asymmetric", "--format=canonical")
        self.assertEqual(len(set(listed.splitlines())), classes)


if __name__ == "__main__":
    unittest.main()
