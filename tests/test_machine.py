"""Shared machines, and events outside chiro: each gets its guard, or one plain line."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from types import SimpleNamespace

import psutil
import pytest
import threadpoolctl
from support import CHIRO, PAIR, chiro, notes, posix, wait_for

from chiro import TimeLimit, realize
from chiro.model.cycles import numbered
from chiro.realization import search
from chiro.runtime import machine
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import Builder
from chiro.sat.solving import sessions

pytestmark = pytest.mark.slow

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


def test_realize_uses_one_thread_of_blas_and_gives_the_others_back(monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in search._libraries().info()}

    seen = []
    monkeypatch.setattr(search, "_first", lambda *_: seen.append(threads()))
    with threadpoolctl.threadpool_limits(2):
        before = threads()
        realize(PAIR)
        assert seen == [{1}] and threads() == before


@pytest.mark.parametrize("solver", ["cadical195", "kissat404"])
@pytest.mark.parametrize("conflicts", [None, 10**6])
def test_slices_of_a_slow_solver_end_near_the_time_limit(solver, conflicts, monkeypatch):
    """On a clock of our own, by which a conflict takes longer than was guessed."""
    clock = SimpleNamespace(now=0.0, budget=0)

    def solve_limited(self, assumptions):
        clock.now += 3e-4 * clock.budget

    monkeypatch.setattr(time, "monotonic", lambda: clock.now)
    monkeypatch.setattr(sessions.Solver, "conf_budget", lambda self, budget: setattr(clock, "budget", budget))
    monkeypatch.setattr(sessions.Solver, "solve_limited", solve_limited)
    with sessions.Session(Builder(numbered(3)).clauses, solver, Deadline(50)) as session, pytest.raises(TimeLimit):
        session.solve(conflicts=conflicts)
    assert 50 <= clock.now < 51


def workers(process):
    return [child for child in psutil.Process(process.pid).children() if "popen_loky" in " ".join(child.cmdline())]


@posix
def test_a_killed_worker():
    with subprocess.Popen([*CHIRO, "crosscheck", "4", "--jobs", "2"], stderr=subprocess.PIPE, text=True) as process:
        wait_for(lambda: len(workers(process)) == 2)
        workers(process)[0].kill()
        (line,) = notes(process.communicate(timeout=60)[1])
    assert process.returncode == 3 and "a worker process was killed" in line


@posix
def test_workers_end_with_a_parent_that_is_killed():
    with subprocess.Popen([*CHIRO, "crosscheck", "4", "--jobs", "2"], stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: len(workers(process)) == 2)
        orphans = workers(process)
        process.kill()
    wait_for(lambda: not any(one.is_running() and one.status() != psutil.STATUS_ZOMBIE for one in orphans), 60)


@posix
@pytest.mark.parametrize("module", ["click", "chiro.cli.check", "numpy"])
def test_ctrl_c_while_a_module_is_imported(module):
    """A library may turn the interrupt into an error of its own, as numpy does."""
    script = f"""
import signal, sys

class Interrupting:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("something else") from None

sys.meta_path.insert(0, Interrupting())
from chiro.cli import main
main()
"""
    done = subprocess.run([sys.executable, "-c", script, "count", "3"], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"chiro: interrupted\n")


@posix
def test_ctrl_c_in_a_cardinality_encoding():
    script = """
import os, signal, subprocess, time, chiro
signal.signal(signal.SIGINT, signal.default_int_handler)
formula = chiro.Formula(2)
literals = [formula.new_variable() for _ in range(20_000)]
for wait in (lambda: [formula.add_count(literals, 10_000) for _ in range(9)], lambda: time.sleep(60)):
    subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"])
    try:
        wait()
    except KeyboardInterrupt:
        print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=50)
    assert (done.returncode, done.stdout) == (0, "stopped\nstopped\n")


def test_the_settings_of_jupyter_and_of_the_user_do_not_reach_a_picture(tmp_path):
    (tmp_path / "matplotlibrc").write_text("savefig.facecolor: red\nsavefig.bbox: tight\n")
    environment = os.environ | {"MPLBACKEND": "inline-that-is-not-installed"}
    done = chiro("draw", "-o", "-", input="0 0 1", env=environment, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "") and "#ff0000" not in done.stdout


@posix
def test_a_second_run_is_refused_and_a_killed_one_leaves_no_lock(tmp_path):
    command = ["enumerate", "4", "--checkpoint", "c", "-o", "two.txt"]
    holder = "from chiro.runtime.jobs.checkpoint import *\nwith locked_folder('c'):\n    print(flush=True); input()"
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", holder], cwd=tmp_path, **pipes) as first:
        first.stdout.readline()
        second = chiro(*command, cwd=tmp_path)
        first.send_signal(signal.SIGKILL)
    assert second.returncode == 2 and "the checkpoint c is in use by another run" in second.stderr
    assert chiro(*command, cwd=tmp_path).returncode == 0
    assert len((tmp_path / "two.txt").read_text().splitlines()) == 6570
