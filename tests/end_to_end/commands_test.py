"""What each command prints, and how it refuses a wrong call."""

import csv
import io
import json
import os
import pty
import re
import sqlite3
import subprocess
import unittest

from tests.support import processes, published

TABLE_TO_8 = """\
size  classes  species
   4        1        1
   5        0        0
   6        3        1
   7        1        1
   8        6        2
"""


class ResultsTest(processes.TestCase):
    def test_the_main_job(self):
        result = self.call("run", "--max-size", 24)
        rows = [line.split() for line in result.stdout.splitlines()[1:]]
        self.assertEqual(rows, [[str(n), str(published.CLASSES[n]), str(published.SPECIES[n])]
                                for n in range(4, 25)])
        self.assertIn("check passed, mass formula", result.stderr)
        self.assertIn("check passed, class formula", result.stderr)
        self.assertEqual(os.listdir(self.folder), [])

    def test_formats(self):
        self.assertEqual(self.call("run", "--max-size", 8, "--db", "r.db").stdout, TABLE_TO_8)

        def results(*args):
            return self.call("results", "--db", "r.db", *args).stdout

        self.assertEqual(results(), TABLE_TO_8)
        self.assert_published(results("--format", "json"), 8)
        self.assertEqual(results("--format", "bfile"), "4 1\n5 0\n6 3\n7 1\n8 6\n")
        self.assertEqual(results("--format", "bfile", "--column", "species"),
                         "4 1\n5 0\n6 1\n7 1\n8 2\n")
        self.assertEqual(results("--format", "csv").splitlines()[::5],
                         ["size,classes,species,complete", "8,6,2,true"])
        latex = results("--format", "latex").splitlines()
        self.assertEqual(latex[:1] + latex[-3:],
                         [r"\begin{tabular}{rrr}", r"8 & 6 & 2 \\", r"\hline", r"\end{tabular}"])

    def test_census(self):
        sizes = self.json("run", "--max-size", 8, "--db", "r.db", "--by", "shape")["sizes"]
        self.assertEqual(sizes[1]["by_shape"], {})
        self.assertEqual(sizes[2]["by_shape"], {"2,3,3": "1", "3,2,3": "1", "3,3,2": "1"})
        sizes = self.json("results", "--db", "r.db", "--by", "automorphisms")["sizes"]
        self.assertEqual(sizes[4]["by_automorphisms"], {"2": "3", "8": "3"})
        text = self.call("results", "--db", "r.db", "--by", "shape", "--format", "csv").stdout
        self.assertIn({"size": "7", "rows": "3", "columns": "3", "symbols": "3", "classes": "1",
                       "complete": "true"}, list(csv.DictReader(io.StringIO(text))))

    def test_matches_stand_beside_the_totals(self):
        results = self.json("run", "--max-size", 16, "--four-connected", "--db", "r.db")
        self.assert_published(results, 16)
        self.assertEqual(results["filter"], {"four_connected": True})
        for row in results["sizes"]:
            self.assertEqual(int(row["matching_species"]),
                             published.FOUR_CONNECTED_SPECIES[row["size"]])
        resumed = self.call("run", "--db", "r.db", "--format", "bfile", "--column",
                            "matching-species")
        self.assertEqual(resumed.stdout.splitlines()[-1], "16 501")
        table = self.call("results", "--db", "r.db").stdout.splitlines()
        self.assertEqual(table[0], "Matching: --four-connected")
        self.assertEqual(table[-1].split()[::2], ["16", "1543", "501"])

    def test_the_limit_on_kept_matches_is_reported(self):
        run = ("run", "--max-size", 12, "--four-connected", "--format", "json")
        result = self.call(*run, "--db", "all.db", "--keep")
        self.assertEqual(json.loads(result.stdout)["kept"],
                         {"species": "31", "limit": "1000000", "truncated": False})
        result = self.call(*run, "--db", "some.db", "--keep-limit", 5)
        self.assertEqual(json.loads(result.stdout)["kept"],
                         {"species": "5", "limit": "5", "truncated": True})
        self.assertIn("the limit of 5 was reached", result.stderr)

    def test_an_unfinished_count_is_never_final(self):
        coordinator = self.start_coordinator("--max-size", 10)
        coordinator.wait_for_log("listening")

        def results(*args):
            return self.call("results", "--db", "run.db", *args).stdout

        for text in results(), self.call("status", "--db", "run.db").stdout:
            self.assertIn("not final", text)
            self.assertRegex(text, r"10 +>=0 +>=0( +30)?\n")
        self.assertIn(r"10 & $\geq$ 0", results("--format", "latex"))
        self.assertIn("10,0,0,false", results("--format", "csv"))
        self.assertIs(self.json("results", "--db", "run.db")["complete"], False)
        self.assertIs(self.status()["complete"], False)
        self.assert_refused(["results", "--db", "run.db", "--format", "bfile"], "unfinished",
                            code=1)

    def test_a_complete_run_is_printed_again(self):
        self.call("run", "--max-size", 8, "--db", "r.db")
        for command in "run", "coordinator":
            self.assertEqual(self.call(command, "--db", "r.db").stdout, TABLE_TO_8)
        self.call("worker", "--access-file", "r.db.access")
        status = self.json("status", "--db", "r.db", "--watch")
        self.assert_published(status, 8)
        self.assertEqual((status["state"], status["progress"]), ("complete", 1))

    def test_formula(self):
        sizes = self.json("formula", "--max-size", 40)["sizes"]
        self.assertEqual([int(row["classes"]) for row in sizes[:21]],
                         list(published.CLASSES.values()))
        self.assertEqual([row["rooted"] for row in sizes[:7]], "1 0 3 7 15 63 168".split())
        self.assertGreater(int(sizes[-1]["rooted"]), 2**63)
        self.assertEqual(
            self.call("formula", "--max-size", 7, "--format", "bfile", "--column", "rooted").stdout,
            "4 1\n5 0\n6 3\n7 7\n")


class ProgressTest(processes.TestCase):
    def test_lines_without_a_terminal(self):
        run = self.start("run", "--max-size", 36, "--threads", 1, "--progress-interval", "100ms")
        line = re.compile(r"0\.00% of [\d.]+P classes, [\d.]+[kMG]/s, \d+[ydh].* left; 1 worker")
        processes.wait_for(lambda: len(line.findall(run.stderr)) >= 2, "two lines of progress")
        self.assertNotIn("\r", run.stderr)

    def test_a_bar_on_a_terminal(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([self.binary, "run", "--max-size", "36", "--threads", "1"],
                              stderr=terminal, env={**os.environ, "TERM": "xterm"}) as run:
            os.close(terminal)
            shown = b""
            while b" left" not in shown:
                shown += os.read(screen, 4096)
            run.kill()
        self.assertRegex(shown.decode(), r"\r\x1b\[K\[-+\] 0\.00% of ")


class CallTest(processes.TestCase):
    def files(self):
        return {path.name: path.is_fifo() or path.read_bytes() for path in self.folder.iterdir()}

    def test_wrong_calls_change_nothing(self):
        self.call("run", "--max-size", 8, "--db", "r.db")
        (self.folder / "notes.txt").write_text("my notes\n")
        os.mkfifo(self.folder / "pipe")
        with sqlite3.connect(self.folder / "other.db") as other:
            other.execute("CREATE TABLE mine (x)")
        other.close()
        before = self.files()
        new = "--max-size 8 --db new.db"
        for call, *words in [
            ("", "--help"),
            ("runn", "runn"),
            ("run", "--max-size"),
            ("run --max-size", "--max-size"),
            ("run --max-size 3", "4 to 40", "'3'"),
            ("run --max-size 41", "4 to 40", "'41'"),
            ("run --max-size abc", "4 to 40", "'abc'"),
            ("run --max-size 8 --max-size 9", "more than once"),
            ("run --max-size 8 extra", "'extra'"),
            ("run --max-size 8 --thread 2", "'--thread'"),
            ("run --max-size 8 --keep", "--db"),
            ("run --max-size 8 --db --four-connected", "--db needs FILE", "--four-connected"),
            ("run --db r.db --max-size 9", "--max-size 8", "--max-size 9"),
            ("run --db r.db --engine paper", "species", "paper"),
            ("run --db r.db --four-connected", "no filter"),
            ("run --db absent.db", "absent.db", "--max-size"),
            ("run --max-size 8 --db notes.txt", "notes.txt"),
            ("run --max-size 8 --db other.db", "other.db"),
            ("run --max-size 8 --db .", "."),
            ("run --max-size 8 --db absent/r.db", "absent/r.db"),
            ("run --max-size 8 --db /proc/r.db", "/proc/r.db"),
            (f"run {new} --threads 0", "--threads", "'0'"),
            (f"run {new} --engine fast", "fast"),
            (f"run {new} --format xml", "xml", "latex"),
            (f"run {new} --format bfile --by shape", "--by"),
            (f"run {new} --format bfile --column matching-species", "needs a run with a filter"),
            ("run --db r.db --format bfile --column matching-species", "needs a run with a filter"),
            (f"run {new} --shape 3,3", "--shape"),
            (f"run {new} --filter absent", "absent"),
            (f"run {new} --job-time soon", "soon", "30s"),
            (f"run {new} --lease-time 0", "at least"),
            (f"run {new} --instruction-set sse", "sse"),
            (f"run {new} --http a:b:c", "a:b:c"),
            ("coordinator --max-size 8", "--db"),
            ("coordinator --db r.db --max-size 9", "--max-size 8"),
            ("coordinator --db r.db --max-size 9 --dry-run", "--max-size 8"),
            ("coordinator --max-size 8 --db notes.txt", "notes.txt"),
            (f"coordinator {new} --listen localhost:99999", "99999"),
            (f"coordinator {new} --access-file notes.txt", "not an access file"),
            (f"coordinator {new} --key-file notes.txt", "not a key file"),
            (f"coordinator {new} --access-file new.db", "two purposes"),
            (f"coordinator {new} --access-file /proc/access", "/proc/access"),
            (f"coordinator {new} --access-file pipe", "pipe", "not a regular file"),
            (f"coordinator {new} --key-file pipe", "pipe", "not a regular file"),
            ("worker", "--access-file"),
            ("worker --access-file r.db", "not an access file"),
            ("status", "--access-file", "--db"),
            ("status --access-file absent", "absent"),
            ("status --db notes.txt", "notes.txt"),
            ("results --db absent.db", "absent.db"),
            ("formula --max-size 41", "4 to 40"),
        ]:
            with self.subTest(call):
                self.assert_refused(call.split(), *words)
                self.assertEqual(self.files(), before)

    def test_an_error_stays_on_one_line(self):
        self.assert_refused(["run", "--max-size", "1\n\x1b[2J"], r"'1\x0a\x1b[2J'")

    def test_a_dry_run_makes_nothing(self):
        self.call("coordinator", "--max-size", 30, "--db", "r.db", "--dry-run")
        self.assertEqual(self.files(), {})

    def test_a_truncated_database(self):
        self.call("run", "--max-size", 12, "--db", "r.db")
        os.truncate(self.folder / "r.db", 6000)
        for command in "run", "coordinator", "status", "results":
            self.assert_refused([command, "--db", "r.db"], "r.db", "backup", code=1)

    def test_a_failed_write_to_standard_output_is_noticed(self):
        for command in "run", "formula":
            with open("/dev/full", "wb") as full:
                result = subprocess.run([self.binary, command, "--max-size", "8"], stdout=full,
                                        stderr=subprocess.PIPE, text=True, check=False)
            self.assertEqual(result.returncode, 1)
            self.assertIn("could not write to standard output", result.stderr)

    def test_version(self):
        self.assertRegex(
            self.call("--version", env={"BITRADE_INSTRUCTION_SET": "portable"}).stdout,
            r"^bitrade \d+\.\d+\.\d+\S*\nsearch rules: species \d+, paper \d+\n"
            r"instruction set: portable\n$")
        self.assert_refused(["--version"], "mmx", env={"BITRADE_INSTRUCTION_SET": "mmx"})

    def test_the_manual_has_every_flag(self):
        with open(processes.runfile("docs/running.md"), encoding="utf-8") as page:
            manual = page.read()
        for command in "run coordinator worker status results formula credentials".split():
            self.assertIn(f"\n  {command} ", self.call("--help").stdout)
            text = self.call(command, "--help").stdout
            self.assertLessEqual(max(map(len, text.splitlines())), 100)
            for flag in re.findall(r"^  (--[a-z-]+)", text, re.MULTILINE):
                self.assertRegex(manual, f"`{flag}[` ]")


if __name__ == "__main__":
    unittest.main()
