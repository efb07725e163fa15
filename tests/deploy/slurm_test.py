"""The shipped Slurm command, on a real Slurm."""

import collections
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

LEASE_SECONDS = 120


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
        # Makes status() ask this run's coordinator.
        (self.folder / "run.access").symlink_to(self.home / "run.access")

    def clean_up(self):
        output("scancel", "--user=root")
        self.wait_for_empty_queue()
        for log in sorted(self.home.glob("logs/*")):
            print(f"--- {log.name}\n{log.read_text()}")

    def slurm(self, command, *args, **options):
        return self.call(command, AWKWARD, *args, binary=self.command, **options)

    def wait_for_empty_queue(self):
        processes.wait_for(lambda: not jobs(), "the queue to empty")

    def wait_for_work(self, job):
        """Waits until the present coordinator has had a report from that job, and lent it more."""
        def at_work(status):
            return [worker for worker in status["workers"]
                    if worker["name"] == f"localhost:{job.id}"
                    and int(worker["jobs_finished"]) > 0 and int(worker["leases"]) > 0]

        return at_work(self.wait_for_status(at_work, f"job {job.id} to work"))[0]

    def wait_for_hand_back(self, job):
        """Gives up long before an expired lease could be taken for one that was handed back."""
        def handed_back():
            return not any(int(worker["leases"]) for worker in self.status()["workers"]
                           if worker["name"] == f"localhost:{job.id}")

        processes.wait_for(handed_back, "the work to be handed back", LEASE_SECONDS / 2)

    def start_now(self, kind):
        """Spares a requeued job its two minutes of waiting."""
        job, = processes.wait_for(lambda: jobs(kind, "PENDING"), f"the {kind} to be requeued")
        # Slurm revokes the credential of a job that restarts in the second in which it ended.
        output("scontrol", "update", f"JobId={job.id}", "StartTime=now+2")

    def test_run_survives_cancelling_requeueing_and_time_limits(self):
        # While the gate exists the run needs an hour of a thread, on however fast a machine.
        gate = self.folder / "gate"
        gate.touch()
        gated = {"AWKWARD_GATE": str(gate)}
        self.slurm("submit", "--max-size", 20, "--workers", 1, "--partition", "spare",
                   "--account", "maths", "--time", "1:00:00", "--coordinator-sbatch=--time=2:00:00",
                   "--binary", processes.runfile("tests/end_to_end/awkward_bitrade"),
                   "--", "--filter=awkward", "--job-time=200ms",
                   f"--lease-time={LEASE_SECONDS}", "--format", "json", env=gated)
        worker, = jobs("worker")
        self.assertEqual(worker[3:], ("spare", "maths", "1:00:00", "1"))
        coordinator, = jobs("coordinator")
        self.assertEqual(coordinator[3:6], ("spare", "maths", "2:00:00"))

        self.wait_for_work(worker)
        output("scancel", worker.id)
        processes.wait_for(lambda: not jobs("worker"), "the cancelled worker to go")
        self.assertIn("running this folder already", self.slurm("submit", code=1).stderr)

        # Slurm gives an array's last task the id of the whole array, so that is the one to requeue.
        self.slurm("add", "--workers", 2, env=gated)
        bystander, worker = sorted(jobs("worker"))
        self.assertEqual(worker[3:], ("spare", "maths", "1:00:00", "1"))
        self.wait_for_work(worker)
        output("scontrol", "requeue", coordinator.id)
        self.start_now("coordinator")

        # This is the signal that Slurm sends before the time limit.
        self.wait_for_work(worker)
        output("scancel", "--batch", "--signal=USR1", coordinator.id)
        self.start_now("coordinator")
        self.wait_for_work(bystander)
        self.wait_for_work(worker)
        output("scancel", "--batch", "--signal=USR1", worker.id)
        processes.wait_for(lambda: jobs("worker", "PENDING"), "the worker to requeue itself")
        self.wait_for_hand_back(worker)
        self.assertEqual([job.id for job in jobs("worker", "RUNNING")], [bystander.id])

        # The requeued worker would wait an hour, unless the end of the run releases it.
        output("scontrol", "update", f"JobId={worker.id}", "StartTime=now+1hour")
        self.slurm("add", "--workers", 1, "--cpus", 2, env=gated)
        added, = [job for job in jobs("worker") if job.id not in (bystander.id, worker.id)]
        self.assertEqual(self.wait_for_work(added)["threads"], 2)
        gate.unlink()
        self.wait_for_empty_queue()
        self.assert_published((self.home / "results.txt").read_text(), 20)
        self.call("verify", "--db", self.home / "run.db")
        self.assertIn("complete", self.slurm("add", code=1).stderr)
        self.assertTrue((self.home / "logs/coordinator.log").exists())
        self.assertEqual(list(self.folder.rglob("injected")), [])

    def test_crashed_then_cancelled_run_resumes(self):
        self.slurm("submit", "--max-size", 16, "--sbatch=--begin=now+1hour",
                   "--coordinator-sbatch=--begin=now")
        owner = self.status()["coordinator"]
        os.kill(int(re.search(r"\d+", owner)[0]), signal.SIGKILL)
        log = self.home / "logs/coordinator.log"
        processes.wait_for(lambda: "resuming" in log.read_text(), "the job to restart it")
        self.slurm("cancel")
        self.assertEqual(jobs("coordinator"), [], "submit would refuse to resume the run")
        self.assertFalse((self.home / "results.txt").exists())
        self.slurm("submit", "--workers", 1, "--", "--format=json")
        self.wait_for_empty_queue()
        self.assert_published((self.home / "results.txt").read_text(), 16)

        # A suspect node's name selects the work of all its jobs.
        self.call("repair", "--db", self.home / "run.db", "--worker", "localhost")
        self.assertFalse(self.json("status", "--db", self.home / "run.db")["complete"])

    def test_wrong_calls_submit_nothing(self):
        for args, word in [(["--max-size", 41], "41"), ([], "--max-size"),
                           (["--max-size", 9, "--workers", "2;id"], "2;id"),
                           (["--max-size", 9, "--", "--colour"], "--colour"),
                           (["--max-size", 9, "--keep"], "no option --keep"),
                           (["--max-size", 9, "-p", "spare"], "no option -p"),
                           (["--max-size", 9, "--account"], "--account needs a value"),
                           (["--max-size", 9, "--sbatch", "job.sh"], "job.sh")]:
            with self.subTest(args):
                self.assert_refused(["submit", AWKWARD, *args], word, binary=self.command)
                self.assertFalse(self.home.exists())
        self.assert_refused(["add", AWKWARD], "holds no run", binary=self.command)
        refused = self.slurm("submit", "--max-size", 9, "--partition", AWKWARD,
                             "--coordinator-sbatch=--partition=usual", code=1)
        self.assertIn("refused the workers", refused.stderr)
        self.assertEqual(jobs(), [])

    def test_time_limit_is_refused_only_if_too_short(self):
        short = ["4", "04:59", "0:04:00", "0-0:4", "0-00:00:09"]
        for limit in [*short, "5", "08:00", "1:00:00", "0-1", "1-0:0:0", "0", "UNLIMITED"]:
            with self.subTest(limit):
                self.assert_refused(["add", AWKWARD, "--time", limit],
                                    "at least 5 minutes" if limit in short else "holds no run",
                                    binary=self.command)


if __name__ == "__main__":
    sandbox.main()
