"""The real pdflatex, GAP and nauty read what we write, and we read what they write."""

import json
import re
import subprocess
import unittest

from tests.formats import pdflatex
from tests.support import processes, published


def two_rows(symbols):
    """The bitrade with two rows, the second shifted by one."""
    size = len(symbols)
    halves = [[[row, column, (column + (row + half) % 2) % size]
               for row in (0, 1) for column in range(size)] for half in (0, 1)]
    return json.dumps({"first": halves[0], "second": halves[1], "symbol_labels": symbols}) + "\n"


def cyclic(order):
    halves = [[[row, column, (row + column + half) % order]
               for row in range(order) for column in range(order)] for half in (0, 1)]
    return json.dumps({"first": halves[0], "second": halves[1]}) + "\n"


def numbers(count):
    return [str(number) for number in range(count)]


class ReadersTestCase(processes.TestCase):
    def tool(self, *command, stdin=""):
        return subprocess.run(command, input=stdin, capture_output=True, text=True, check=True,
                              cwd=self.folder, timeout=processes.TIMEOUT).stdout

    def convert(self, text, name, *flags):
        return self.call("convert", "--format", name, *flags, stdin=text).stdout

    def listed(self, size, name, *flags):
        return self.call("list", "--size", size, "--format", name, *flags).stdout


class LatexTest(ReadersTestCase):
    def test_squares_of_every_size_fit_the_page(self):
        bitrades = "".join([*(two_rows(numbers(count)) for count in [*range(2, 34), 200]),
                            *map(cyclic, [20, 30, 36])])
        latex = self.convert(bitrades, "latex")
        self.assertEqual(self.convert(latex, "jsonl"), self.convert(bitrades, "jsonl"))
        for points in (10, 12):
            pages = pdflatex.typeset(self.folder, latex + self.listed(10, "latex"), points)
            self.assertGreater(len(pages), 20)

    def test_labels_compile_and_show(self):
        labels = ["α", "β", "Ω", "s_0", "s₁", "x'", "∞", "é", "中", "😀", "1\u0304", "WMWMWM",
                  r"\input{x}", "$50%&#^~", "<b>|", "a--b", "[1]", "*a"]
        letters = [chr(code) for code in [*range(0xc0, 0x180), *range(0x3b1, 0x3ca)]]
        bitrades = two_rows(labels) + two_rows(letters) + "".join(
            two_rows([label, "0"]) for label in labels)
        text = "".join(pdflatex.typeset(self.folder, self.convert(bitrades, "latex")))
        for shown in ["α", "β", "∞", "s0", "s1", "[U+4E2D]", "input{x}", "50%", "a--b"]:
            self.assertIn(shown, text)

    def test_long_tables_of_results_break_across_pages(self):
        table = self.call("run", "--max-size", 19, "--db", "run.db", "--format", "latex").stdout
        table += "\n" + self.call("formula", "--max-size", 40, "--format", "latex").stdout
        filtered = self.call("run", "--max-size", 14, "--four-connected", "--format", "latex")
        self.assertTrue(filtered.stdout.startswith(r"\begin{tabular}"), "it fits as it is")
        table += "\n" + filtered.stdout
        by_shape = ["results", "--db", "run.db", "--by", "shape", "--format"]
        table += "\n" + self.call(*by_shape, "latex").stdout
        pages = pdflatex.typeset(self.folder, table)
        shown = [line.split() for page in pages for line in page.splitlines()]
        rows = [line.split(",")[:-1] for line in self.call(*by_shape, "csv").stdout.split()[1:]]
        self.assertGreater(len(rows), 200)
        counts = [line for line in shown if len(line) == 5 and line[0].isdigit()]
        self.assertEqual(counts[-len(rows):], rows)
        for page in pages:
            self.assertIn("size", page)

    def test_tikz_compiles(self):
        bitrades = self.listed(12, "jsonl", "--species") + two_rows(numbers(30)) + cyclic(3)
        bitrades += two_rows(["α", "s_0", r"\end{tikzpicture};", "a long label]"])
        drawing = self.call("draw", "--format", "tikz", stdin=bitrades).stdout
        drawing += self.call("draw", "--dissections", "--format", "tikz",
                             stdin=self.listed(7, "jsonl")).stdout
        text = "".join(pdflatex.typeset(self.folder, drawing, preamble=r"\usepackage{tikz}"))
        for shown in ["α", "too large to show", "genus above 0", "a long label]"]:
            self.assertIn(shown, text)


class GapTest(ReadersTestCase):
    def gap(self, program):
        return self.tool("gap", "-q", "-A", "--quitonbreak", stdin=program)

    def test_gap_finds_the_same_automorphisms_and_we_read_what_it_prints(self):
        forms = self.listed(10, "canonical")
        (self.folder / "bitrades.g").write_text(self.convert(forms, "cycles"))
        printed = self.gap("""
            Read("bitrades.g");
            for t in bitrades do
              if t[1] * t[2] * t[3] <> () then Error("(T1)"); fi;
              Print("# ", Size(Centralizer(SymmetricGroup(10), Group(t))), "\\n", t, "\\n");
            od;
        """)
        facts = self.call("inspect", "--format", "json", stdin=forms).stdout.splitlines()
        self.assertEqual(len(facts), published.CLASSES[10])
        self.assertEqual([int(order) for order in re.findall(r"# (\d+)", printed)],
                         [json.loads(line)["automorphisms"] for line in facts])
        self.assertEqual(self.convert(printed, "canonical"), forms)


class NautyTest(ReadersTestCase):
    def test_nauty_agrees_on_both_graphs_in_both_formats(self):
        forms = self.listed(15, "canonical", "--species")
        species = self.convert(forms, "canonical", "--species")
        for flags, kind in [([], ["-n17", "-e45", "-E"]),
                            (["--dual"], ["-n30", "-d3", "-D3", "-b"])]:
            with self.subTest(flags):
                dense = self.convert(forms, "graph6", *flags)
                sparse = self.convert(forms, "sparse6", *flags)
                self.assertEqual(self.tool("nauty-copyg", "-qs", stdin=dense), sparse)
                self.assertEqual(self.tool("nauty-copyg", "-qg", stdin=sparse), dense)
                self.assertEqual(self.tool("nauty-pickg", "-q", *kind, stdin=dense), dense)
                self.assertEqual(self.tool("nauty-planarg", "-q", stdin=dense), dense)
                labelled = self.tool("nauty-labelg", "-q", stdin=sparse)
                self.assertEqual(len(set(labelled.split())), published.SPECIES[15])
                self.assertEqual(self.convert(labelled, "canonical", "--species"), species)
                listed = self.listed(15, "sparse6", "--species", *flags)
                self.assertCountEqual(self.tool("nauty-labelg", "-q", stdin=listed).split(),
                                      labelled.split())

    def test_of_all_cubic_graphs_we_keep_just_the_duals_of_bitrades(self):
        graphs = self.tool("nauty-geng", "-q", "-d3", "-D3", "14")
        result = self.call("convert", "--skip-invalid", "--species", "--format", "canonical",
                           stdin=graphs)
        self.assertEqual(result.stdout, self.convert(self.listed(7, "graph6", "--species"),
                                                     "canonical", "--species"))
        self.assertIn("skipped 539 faulty records", result.stderr)


if __name__ == "__main__":
    unittest.main()
