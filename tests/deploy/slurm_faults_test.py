"""One Slurm run through pre-emption, the death of a node and an outage of the controller.

The test only causes the faults, and never helps the run. With BITRADE_FULL_OUTAGES set, Slurm keeps
its usual two-minute delay for requeued jobs, and the controller is down for a minute.
"""

import os
import signal
import time

from tests.deploy import sandbox, slurm_case
from tests.deploy.sandbox import output
from tests.deploy.slurm_case import jobs, wait_for_jobs
from tests.support import processes

FULL = "BITRADE_FULL_OUTAGES" in os.environ
OUTAGE_SECONDS = 60 if FULL else 0


class SlurmFaultsTest(slurm_case.TestCase):
    cluster_options = {"node_timeout": 60} if FULL else {"node_timeout": 20, "requeue_delay": 15}

    def test_run_gives_the_exact_table_and_leaves_no_job(self):
        # A node has room for two such workers and the coordinator.
        self.submit_slow_run("--workers", 5, "--cpus", 3, lease_time=20)
        workers = wait_for_jobs("worker", "RUNNING", 5)
        coordinator, = jobs("coordinator")
        self.assertEqual(len({job.node for job in workers}), 3)
        for worker in workers:
            self.wait_for_work(worker)

        victims = self.preempt(next(job.node for job in workers if job.node != coordinator.node))

        self.cluster.nodes[coordinator.node].die()
        processes.wait_for(lambda: jobs("coordinator")[0].node not in ("", coordinator.node),
                           "the coordinator to move", 2 * processes.TIMEOUT)
        # Two nodes hold only four of the workers, and the fifth must not outlast the run.
        running = wait_for_jobs("worker", "RUNNING", 4)
        for worker in running:
            self.wait_for_work(worker)
        self.assertIn("resuming", self.log(coordinator))
        wait_for_jobs("worker", "PENDING", 1)
        moved = {job.id for job in workers if job.node == coordinator.node}
        self.assertTrue({job.id for job in running} & (moved | victims), "none came back")

        self.finish_without_the_controller(coordinator)
        self.assert_ends_exactly(slurm_case.SLOW_SIZE)

    def preempt(self, node):
        """Has a job of higher priority take the node for a moment. Returns its victims' ids."""
        victims = [job for job in jobs("worker") if job.node == node]
        output("sbatch", "--partition=urgent", f"--nodelist={node}", "--exclusive", "--mem=0",
               "--job-name=urgent", "--output=/dev/null", "--chdir=/", "--wrap=true")
        processes.wait_for(lambda: not jobs("urgent"), "the urgent job to run")
        for job in victims:
            self.assertIn("DUE TO PREEMPTION", self.log(job))
        return {job.id for job in victims}

    def finish_without_the_controller(self, coordinator):
        self.cluster.stop_controller()
        stopped = time.monotonic()
        # The warning of a time limit was on its way to one worker, which must now requeue itself.
        sandbox.signal_process(signal.SIGUSR1, "./bitrade-slurm", "worker-job")
        found = int(self.status()["classes_found"])
        self.wait_for_status(lambda status: int(status["classes_found"]) > found, "progress")
        time.sleep(OUTAGE_SECONDS / 2)
        self.hurry()
        processes.wait_for(lambda: "trying again" in self.log(coordinator), "a failed scancel")
        processes.wait_for(lambda: any("scontrol" in log.read_text() and "trying again" in
                                       log.read_text() for log in self.home.glob("logs/worker*")),
                           "a failed requeue")
        time.sleep(max(0, stopped + OUTAGE_SECONDS - time.monotonic()))
        self.cluster.start_controller()
        self.cluster.controller.wait_for_log("Running as primary controller")
        print(f"the controller was down for {time.monotonic() - stopped:.0f} s")


if __name__ == "__main__":
    sandbox.main()
