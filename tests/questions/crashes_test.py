"""Histograms are counted exactly once, whichever processes are killed."""

import json
import shlex
import sys
import unittest

from tests.end_to_end import slow_run
from tests.support.histograms import without_witnesses

# It is slow while the gate exists, and like most first programs it never flushes.
PROGRAM = """
import json, os, sys, time
for line in sys.stdin:
    if os.path.exists("gate"):
        time.sleep(0.002)
    print(len(json.loads(line)["first"]) % 3)
"""


class CrashesTest(slow_run.TestCase):
    def run_with_kills(self, question, programs=()):
        flags = (*question, *programs, "--job-time", "100ms", "--lease-time", "1s")
        coordinator = self.start_coordinator(*flags)
        workers = [self.start_worker(*programs) for _ in range(2)]
        for turn in range(4):
            self.assertFalse(self.wait_for_progress()["complete"])
            workers[turn % 2].kill()
            workers[turn % 2] = self.start_worker(*programs)
            if turn % 2 == 1:
                self.wait_for_progress()
                coordinator.kill()
                coordinator = self.start_coordinator("--job-time", "100ms", "--lease-time", "1s")
        self.hurry()
        results = json.loads(self.finish(coordinator))
        self.assertTrue(results["complete"])
        verified = self.call("verify", "--db", "run.db", "--recheck", 5, *programs).stdout
        self.assertIn("witnesses: each has the values of its row", verified)
        self.assertNotIn("not checked", verified)
        return without_witnesses(results)

    def test_counting_by_group(self):
        killed = self.run_with_kills((*slow_run.RUN, "--count-by", "group"))
        calm = self.json("run", *slow_run.RUN, "--count-by", "group")
        self.assertEqual(killed, without_witnesses(calm))
        self.assertGreater(len(killed[-1]["histogram"]), 10)

    def program(self, text):
        (self.folder / "mine.py").write_text(text)
        return ("--property", f"mine={shlex.quote(sys.executable)} mine.py")

    def test_counting_by_a_users_program(self):
        programs = self.program(PROGRAM)
        question = ("--max-size", slow_run.MAX_SIZE, "--count-by", "mine,rows")
        killed = self.run_with_kills(question, programs)
        self.assertEqual(killed, without_witnesses(self.json("run", *question, *programs)))
        self.assertEqual({row["values"][0] for row in killed[-2]["histogram"]}, {"2"})

    def test_a_worker_with_another_program_or_none_is_refused(self):
        programs = self.program(PROGRAM)
        self.start_coordinator("--max-size", 10, "--count-by", "mine", *programs)
        self.status()
        self.program(PROGRAM.replace("% 3", "% 4"))
        for flags in (programs, ()):
            worker = self.start_worker(*flags)
            self.assertEqual(worker.wait(), 1)
            self.assertRegex(worker.stderr, "needs .*mine.* the same --property")
        self.assertEqual(self.status()["classes_found"], "0")


if __name__ == "__main__":
    unittest.main()
