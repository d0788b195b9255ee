"""Worker processes that are killed, or whose parent is."""

import subprocess
from functools import partial

import psutil
import pytest
from support import CHIRO, notes, posix, wait_for

from chiro.runtime.jobs.runs import Run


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


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order(jobs):
    assert list(Run(jobs).results(partial(pow, 2), range(40), holds_lock=True)) == [2**k for k in range(40)]
