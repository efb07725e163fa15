"""Workers find a coordinator by themselves, on hosts made of network namespaces."""

import json
import subprocess
import unittest

from tests.soak import hosts
from tests.support import processes, protocol

COORDINATOR, WORKER, NEIGHBOUR = range(3)


@unittest.skipUnless(hosts.can_isolate(), "this system allows no user namespaces")
class AddressesTest(processes.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.hosts = hosts.Namespaces(3)
        # The coordinator's first interface leads nowhere. The worker's packets to it vanish, or
        # reach a neighbour that has the same private address.
        for host, command in [
                (COORDINATOR, "address flush dev eth0"),
                (COORDINATOR, "address add 10.77.0.200/32 dev eth0"),
                (COORDINATOR, "address add 10.78.0.1/32 dev eth0"),
                (COORDINATOR, f"address add {cls.hosts.address(COORDINATOR)}/24 dev eth0"),
                (NEIGHBOUR, "address add 10.78.0.1/32 dev eth0"),
                (WORKER, "neighbour add 10.77.0.200 lladdr 02:00:00:00:00:01 dev eth0"),
                (WORKER, f"route add 10.78.0.1 via {cls.hosts.address(NEIGHBOUR)}")]:
            subprocess.run([*cls.hosts.prefix(host), "ip", *command.split()], check=True)

    def named(self, host, name):
        return [*self.hosts.prefix(host), "unshare", "--uts", "sh", "-c",
                f'hostname {name} && exec "$@"', "sh"]

    def run_with_name(self, name):
        coordinator = self.start_coordinator("--max-size", 12, "--listen", "0.0.0.0:7070",
                                             prefix=self.named(COORDINATOR, name))
        self.assertEqual(protocol.read_access(self.folder / "run.access")["address"],
                         f"{name}:7070")
        self.finish(self.start_worker("--give-up-after", "20s", prefix=self.hosts.prefix(WORKER)))
        self.assert_published(self.finish(coordinator), 12)

    def test_the_name_does_not_resolve_and_other_addresses_lead_astray(self):
        self.start("coordinator", "--max-size", 30, "--db", "other.db", "--listen", "0.0.0.0:7070",
                   prefix=self.hosts.prefix(NEIGHBOUR)).wait_for_log("add workers")
        self.run_with_name("node.invalid")

    def test_the_name_resolves_to_the_wrong_host(self):
        self.run_with_name("localhost")

    def test_an_advertised_host_is_the_only_one(self):
        self.start_coordinator("--max-size", 12, "--listen", "0.0.0.0:7070", "--advertise", "front",
                               prefix=self.hosts.prefix(COORDINATOR)).wait_for_log("add workers")
        self.assertNotIn("addresses", json.loads((self.folder / "run.access").read_text()))


if __name__ == "__main__":
    if hosts.can_isolate():
        hosts.isolate()
    unittest.main()
