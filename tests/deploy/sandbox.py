"""Runs a test file in namespaces of its own, so that it may take fixed ports and start daemons."""

import contextlib
import os
import pathlib
import socket
import subprocess
import sys
import unittest

from tests.support import processes


def dist() -> pathlib.Path:
    """The folder with the static binary, the package and the image."""
    folder = os.environ.get("BITRADE_DIST")
    if not folder:
        raise AssertionError("run these tests with scripts/test-deployment")
    return pathlib.Path(folder)


def output(*command: object, stdin: str = "", cwd: pathlib.Path | None = None,
           env: dict[str, str] | None = None) -> str:
    """Runs a command that must succeed, and returns its standard output."""
    result = subprocess.run([str(word) for word in command], input=stdin, capture_output=True,
                            text=True, cwd=cwd, env={**os.environ, **(env or {})},
                            timeout=processes.TIMEOUT, check=False)
    if result.returncode != 0:
        raise AssertionError(f"{command} exited {result.returncode}:\n{result.stderr}")
    return result.stdout


def signal_process(number: int, *words: str) -> None:
    """Signals one process of the sandbox, which sees no others, whose command begins so."""
    start = "\0".join(words).encode()
    for command in pathlib.Path("/proc").glob("[0-9]*/cmdline"):
        with contextlib.suppress(OSError):
            if command.read_bytes().startswith(start):
                os.kill(int(command.parent.name), number)
                return
    raise AssertionError(f"no process runs {words}")


def main() -> None:
    """Like unittest.main(), but with loopback as the only network. No process outlives it."""
    if "BITRADE_SANDBOXED" not in os.environ:
        os.environ["BITRADE_SANDBOXED"] = "1"
        # The shell stays as process 1, to reap daemons' orphans.
        os.execvp("unshare", ["unshare", "--net", "--uts", "--mount-proc", "--pid", "--kill-child",
                              "bash", "-c", '"$@"; exit', "init", sys.executable, *sys.argv])
    socket.sethostname("localhost")
    output("ip", "link", "set", "lo", "up")
    # Name look-ups with AI_ADDRCONFIG find nothing while 127.0.0.1 is the only address.
    output("ip", "address", "add", "127.0.0.2/8", "dev", "lo")
    unittest.main()
