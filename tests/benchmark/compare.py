"""Measures bitrade against plantri and against an earlier release, and at larger sizes.

The two programs of a ratio run at the same time on one core, so that a change in the machine's load
falls on both alike. Each figure is the median over the rounds.

Run it through scripts/benchmark, when nothing else is running. PLANTRI and BITRADE_RELEASE give the
paths of the other programs; what needs a missing one is skipped.
"""

import argparse
import concurrent.futures
import dataclasses
import functools
import hashlib
import io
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
from collections.abc import Callable, Iterator, Sequence
from typing import IO, Any

BITRADE = os.path.abspath("cli/bitrade")
KERNEL = os.path.abspath("tests/benchmark/kernel/kernel_benchmark")
CPUS = sorted(os.sched_getaffinity(0))
SIZE = 24
SUBTREE_SIZES = (28, 32, 33, 36, 38)
THREADS_SIZE = 26
MEMORY_SIZE = 36

Command = tuple[object, ...]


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


def kernel_cases(pattern: str, rounds: int = 1) -> list[Any]:
    usage = measure([KERNEL, f"--benchmark_filter={pattern}", "--benchmark_format=json",
                     f"--benchmark_repetitions={rounds}",
                     "--benchmark_enable_random_interleaving=true"])
    return [case for case in json.loads(usage.output)["benchmarks"]
            if case["run_type"] == "iteration"]


def seconds_per_species(slices: Sequence[Any], prefix: str, rounds: int) -> list[float]:
    """For each round, the cost over all the slices whose names start so."""
    by_round = [[case for case in slices
                 if case["name"].startswith(prefix) and case["repetition_index"] == index]
                for index in range(rounds)]
    return [sum(case["cpu_time"] for case in cases) / 1e3 / sum(case["species"] for case in cases)
            for cases in by_round]


@functools.cache
def fast_paths() -> list[str]:
    """This processor's vector paths, fastest first, or else the portable one."""
    names = measure([KERNEL, "--benchmark_list_tests", "--benchmark_filter=whole"]).output.split()
    paths = [name.split("/")[1] for name in names]
    return paths[:-1] or paths


def run_command(size: int, *options: object, program: str | None = BITRADE,
                threads: int = 1) -> Command:
    return (program, "run", "--max-size", size, "--threads", threads, "--format", "json", *options)


def run(size: int, *options: object, threads: int = 1) -> Usage:
    return measure(run_command(size, *options, threads=threads), cpus=threads)


def spread(values: Sequence[float], digits: int = 2) -> str:
    return (f"{statistics.median(values):.{digits}f} "
            f"({min(values):.{digits}f} to {max(values):.{digits}f})")


def ratios(above: Sequence[float], below: Sequence[float]) -> list[float]:
    return [a / b for a, b in zip(above, below, strict=True)]


def peer(variable: str) -> str | None:
    path = shutil.which(os.environ.get(variable, ""))
    if not path and os.environ.get(variable):
        sys.exit(f"{variable} is '{os.environ[variable]}', which is not a program")
    return path


@dataclasses.dataclass(frozen=True)
class Ratio:
    """The CPU time of one command over that of another. A missing program is None."""

    label: str
    above: Command
    below: Command
    # The JSON field of `below` that must equal the count of `above`, which is then plantri.
    same_count: str | None = None


def plantri(size: int, *options: str) -> Command:
    return (peer("PLANTRI"), *options, size + 2)


def on_path(size: int, path: str) -> Command:
    return run_command(size, "--instruction-set", path)


def against_plantri(size: int, paths: Sequence[str]) -> Iterator[Ratio]:
    for path in paths:
        yield Ratio(f"plantri -b / count, {path}", plantri(size, "-b", "-u"), on_path(size, path),
                    "species")


def against_release(size: int) -> Iterator[Ratio]:
    yield Ratio("release / count", run_command(size, program=peer("BITRADE_RELEASE")),
                run_command(size))


def questions(size: int) -> Iterator[Ratio]:
    yield Ratio("plantri -bc4 / --four-connected", plantri(size, "-bc4", "-u"),
                run_command(size, "--four-connected"), "matching_species")
    commonest_shape = ",".join(str((size + 2 + colour) // 3) for colour in range(3))
    for flag in (("--shape", commonest_shape), ("--min-automorphisms", "2"),
                 ("--count-by", "max_degree")):
        yield Ratio(f"{' '.join(flag)} / count", run_command(size, *flag), run_command(size))
    yield Ratio("--count-by group / plantri -b", run_command(size, "--count-by", "group"),
                plantri(size, "-b", "-u"))


def dissections(size: int) -> Iterator[Ratio]:
    yield Ratio("--dissections / plantri -b", run_command(size, "--dissections"),
                plantri(size, "-b", "-u"))


def list_command(program: str | None, size: int, form: str, *options: str) -> Command:
    return (program, "list", "--size", size, "--threads", 1, "--format", form, *options)


def digest_of_output(command: Command) -> str:
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE) as process:
        assert isinstance(process.stdout, io.BufferedReader)
        digest = hashlib.file_digest(process.stdout, "sha256").hexdigest()
    if process.returncode != 0:
        sys.exit(f"{command} failed")
    return digest


def listings(size: int) -> Iterator[Ratio]:
    yield Ratio(f"plantri -b / list --species, size {size - 2}", plantri(size - 2, "-b"),
                list_command(BITRADE, size - 2, "planar_code", "--species"))
    release = peer("BITRADE_RELEASE")
    for form in ("triples-binary", "grid", "canonical"):
        if release and (digest_of_output(list_command(release, size - 6, form))
                        != digest_of_output(list_command(BITRADE, size - 6, form))):
            sys.exit(f"the release lists size {size - 6} as {form} with other bytes")
        yield Ratio(f"release / list as {form}, size {size - 4}",
                    list_command(release, size - 4, form), list_command(BITRADE, size - 4, form))


def measure_together(commands: Sequence[Command]) -> list[Usage]:
    """Runs the commands at once on one core, and gives the mean use of each.

    A shared machine's speed can change by a third within seconds. So a command that ends is run
    again until all have ended once, and each then has seen the same changes.
    """
    unfinished = set(commands)

    def repeat(command: Command) -> Usage:
        runs: list[Usage] = []
        while unfinished:
            try:
                usage = measure(command, keep_output=command[1] == "run")
            except SystemExit:
                unfinished.clear()
                raise
            if unfinished or not runs:  # Otherwise it ran on alone.
                runs.append(usage)
            unfinished.discard(command)
        return dataclasses.replace(runs[0],
                                   cpu_seconds=statistics.mean(run.cpu_seconds for run in runs),
                                   peak_megabytes=max(run.peak_megabytes for run in runs))

    with concurrent.futures.ThreadPoolExecutor(len(commands)) as pool:
        return list(pool.map(repeat, commands))


def show_ratios(wanted: Sequence[Ratio], rounds: int) -> None:
    print(f"{'One core, whole process':46}{'Ratio of CPU times':26}{'Seconds':18}Peak MB")
    for ratio in wanted:
        if not ratio.above[0] or not ratio.below[0]:
            print(f"  {ratio.label:44}skipped: the other program is not given")
            continue
        pair = list(zip(*(measure_together((ratio.above, ratio.below)) for _ in range(rounds)),
                        strict=True))
        if ratio.same_count:
            count = json.loads(pair[1][0].output)["sizes"][-1][ratio.same_count]
            if not re.search(rf"\b{count} eulerian", pair[0][0].errors):
                sys.exit(f"we count {count} species, but plantri says:\n{pair[0][0].errors}")
        seconds = [[usage.cpu_seconds for usage in runs] for runs in pair]
        medians = " / ".join(f"{statistics.median(times):.2f}" for times in seconds)
        peaks = " / ".join(f"{max(usage.peak_megabytes for usage in runs):.0f}" for runs in pair)
        print(f"  {ratio.label:44}{spread(ratios(*seconds)):26}{medians:18}{peaks}", flush=True)


def compare_with_kernel(rounds: int) -> None:
    bare = []
    whole: dict[str, list[float]] = {"in memory": [], "with --db": []}
    # The difference is smaller than the noise of one run, so this takes more rounds.
    for _ in range(3 * rounds):
        with tempfile.TemporaryDirectory() as folder:
            whole["in memory"].append(run(SIZE).cpu_seconds)
            bare.append(kernel_cases(f"whole/{fast_paths()[0]}")[0]["cpu_time"] / 1e3)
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
    slices = kernel_cases(f"slice/({'|'.join(fast_paths())})/", rounds)
    for path in fast_paths():
        cost = {size: seconds_per_species(slices, f"slice/{path}/{size}/", rounds)
                for size in (SIZE, *SUBTREE_SIZES)}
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


RATIO_PARTS: dict[str, Callable[[int], Iterator[Ratio]]] = {
    "plantri": lambda size: against_plantri(size, fast_paths()),
    "portable": lambda size: against_plantri(size, ["portable"]),
    "release": against_release, "questions": questions, "dissections": dissections,
    "list": listings}
OTHER_PARTS = {"sizes": compare_sizes, "queue": compare_with_kernel, "threads": compare_threads,
               "memory": measure_memory}
DEFAULT_PARTS = ["plantri", "release", "questions", "dissections", "list", "sizes"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=[*RATIO_PARTS, *OTHER_PARTS],
                        default=DEFAULT_PARTS, help=f"by default {' '.join(DEFAULT_PARTS)}")
    parser.add_argument("--size", type=int, choices=range(16, 29), default=SIZE, metavar="N",
                        help=f"the size for {', '.join(RATIO_PARTS)}; by default {SIZE}")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")
    os.chdir(os.environ.get("BITRADE_CALLER_DIRECTORY", "."))
    print(measure([BITRADE, "--version"]).output, end="")
    print(f"Each figure is a median (least to greatest), with --rounds {options.rounds} and "
          f"--size {options.size}.", flush=True)
    wanted = [ratio for part, ratios_at in RATIO_PARTS.items() if part in options.only
              for ratio in ratios_at(options.size)]
    if wanted:
        print()
        show_ratios(wanted, options.rounds)
    for part, show in OTHER_PARTS.items():
        if part in options.only:
            print(flush=True)
            show(options.rounds)


if __name__ == "__main__":
    main()
