"""A machine that boots a real systemd, in a container, for use inside sandbox.main().

It has this machine's /usr, read-only, with bitrade and its units added. It shares the sandbox's
network, and can write only to a folder of its own.
"""

import os
import pathlib
import shutil
import signal
import subprocess
import uuid

from tests.deploy import sandbox
from tests.support import processes


def _systemd_hierarchies() -> list[pathlib.Path]:
    """The mounts of control groups in which systemd keeps track of processes."""
    top = pathlib.Path("/sys/fs/cgroup")
    return [mount for mount in (top, top / "systemd", top / "unified")
            if (mount / "cgroup.procs").exists()]


class Machine:
    def __init__(self, folder: pathlib.Path, binary: str) -> None:
        self._folder = folder
        self.root = folder / "root"
        identity = uuid.uuid4().hex
        self._groups = [mount / f"bitrade-test-{identity}" for mount in _systemd_hierarchies()]
        for path in ("root/usr", "root/etc/bitrade", "root/etc/systemd/system", "added/bin"):
            (folder / path).mkdir(parents=True)
        for name in ("bin", "sbin", "lib", "lib64"):
            (self.root / name).symlink_to(f"usr/{name}")
        shutil.copy(binary, folder / "added/bin/bitrade")
        shutil.copy("/etc/os-release", self.root / "etc")
        for pattern, place in (("*.service", "etc/systemd/system"), ("*.conf", "etc/bitrade")):
            for file in pathlib.Path("deploy/systemd").glob(pattern):
                shutil.copyfile(file, self.root / place / file.name)
        # With an id this is no first boot, which would enable every service that /usr has.
        (self.root / "etc/machine-id").write_text(identity + "\n")
        (self.root / "etc/passwd").write_text("root:x:0:0::/root:/bin/sh\n")
        (self.root / "etc/group").write_text("root:x:0:\n")
        (self.root / "etc/hosts").write_text("127.0.0.1 localhost\n")

    def boot(self) -> None:
        for group in self._groups:
            group.mkdir(exist_ok=True)
        self.container = processes.Process(
            ["sh", "-c", 'for group in $GROUPS_TO_JOIN; do echo $$ >"$group/cgroup.procs"; done; '
             'exec "$@"', "sh", "systemd-nspawn", "--boot", "--register=no", "--keep-unit",
             "--link-journal=no", "--resolv-conf=off", "--timezone=off", "--hostname=localhost",
             "--console=read-only", f"--directory={self.root}",
             f"--overlay-ro=/usr:{self._folder}/added:/usr"],
            self._folder, {"GROUPS_TO_JOIN": " ".join(map(str, self._groups))})
        processes.wait_for(self._booted, "systemd to boot")

    def _booted(self) -> bool:
        if not self.container.running():
            raise AssertionError(f"no boot:\n{self.container.stdout}{self.container.stderr}")
        pid = self.container.pid
        for child in pathlib.Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            # Only the container's own systemd is ever called.
            self._enter = ["nsenter", "--all", f"--target={child}"]
            if os.path.exists(f"/proc/{child}/root/run/systemd/private"):
                ask = [*self._enter, "systemctl", "is-active", "--quiet", "basic.target"]
                return subprocess.run(ask, check=False).returncode == 0
        return False

    def run(self, *command: object) -> str:
        return sandbox.output(*self._enter, *command)

    def unit_property(self, unit: str, name: str) -> str:
        return self.run("systemctl", "show", "--value", f"--property={name}", unit).strip()

    def remove(self) -> None:
        if self.container.running():
            print(self.run("journalctl", "--lines=60"))
            self.container.signal(signal.SIGTERM)
            self.container.wait()
        for group in self._groups:
            for path, _, _ in os.walk(group, topdown=False):
                os.rmdir(path)
