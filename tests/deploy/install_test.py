"""The static binary and the Debian package, each in a chroot that holds nothing else."""

import json
import pathlib
import re
import resource
import shutil
import socket
import socketserver
import struct
import subprocess
import threading
import urllib.request

from tests.deploy import sandbox, systemd_machine
from tests.deploy.sandbox import output
from tests.support import processes


class NameServer(socketserver.BaseRequestHandler):
    """Gives every name the address 127.0.0.7, and no other record (RFC 1035, section 4.1)."""

    def handle(self):
        query, connection = self.request
        question = query[12:query.index(0, 12) + 5]
        wants_address = question.endswith(struct.pack("!2H", 1, 1))
        header = query[:2] + struct.pack("!5H", 0x8180, 1, wants_address, 0, 0)
        record = struct.pack("!3HIH4B", 0xC00C, 1, 1, 60, 4, 127, 0, 0, 7)
        connection.sendto(header + question + record * wants_address, self.client_address)


class StaticBinaryTest(processes.TestCase):
    def setUp(self):
        super().setUp()
        self.root = self.folder / "root"
        self.root.mkdir()
        shutil.copy(sandbox.dist() / "bitrade", self.root)

    def inside(self, *args):
        return self.start(*args, binary="/bitrade", prefix=["chroot", self.root])

    def test_runs_the_main_job_in_an_empty_chroot(self):
        self.assert_published(self.finish(self.inside("run", "--max-size=24", "--format=json")), 24)

    def test_binary_with_a_users_filter_is_static_too(self):
        shutil.copy(sandbox.dist() / "barnette", self.root / "bitrade")
        results = self.finish(self.inside("run", "--max-size=14", "--filter=barnette",
                                          "--format=json"))
        self.assert_published(results, 14)
        self.assertEqual(json.loads(results)["filter"]["name"], "barnette")

    def test_finds_names_in_the_hosts_file(self):
        self.check_names("hosts", "127.0.0.7 head.cluster.test\n")

    def test_finds_names_by_dns(self):
        server = socketserver.UDPServer(("127.0.0.53", 53), NameServer)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.check_names("resolv.conf", "nameserver 127.0.0.53\n")

    def check_names(self, file, text):
        (self.root / "etc").mkdir()
        (self.root / "etc" / file).write_text(text)
        # Modules that a static binary must not try to load.
        (self.root / "etc/nsswitch.conf").write_text("hosts: sss myhostname\n")
        coordinator = self.inside("coordinator", "--max-size=14", "--db=run.db", "--format=json",
                                  "--access-file=run.access", "--listen=head.cluster.test:7070",
                                  "--http=head.cluster.test:8080")
        coordinator.wait_for_log("status page at")
        with urllib.request.urlopen("http://127.0.0.7:8080/metrics") as response:
            self.assertIn(b"bitrade_complete 0", response.read())
        self.finish(self.inside("worker", "--access-file=run.access",
                                "--connect=head.cluster.test:7070"))
        self.assert_published(self.finish(coordinator), 14)

    def test_serves_the_page_beside_a_thousand_connections(self):
        _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 4096), most))
        coordinator = self.inside("coordinator", "--max-size=14", "--db=run.db",
                                  "--listen=127.0.0.1:7071", "--http=8081")
        coordinator.wait_for_log("status page at")
        processes.wait_for((self.root / "run.db.access").exists, "the access file")
        for _ in range(1100):
            self.addCleanup(socket.create_connection(("127.0.0.1", 7071)).close)
        descriptors = pathlib.Path(f"/proc/{coordinator.pid}/fd")
        processes.wait_for(lambda: len(list(descriptors.iterdir())) > 1100, "the connections")
        with urllib.request.urlopen("http://127.0.0.1:8081/") as response:
            self.assertIn(b"Counts by size", response.read())


class PackageTest(processes.TestCase):
    def setUp(self):
        super().setUp()
        self.root = self.folder / "root"
        (self.root / "var/lib/dpkg/updates").mkdir(parents=True)
        (self.root / "var/lib/dpkg/status").touch()
        package, = sandbox.dist().glob("bitrade_*.deb")
        self.dpkg("--install", package)

    def dpkg(self, *args):
        # The root has no shell for the package's scripts.
        return output("dpkg", f"--root={self.root}", "--force-script-chrootless",
                      "--log=/dev/null", *args)

    def test_version_is_above_every_one_of_the_first_release(self):
        version = re.search(r"(?m)^Version: (.*)", self.dpkg("--status", "bitrade"))[1]
        output("dpkg", "--compare-versions", version, "gt", "1.0.0+ffffffffff.dirty")
        stated = output(self.root / "usr/bin/bitrade", "--version").split()[1]
        self.assertEqual(version, stated.replace("-", "."))

    def test_purging_disables_the_services_and_keeps_the_run(self):
        output("systemctl", f"--root={self.root}", "enable", "bitrade-coordinator",
               "bitrade-worker")
        enabled = self.root / "etc/systemd/system/multi-user.target.wants"
        self.assertEqual(len(list(enabled.iterdir())), 2)
        run = self.root / "var/lib/bitrade/run.db"
        run.parent.mkdir()
        run.touch()
        self.dpkg("--purge", "bitrade")
        self.assertEqual(list(enabled.iterdir()), [])
        self.assertTrue(run.exists())

    def test_runs_the_main_job(self):
        self.assert_published(output("chroot", self.root, "/usr/bin/bitrade", "run",
                                     "--max-size=24", "--format=json"), 24)

    def manual(self, name):
        result = subprocess.run(
            ["man", "--warnings", "-l", self.root / f"usr/share/man/man1/{name}.1.gz"],
            env={"MANWIDTH": "100", "LC_ALL": "C.UTF-8", "PATH": "/usr/bin:/bin"},
            capture_output=True, text=True, check=True)
        self.assertEqual(result.stderr, "")
        return result.stdout

    def test_manual_has_every_option_of_every_command(self):
        sections = re.split(r"(?m)^BITRADE (\w+)$", self.manual("bitrade"))
        pages = dict(zip(sections[1::2], sections[2::2]))
        commands = re.findall(r"(?m)^  (\w+) ", self.call("--help").stdout)
        self.assertIn("coordinator", commands)
        self.assertEqual([name.lower() for name in pages], commands)
        for command, page in pages.items():
            text = self.call(command.lower(), "--help").stdout
            for option in re.findall(r"(?m)^  (--\S+)", text):
                self.assertRegex(page, rf"(?m)^ +{option}\b")
        self.assertIn("--partition NAME", self.manual("bitrade-slurm"))

    def test_docs_have_their_pictures(self):
        docs = self.root / "usr/share/doc/bitrade"
        pictures = {picture for page in docs.glob("*.md")
                    for picture in re.findall(r"!\[.*\]\((.*)\)", page.read_text())}
        self.assertIn("images/status-page.png", pictures)
        self.assertEqual([name for name in pictures if not (docs / name).exists()], [])

    def complete(self, *words):
        script = self.root / "usr/share/bash-completion/completions" / words[0]
        return output("bash", "-c", """
            source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            "$(complete -p "$1" | cut -d' ' -f3)"; echo "${COMPREPLY[@]}"
            """, script, *words).split()

    def test_completion(self):
        self.assertEqual(self.complete("bitrade", "wor"), ["worker"])
        self.assertEqual(self.complete("bitrade", "run", "--max-s"), ["--max-size"])
        self.assertEqual(self.complete("bitrade", "run", "--engine", "p"), ["paper"])
        self.assertEqual(self.complete("bitrade", "run", "--engine", "=", "s"), ["species"])
        self.assertEqual(self.complete("bitrade", "run", "--max-size", ""), [])
        self.assertEqual(self.complete("bitrade", "worker", "--max"), [])
        self.assertEqual(self.complete("bitrade-slurm", "add", "--wor"), ["--workers"])

    def verify_unit(self, unit):
        return subprocess.run(["systemd-analyze", "verify", "--recursive-errors=no", "--man=no",
                               f"--root={self.root}", unit], capture_output=True, text=True)

    def test_units_are_valid(self):
        # A unit calls the shell, which every real system has.
        (self.root / "bin").mkdir()
        shutil.copy("/bin/sh", self.root / "bin")
        for name in ("coordinator", "worker"):
            unit = self.root / f"lib/systemd/system/bitrade-{name}.service"
            result = self.verify_unit(unit)
            self.assertEqual((result.returncode, result.stderr), (0, ""))
        unit.write_text(unit.read_text().replace("RestartSec=", "RestartSecs="))
        self.assertIn("RestartSecs", self.verify_unit(unit).stderr)

    def test_removal_stops_the_services_but_an_upgrade_does_not(self):
        machine = systemd_machine.Machine(self.folder / "machine", self.binary)
        self.addCleanup(machine.remove)
        machine.boot()
        units = ("bitrade-coordinator", "bitrade-worker")
        machine.run("systemctl", "start", units[0])
        access = machine.root / "var/lib/private/bitrade/run.access"
        processes.wait_for(access.exists, "the access file")
        shutil.copy(access, machine.root / "etc/bitrade")
        machine.run("systemctl", "start", units[1])

        # The machine's /usr is read-only, so the script is called as dpkg would call it.
        shutil.copy(self.root / "var/lib/dpkg/info/bitrade.prerm", machine.root / "etc")
        for action, state in (("upgrade", "active"), ("remove", "inactive")):
            machine.run("/etc/bitrade.prerm", action)
            self.assertEqual([machine.unit_property(unit, "ActiveState") for unit in units],
                             [state, state])


if __name__ == "__main__":
    sandbox.main()
