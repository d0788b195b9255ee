"""Runs on a cluster whose parts come and go."""

import json
import os
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from distributed import LocalCluster
from support import CHIRO, ROOT, chiro, notes, posix, wait_for
from support.cluster import QUIET, running
from support.runs import CLASSES, COUNT, units_done

from chiro import InputError, generate
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.cluster import _fetched
from chiro.runtime.jobs.runs import Job, Run


def counting(address, folder):
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    return running(*CHIRO, *COUNT, "--scheduler", address, "--checkpoint", folder, text=True, **pipes)


@posix
@pytest.mark.slow
def test_a_run_says_that_no_worker_is_left_and_goes_on_with_the_next(cluster, tmp_path):
    _, address, worker = cluster
    with counting(address, tmp_path / "saved") as process:
        lines = (line for line in process.stderr if "compiling" not in line)
        assert "no worker" in next(lines)
        first = worker()
        wait_for(lambda: units_done(tmp_path / "saved"))
        first.send_signal(signal.SIGKILL)
        assert "no worker" in next(lines)
        worker()
        assert json.loads(process.stdout.read())["arrangements"] == CLASSES and not list(lines)
    filtered = "enumerate 4 --avoid C04 --digons 2..", "count 4 --contain C64 --by triangles"
    for question in ("enumerate 4", *filtered, "classify 4"):
        assert (
            chiro(*question.split(), "--scheduler", address, timeout=600).stdout
            == chiro(*question.split()).stdout
            != ""
        )


@posix
@pytest.mark.slow
def test_a_lost_scheduler(cluster, tmp_path):
    scheduler, address, worker = cluster
    worker()
    with counting(address, tmp_path / "saved") as process:
        wait_for(lambda: units_done(tmp_path / "saved"))
        scheduler.kill()
        told = [line for line in notes(process.communicate(timeout=120)[1]) if "no worker" not in line]
    assert len(told) == 1, told
    assert process.returncode == 3 and "is lost; the same command resumes" in told[0]
    assert chiro(*COUNT, "--checkpoint", tmp_path / "saved").records()[0]["arrangements"] == CLASSES


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("import sys; sys.modules['chiro'] = None", "a worker lacks chiro"),
        ("import chiro.runtime.jobs.cluster as c; c.package_digest = str", "a worker has another version"),
    ],
)
def test_a_worker_without_this_chiro(change, cause, cluster, tmp_path):
    _, address, worker = cluster
    (tmp_path / "sitecustomize.py").write_text(change)
    strange = worker(env=os.environ | {"PYTHONPATH": str(tmp_path)})
    refused = chiro("count", 3, "--scheduler", address, timeout=120)
    (line,) = (line for line in notes(refused.stderr) if "no worker" not in line)
    assert refused.returncode == 2 and cause in line and strange.poll() is None


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"pip install .*\[cluster\]"):
        Run(scheduler="tcp://127.0.0.1:1").tally(Job("sum", [1], 1), Tally)


@pytest.mark.slow
def test_a_scheduler_that_is_not_there():
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))  # ours, and not listening
        refused = chiro("count", 3, "--scheduler", f"tcp://127.0.0.1:{own.getsockname()[1]}", timeout=120)
    assert refused.returncode == 2 and "cannot reach the scheduler" in refused.stderr


@posix
@pytest.mark.slow
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_cube_stops_when_its_run_has_ended(name, cluster):
    _, address, worker = cluster
    busy = psutil.Process(worker().pid)
    script = (
        "import signal, sys; from chiro.sat.proofs import cube_and_conquer; from support.proofs import pigeons;"
        " signal.signal(signal.SIGINT, signal.default_int_handler); cube_and_conquer.FIRST_CONFLICTS = 10**9;"
        " pigeons(14).solve(scheduler=sys.argv[1])"
    )
    with running(sys.executable, "-c", script, address, cwd=ROOT / "tests", **QUIET) as process:
        wait_for(lambda: busy.cpu_times().user > 4)
        process.send_signal(getattr(signal, name))
        process.wait()
    assert next(generate(3, scheduler=address, time_limit=100))  # the worker's one thread is free again


def test_the_work_goes_to_a_worker_once_and_leaves_the_scheduler(recwarn):
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as own:
        large, before = os.urandom(11_000_000), _fetched.cache_info().misses
        assert bytes(Run(scheduler=own.scheduler_address).results(large.__getitem__, range(9))) == large[:9]
        assert _fetched.cache_info().misses == before + 1
        assert [kept for key, kept in own.scheduler.task_metadata.items() if key.startswith("chiro")] == [None]
    assert not [warning for warning in recwarn if "large" in str(warning.message).lower()]
