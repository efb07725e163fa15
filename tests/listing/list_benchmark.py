"""Compares the CPU time of `bitrade list` with plantri's, both writing planar_code to /dev/null.

    PLANTRI=/path/to/plantri bazel run //tests/listing:list_benchmark -- [--size N] [--rounds R]
"""

import argparse
import os
import shutil
import subprocess
import sys


def cpu_seconds(command: list[str]) -> float:
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return float(usage.ru_utime + usage.ru_stime)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, default=22)
    parser.add_argument("--rounds", type=int, default=5, help="the best of these is reported")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more")

    bitrade = os.path.abspath("cli/bitrade")
    os.chdir(os.environ.get("BUILD_WORKING_DIRECTORY", "."))
    plantri = shutil.which(os.environ.get("PLANTRI", ""))
    if not plantri:
        sys.exit("there is no plantri to compare with; set PLANTRI to its path")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    commands = {"plantri": [plantri, "-b", str(options.size + 2)]}
    for name in ("avx512", "avx2", "portable"):
        command = [bitrade, "list", "--species", "--format", "planar_code", "--threads", "1",
                   "--instruction-set", name, "--size"]
        if subprocess.run([*command, "4"], capture_output=True, check=False).returncode == 0:
            commands[name] = [*command, str(options.size)]

    # In turn, so that a change in the machine's load falls on all alike.
    rounds = [{name: cpu_seconds(command) for name, command in commands.items()}
              for _ in range(options.rounds)]
    best = {name: min(times[name] for times in rounds) for name in commands}
    print(f"size {options.size}, one core, best of {options.rounds}")
    for name, seconds in best.items():
        print(f"{name:10}{seconds:8.3f} s{best['plantri'] / seconds:8.2f} times plantri's speed")


if __name__ == "__main__":
    main()
