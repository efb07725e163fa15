"""verify, repair, retry and backup, and the database's ownership, with real processes."""

import contextlib
import socket
import sqlite3
import unittest

from tests.support import processes


class RecoveryTest(processes.TestCase):
    def sql(self, statement):
        # On a slow disk, a busy coordinator leaves few gaps between its commits.
        db = sqlite3.connect(self.folder / "run.db", timeout=processes.TIMEOUT)
        with contextlib.closing(db), db:
            return db.execute(statement).fetchall()

    def finished_run(self):
        self.call("run", "--max-size", 14, "--db", "run.db", "--threads", 2)

    def live_run(self, max_size=30):
        coordinator = self.start_coordinator("--max-size", max_size, "--job-time", "20ms")
        coordinator.wait_for_log("add workers")
        return coordinator

    def wait_for_a_result(self):
        self.wait_for_status(lambda status: status["sizes"][0]["classes"] == "1", "a result")

    def test_verify_gives_a_line_for_each_check_and_fails_loudly(self):
        self.finished_run()
        lines = self.call("verify", "--db", "run.db", "--recheck", 5).stdout.splitlines()
        self.assertEqual([line.split(":")[0].split(None, 1) for line in lines[:-1]], [
            ["ok", name] for name in ("SQLite integrity", "job ledger", "totals", "mass formula",
                                      "class formula", "census", "shape formula",
                                      "published counts", "recheck")])
        self.sql("DELETE FROM results WHERE job = 2")
        result = self.call("verify", "--db", "run.db", code=1)
        self.assertIn("FAILED  job ledger: job 2 is lost", result.stdout)
        self.assertIn("do not use its counts", result.stderr)

    def test_a_stopped_run_is_not_complete_until_its_repairs_are_done(self):
        self.finished_run()
        jobs = self.sql("SELECT count(*) FROM results")[0][0]
        host = socket.gethostname()
        self.assertIn(host, self.call("repair", "--db", "run.db", "--list").stdout)
        queued = self.call("repair", "--db", "run.db", "--worker", host)
        self.assertIn(f"Queued {jobs} jobs", queued.stdout)
        self.assertFalse(self.json("status", "--db", "run.db")["complete"])
        self.assert_published(self.json("run", "--db", "run.db"), 14)
        self.assertEqual(self.sql("SELECT count(*), sum(changed) FROM repairs"), [(jobs, 0)])

    def test_a_live_run_can_be_checked_copied_and_repaired(self):
        self.live_run()
        first = self.start_worker("--name", "first")
        self.wait_for_a_result()
        self.assertIn("unfinished", self.call("verify", "--db", "run.db", "--recheck", 2).stdout)
        self.call("backup", "--db", "run.db", "copy.db")
        self.call("verify", "--db", "copy.db")
        self.assert_refused(["repair", "--db", "run.db", "--job", 1], "access file", code=1)

        live = ["--access-file", "run.access", *processes.PATIENT]
        self.assertIn("Queued 0 jobs", self.call("retry", *live).stdout)
        self.assert_refused(["repair", *live, "--worker", "nobody"], "nobody")
        second = self.start_worker("--name", "second")
        self.wait_for_status(lambda status: len(status["workers"]) == 2, "the second worker")
        self.assertIn("Queued 1 job ", self.call("repair", *live, "--job", 1).stdout)
        self.wait_for_status(lambda status: status["jobs"]["repairs_done"] == 1, "the repair")
        for worker in first, second:
            worker.kill()
        self.assertEqual(self.sql("SELECT job FROM repairs"), [(1,)])

    def test_a_second_coordinator_is_refused_until_the_first_is_killed(self):
        first = self.live_run(14)
        self.assert_refused(["run", "--db", "run.db"],
                            f"process {first.pid} on {socket.gethostname()}", code=1)
        first.kill()
        self.assert_published(self.json("run", "--db", "run.db"), 14)

    def test_a_file_size_limit_stops_a_backup_and_leaves_nothing(self):
        self.finished_run()
        limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 16; exec "$@"', "sh"]
        # Given a temporary folder, ThreadSanitizer would die of the limit, writing its own file.
        backup = self.start("backup", "--db", "run.db", "copy.db", prefix=limited,
                            env={"TMPDIR": str(self.folder / "absent")})
        self.assertEqual(backup.wait(), 1)
        self.assertIn("copy.db", backup.stderr)
        self.assertEqual(list(self.folder.glob("copy.db*")), [])

    def test_wrong_calls(self):
        self.finished_run()
        (self.folder / "notes.txt").write_text("not a database\n")
        for command in (["verify"], ["retry"], ["repair", "--job", 1], ["backup", "copy.db"]):
            self.assert_refused([*command, "--db", "absent.db"], "absent.db")
            self.assert_refused([*command, "--db", "notes.txt"], "not a bitrade database")
        for command in (["retry"], ["repair", "--job", 1]):
            self.assert_refused(command, "--db", "--access-file")
            self.assert_refused([*command, "--access-file", "absent"], "absent")
        self.assert_refused(["retry", "--db", "run.db", "--job", 1], "not set aside")
        self.assert_refused(["repair", "--db", "run.db"], "--job", "--worker")
        self.assert_refused(["repair", "--db", "run.db", "--job", 99999], "job 99999")
        self.assert_refused(["backup", "--db", "run.db", "notes.txt"], "exists")
        self.assert_refused(["backup", "--db", "run.db", "run.db-journal"], "SQLite")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"notes.txt", "run.db"})
        self.assertTrue(self.json("status", "--db", "run.db")["complete"])


if __name__ == "__main__":
    unittest.main()
