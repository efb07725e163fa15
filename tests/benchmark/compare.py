"""Measures the search against plantri, the queue against the bare kernel, and larger sizes.

Programs run in turn, so that a change in the machine's load falls on all alike, and each figure is
the median over the rounds. Run it through scripts/benchmark, when nothing else is running.
"""

import argparse
import dataclasses
import json
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import IO, Any

BITRADE = os.path.abspath("cli/bitrade")
KERNEL = os.path.abspath("tests/benchmark/kernel/kernel_benchmark")
CPUS = sorted(os.sched_getaffinity(0))
SIZE = 24
LIST_SIZE = 22
SUBTREE_SIZES = (28, 32, 33, 36, 38)
THREADS_SIZE = 26
MEMORY_SIZE = 36


@dataclasses.dataclass
class Usage:
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float
    output: str
    errors: str


def measure(command: Sequence[object], cpus: int = 1, stop_after: float | None = None,
            keep_output: bool = True) -> Usage:
    """Runs a command on so many CPUs, to its end or until it is time to stop it."""
    words = [str(word) for word in command]

    def text(file: IO[bytes]) -> str:
        file.seek(0)
        return file.read().decode(errors="replace")

    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        os.sched_setaffinity(0, CPUS[:cpus])
        start = time.monotonic()
        with subprocess.Popen(words, stdout=output if keep_output else subprocess.DEVNULL,
                              stderr=errors) as process:
            if stop_after:
                time.sleep(stop_after)
                os.kill(process.pid, signal.SIGTERM)
            _, status, usage = os.wait4(process.pid, 0)
        if status not in (0, signal.SIGTERM if stop_after else 0):
            sys.exit(f"{' '.join(words)} failed:\n{text(errors)}")
        return Usage(usage.ru_utime + usage.ru_stime, time.monotonic() - start,
                     usage.ru_maxrss * 1024 / 1e6, text(output), text(errors))


def kernel_cases(pattern: str) -> dict[str, Any]:
    usage = measure([KERNEL, f"--benchmark_filter={pattern}", "--benchmark_format=json"])
    return {case["name"]: case for case in json.loads(usage.output)["benchmarks"]}


def instruction_sets() -> list[str]:
    names = measure([KERNEL, "--benchmark_list_tests", "--benchmark_filter=whole"]).output.split()
    return [name.split("/")[-1] for name in names]


def run(size: int, *options: object, threads: int = 1) -> Usage:
    return measure([BITRADE, "run", "--max-size", size, "--threads", threads, "--format", "json",
                    "--by", "shape", *options], cpus=threads)


def spread(values: Sequence[float], digits: int = 2) -> str:
    return (f"{statistics.median(values):.{digits}f} "
            f"({min(values):.{digits}f} to {max(values):.{digits}f})")


def ratios(above: Sequence[float], below: Sequence[float]) -> list[float]:
    return [a / b for a, b in zip(above, below, strict=True)]


def find_plantri() -> str | None:
    plantri = shutil.which(os.environ.get("PLANTRI", ""))
    if not plantri:
        print("There is no plantri to compare with: set PLANTRI to its path.")
    return plantri


def show_against_plantri(task: str, seconds: dict[str, list[float]]) -> None:
    print(f"{task}, one core, whole process: CPU seconds, and times plantri's speed")
    for name, times in seconds.items():
        print(f"  {name:10}{spread(times):26}{spread(ratios(seconds['plantri'], times))}")


def compare_with_peer(rounds: int) -> None:
    if not (plantri := find_plantri()):
        return
    seconds: dict[str, list[float]] = {name: [] for name in ["plantri", *instruction_sets()]}
    for _ in range(rounds):
        peer = measure([plantri, "-b", "-u", SIZE + 2])
        seconds["plantri"].append(peer.cpu_seconds)
        for path in instruction_sets():
            ours = run(SIZE, "--instruction-set", path)
            seconds[path].append(ours.cpu_seconds)
            species = json.loads(ours.output)["sizes"][-1]["species"]
            if not re.search(rf"\b{species}\b", peer.errors):
                sys.exit(f"we count {species} species, but plantri says:\n{peer.errors}")
    show_against_plantri(f"Size {SIZE}", seconds)


def compare_listing(rounds: int) -> None:
    if not (plantri := find_plantri()):
        return
    commands: dict[str, list[object]] = {"plantri": [plantri, "-b", LIST_SIZE + 2]}
    for path in instruction_sets():
        commands[path] = [BITRADE, "list", "--size", LIST_SIZE, "--species", "--format",
                          "planar_code", "--threads", 1, "--instruction-set", path]
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            seconds[name].append(measure(command, keep_output=False).cpu_seconds)
    show_against_plantri(f"Size {LIST_SIZE} as planar_code", seconds)


def compare_with_kernel(rounds: int) -> None:
    case = f"whole/{SIZE}/{instruction_sets()[0]}"
    bare = []
    whole: dict[str, list[float]] = {"in memory": [], "with --db": []}
    # The difference is smaller than the noise of one run, so this takes more rounds.
    for _ in range(3 * rounds):
        with tempfile.TemporaryDirectory() as folder:
            whole["in memory"].append(run(SIZE).cpu_seconds)
            bare.append(kernel_cases(case)[case]["cpu_time"] / 1e3)
            whole["with --db"].append(run(SIZE, "--db", os.path.join(folder, "run.db")).cpu_seconds)
    print(f"Size {SIZE}, one core: what the whole process adds to the bare kernel, in per cent")
    for name, times in whole.items():
        added = spread([100 * (ratio - 1) for ratio in ratios(times, bare)], 1)
        # Other load only ever adds time, so the best of each is the least disturbed.
        print(f"  {name:12}{added:26}best against best {100 * (min(times) / min(bare) - 1):.1f}")


def compare_threads(rounds: int) -> None:
    if len(CPUS) < 2:
        print("There is no second CPU to compare threads on.")
        return
    pairs = [(run(THREADS_SIZE), run(THREADS_SIZE, threads=2)) for _ in range(rounds)]
    print(f"Size {THREADS_SIZE}, two threads against one")
    print(f"  speed-up    {spread([one.wall_seconds / two.wall_seconds for one, two in pairs])}")
    print(f"  cores busy  {spread([two.cpu_seconds / two.wall_seconds for _, two in pairs])}")


def compare_sizes(rounds: int) -> None:
    formula = json.loads(measure([BITRADE, "formula", "--max-size", 40, "--format", "json"]).output)
    classes = {row["size"]: int(row["classes"]) for row in formula["sizes"]}
    for path in instruction_sets():
        results = [kernel_cases(f"/{path}$") for _ in range(rounds)]
        cost = {size: [cases[f"{kind}/{size}/{path}"]["per_species"] for cases in results]
                for kind, sizes in (("whole", [SIZE]), ("subtrees", SUBTREE_SIZES))
                for size in sizes}
        print(f"Bare kernel, {path}: nanoseconds for each species, and times those at size {SIZE}")
        for size, values in cost.items():
            print(f"  size {size}   {spread([1e9 * value for value in values], 0):24}"
                  f"{spread(ratios(values, cost[SIZE]))}")
        hours = []
        for size in range(30, SUBTREE_SIZES[-1] + 1):
            measured = min(known for known in SUBTREE_SIZES if known >= size)
            # All but a vanishing share of species hold twelve classes.
            seconds = classes[size] / 12 * statistics.median(cost[measured])
            hours.append(f"{size}: {float(f'{seconds / 3600:.2g}'):g}")
        print("  projected core-hours by size:", ", ".join(hours))


def measure_memory(_rounds: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        access = os.path.join(folder, "run.access")
        with subprocess.Popen([BITRADE, "coordinator", "--max-size", str(MEMORY_SIZE), "--db",
                               os.path.join(folder, "run.db"), "--access-file", access,
                               "--job-time", "1s"], stderr=subprocess.DEVNULL) as coordinator:
            try:
                print(f"A worker's peak memory in ten seconds of size {MEMORY_SIZE}")
                for threads in (1, 2, 16):
                    usage = measure([BITRADE, "worker", "--access-file", access, "--threads",
                                     threads], cpus=threads, stop_after=10)
                    print(f"  --threads {threads:<4}{usage.peak_megabytes:.0f} MB")
            finally:
                coordinator.terminate()


PARTS = {"plantri": compare_with_peer, "list": compare_listing, "queue": compare_with_kernel,
         "threads": compare_threads, "sizes": compare_sizes, "memory": measure_memory}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    os.chdir(os.environ.get("BITRADE_CALLER_DIRECTORY", "."))
    print(measure([BITRADE, "--version"]).output, end="")
    print(f"Each figure is a median (least to greatest), with --rounds {options.rounds}.")
    for part in options.only:
        print(flush=True)
        PARTS[part](options.rounds)


if __name__ == "__main__":
    main()
