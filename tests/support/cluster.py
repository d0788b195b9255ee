"""Dask, on a cluster of our own on this machine."""

import json
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from support.commands import wait_for

DASK = [sys.executable, "-m", "dask"]
QUIET = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)


@contextmanager
def running(*command, **options):
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def cluster(tmp_path):
    """A scheduler process, its address, and a function that starts a worker."""
    file = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file]
    with ExitStack() as stack:
        scheduler = stack.enter_context(running(*DASK, "scheduler", "--port", 0, *local, **QUIET))
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))

        def worker(**options):
            command = [*DASK, "worker", "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path, *local]
            return stack.enter_context(running(*command, **QUIET, **options))

        yield scheduler, json.loads(file.read_text())["address"], worker
