"""`status --watch` on a terminal."""

import fcntl
import os
import pty
import re
import struct
import subprocess
import termios
import unittest

from tests.support import processes, protocol


class WatchTest(processes.TestCase):
    def screen(self, rows, columns):
        """The lines of the first picture."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
        with subprocess.Popen([self.binary, "status", "--access-file", "run.access", "--watch",
                               *map(str, processes.PATIENT)], cwd=self.folder, stdout=theirs,
                              env={**os.environ, "TERM": "xterm"}) as watch:
            os.close(theirs)
            drawn = b""
            while b"\x1b[J" not in drawn:
                drawn += os.read(ours, 65536)
            watch.kill()
        return re.findall(r"\x1b\[K(.*)\r\n", drawn.decode().partition("\x1b[J")[0])

    def test_a_small_screen_keeps_the_largest_sizes_and_marks_each_cut(self):
        self.start_coordinator("--max-size", 36, "--lease-time", "1h")
        client = protocol.Client(self.folder / "run.access")
        self.addCleanup(client.channel.close)
        for client.worker.id in range(1, 13):
            client.worker.name = f"{'long' * 20}:{client.worker.id}"
            client.join()
        self.wait_for_status(lambda status: len(status["workers"]) == 12, "the workers")

        lines = self.screen(24, 80)
        self.assertEqual(len(lines), 23)
        self.assertLessEqual(max(map(len, lines)), 80)
        sizes = [int(line.split()[0]) for line in lines if re.match(r" *\d+ ", line)]
        self.assertGreaterEqual(len(sizes), 5)
        self.assertEqual(sizes, list(range(37 - len(sizes), 37)))
        self.assertIn(f" ... {33 - len(sizes)} earlier rows are not shown", lines)
        self.assertRegex("\n".join(lines), r"(?m)^long.*>\nand \d+ more")

        self.assertNotIn("...", "".join(self.screen(100, 200)))
        self.assertIn("too short", self.screen(6, 80)[-1])


if __name__ == "__main__":
    unittest.main()
