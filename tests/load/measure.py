"""Reads what a running process has cost, and holds figures against their targets."""

import os
import pathlib
import re

from tests.support import processes


def peak_megabytes(process: processes.Process) -> float:
    status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) * 1024 / 1e6


def cpu_seconds(process: processes.Process) -> float:
    fields = pathlib.Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def threads(process: processes.Process) -> int:
    return len(os.listdir(f"/proc/{process.pid}/task"))


class Report:
    """Prints each figure, and remembers those that miss their target."""

    def __init__(self) -> None:
        self.missed: list[str] = []

    def show(self, name: str, value: float, at_least: float | None = None,
             at_most: float | None = None) -> None:
        target = ""
        if at_least is not None:
            target = f"target: at least {at_least}"
        if at_most is not None:
            target = f"target: at most {at_most}"
        if (at_least is not None and value < at_least) or (at_most is not None and value > at_most):
            self.missed.append(name)
            target += ", MISSED"
        print(f"{name:<52}{value:>10.2f}  {target}", flush=True)
