"""A real Slurm cluster of one node, for use inside sandbox.main()."""

import os
import pathlib
import subprocess

from tests.support import processes

CONFIGURATION = """\
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MessageTimeout=100
BatchStartTimeout=240
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 State=UNKNOWN
PartitionName=usual Nodes=ALL Default=YES State=UP
PartitionName=spare Nodes=ALL State=UP
"""


def start(folder: pathlib.Path) -> list[processes.Process]:
    """Starts the daemons, points Slurm's commands at them, and waits until the node is idle."""
    for name in ("state", "spool"):
        (folder / name).mkdir()
    (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
    os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
    (folder / "munge.key").write_bytes(os.urandom(128))
    (folder / "munge.key").chmod(0o600)

    munge = processes.Process(
        ["munged", "--foreground", *(f"--{name}-file={folder}/munge.{name}"
                                     for name in ("key", "pid", "seed")),
         f"--socket={folder}/munge.socket"], folder)
    processes.wait_for(lambda: (folder / "munge.socket").exists() or not munge.running(), "munge")
    daemons = [munge] + [processes.Process([name, "-D", "-c"], folder)
                         for name in ("slurmctld", "slurmd")]

    def idle() -> bool:
        for daemon in daemons:
            if not daemon.running():
                raise AssertionError(f"{daemon.command} ended:\n{daemon.stderr}")
        return "idle" in subprocess.run(["sinfo", "--noheader", "--format=%T"], check=False,
                                        capture_output=True, text=True).stdout.split()

    processes.wait_for(idle, "Slurm's node")
    return daemons
