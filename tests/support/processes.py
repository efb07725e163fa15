"""Runs the real bitrade binary from tests.

    from tests.support import processes

    class MyTest(processes.TestCase):
        def test_run(self):
            self.assert_published(self.json("run", "--max-size", 12), 12)

Each test has its own folder, `self.folder`, in which its processes run. Whatever it starts is
killed when it ends.
"""

import json
import os
import pathlib
import random
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from tests.support import published

# Limits only end a test that has hung, so they are generous.
TIMEOUT = 240.0

# For a command that calls the coordinator, and would otherwise wait only seconds.
PATIENT = ("--timeout", TIMEOUT)

# A loopback address of this program's own, on which no other test can take a port.
OWN_HOST = ".".join(map(str, [127, *random.sample(range(1, 255), 3)]))

# A prefix for TestCase.start.
ON_ONE_CPU = ("taskset", "--cpu-list", min(os.sched_getaffinity(0)))

T = TypeVar("T")


def runfile(path: str) -> str:
    """The absolute path of a data dependency, given from the workspace root."""
    return os.path.abspath(path)


BITRADE = os.environ.get("BITRADE_BINARY") or runfile("cli/bitrade")


def reference_data() -> pathlib.Path:
    """The folder of reference data, for tests tagged reference_data."""
    folder = os.environ.get("BITRADE_REFERENCE_DATA")
    if not folder:
        raise AssertionError("set BITRADE_REFERENCE_DATA to the folder of reference data")
    return pathlib.Path(folder)


def wait_for(condition: Callable[[], T | None], what: str, timeout: float = TIMEOUT) -> T:
    """Polls until `condition` gives something true, and returns that."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.1)
    return result


class Process:
    """A process in the background, whose output goes to files."""

    def __init__(self, command: Sequence[object], folder: pathlib.Path,
                 env: Mapping[str, str] | None = None) -> None:
        self.command = [str(word) for word in command]
        logs = pathlib.Path(tempfile.mkdtemp(prefix="process-", dir=folder))
        self._stdout, self._stderr = logs / "stdout", logs / "stderr"
        with self._stdout.open("wb") as stdout, self._stderr.open("wb") as stderr:
            self._popen = subprocess.Popen(
                self.command, cwd=folder, env={**os.environ, **(env or {})},
                stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        self.pid = self._popen.pid

    @property
    def stdout(self) -> str:
        return self._stdout.read_text(errors="replace")

    @property
    def stderr(self) -> str:
        return self._stderr.read_text(errors="replace")

    def running(self) -> bool:
        return self._popen.poll() is None

    def signal(self, number: int) -> None:
        """Does nothing if the process has ended."""
        self._popen.send_signal(number)

    def kill(self) -> None:
        self.signal(signal.SIGKILL)
        self._popen.wait()

    def wait(self, timeout: float = TIMEOUT) -> int:
        """The exit code, or minus the signal that ended the process."""
        try:
            return self._popen.wait(timeout)
        except subprocess.TimeoutExpired:
            raise AssertionError(f"{self.command} did not end:\n{self.stderr}") from None

    def wait_for_log(self, text: str, count: int = 1) -> None:
        """Waits until standard error holds `text` that many times."""
        wait_for(lambda: not self.running() or self.stderr.count(text) >= count, repr(text))
        if self.stderr.count(text) < count:
            raise AssertionError(f"{self.command} ended without {text!r}:\n{self.stderr}")


class TestCase(unittest.TestCase):
    """Arguments may be anything that str() spells. `binary` overrides the binary for one call."""

    binary = BITRADE

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(dir=os.environ.get("TEST_TMPDIR"))
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def call(self, *args: object, stdin: str | bytes = b"", code: int | None = 0,
             text: bool = True, env: Mapping[str, str] | None = None,
             binary: str | None = None) -> "subprocess.CompletedProcess[Any]":
        """Runs bitrade to its end, and checks the exit code unless `code` is None.

        Standard output is bytes if `text` is false; standard error is always text.
        """
        result: subprocess.CompletedProcess[Any] = subprocess.run(
            [binary or self.binary, *map(str, args)], cwd=self.folder,
            env={**os.environ, **(env or {})}, capture_output=True, timeout=TIMEOUT, check=False,
            input=stdin.encode() if isinstance(stdin, str) else stdin)
        result.stderr = result.stderr.decode(errors="replace")
        if text:
            result.stdout = result.stdout.decode()
        if code is not None:
            self.assertEqual(result.returncode, code, f"{args}:\n{result.stderr}")
        return result

    def json(self, *args: object, **options: Any) -> Any:
        """Calls bitrade with --format json, and parses what it prints."""
        return json.loads(self.call(*args, "--format", "json", **options).stdout)

    def start(self, *args: object, env: Mapping[str, str] | None = None,
              binary: str | None = None, prefix: Sequence[object] = ()) -> Process:
        """Starts bitrade in the background, after `prefix` if that is a command like taskset."""
        process = Process([*prefix, binary or self.binary, *args], self.folder, env)
        self.addCleanup(process.kill)
        return process

    def with_mount(self, mount_command: str) -> list[str]:
        """A prefix for `start` that makes a mount which only that process sees."""
        unshare = ["unshare", "--map-root-user", "--mount"]
        if subprocess.run([*unshare, "true"], check=False).returncode != 0:
            self.skipTest("this system allows no user namespaces")
        return [*unshare, "sh", "-c", mount_command + ' && exec "$@"', "sh"]

    def start_coordinator(self, *args: object, **options: Any) -> Process:
        """Starts or resumes run.db on a free port, which it names in run.access."""
        return self.start("coordinator", "--db", "run.db", "--access-file", "run.access",
                          "--format", "json", *args, **options)

    def start_worker(self, *args: object, threads: int = 1, **options: Any) -> Process:
        return self.start("worker", "--access-file", "run.access", "--threads", threads, *args,
                          **options)

    def status(self) -> Any:
        """The coordinator's status, once it answers. That may be 0.1 s old."""
        return self.wait_for_status(bool, "an answer")

    def wait_for_status(self, condition: Callable[[Any], object], what: str) -> Any:
        """Waits for a status that meets `condition`, and returns it."""
        def look() -> Any:
            result = self.call("status", "--access-file", "run.access", "--format", "json",
                               *PATIENT, code=None)
            return result.returncode == 0 and condition(s := json.loads(result.stdout)) and s

        return wait_for(look, what)

    def finish(self, process: Process) -> str:
        """Waits for `process` to exit 0, and returns its standard output."""
        self.assertEqual(process.wait(), 0, process.stderr)
        return process.stdout

    def assert_refused(self, args: Sequence[object], *words: str, code: int = 2,
                       **options: Any) -> None:
        """Checks for one line of error that holds all of `words`, and no output."""
        result = self.call(*args, code=code, **options)
        self.assertEqual(result.stdout, "")
        self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
        for word in words:
            self.assertIn(word, result.stderr)

    def assert_published(self, results: Any, max_size: int) -> None:
        """Checks JSON results, parsed or not, against the published counts."""
        if isinstance(results, str):
            results = json.loads(results)
        self.assertEqual((results["max_size"], results["complete"]), (max_size, True))
        self.assertEqual([row["size"] for row in results["sizes"]], list(range(4, max_size + 1)))
        for row in results["sizes"]:
            self.assertEqual(row["species"], str(published.SPECIES[row["size"]]), row)
            if row["size"] in published.CLASSES:
                self.assertEqual(row["classes"], str(published.CLASSES[row["size"]]), row)
