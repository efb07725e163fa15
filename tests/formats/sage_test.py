"""The real SageMath reads what we write, and we read what it prints."""

import subprocess
import unittest

from tests.support import processes, published

PROGRAM = """
from sage.all import *
from sage.combinat.matrices.latin import genus, is_bitrade, tau123
from sage.repl.display.fancy_repr import TallListRepr

load("bitrades.sage")
for first, second in bitrades:
    assert is_bitrade(first, second) and genus(first, second) == 0

forms = {
    "squares": lambda a, b: f"{a}\\n\\n{b}",
    "pair": lambda a, b: str((a.square, b.square)),
    "prompt": lambda a, b: TallListRepr().format_string((a.square, b.square)),
    "rows": lambda a, b: f"{a.square.rows()}\\n{b.square.rows()}",
    "latex": lambda a, b: a.square._latex_() + b.square._latex_(),
    "images": lambda a, b: str(tau123(a, b)[1:]),
    "cycles": lambda a, b: "\\n".join(tau.cycle_string() for tau in tau123(a, b)[1:]),
    "tuples": lambda a, b: str([tau.cycle_tuples() for tau in tau123(a, b)[1:]]),
    "sets": lambda a, b: "\\n".join(
        str({(*cell, s) for cell, s in half.square.dict().items() if s > 0}
            | {(r, c, 0) for r in range(half.nrows()) for c in range(half.ncols())
               if half[r, c] == 0}) for half in (a, b)),
}
for name, form in forms.items():
    with open(name + ".out", "w") as file:
        for pair in bitrades:
            print(form(*pair), end="\\n\\n", file=file)

for line in open("duals.s6"):
    graph = Graph(line.strip(), multiedges=False, loops=False)
    assert graph.is_regular(3) and graph.is_bipartite() and graph.is_planar()
print(len(bitrades))
"""


class SageTest(processes.TestCase):
    def test_both_ways(self):
        forms = self.call("list", "--size", 10, "--format", "canonical").stdout
        for path, flags in [("bitrades.sage", ["sage"]), ("duals.s6", ["sparse6", "--dual"])]:
            text = self.call("convert", "--format", *flags, stdin=forms).stdout
            (self.folder / path).write_text(text)
        (self.folder / "program.py").write_text(PROGRAM)
        result = subprocess.run(
            ["sage", "-python", "program.py"], cwd=self.folder, capture_output=True, text=True,
            env={"HOME": str(self.folder), "PATH": "/usr/bin:/bin"}, check=False)
        self.assertEqual(result.stdout, f"{published.CLASSES[10]}\n", result.stderr)
        printed = sorted(self.folder.glob("*.out"))
        self.assertEqual(len(printed), 9)
        for path in printed:
            with self.subTest(path.name):
                self.assertEqual(self.call("convert", path, "--format", "canonical").stdout, forms)


if __name__ == "__main__":
    unittest.main()
