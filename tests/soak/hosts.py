"""Where the processes of a soak run: on loopback, or on hosts made of network namespaces."""

import os
import subprocess
import sys

_ISOLATED = "BITRADE_SOAK_ISOLATED"
_UNSHARE = ("unshare", "--map-root-user", "--net", "--mount")


class Loopback:
    """Each host is an address on loopback. They cannot be parted."""

    def address(self, host: int) -> str:
        return f"127.0.0.{host + 1}"

    def prefix(self, host: int) -> list[str]:
        """What goes before a command, to run it on that host."""
        return []

    def set_connected(self, host: int, connected: bool) -> None:
        raise NotImplementedError("partitions need namespaces")


def can_isolate() -> bool:
    return subprocess.run([*_UNSHARE, "true"], check=False).returncode == 0


def isolate() -> None:
    """Starts this program again in namespaces of its own, which vanish when it ends."""
    if not os.environ.get(_ISOLATED):
        os.environ[_ISOLATED] = "1"
        os.execvp("unshare", [*_UNSHARE, sys.executable, *sys.argv])


def _ip(arguments: str) -> None:
    subprocess.run(["ip", *arguments.split()], check=True)


class Namespaces(Loopback):
    """Hosts on one bridge, with no route to anywhere else. Requires `isolate`."""

    def __init__(self, count: int) -> None:
        assert os.environ.get(_ISOLATED)
        subprocess.run(["mount", "-t", "tmpfs", "none", "/run"], check=True)
        _ip("link add switch up type bridge")
        for host in range(count):
            _ip(f"netns add host{host}")
            _ip(f"link add port{host} up master switch type veth peer name eth0 netns host{host}")
            _ip(f"-n host{host} address add {self.address(host)}/24 dev eth0")
            _ip(f"-n host{host} link set eth0 up")
            _ip(f"-n host{host} link set lo up")

    def address(self, host: int) -> str:
        return f"10.77.0.{host + 1}"

    def prefix(self, host: int) -> list[str]:
        return ["nsenter", f"--net=/run/netns/host{host}"]

    def set_connected(self, host: int, connected: bool) -> None:
        """A parted host's link stays up, so its packets vanish and neither side is told."""
        _ip(f"link set port{host} {'master switch' if connected else 'nomaster'}")
