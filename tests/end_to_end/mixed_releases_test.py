"""Workers of one release with a coordinator of another, on hosts made of network namespaces.

    bazel test //tests/end_to_end:mixed_releases_test --test_env=BITRADE_RELEASED_BINARY=FILE
"""

import json
import os
import unittest

from tests.soak import hosts
from tests.support import processes

MAX_SIZE = 24


class MixedReleasesTest(processes.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.released = os.environ["BITRADE_RELEASED_BINARY"]
        cls.hosts = hosts.Namespaces(1)

    def run_through_a_restart(self, coordinator_binary, worker_binary):
        # A coordinator that listens on every address writes the fullest access file.
        host = [*self.hosts.prefix(0), "unshare", "--uts", "sh", "-c",
                'hostname localhost && exec "$@"', "sh"]

        def coordinate():
            return self.start_coordinator("--max-size", MAX_SIZE, "--listen", "0.0.0.0:0",
                                          "--job-time", "20ms", binary=coordinator_binary,
                                          prefix=host)

        coordinator = coordinate()
        worker = self.start_worker(binary=worker_binary, prefix=host, threads=2)
        worker.wait_for_log("joined")
        coordinator.kill()
        self.assertFalse(self.json("status", "--db", "run.db")["complete"])
        self.assert_published(self.finish(coordinate()), MAX_SIZE)
        self.finish(worker)
        self.call("verify", "--db", "run.db")
        return json.loads((self.folder / "run.access").read_text())

    def test_a_released_worker_serves_this_coordinator(self):
        self.assertIn("addresses", self.run_through_a_restart(self.binary, self.released))

    def test_this_worker_serves_a_released_coordinator(self):
        self.run_through_a_restart(self.released, self.binary)


if __name__ == "__main__":
    hosts.isolate()
    unittest.main()
