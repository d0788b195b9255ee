"""Long runs survive Ctrl-C, a kill and a full disk."""

import errno
import gzip
import json
import os
import signal
import subprocess

import pytest
from support import CHIRO, chiro, posix, wait_for
from support.runs import CLASSES, COUNT, units_done

from chiro import InputError
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Job, Run


@pytest.mark.slow
@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_count_resumes(name, status, tmp_path):
    with subprocess.Popen([*CHIRO, *COUNT, "--checkpoint", tmp_path, "--jobs", "1"]) as process:
        wait_for(lambda: units_done(tmp_path))
        process.send_signal(getattr(signal, name))
    state = json.loads((tmp_path / "checkpoint.json").read_text())
    assert process.returncode == status and 0 < state["done"] < state["units"]
    assert chiro(*COUNT, "--checkpoint", tmp_path).records()[0]["arrangements"] == CLASSES


@pytest.mark.slow
@posix
@pytest.mark.parametrize("name", ["out.txt", "out.gz"])
def test_a_listing_resumes_after_a_full_disk(name, tmp_path):
    import resource

    expected = chiro("enumerate", 3, "--pseudolines", 2).stdout
    command = ["enumerate", 3, "--pseudolines", 2, "--checkpoint", tmp_path / "saved", "-o", tmp_path / name]
    full = chiro(*command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000)))
    assert full.returncode == 2 and "resumes" in full.stderr and not (tmp_path / name).exists()
    assert units_done(tmp_path / "saved") > 0

    draft = tmp_path / "saved" / "output.part"
    sound = draft.read_bytes()
    draft.write_bytes(b"?" + sound[1:])
    assert "damaged" in chiro(*command).stderr
    draft.write_bytes(sound)
    assert chiro(*command).returncode == 0
    with (gzip.open if name.endswith(".gz") else open)(tmp_path / name, "rt") as stream:
        assert stream.read() == expected


def test_a_full_disk_leaves_the_last_state(tmp_path, monkeypatch):
    run, worked = Run(1, tmp_path), []

    def work(unit):
        worked.append(unit)
        return Tally({"sum": unit})

    def fill_up(_):
        if units_done(tmp_path):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space left"):
        patch.setattr(os, "fsync", fill_up)
        run.tally(Job("sum", range(1, 11), 10), work)
    worked.clear()
    assert run.tally(Job("sum", range(1, 11), 10), work) == {"sum": 55} and 1 not in worked
    assert {path.name for path in tmp_path.iterdir()} <= {"checkpoint.json", "lock"}
