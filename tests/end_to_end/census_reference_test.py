"""A run to size 26 against the published counts, and its census against the reference data."""

import json
import unittest

from tests.support import processes


class CensusTest(processes.TestCase):
    def test_size_26_and_its_census(self):
        reference = json.loads((processes.reference_data() / "census.json").read_text())
        results = self.json("run", "--max-size", 26, "--db", "run.db")
        self.assert_published(results, 26)
        self.assertEqual(results["sizes"][-1]["classes"], "3768364770")
        self.assertIn("14", reference)
        for by in "shape", "automorphisms":
            sizes = self.json("results", "--db", "run.db", "--by", by)["sizes"]
            for size, expected in reference.items():
                row = sizes[int(size) - 4]
                self.assertEqual((int(row["classes"]), int(row["species"])),
                                 (expected["tau"], expected["species"]))
                self.assertEqual({key: int(count) for key, count in row[f"by_{by}"].items()},
                                 expected[f"by_{by}"], f"size {size}")


if __name__ == "__main__":
    unittest.main()
