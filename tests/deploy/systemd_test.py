"""The units, under a real systemd."""

import shutil

from tests.deploy import sandbox, systemd_machine
from tests.support import processes

COORDINATOR, WORKER = "bitrade-coordinator", "bitrade-worker"


class SystemdTest(processes.TestCase):
    def machine(self, name, settings):
        machine = systemd_machine.Machine(self.folder / name, self.binary)
        with (machine.root / f"etc/bitrade/{name}.conf").open("a") as file:
            file.write(settings)
        # The wait after a crash is shortened.
        changes = machine.root / f"etc/systemd/system/bitrade-{name}.service.d/test.conf"
        changes.parent.mkdir()
        changes.write_text("[Service]\nRestartSec=100ms\n")
        self.addCleanup(machine.remove)
        machine.boot()
        return machine

    def crash(self, machine, unit):
        before = machine.unit_property(unit, "MainPID")
        machine.run("systemctl", "kill", "--signal=KILL", "--kill-whom=main", unit)
        processes.wait_for(lambda: machine.unit_property(unit, "MainPID") not in ("0", before),
                           f"{unit} to be restarted")

    def test_run_ends_and_only_that_switches_the_workers_machine_off(self):
        head = self.machine("coordinator", "MAX_SIZE=16\n")
        head.run("systemctl", "enable", "--now", COORDINATOR)
        state = head.root / "var/lib/private/bitrade"
        processes.wait_for((state / "run.access").exists, "the access file")
        self.crash(head, COORDINATOR)
        head.run("systemctl", "stop", COORDINATOR)

        # With no coordinator, the worker waits for as long as this takes.
        paid = self.machine("worker", "POWER_OFF=yes\n")
        shutil.copy(state / "run.access", paid.root / "etc/bitrade")
        paid.run("systemctl", "enable", "--now", WORKER)
        self.assertNotEqual(paid.unit_property(WORKER, "UID"), "0")
        for action in ("restart", "stop", "start"):
            paid.run("systemctl", action, WORKER)
        self.crash(paid, WORKER)
        self.assertEqual(paid.unit_property(WORKER, "UnitFileState"), "enabled")

        head.run("systemctl", "start", COORDINATOR)
        self.assertEqual(paid.container.wait(), 0)
        self.assertEqual(list(paid.root.glob(f"etc/systemd/system/*.wants/{WORKER}*")), [])
        self.assert_published(self.json("results", "--db", state / "run.db"), 16)
        processes.wait_for(lambda: "16070" in head.run("journalctl", f"--unit={COORDINATOR}"),
                           "the table in the journal")

        # A late worker, with the access file as it was before the end, and the default settings.
        shutil.copy(paid.root / "etc/bitrade/run.access", head.root / "etc/bitrade")
        head.run("systemctl", "start", "--wait", WORKER)
        self.assertEqual(head.unit_property(COORDINATOR, "ActiveState"), "active")
        head.run("systemctl", "stop", COORDINATOR)
        self.assertEqual(head.unit_property(COORDINATOR, "Result"), "success")


if __name__ == "__main__":
    sandbox.main()
