"""Test hosts: network namespaces that are joined to each other, and to nothing else.

For use inside sandbox.main(), whose own namespace becomes the login host. No host's name resolves.
Each host's first interface leads nowhere, and only its second reaches the others.
"""

import pathlib

from tests.deploy.sandbox import output
from tests.support import processes

# Both ranges are reserved for documentation (RFC 5737).
SHARED, DEAD_END = "192.0.2", "198.51.100"
LOGIN_ADDRESS = f"{SHARED}.100"


class Host:
    def __init__(self, number: int, folder: pathlib.Path) -> None:
        self.name = f"n{number}"
        self.address = f"{SHARED}.{number}"
        self._folder = folder
        self._init: processes.Process | None = None
        output("ip", "netns", "add", self.name)
        output("ip", "-netns", self.name, "link", "add", "eth0", "type", "veth", "peer", "nowhere")
        output("ip", "link", "add", "name", self.name, "master", "switch", "type", "veth",
               "peer", "eth1", "netns", self.name)
        output("ip", "-netns", self.name, "-batch", "-", stdin=f"""\
            address add {DEAD_END}.{number}/24 dev eth0
            address add {self.address}/24 dev eth1
            link set dev lo up
            link set dev nowhere up
            link set dev eth0 up
            link set dev eth1 up
            """.rstrip() + "\n")

    def boot(self, *daemon: object) -> processes.Process:
        """Plugs the host in and starts its one daemon, with its own host name and processes."""
        output("ip", "link", "set", "dev", self.name, "up")
        self._init = processes.Process(
            ["nsenter", f"--net=/run/netns/{self.name}", "unshare", "--uts", "--mount-proc",
             "--pid", "--kill-child", "bash", "-c", 'hostname "$0" && "$@"; exit', self.name,
             *daemon], self._folder)
        return self._init

    def die(self) -> None:
        """As in a power cut, every process ends and no other host is told."""
        output("ip", "link", "set", "dev", self.name, "down")
        if self._init:
            self._init.kill()


def make(count: int, folder: pathlib.Path) -> list[Host]:
    """Makes hosts n1, n2 and so on. Call it once."""
    (folder / "hosts").write_text("127.0.0.1 localhost\n")
    (folder / "resolv.conf").write_text("nameserver 127.0.0.1\n")
    (folder / "nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files\n")
    for name in ("hosts", "resolv.conf", "nsswitch.conf"):
        output("mount", "--bind", folder / name, f"/etc/{name}")
    output("mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", "/run")
    output("ip", "link", "add", "name", "switch", "up", "type", "bridge")
    # Otherwise a bridge borrows the hardware address of one of its ports.
    output("ip", "link", "set", "dev", "switch", "address", "02:00:00:00:00:01")
    output("ip", "address", "add", f"{LOGIN_ADDRESS}/24", "dev", "switch")
    return [Host(number, folder) for number in range(1, count + 1)]
