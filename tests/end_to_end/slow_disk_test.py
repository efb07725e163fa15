"""A disk that takes longer to fail than the coordinator's patience lasts."""

import unittest

from tests.end_to_end import slow_run


class SlowDiskTest(slow_run.TestCase):
    def test_syncs_that_fail_slowly_end_the_coordinator(self):
        coordinator = self.start_coordinator(*slow_run.RUN, "--job-time", "200ms",
                                             env=slow_run.FAULTY_DISK)
        worker = self.start_worker()
        self.wait_for_progress()
        (self.folder / "syncs_fail_slowly").touch()
        self.assertEqual(coordinator.wait(120), 1)
        self.assertRegex(coordinator.stderr.splitlines()[-1], "^bitrade: .*nothing is lost")
        self.assert_ends_exactly(self.start_coordinator(), worker)


if __name__ == "__main__":
    unittest.main()
