"""Kills, pauses, clock steps, a full disk, and a job that kills its workers."""

import glob
import pathlib
import re
import signal
import unittest

from tests.end_to_end import slow_run
from tests.support import processes


class FaultsTest(slow_run.TestCase):
    def test_each_process_is_killed_several_times(self):
        flags = (*slow_run.RUN, "--keep", "--job-time", "100ms", "--lease-time", "1s")
        coordinator = self.start_coordinator(*flags)
        workers = [self.start_worker() for _ in range(3)]
        for turn in range(6):
            self.assertFalse(self.wait_for_progress()["complete"])
            workers[turn % 3].kill()
            workers[turn % 3] = self.start_worker()
            if turn % 2 == 1:
                acknowledged = int(self.wait_for_progress()["classes_found"])
                coordinator.kill()
                stored = int(self.json("status", "--db", "run.db")["classes_found"])
                self.assertGreaterEqual(stored, acknowledged)
                coordinator = self.start_coordinator(*flags)
        self.assert_ends_exactly(coordinator, *workers)
        results = self.json("results", "--db", "run.db")
        self.assertEqual(int(results["kept"]["species"]),
                         sum(int(row["matching_species"]) for row in results["sizes"]))

    def test_a_paused_worker_wakes_after_its_lease_has_gone(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--lease-time", "1s")
        # It stops inside the run's only job, so any progress is that job done by the other.
        sleeper = self.start_worker("--name", "sleeper", env={"AWKWARD_HANG": "hung"})
        processes.wait_for((self.folder / "hung").exists, "work in hand")
        sleeper.signal(signal.SIGSTOP)
        other = self.start_worker()
        coordinator.wait_for_log("held by sleeper has expired")
        self.wait_for_progress()
        (self.folder / "hung").unlink()
        sleeper.signal(signal.SIGCONT)
        sleeper.wait_for_log("has gone to another worker")
        self.assert_ends_exactly(coordinator, sleeper, other)

    def test_the_wall_clock_steps(self):
        clock = self.folder / "clock"

        def set_clock(offset):
            (self.folder / "next").write_text(offset)
            (self.folder / "next").replace(clock)

        def years_ahead():
            years = re.findall(r"^(\d{4})-", coordinator.stderr, re.MULTILINE)
            return int(years[-1]) - int(years[0])

        set_clock("+0")
        env = {"LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0],
               "FAKETIME_TIMESTAMP_FILE": str(clock), "FAKETIME_NO_CACHE": "1",
               "FAKETIME_DONT_FAKE_MONOTONIC": "1", "FAKETIME_FORCE_MONOTONIC_FIX": "0",
               "ASAN_OPTIONS": "verify_asan_link_order=0"}
        coordinator = self.start_coordinator(*slow_run.RUN, "--lease-time", "1h", "--job-time",
                                             "200ms", "--progress-interval", "100ms", env=env)
        worker = self.start_worker()
        self.wait_for_progress()
        for offset, years in ("+3650d", 10), ("+0", 0):
            set_clock(offset)
            processes.wait_for(lambda: abs(years_ahead() - years) <= 1, "the step to be logged")
            self.wait_for_progress()
            self.wait_for_progress()
        self.assert_ends_exactly(coordinator, worker)
        self.assertNotIn("expired", coordinator.stderr)

    def test_the_disk_fills(self):
        (self.folder / "disk").mkdir()
        # Holds the small disk, which lasts only as long as a process is in its namespace.
        holder = self.start("-c", "echo mounted >&2; exec sleep 3600", binary="sh",
                            prefix=self.with_mount("mount -t tmpfs -o size=4m none disk"))
        holder.wait_for_log("mounted")
        inside = ("nsenter", "--target", holder.pid, "--user", "--preserve-credentials", "--mount",
                  "--wd")
        filler = pathlib.Path(f"/proc/{holder.pid}/cwd/disk/filler")
        command = ("coordinator", *slow_run.RUN, "--db", "disk/run.db", "--access-file",
                   "run.access", "--format", "json", "--job-time", "200ms")

        # It is called again and again, since each commit gives back the room of its journal.
        def fill():
            with self.assertRaisesRegex(OSError, "No space"), filler.open("ab", 0) as file:
                while True:
                    file.write(bytes(4096))

        coordinator = self.start(*command, prefix=inside)
        worker = self.start_worker()
        self.wait_for_progress()
        self.wait_for_status(lambda s: s["write_error"] or fill(), "a failed write")
        filler.unlink()
        self.wait_for_progress()

        processes.wait_for(lambda: not coordinator.running() or fill(), "the coordinator to stop")
        self.assertEqual(coordinator.wait(), 1)
        self.assertRegex(coordinator.stderr.splitlines()[-1], "^bitrade: .*full")
        filler.unlink()
        self.assert_ends_exactly(self.start(*command, prefix=inside), worker)


class PoisonTest(slow_run.TestCase):
    def lose_workers_until_stuck(self, death):
        self.hurry()
        coordinator = self.start_coordinator(*slow_run.RUN, "--max-attempts", 3, "--lease-time",
                                             "500ms" if death == "kill" else "1h")
        coordinator.wait_for_log("add workers")
        while "cannot finish" not in coordinator.stderr:
            worker = self.start_worker(env={"AWKWARD_DEATH": death})
            processes.wait_for(
                lambda: not worker.running() or "cannot finish" in coordinator.stderr, "a death")
        status = self.status()
        self.assertEqual((status["state"], status["complete"]), ("stuck", False))
        self.assertIn("bitrade retry", self.call("status", "--db", "run.db").stdout)
        worker.signal(signal.SIGTERM)
        worker.wait()
        return coordinator, [job["reason"] for job in status["set_aside"]]

    def test_a_job_that_crashes_its_workers_is_set_aside_and_retried(self):
        coordinator, (reason,) = self.lose_workers_until_stuck("overflow")
        self.assertIn("SIGSEGV", reason)
        self.call("retry", "--access-file", "run.access", *processes.PATIENT)
        self.assert_ends_exactly(coordinator, self.start_worker())

    def test_a_job_that_gets_its_workers_killed_is_set_aside(self):
        # On a busy machine, so short a lease may also run out on an innocent job.
        coordinator, reasons = self.lose_workers_until_stuck("kill")
        self.assertIn("silent", reasons[0])
        coordinator.kill()
        for command in ["run"], ["coordinator", "--give-up-after", "0s"]:
            result = self.call(*command, "--db", "run.db", code=1)
            self.assertEqual(result.stdout, "")
            self.assertIn("bitrade retry", result.stderr.splitlines()[-1])

    def test_run_records_a_crash_before_it_dies(self):
        result = self.call("run", *slow_run.RUN, "--db", "run.db", env={"AWKWARD_DEATH": "throw"},
                           code=-signal.SIGABRT)
        self.assertRegex(result.stderr, r"job \d+ failed on .*SIGABRT")

    def test_pre_emption_is_not_the_jobs_fault(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--max-attempts", 1)
        for _ in range(3):
            worker = self.start_worker(threads=2)
            worker.wait_for_log("joined")
            self.wait_for_progress()
            worker.signal(signal.SIGTERM)
            worker.wait()
        self.assert_ends_exactly(coordinator, self.start_worker())


if __name__ == "__main__":
    unittest.main()
