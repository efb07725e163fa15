"""Kills, pauses and parts real processes at random, and expects the exact table from every run.

The defaults are short. The long soak is one command:

    bazel run //tests/soak:soak_test -- --signals 200 --partitions 10 --max-size 26
"""

import argparse
import collections
import json
import random
import signal
import sys
import time
import unittest

from tests.soak import hosts
from tests.support import processes

WORKERS = 3
# Worker i lives on host i, and the coordinator moves between these.
COORDINATOR_HOSTS = (WORKERS, WORKERS + 1)
COORDINATOR = -1

parser = argparse.ArgumentParser(description=__doc__,
                                 formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("--signals", type=int, default=16, help="SIGKILLs and SIGSTOPs, all in mid-run")
parser.add_argument("--partitions", type=int, default=0, help="needs network namespaces")
parser.add_argument("--max-size", type=int, default=24)
parser.add_argument("--seed", type=int, default=random.randrange(10**6),
                    help="repeats the order of the faults, though not their timing")


class SoakTest(processes.TestCase):
    def test_soak(self):
        self.random = random.Random(options.seed)
        self.hosts = hosts.Namespaces(WORKERS + 2) if options.partitions else hosts.Loopback()
        self.done = collections.Counter()
        # Each kind of process gets its share of each fault, however short the soak.
        kinds = [(self.kill, True), (self.kill, False), (self.pause, False), (self.kill, False),
                 (self.kill, True), (self.pause, True), (self.kill, False), (self.kill, True)]
        faults = [kinds[i % len(kinds)] for i in range(options.signals)]
        faults += [(self.part, i % 2 == 0) for i in range(options.partitions)]
        self.random.shuffle(faults)
        print("seed", options.seed, file=sys.stderr)

        # A run that ends early is checked like any other, and the next takes the remaining faults.
        self.runs = 0
        while faults:
            self.runs += 1
            self.run_through(faults)
        print(f"{self.runs} exact runs to size {options.max_size}:", dict(self.done),
              file=sys.stderr)

    def run_through(self, faults):
        self.database = f"run{self.runs}.db"
        self.members = {}
        self.host_of = {worker: worker for worker in range(WORKERS)}
        self.paused = {}
        for member in COORDINATOR, *range(WORKERS):
            self.launch(member)
        self.members[COORDINATOR].wait_for_log("listening")

        while faults:
            time.sleep(self.random.uniform(0, 0.25))
            self.wake(lambda until: until < time.monotonic())
            fault, on_coordinator = faults[-1]
            member = COORDINATOR if on_coordinator else self.random.randrange(WORKERS)
            if self.ended():
                break
            fault(member)
            if self.ended():
                break  # The fault may have come too late to count.
            faults.pop()
            self.done[f"{fault.__name__} {'coordinator' if on_coordinator else 'worker'}"] += 1

        self.wake(lambda until: True)
        progress = self.json("status", "--db", self.database)["progress"]
        print(f"run {self.runs} was {progress:.0%} done at its last fault", file=sys.stderr)
        self.assert_published(self.finish(self.members.pop(COORDINATOR)), options.max_size)
        for worker in self.members.values():
            self.finish(worker)
        self.call("verify", "--db", self.database)

    def ended(self):
        access = json.loads((self.folder / f"{self.database}.access").read_text())
        return access["complete"] or not all(member.running() for member in self.members.values())

    def launch(self, member):
        access = ("--access-file", self.database + ".access")
        if member == COORDINATOR:
            host = self.host_of[member] = self.random.choice(COORDINATOR_HOSTS)
            command = ("coordinator", "--max-size", options.max_size, "--db", self.database,
                       "--listen", self.hosts.address(host), "--job-time", "50ms", "--lease-time",
                       "1s", "--format", "json")
        else:
            command = ("worker", "--threads", 1)
        # The searches must leave this program the time to disturb them.
        prefix = ["nice", "-n", 0 if member == COORDINATOR else 10]
        self.members[member] = self.start(
            *command, *access, prefix=prefix + self.hosts.prefix(self.host_of[member]))

    def wake(self, is_due):
        for member, until in list(self.paused.items()):
            if is_due(until):
                self.members[member].signal(signal.SIGCONT)
                del self.paused[member]

    def kill(self, member):
        process = self.members[member]
        process.kill()
        self.assertIn(process.wait(), (0, -signal.SIGKILL), process.stderr)
        self.launch(member)

    def pause(self, member):
        """For long enough to lose a lease, about half the time."""
        self.members[member].signal(signal.SIGSTOP)
        self.paused[member] = time.monotonic() + self.random.uniform(0.1, 2)

    def part(self, member):
        """For long enough to lose the connection, about half the time."""
        self.wake(lambda until: True)
        host = self.host_of[member]
        self.hosts.set_connected(host, False)
        time.sleep(self.random.uniform(1, 8))
        if member == COORDINATOR and self.random.random() < 0.5:
            self.kill(member)  # No worker can hear of it.
        self.hosts.set_connected(host, True)


if __name__ == "__main__":
    options, others = parser.parse_known_args()
    if options.partitions:
        hosts.isolate()
    unittest.main(argv=sys.argv[:1] + others)
