"""Worker processes that are killed, or whose parent is."""

import subprocess

import psutil
import pytest
from support import CHIRO, notes, posix, wait_for


def workers(process):
    return [child for child in psutil.Process(process.pid).children() if "popen_loky" in " ".join(child.cmdline())]


@pytest.mark.slow
@posix
def test_a_killed_worker():
    with subprocess.Popen([*CHIRO, "crosscheck", "4", "--jobs", "2"], stderr=subprocess.PIPE, text=True) as process:
        wait_for(lambda: len(workers(process)) == 2)
        workers(process)[0].kill()
        (line,) = notes(process.communicate(timeout=60)[1])
    assert process.returncode == 3 and "a worker process was killed" in line


@pytest.mark.slow
@posix
def test_workers_end_with_a_parent_that_is_killed():
    with subprocess.Popen([*CHIRO, "crosscheck", "4", "--jobs", "2"], stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: len(workers(process)) == 2)
        orphans = workers(process)
        process.kill()
    wait_for(lambda: not any(one.is_running() and one.status() != psutil.STATUS_ZOMBIE for one in orphans), 60)
