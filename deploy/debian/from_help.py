"""Writes a program's manual page or bash completion from its --help, so that neither can drift."""

import argparse
import dataclasses
import pathlib
import re
import shlex
import subprocess


@dataclasses.dataclass
class Entry:
    """A command, argument or option: "--db FILE" has the name "--db" and the value "FILE"."""

    name: str
    value: str
    text: str


@dataclasses.dataclass
class Help:
    summary: str
    usage: list[str]
    sections: dict[str, list[Entry]]
    notes: list[str]


def parse_entries(lines: list[str]) -> list[Entry]:
    entries: list[Entry] = []
    for line in lines:
        if line.startswith("   "):
            entries[-1].text = f"{entries[-1].text} {line.strip()}".strip()
        else:
            term, _, text = line.strip().partition("  ")
            name, _, value = term.partition(" ")
            entries.append(Entry(name, value, text.strip()))
    return entries


def read_help(*command: str) -> Help:
    text = subprocess.run([*command, "--help"], check=True, stdout=subprocess.PIPE,
                          encoding="utf-8").stdout
    text = re.sub(r"\|\n +", "|", text)  # A long list of choices breaks after a bar.
    summary, usage, *paragraphs = text.strip().split("\n\n")
    result = Help(summary, [line.removeprefix("Usage:").strip() for line in usage.splitlines()],
                  {}, [])
    for paragraph in paragraphs:
        title, *lines = paragraph.splitlines()
        if title in ("Commands:", "Arguments:", "Options:"):
            result.sections[title[:-1]] = parse_entries(lines)
        else:
            result.notes.append(paragraph)
    return result


def read_commands(program: str) -> tuple[Help, dict[str, Help]]:
    """The program's help, and each command's, which may be the same."""
    top = read_help(program)
    return top, {entry.name: read_help(program, entry.name) for entry in top.sections["Commands"]}


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda match: rf"\[u{ord(match[0]):04X}]", text)
    return re.sub(r"(?m)^\.", r"\\&.", text)


def roff_choices(text: str) -> str:
    """A long list of choices may break after any bar."""
    return roff(text).replace("|", r"|\:")


def roff_entries(entries: list[Entry]) -> list[str]:
    return [f".TP\n\\fB{roff(entry.name)}\\fR \\fI{roff_choices(entry.value)}\\fR\n"
            f"{roff(entry.text)}" for entry in entries]


def roff_notes(notes: list[str]) -> list[str]:
    # An indented line is an example or a table row, and keeps its place.
    return [".PP\n" + re.sub(r"(?m)^( .*)$", r".nf\n\1\n.fi", roff(note)) for note in notes]


def manual(name: str, top: Help, commands: dict[str, Help]) -> list[str]:
    lines = [f'.TH {roff(name.upper())} 1 "" bitrade "User Commands"', ".nh", ".ad l",
             ".SH NAME", rf"{roff(name)} \- {roff(top.summary)}",
             ".SH SYNOPSIS", "\n.br\n".join(map(roff, top.usage)),
             ".SH DESCRIPTION", *roff_notes(top.notes)]
    for title, entries in top.sections.items():
        lines += [f".SH {title.upper()}", *roff_entries(entries)]
    for command, page in commands.items():
        if page != top:
            lines += [f'.SH "{roff(f"{name} {command}".upper())}"', roff(page.summary),
                      ".PP", *(".B " + roff_choices(usage) for usage in page.usage)]
            for entries in page.sections.values():
                lines += roff_entries(entries)
            lines += roff_notes(page.notes)
    return lines + [".SH SEE ALSO", "The manual in /usr/share/doc/bitrade."]


def completion(name: str, top: Help, commands: dict[str, Help]) -> list[str]:
    def offer(words: list[str]) -> str:
        return f"words={shlex.quote(' '.join(words))}"

    cases = []
    for command, page in commands.items():
        options = page.sections["Options"]
        for option in options:
            pattern = shlex.quote(f"{command} {option.name}")
            if "|" in option.value:
                cases.append(f"{pattern}) {offer(option.value.split('|'))} ;;")
            elif option.value == "FILE":
                cases.append(f"{pattern}) compopt -o default 2>/dev/null ;;")
            elif option.value:
                cases.append(f"{pattern}) ;;")
        cases.append(f"{shlex.quote(command + ' ')}*) if [[ $current == -* ]]; "
                     f"then {offer([option.name for option in options])}; "
                     "else compopt -o default 2>/dev/null; fi ;;")
    function = "_" + name.replace("-", "_")
    return [
        f"# Bash completion for {name}, generated from its --help.",
        f"{function}() {{",
        "  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=",
        "  # Bash splits --format=json into three words.",
        "  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD-2]}",
        "  [[ $current != = ]] || current=",
        "  if ((COMP_CWORD == 1)); then",
        "    " + offer([entry.name for entries in top.sections.values() for entry in entries
                        if not entry.value]),
        "  else",
        '    case "${COMP_WORDS[1]} $previous" in',
        *(f"      {case}" for case in cases),
        "    esac",
        "  fi",
        '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
        "}",
        f"complete -F {function} {name}",
    ]


def main() -> None:
    writers = {"manual": manual, "completion": completion}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("output", choices=writers)
    args = parser.parse_args()
    name = pathlib.Path(args.program).name
    print("\n".join(writers[args.output](name, *read_commands(args.program))))


if __name__ == "__main__":
    main()
