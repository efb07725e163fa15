"""Sets text with the real pdflatex."""

import os
import pathlib
import subprocess

from tests.support import processes


def typeset(folder: pathlib.Path, body: str, points: int = 10, preamble: str = "") -> list[str]:
    """The text of each page of an article. Fails on an error, an overfull box or a lost glyph."""
    (folder / "paper.tex").write_text(
        f"\\documentclass[{points}pt]{{article}}\n{preamble}\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n", encoding="utf-8")
    result = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"],
        # It makes some fonts on first use, and keeps them under HOME.
        env={**os.environ, "HOME": str(folder), "TMPDIR": str(folder)},
        cwd=folder, capture_output=True, timeout=processes.TIMEOUT, check=False)
    log = (folder / "paper.log").read_text(errors="replace")
    if result.returncode != 0:
        raise AssertionError(log[-3000:])
    faults = [line for line in log.splitlines()
              if line.startswith(("Overfull", "Missing character"))]
    if faults:
        raise AssertionError("\n".join(faults))
    text = subprocess.run(["pdftotext", "-layout", "-enc", "UTF-8", "paper.pdf", "-"], cwd=folder,
                          capture_output=True, encoding="utf-8", check=True).stdout
    return text.split("\f")[:-1]
