"""A real Slurm cluster of three nodes, each on a test host, for use inside sandbox.main()."""

import os
import pathlib
import signal
import subprocess

from tests.deploy import hosts
from tests.support import processes

NODE_CPUS = 8
MAX_ARRAY_SIZE = 4

# As at many sites, memory is allocated and has no default, so a job that asks for none takes all.
CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost({login})
SlurmUser=root
AuthInfo=socket={folder}/munge.socket,cred_expire={requeue_delay}
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
PreemptType=preempt/partition_prio
PreemptMode=REQUEUE
MaxArraySize={max_array_size}
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
SlurmdTimeout={node_timeout}
ReturnToService=2
BatchStartTimeout=240
{nodes}
PartitionName=DEFAULT Nodes=ALL State=UP
PartitionName=usual Default=YES
PartitionName=spare
PartitionName=secret Hidden=YES
PartitionName=whole OverSubscribe=EXCLUSIVE
PartitionName=urgent PriorityTier=10 PreemptMode=OFF
"""


class Cluster:
    """Starts the daemons, points Slurm's commands at them, and waits until the nodes are idle.

    A requeued job waits `requeue_delay` seconds, and a node is down after `node_timeout` seconds of
    silence. The defaults are Slurm's own.
    """

    def __init__(self, folder: pathlib.Path, requeue_delay: int = 120,
                 node_timeout: int = 300) -> None:
        self._folder = folder
        self.nodes = {host.name: host for host in hosts.make(3, folder)}
        for name in ("state", *(f"spool-{node}" for node in self.nodes)):
            (folder / name).mkdir()
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            folder=folder, login=hosts.LOGIN_ADDRESS, requeue_delay=requeue_delay,
            node_timeout=node_timeout, max_array_size=MAX_ARRAY_SIZE,
            nodes="\n".join(f"NodeName={node.name} NodeAddr={node.address} CPUs={NODE_CPUS} "
                            "RealMemory=8000" for node in self.nodes.values())))
        os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)

        self._munge = processes.Process(
            ["munged", "--foreground", f"--socket={folder}/munge.socket",
             *(f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed"))], folder)
        processes.wait_for(lambda: (folder / "munge.socket").exists() or not self._munge.running(),
                           "munge")
        self.start_controller()
        daemons = [self._munge, self.controller,
                   *(node.boot("slurmd", "-D", "-N", node.name) for node in self.nodes.values())]

        def idle() -> bool:
            for daemon in daemons:
                if not daemon.running():
                    raise AssertionError(f"{daemon.command} ended:\n{daemon.stderr}")
            return subprocess.run(["sinfo", "--noheader", "--partition=usual", "--format=%T"],
                                  check=False, capture_output=True, text=True).stdout == "idle\n"

        processes.wait_for(idle, "Slurm's nodes")

    def start_controller(self) -> None:
        self.controller = processes.Process(["slurmctld", "-D"], self._folder)

    def stop_controller(self) -> None:
        self.controller.signal(signal.SIGTERM)
        self.controller.wait()

    def stop(self) -> None:
        for node in self.nodes.values():
            node.die()
        self.controller.kill()
        self._munge.kill()
