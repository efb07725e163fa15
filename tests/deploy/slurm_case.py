"""A base for tests that use bitrade-slurm on the test cluster, as a user without privileges."""

import json
import os
import pathlib
import shutil
import subprocess
import tempfile
from typing import Any, NamedTuple

from tests.deploy import sandbox, slurm_cluster
from tests.deploy.sandbox import output
from tests.support import processes

# Each part would do something if a shell, or Slurm's file name patterns, ever read it.
AWKWARD = "it's $(touch injected) `touch injected` \"100%j\" *"

USER = "daemon"
AS_USER = (f"--reuid={USER}", f"--regid={USER}", "--clear-groups")

# Until `hurry`, such a run needs over four hours of one thread, on however fast a machine.
SLOW_SIZE = 21


class Job(NamedTuple):
    id: str
    name: str
    state: str
    partition: str
    account: str
    time: str
    cpus: str
    node: str
    reason: str


def jobs(kind: str = "", state: str = "") -> list[Job]:
    listing = output("squeue", "--noheader", "--all", "--array",
                     "--format=%i|%j|%T|%P|%a|%l|%C|%N|%r")
    every = sorted(Job(*line.split("|")) for line in listing.splitlines())
    return [job for job in every if kind in job.name and state in job.state]


def wait_for_jobs(kind: str, state: str, count: int = 1) -> list[Job]:
    return processes.wait_for(lambda: found if len(found := jobs(kind, state)) == count else None,
                              f"{count} {kind} jobs to be {state}")


def wait_for_empty_queue() -> None:
    processes.wait_for(lambda: not jobs(), "the queue to empty")


class TestCase(processes.TestCase):
    cluster_options: dict[str, int] = {}
    cluster: slurm_cluster.Cluster
    programs: pathlib.Path

    @classmethod
    def setUpClass(cls) -> None:
        # The user cannot enter Bazel's folders, whose paths are also too long for a socket.
        temporary = tempfile.TemporaryDirectory(dir="/tmp")
        cls.addClassCleanup(temporary.cleanup)
        os.environ["TEST_TMPDIR"] = temporary.name
        cls.programs = pathlib.Path(temporary.name)
        cls.programs.chmod(0o755)
        for program in (sandbox.dist() / "bitrade", sandbox.dist() / "bitrade-slurm",
                        pathlib.Path("tests/end_to_end/awkward_bitrade")):
            shutil.copy(program, cls.programs)
        cls.cluster = slurm_cluster.Cluster(cls.programs, **cls.cluster_options)
        cls.addClassCleanup(cls.cluster.stop)

    def setUp(self) -> None:
        super().setUp()
        shutil.chown(self.folder, USER, USER)
        self.home = self.folder / AWKWARD
        self.gate = self.folder / "gate"
        self.gate.touch()
        self.addCleanup(self.clean_up)
        # Makes status() ask this run's coordinator.
        (self.folder / "run.access").symlink_to(self.home / "run.access")

    def clean_up(self) -> None:
        for log in sorted(self.home.glob("logs/*")):
            print(f"--- {log.name}\n{log.read_text()}")
        if self.cluster.controller.running():
            print(*jobs(), sep="\n")
            output("scancel", f"--user={USER}")
            wait_for_empty_queue()

    def slurm(self, command: str, *args: object, code: int = 0,
              env: dict[str, str] | None = None) -> "subprocess.CompletedProcess[str]":
        return self.call(*AS_USER, self.programs / "bitrade-slurm", command, AWKWARD, *args,
                         binary="setpriv", code=code,
                         env={"AWKWARD_GATE": str(self.gate), **(env or {})})

    def submit_slow_run(self, *args: object, lease_time: int = 120) -> None:
        self.slurm("submit", "--max-size", SLOW_SIZE, "--binary", self.programs / "awkward_bitrade",
                   *args, "--", "--filter=awkward", "--job-time=500ms",
                   f"--lease-time={lease_time}", "--format", "json")

    def hurry(self) -> None:
        self.gate.unlink()

    def report(self) -> Any:
        return json.loads(self.slurm("status", "--format=json").stdout)

    def log(self, job: Job) -> str:
        name = "coordinator" if "coordinator" in job.name else f"worker-{job.id}"
        path = self.home / f"logs/{name}.log"
        return path.read_text() if path.exists() else ""

    def wait_for_work(self, job: Job) -> Any:
        """Waits until the present coordinator has had a report from that job, and lent it more."""
        def at_work(status: Any) -> list[Any]:
            return [worker for worker in status["workers"]
                    if worker["name"].endswith(f":{job.id}")
                    and int(worker["jobs_finished"]) > 0 and int(worker["leases"]) > 0]

        return at_work(self.wait_for_status(at_work, f"job {job.id} to work"))[0]

    def assert_ends_exactly(self, max_size: int) -> None:
        wait_for_empty_queue()
        self.assert_published((self.home / "results.txt").read_text(), max_size)
        self.call("verify", "--db", self.home / "run.db")
        self.assertEqual(list(self.folder.rglob("injected")), [])
