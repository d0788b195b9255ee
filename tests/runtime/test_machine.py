"""The limits of a shared machine."""

import sys
from functools import partial

import pytest
from support import PAIR, chiro, notes

from chiro.runtime import machine

VERSION_1 = (
    "4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7/step_0\n",
    "36 32 0:33 / {0}/memory rw - cgroup cgroup rw,memory\n33 32 0:30 / {0}/cpu rw - cgroup cgroup rw,cpu,cpuacct\n",
    {
        "memory/slurm/job_7/memory.limit_in_bytes": "400000000",
        "memory/slurm/job_7/step_0/memory.limit_in_bytes": "9223372036854771712",
        "cpu/slurm/job_7/cpu.cfs_quota_us": "250000",
        "cpu/slurm/job_7/cpu.cfs_period_us": "100000",
        "cpu/slurm/job_7/step_0/cpu.cfs_quota_us": "-1",
        "cpu/slurm/job_7/step_0/cpu.cfs_period_us": "100000",
    },
)
VERSION_2 = (
    "0::/box/job_7/step_0\n",
    "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n42 32 0:39 /box {0} rw shared:9 - cgroup2 cgroup2 rw\n",
    {
        "job_7/memory.max": "400000000",
        "job_7/step_0/memory.max": "max",
        "job_7/cpu.max": "250000 100000",
        "job_7/step_0/cpu.max": "max 100000",
    },
)


@pytest.mark.parametrize(("memberships", "mounts", "files"), [VERSION_1, VERSION_2], ids=["version 1", "version 2"])
def test_the_limits_of_a_control_group_above_ours(memberships, mounts, files, tmp_path, monkeypatch):
    for name, text in {**files, "cgroup": memberships, "mountinfo": mounts.format(tmp_path)}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_OWN_PROCESS", tmp_path)
    monkeypatch.setattr("loky.cpu_count", lambda: 64)
    monkeypatch.delenv("SLURM_CPUS_PER_TASK", raising=False)
    assert (machine.memory(), machine._allowed_cores.__wrapped__()) == (400_000_000, 3)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "2")
    assert machine._allowed_cores.__wrapped__() == 2


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not keep this limit")
@pytest.mark.parametrize(
    ("command", "megabytes"), [("generate 17", 400), ("count 4", 400), ("draw -o -", 250), ("realize", 200)]
)
def test_a_limit_on_virtual_memory_is_a_refusal(command, megabytes):
    import resource

    limit = partial(resource.setrlimit, resource.RLIMIT_AS, (megabytes * 10**6,) * 2)
    done = chiro(*command.split(), input=PAIR, preexec_fn=limit, timeout=60)
    (line,) = notes(done.stderr)
    assert done.returncode == 2 and "memory" in line
