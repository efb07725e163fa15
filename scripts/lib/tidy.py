"""Usage: tidy.py JOBS SOURCE... -- COMPILER_FLAG...

Runs clang-tidy on the sources, and fails if it finds anything. Nearly all its time goes on the
headers that a source includes, so the sources of a folder are first checked joined into one file.
Only if that fails are they checked one by one, which gives the verdict and the messages.
"""

import concurrent.futures
import dataclasses
import pathlib
import re
import subprocess
import sys
import tempfile

# A source with one of these in its name is for that instruction set.
INSTRUCTION_SETS = {
    "avx2": "-march=x86-64-v3",
    "avx512": "-march=icelake-server",
    "neon": "--target=aarch64-linux-gnu",
}

# What a line at the left margin defines: a type, or else a function or variable that is no member.
DEFINITION = re.compile(
    r"(?m)^(?:(?:class|struct|enum class|enum) (\w+)|\w[^(={\n]*?[ *&](\w+)(?:\(|\[|{| =))")


@dataclasses.dataclass
class Batch:
    """Sources of one folder that take the same flags, and define no name twice."""

    folder: pathlib.Path
    flags: list[str]
    sources: list[pathlib.Path] = dataclasses.field(default_factory=list)
    text: str = ""
    names: set[str] = dataclasses.field(default_factory=set)


def defined_names(text: str) -> set[str]:
    return {kind or other for kind, other in DEFINITION.findall(text)}


def with_own_constants(source: pathlib.Path, number: int) -> str:
    """Renames the source's own constants, since many sources call theirs the same."""
    text = source.read_text()
    headers = "".join(header.read_text() for header in source.parent.glob("*.h"))
    for name in defined_names(text):
        if re.match("k[A-Z]", name) and not re.search(rf"extern .*\b{name};", headers):
            text = re.sub(rf"(?<!::)\b{name}\b", f"{name}_{number}", text)
    return text


def make_batches(sources: list[pathlib.Path], common_flags: list[str]) -> list[Batch]:
    batches: list[Batch] = []
    for number, source in enumerate(sources):
        flags = common_flags + [flag for name, flag in INSTRUCTION_SETS.items()
                                if name in source.name]
        text = with_own_constants(source, number)
        names = defined_names(text)
        for batch in batches:
            if (batch.folder, batch.flags) == (source.parent, flags) and not names & batch.names:
                break
        else:
            batch = Batch(source.parent, flags)
            batches.append(batch)
        batch.sources.append(source)
        batch.text += text
        batch.names |= names
    return batches


def findings(source: pathlib.Path, flags: list[str]) -> str:
    result = subprocess.run(
        ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", source, "--", *flags],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if result.returncode == 0:
        return ""
    return re.sub(r"(?m)^.* generated\.\n", "", result.stdout) or f"{source}: clang-tidy failed\n"


def check(batch: Batch) -> str:
    if len(batch.sources) > 1:
        with tempfile.NamedTemporaryFile("w", suffix=".cc") as joined:
            joined.write(batch.text)
            joined.flush()
            if not findings(pathlib.Path(joined.name), batch.flags):
                return ""
    found = "".join(findings(source, batch.flags) for source in batch.sources)
    if len(batch.sources) > 1 and not found:
        print(f"note: the sources of {batch.folder} are sound, but slow to check, since they "
              "cannot be joined", flush=True)
    return found


def main(arguments: list[str]) -> int:
    split = arguments.index("--")
    batches = make_batches([pathlib.Path(name) for name in arguments[1:split]],
                           arguments[split + 1:])
    with concurrent.futures.ThreadPoolExecutor(int(arguments[0])) as pool:
        found = "".join(pool.map(check, batches))
    print(found, end="")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
