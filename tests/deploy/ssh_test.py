"""The manual's recipe for machines that have only ssh, run as it is printed."""

import pathlib
import re
import shutil
import signal

from tests.deploy import hosts, sandbox
from tests.deploy.sandbox import output
from tests.support import processes


class SshTest(processes.TestCase):
    def start_servers(self, machines):
        """Gives the sandbox an ssh set-up of its own, for these machines only."""
        (self.folder / "keys").mkdir()
        output("mount", "--bind", self.folder / "keys", "/etc/ssh")
        pathlib.Path("/run/sshd").mkdir()
        for key in ("server", "user"):
            output("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", f"/etc/ssh/{key}")
        keys = pathlib.Path("/etc/ssh")
        (keys / "known").write_text("* " + (keys / "server.pub").read_text())
        (keys / "ssh_config").write_text(
            "IdentityFile /etc/ssh/user\nIdentitiesOnly yes\nBatchMode yes\nUpdateHostKeys no\n"
            "UserKnownHostsFile /etc/ssh/known\n")
        (keys / "sshd_config").write_text(
            "HostKey /etc/ssh/server\nAuthorizedKeysFile /etc/ssh/user.pub\nStrictModes no\n"
            f"PidFile none\nSetEnv TMPDIR={self.folder}/remote\n")
        for machine in machines:
            self.addCleanup(machine.die)
            machine.boot(shutil.which("sshd"), "-D", "-e").wait_for_log("Server listening")

    def test_recipe_gives_the_table_and_leaves_nothing_behind(self):
        manual = pathlib.Path("docs/deploying.md").read_text()
        recipe = re.search(r"(?s)## ssh.*?```sh\n(.*?)```", manual)[1]
        for printed, short in [("--max-size 32", "--max-size 20 --format json"),
                               ("--linger 1m", "--linger 1h")]:
            self.assertIn(printed, recipe)
            recipe = recipe.replace(printed, short)

        *working, down = machines = hosts.make(3, self.folder)
        output("hostname", "login")
        self.start_servers(working)
        (self.folder / "remote").mkdir()
        run = self.folder / "run"
        run.mkdir()
        (run / "hosts").write_text("".join(machine.address + "\n" for machine in machines))
        shutil.copy(sandbox.dist() / "bitrade", run)

        shell = processes.Process(["sh", "-c", recipe], run)
        self.addCleanup(shell.kill)
        shell.wait_for_log(f"connect to host {down.address}")
        shell.wait_for_log("the run is complete", len(working))
        processes.wait_for(lambda: not any((self.folder / "remote").iterdir()), "the tidying up")
        sandbox.signal_process(signal.SIGTERM, "./bitrade", "coordinator")
        self.finish(shell)
        self.assert_published((run / "results.txt").read_text(), 20)


if __name__ == "__main__":
    sandbox.main()
