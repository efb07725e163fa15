"""A tally depends on nothing but the maximum size."""

import unittest

from tests.support import processes


class IndependenceTest(processes.TestCase):
    def instruction_sets(self):
        return [name for name in ("avx512", "avx2", "portable") if self.call(
            "--version", env={"BITRADE_INSTRUCTION_SET": name}, code=None).returncode == 0]

    def census(self, max_size, *flags):
        database = self.folder / "run.db"
        database.unlink(missing_ok=True)
        results = self.json("run", "--max-size", max_size, "--db", database, "--by", "shape",
                            *flags)
        self.assert_published(results, max_size)
        return results, self.json("results", "--db", database, "--by", "automorphisms")

    def test_every_size_to_16(self):
        schedules = [("--threads", 7, "--split-depth", 1, "--job-time", "1ms"),
                     ("--threads", 2, "--split-depth", 40, "--job-time", "1h"),
                     ("--threads", 3, "--split-depth", 3, "--job-time", "2ms")]
        instruction_sets = self.instruction_sets()
        self.assertIn("portable", instruction_sets)
        for max_size in range(4, 17):
            expected = self.census(max_size, "--threads", 1)
            # Each size meets every schedule and every instruction set, in a pairing of its own.
            for turn, schedule in enumerate(schedules):
                instruction_set = instruction_sets[(max_size + turn) % len(instruction_sets)]
                flags = (*schedule, "--instruction-set", instruction_set)
                with self.subTest(max_size=max_size, flags=flags):
                    self.assertEqual(self.census(max_size, *flags), expected)

    def test_the_paper_engine_gives_the_same_census(self):
        paper, species = self.census(14, "--engine", "paper"), self.census(14)
        self.assertEqual([view["sizes"] for view in paper], [view["sizes"] for view in species])


if __name__ == "__main__":
    unittest.main()
