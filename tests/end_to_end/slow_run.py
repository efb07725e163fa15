"""A base for tests that must act in mid-run, however fast or busy the machine is."""

import json
import os
from typing import Any

from tests.support import processes

MAX_SIZE = 18
RUN = ("--max-size", MAX_SIZE, "--filter", "awkward")

# The environment of a process whose disk obeys the files that faulty_disk.cc lists.
FAULTY_DISK = {"LD_PRELOAD": processes.runfile("tests/end_to_end/faulty_disk.so"),
               "ASAN_OPTIONS": "verify_asan_link_order=0"}


class TestCase(processes.TestCase):
    """Until `hurry`, searches sleep on each species, and one thread would need seven minutes."""

    binary = (os.environ.get("BITRADE_AWKWARD_BINARY")
              or processes.runfile("tests/end_to_end/awkward_bitrade"))

    def setUp(self) -> None:
        super().setUp()
        self.gate = self.folder / "gate"
        self.gate.touch()

    def start(self, *args: object, **options: Any) -> processes.Process:
        options["env"] = {"AWKWARD_GATE": str(self.gate), **options.get("env", {})}
        return super().start(*args, **options)

    def hurry(self) -> None:
        self.gate.unlink(missing_ok=True)

    def wait_for_progress(self) -> Any:
        """Waits until more has been counted than had been at the call."""
        before = int(self.status()["classes_found"])
        return self.wait_for_status(lambda s: int(s["classes_found"]) > before, "progress")

    def assert_ends_exactly(self, coordinator: processes.Process,
                            *workers: processes.Process) -> None:
        self.hurry()
        results = json.loads(self.finish(coordinator))
        self.assert_published(results, MAX_SIZE)
        expected = self.json("run", "--max-size", MAX_SIZE, "--min-automorphisms", 2)
        self.assertEqual(results["sizes"], expected["sizes"])
        for worker in workers:
            self.finish(worker)
