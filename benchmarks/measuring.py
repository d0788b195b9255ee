"""Running a command, and measuring what it took. It needs a POSIX system."""

import os
import subprocess
import sys
import tempfile
import time
import zlib
from pathlib import Path
from typing import NamedTuple

CHIRO = (sys.executable, "-m", "chiro")

_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
figures = os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss
os.write(int(sys.argv[1]), " ".join(map(str, figures)).encode())
"""
"""A process is charged with the memory of the one that started it. So this small one stands in between."""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float
    lines: int
    output: str
    """The first megabyte."""
    checksum: int


def measure(*command: object, source: Path | None = None, statuses: tuple[int, ...] = (0,), **environment: str) -> Cost:
    """The cost of a command whose output goes down a pipe."""
    start, lines, head, checksum = time.perf_counter(), 0, b"", 0
    with open(source or os.devnull, "rb") as stream, tempfile.TemporaryFile() as report:
        launcher = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, (report.fileno(), *command))]
        settings = {"env": os.environ | environment, "pass_fds": [report.fileno()]}
        with subprocess.Popen(launcher, stdin=stream, stdout=subprocess.PIPE, **settings) as process:
            while block := process.stdout.read(1 << 20):
                lines, head, checksum = lines + block.count(b"\n"), head or block, zlib.crc32(block, checksum)
        report.seek(0)
        status, cpu, most = map(float, report.read().split())
    if status not in statuses:
        raise SystemExit(f"{command} ended with status {status:g}")
    megabytes = most / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(time.perf_counter() - start, cpu, megabytes, lines, head.decode(), checksum)


def chiro(command: str, source: Path | None = None, statuses: tuple[int, ...] = (0,), **environment: str) -> Cost:
    return measure(*CHIRO, *command.split(), source=source, statuses=statuses, **environment)


def compiled_baseline(folder: Path) -> Path:
    """The program made of `extend.cpp`. It needs g++."""
    source = Path(__file__).with_name("extend.cpp")
    subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", "-o", folder / "extend", source], check=True)
    return folder / "extend"
