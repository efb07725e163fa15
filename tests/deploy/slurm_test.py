"""The shipped Slurm command, on a real Slurm."""

import collections
import json
import os
import pathlib
import re
import signal
import tempfile

from tests.deploy import sandbox, slurm_cluster
from tests.deploy.sandbox import output
from tests.support import processes

Job = collections.namedtuple("Job", "id name state partition account time cpus")

# Each part would do something if a shell, or Slurm's file name patterns, ever read it.
AWKWARD = "it's $(touch injected) `touch injected` \"100%j\" *"


def jobs(kind="", state=""):
    lines = output("squeue", "--noheader", "--array", "--format=%i|%j|%T|%P|%a|%l|%C").splitlines()
    every = [Job(*line.split("|")) for line in lines]
    return [job for job in every if kind in job.name and state in job.state]


class SlurmTest(processes.TestCase):
    @classmethod
    def setUpClass(cls):
        # Not under TEST_TMPDIR, whose path is too long for a socket.
        folder = tempfile.TemporaryDirectory(dir="/tmp")
        cls.addClassCleanup(folder.cleanup)
        pathlib.Path(folder.name).chmod(0o755)
        for daemon in slurm_cluster.start(pathlib.Path(folder.name)):
            cls.addClassCleanup(daemon.kill)

    def setUp(self):
        super().setUp()
        self.command = str(sandbox.dist() / "bitrade-slurm")
        self.home = self.folder / AWKWARD
        self.addCleanup(self.clean_up)

    def clean_up(self):
        output("scancel", "--user=root")
        self.wait_for_empty_queue()
        for log in sorted(self.home.glob("logs/*")):
            print(f"--- {log.name}\n{log.read_text()}")

    def slurm(self, command, *args, code=0):
        return self.call(command, AWKWARD, *args, binary=self.command, code=code)

    def wait_for_empty_queue(self):
        processes.wait_for(lambda: not jobs(), "the queue to empty")

    def found(self):
        """The classes in the database of a run that must be unfinished."""
        result = self.call("status", "--db", self.home / "run.db", "--format=json", code=None)
        if result.returncode != 0:
            return 0
        status = json.loads(result.stdout)
        self.assertFalse(status["complete"])
        return sum(int(size["classes"]) for size in status["sizes"])

    def wait_for_progress(self):
        before = max(self.found(), 100_000)
        processes.wait_for(lambda: self.found() > before, "progress")

    def start_now(self, kind):
        """Spares a requeued job its two minutes of waiting."""
        job, = processes.wait_for(lambda: jobs(kind, "PENDING"), f"the {kind} to be requeued")
        self.found()
        # Slurm revokes the credential of a job that restarts in the second in which it ended.
        output("scontrol", "update", f"JobId={job.id}", "StartTime=now+2")
        processes.wait_for(lambda: not jobs(kind, "PENDING"), f"the {kind} to start again")

    def test_run_survives_cancelling_requeueing_and_time_limits(self):
        # Each fault stops all progress, so the run cannot end before the last of them.
        self.slurm("submit", "--max-size", 25, "--workers", 1, "--partition", "spare",
                   "--account", "maths", "--time", "1:00:00", "--coordinator-sbatch=--time=2:00:00",
                   "--", "--job-time", "100ms", "--format", "json")
        self.assertEqual({job[3:] for job in jobs("worker")}, {("spare", "maths", "1:00:00", "1")})
        coordinator, = jobs("coordinator")
        self.assertEqual(coordinator[3:6], ("spare", "maths", "2:00:00"))

        self.wait_for_progress()
        output("scancel", jobs("worker")[0].id)
        processes.wait_for(lambda: not jobs("worker"), "the cancelled worker to go")
        self.assertIn("running this folder already", self.slurm("submit", code=1).stderr)

        self.slurm("add", "--workers", 1)
        worker, = jobs("worker")
        self.assertEqual(worker[3:], ("spare", "maths", "1:00:00", "1"))
        self.wait_for_progress()
        output("scontrol", "requeue", coordinator.id)
        self.start_now("coordinator")

        # This is the signal that Slurm sends before the time limit.
        self.wait_for_progress()
        output("scancel", "--batch", "--signal=USR1", coordinator.id)
        self.start_now("coordinator")
        self.wait_for_progress()
        output("scancel", "--batch", "--signal=USR1", worker.id)
        processes.wait_for(lambda: jobs("worker", "PENDING"), "the worker to requeue itself")
        status = self.json("status", "--access-file", self.home / "run.access")
        self.assertEqual(int(status["jobs"]["leased"]), 0, "its work was not handed back")

        # The requeued worker would wait an hour, unless the end of the run releases it.
        output("scontrol", "update", f"JobId={worker.id}", "StartTime=now+1hour")
        self.slurm("add", "--workers", 2, "--cpus", 2)
        self.wait_for_empty_queue()
        self.assert_published((self.home / "results.txt").read_text(), 25)
        self.call("verify", "--db", self.home / "run.db")
        self.assertIn("complete", self.slurm("add", code=1).stderr)
        self.assertTrue((self.home / "logs/coordinator.log").exists())
        self.assertEqual(list(self.folder.rglob("injected")), [])

    def test_crashed_then_cancelled_run_resumes(self):
        self.slurm("submit", "--max-size", 16, "--sbatch=--begin=now+1hour",
                   "--coordinator-sbatch=--begin=now")
        processes.wait_for((self.home / "run.access").exists, "the coordinator")
        owner = self.json("status", "--access-file", self.home / "run.access")["coordinator"]
        os.kill(int(re.search(r"\d+", owner)[0]), signal.SIGKILL)
        log = self.home / "logs/coordinator.log"
        processes.wait_for(lambda: "resuming" in log.read_text(), "the job to restart it")
        self.slurm("cancel")
        self.wait_for_empty_queue()
        self.assertFalse((self.home / "results.txt").exists())
        self.slurm("submit", "--workers", 1, "--", "--format=json")
        self.wait_for_empty_queue()
        self.assert_published((self.home / "results.txt").read_text(), 16)

    def test_wrong_calls_submit_nothing(self):
        for args, word in [(["--max-size", 41], "41"), ([], "--max-size"),
                           (["--max-size", 9, "--workers", "2;id"], "2;id"),
                           (["--max-size", 9, "--", "--colour"], "--colour"),
                           (["--max-size", 9, "--sbatch", "job.sh"], "job.sh")]:
            with self.subTest(args):
                self.assert_refused(["submit", AWKWARD, *args], word, binary=self.command)
                self.assertFalse(self.home.exists())
        self.assert_refused(["add", AWKWARD], "holds no run", binary=self.command)
        refused = self.slurm("submit", "--max-size", 9, "--partition", AWKWARD,
                             "--coordinator-sbatch=--partition=usual", code=1)
        self.assertIn("refused the workers", refused.stderr)
        self.assertEqual(jobs(), [])


if __name__ == "__main__":
    sandbox.main()
