"""Properties that users add: their own programs, and one source file compiled in."""

import collections
import json
import pathlib
import shlex
import sys
import unittest

from tests.support import processes

PYTHON = shlex.quote(sys.executable)
LONGEST_ROW = processes.runfile("examples/longest_row/longest_row")


def rows(results, size, count):
    histogram = results["sizes"][size - 4]["histogram"]
    return {",".join(row["values"]): int(row[count]) for row in histogram}


def is_alive(pid):
    try:
        return pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class ProgramTest(processes.TestCase):
    def test_the_python_example(self):
        script = shlex.quote(processes.runfile("examples/python/diameter.py"))
        results = self.json("run", "--max-size", 10, "--property", f"diameter={PYTHON} {script}",
                            "--count-by", "diameter")
        self.assertEqual(rows(results, 4, "species"), {"2": 1})  # The octahedron.
        self.assertEqual(set(rows(results, 10, "species")), {"2", "3"})
        self.assertEqual(sum(rows(results, 10, "species").values()), 8)

    def test_a_program_that_reads_everything_before_it_prints(self):
        (self.folder / "least.py").write_text(
            "import json, sys\nfor line in sys.stdin.readlines():\n"
            "    print(min(json.loads(line)['shape']))\n")
        mine = self.json("run", "--max-size", 14, "--property", f"least={PYTHON} least.py",
                         "--where", "least <= 3")
        built_in = self.json("run", "--max-size", 14, "--where",
                             "rows <= 3 or columns <= 3 or symbols <= 3")
        self.assertEqual(mine["sizes"], built_in["sizes"])

    def test_nothing_outlives_a_killed_run(self):
        run = self.start("run", "--max-size", 8, "--threads", 1, "--count-by", "stuck",
                         "--property", "stuck=sleep 1000 & echo $$ $! > pids; wait")
        path = self.folder / "pids"
        pids = processes.wait_for(lambda: path.exists() and path.read_text().split(), "its start")
        self.assertTrue(all(map(is_alive, pids)))
        run.kill()
        processes.wait_for(lambda: not any(map(is_alive, pids)), "the program's end")


class CompiledTest(processes.TestCase):
    binary = LONGEST_ROW

    def test_it_is_listed_counted_and_inspected(self):
        self.assertIn("The most cells in one row", self.call("properties").stdout)
        listed = self.call("list", "--size", 12, "--format", "jsonl").stdout.splitlines()
        longest = [max(collections.Counter(row for row, _, _ in json.loads(line)["first"]).values())
                   for line in listed]
        results = self.json("run", "--max-size", 12, "--count-by", "longest_row")
        self.assertEqual(rows(results, 12, "classes"), collections.Counter(map(str, longest)))
        self.assertEqual(self.json("inspect", "-", stdin=listed[0])["longest_row"], longest[0])

    def test_a_binary_without_it_names_it(self):
        self.assert_refused(["run", "--max-size", 8, "--count-by", "longest_row"],
                            "no property 'longest_row'", binary=processes.BITRADE)


if __name__ == "__main__":
    unittest.main()
