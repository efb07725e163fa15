"""The shipped Slurm command, on a real Slurm."""

import json
import signal

from tests.deploy import sandbox, slurm_case, slurm_cluster
from tests.deploy.sandbox import output
from tests.deploy.slurm_case import AWKWARD, SLOW_SIZE, jobs, wait_for_jobs
from tests.support import processes

LATER = "--begin=now+1hour"


def start_now(job):
    """Spares a requeued job its two minutes of waiting."""
    processes.wait_for(lambda: job.id in [other.id for other in jobs(state="PENDING")],
                       f"job {job.id} to be requeued")
    # Slurm revokes the credential of a job that restarts in the second in which it ended.
    output("scontrol", "update", f"JobId={job.id}", "StartTime=now+2")


class SlurmTest(slurm_case.TestCase):
    def wait_for_hand_back(self, job):
        """Gives up long before an expired lease could be taken for one that was handed back."""
        def handed_back():
            return not any(int(worker["leases"]) for worker in self.status()["workers"]
                           if worker["name"].endswith(f":{job.id}"))

        processes.wait_for(handed_back, "the work to be handed back", 60)

    def test_run_survives_cancelling_requeueing_and_time_limits(self):
        self.submit_slow_run("--workers", 1, "--partition", "spare", "--account", "maths",
                             "--time", "1:00:00", "--coordinator-sbatch=--time=2:00:00")
        worker, = jobs("worker")
        self.assertEqual(worker[3:7], ("spare", "maths", "1:00:00", "1"))
        coordinator, = jobs("coordinator")
        self.assertEqual(coordinator[3:6], ("spare", "maths", "2:00:00"))

        self.wait_for_work(worker)
        output("scancel", worker.id)
        processes.wait_for(lambda: not jobs("worker"), "the cancelled worker to go")
        self.assertIn("running this folder already", self.slurm("submit", code=1).stderr)
        self.assertIn("has no workers", self.report()["advice"])

        # Slurm gives an array's last task the id of the whole array, so that is the one to requeue.
        self.slurm("add", "--workers", 2)
        bystander, worker = jobs("worker")
        self.assertEqual(worker[3:7], ("spare", "maths", "1:00:00", "1"))
        self.wait_for_work(bystander)
        self.wait_for_work(worker)

        # This is the signal that Slurm sends before the time limit.
        output("scancel", "--batch", "--signal=USR1", coordinator.id)
        start_now(coordinator)
        self.wait_for_work(bystander)
        self.wait_for_work(worker)
        output("scancel", "--batch", "--signal=USR1", worker.id)
        wait_for_jobs("worker", "PENDING")
        self.wait_for_hand_back(worker)
        self.assertEqual([job.id for job in jobs("worker", "RUNNING")], [bystander.id])

        # The requeued worker would wait an hour, unless the end of the run releases it.
        output("scontrol", "update", f"JobId={worker.id}", "StartTime=now+1hour")
        # The folder is now as the first release's launcher would have left it.
        for name in ("bitrade-slurm", "job.sh", "worker-arguments"):
            (self.home / name).unlink()
        self.slurm("add", "--workers", 1, "--cpus", 2)
        added, = [job for job in jobs("worker") if job.id not in (bystander.id, worker.id)]
        self.assertEqual(self.wait_for_work(added)["threads"], 2)
        self.hurry()
        self.assert_ends_exactly(SLOW_SIZE)
        self.assertIn("complete", self.slurm("add", code=1).stderr)
        self.assertIn("The run is complete", self.slurm("status").stdout)

    def test_default_jobs_share_one_node(self):
        self.submit_slow_run("--workers", 4, "--sbatch=--nodelist=n2")
        for worker in wait_for_jobs("worker", "RUNNING", 4):
            self.wait_for_work(worker)
        self.assertEqual([job.node for job in jobs(state="RUNNING")], ["n2"] * 5)

    def test_worker_uses_the_whole_node_that_it_is_given(self):
        for options in (["--sbatch=--exclusive"],
                        ["--partition=whole", "--coordinator-sbatch=--partition=usual"]):
            self.submit_slow_run("--workers", 1, *options)
            worker, = jobs("worker")
            self.assertEqual(self.wait_for_work(worker)["threads"], slurm_cluster.NODE_CPUS)
            self.assertEqual(jobs("coordinator")[0].cpus, "2")
            self.slurm("cancel")

    def test_workers_wait_in_the_queue_while_the_coordinator_is_away(self):
        self.submit_slow_run("--workers", 1, "--give-up-after=5s")
        coordinator, worker = jobs("coordinator") + jobs("worker")
        self.wait_for_work(worker)

        output("scontrol", "suspend", coordinator.id)
        wait_for_jobs("worker", "PENDING")
        self.assertIn("the coordinator does not answer", self.log(worker))
        output("scontrol", "resume", coordinator.id)

        # Its first dependency is long forgotten, so it starts once more, and then no more.
        output("scontrol", "requeue", coordinator.id)
        wait_for_jobs("coordinator", "PENDING")
        output("scontrol", "update", f"JobId={coordinator.id}", "StartTime=now+1hour")
        start_now(worker)
        processes.wait_for(lambda: "waiting in the queue" in self.log(worker), "it to requeue")
        start_now(worker)
        processes.wait_for(lambda: jobs("worker")[0].reason == "Dependency", "it to wait")
        self.assertIn("it waits for the coordinator to start", self.slurm("status").stdout)
        self.assertEqual(self.log(worker).count("waiting in the queue"), 1)
        start_now(coordinator)
        self.wait_for_work(worker)

    def test_hidden_partition_and_more_workers_than_an_array_holds(self):
        count = 2 * slurm_cluster.MAX_ARRAY_SIZE + 1
        self.slurm("submit", "--max-size", 9, "--workers", count, "--partition=secret",
                   f"--sbatch={LATER}")
        self.assertEqual(len(jobs("worker")), count)
        self.assertEqual(output("setpriv", *slurm_case.AS_USER, "squeue", "--noheader"), "")
        self.assertIn("running this folder already", self.slurm("submit", code=1).stderr)
        processes.wait_for(lambda: jobs("coordinator")[0].reason == "BeginTime",
                           "Slurm to consider the job")
        self.assertRegex(self.slurm("status").stdout, r"coordinator +1 +pending .* BeginTime: ")

        # This is what a submit leaves if it is cut short, and the next one replaces it.
        held, = jobs("coordinator")
        output("scontrol", "uhold", held.id)
        self.slurm("submit", "--max-size", 9, "--workers", 1, "--partition=secret",
                   f"--sbatch={LATER}")
        self.assertEqual((len(jobs()), held.id in [job.id for job in jobs()]), (2, False))
        # Variables that people set for their own use of Slurm's commands.
        self.slurm("cancel", env={"SQUEUE_PARTITION": "usual", "SCANCEL_PARTITION": "usual"})
        self.assertEqual(jobs(), [])

    def test_crashed_then_cancelled_run_resumes(self):
        self.slurm("submit", "--max-size", 16, f"--sbatch={LATER}",
                   "--coordinator-sbatch=--begin=now")
        self.status()
        coordinator, = jobs("coordinator")
        sandbox.signal_process(signal.SIGKILL, "./bitrade", "coordinator")
        processes.wait_for(lambda: "resuming" in self.log(coordinator), "the job to restart it")
        report = self.slurm("status").stdout
        print(report)
        self.assertRegex(report, rf"(?s)coordinator +1 +running +{coordinator.id} +n\d\n"
                         r"worker .*pending.*Progress.*coordinator.log.*died of signal 9")
        self.slurm("cancel")
        self.assertEqual(jobs(), [], "submit would refuse to resume the run")
        self.assertFalse((self.home / "results.txt").exists())
        report = self.report()
        self.assertEqual((report["jobs"], report["run"]["state"]), ([], "paused"))
        self.assertIn("Resume it", report["advice"])

        self.slurm("submit", "--workers", 1, "--sbatch=--nodelist=n3", "--", "--format=json")
        self.assert_ends_exactly(16)
        # A suspect node's name selects the work of all its jobs.
        self.call("repair", "--db", self.home / "run.db", "--worker", "n3")
        self.assertFalse(self.json("status", "--db", self.home / "run.db")["complete"])

    def test_question_and_the_users_program_reach_every_job(self):
        program = self.folder / "two words.sh"
        program.write_text('while read -r line; do echo "$1"; done\n')
        question = ["--max-size", 12, "--where", "max_degree <= 8 and not four_connected",
                    "--property", f"mine=sh '{program}' 'a$b'", "--count-by", "mine"]
        self.slurm("submit", "--workers", 2, *question, "--", "--format=json")
        self.assert_ends_exactly(12)
        sizes = json.loads((self.home / "results.txt").read_text())["sizes"]
        self.assertEqual([row["values"] for row in sizes[-1]["histogram"]], [["a$b"]])
        self.assertEqual([row["matching_classes"] for row in sizes],
                         [row["matching_classes"] for row in self.json("run", *question)["sizes"]])

    def test_wrong_calls_submit_nothing(self):
        launcher = str(self.programs / "bitrade-slurm")
        for args, word in [(["--max-size", 41], "41"), ([], "--max-size"),
                           (["--max-size", 9, "--workers", "2;id"], "2;id"),
                           (["--max-size", 9, "--", "--colour"], "--colour"),
                           (["--max-size", 9, "--binary", "gate"], "not a program"),
                           (["--max-size", 9, "-p", "spare"], "no option -p")]:
            with self.subTest(args):
                self.assert_refused(["submit", AWKWARD, *args], word, binary=launcher)
                self.assertFalse(self.home.exists())
        for command in ("add", "status", "cancel"):
            self.assert_refused([command, AWKWARD], "holds no run", binary=launcher)
        refused = self.slurm("submit", "--max-size", 9, "--partition", AWKWARD,
                             "--coordinator-sbatch=--partition=usual", code=1)
        self.assertRegex(refused.stderr, "refused the workers.*Invalid partition")
        self.assertEqual(jobs(), [])


if __name__ == "__main__":
    sandbox.main()
