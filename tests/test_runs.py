"""Long runs survive Ctrl-C, a kill and a full disk."""

import errno
import gzip
import json
import os
import signal
import subprocess

import pytest
from support import CHIRO, ROOT, chiro, posix, wait_for

from chiro import InputError
from chiro.runtime.jobs.checkpoint import Checkpoint
from chiro.runtime.jobs.runs import Job, Run
from chiro.runtime.jobs.tally import Tally

COUNT = ["count", "4", "--pseudolines", "1", "--json"]
CLASSES = 4_822_394


def done(folder):
    path = folder / "checkpoint.json"
    return json.loads(path.read_text())["done"] if path.exists() else 0


@pytest.mark.slow
@posix
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_count_resumes(name, status, tmp_path):
    with subprocess.Popen([*CHIRO, *COUNT, "--checkpoint", tmp_path, "--jobs", "1"]) as process:
        wait_for(lambda: done(tmp_path))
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
    assert done(tmp_path / "saved") > 0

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
        if done(tmp_path):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space left"):
        patch.setattr(os, "fsync", fill_up)
        run.tally(Job("sum", range(1, 11), 10), work)
    worked.clear()
    assert run.tally(Job("sum", range(1, 11), 10), work) == {"sum": 55} and 1 not in worked
    assert {path.name for path in tmp_path.iterdir()} <= {"checkpoint.json", "lock"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text, "belongs to `chiro count 3`, not `chiro count 3 --mobius`"),
        (lambda text: text[:40], "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: text.replace('"done": 1', '"done": 0'), "is damaged"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "has format 2"),
    ],
)
def test_a_wrong_checkpoint_is_refused_by_name(damage, cause, tmp_path):
    Checkpoint(tmp_path, "count 3", 1).save(1, Tally())
    path = tmp_path / "checkpoint.json"
    path.write_text(text := damage(path.read_text()))
    refused = chiro("count", 3, "--mobius", "--checkpoint", tmp_path)
    assert refused.returncode == 2 and f"{path} {cause}" in refused.stderr and path.read_text() == text


def test_a_stored_checkpoint_of_format_1_resumes(tmp_path):
    (tmp_path / "checkpoint.json").write_bytes((ROOT / "tests" / "stored" / "checkpoint-1.json").read_bytes())
    assert 0 < done(tmp_path) < 13
    resumed = chiro("count", 4, "--checkpoint", tmp_path, "--json")
    assert resumed.records()[0]["chirotopes"] == 2_415_112 and "cannot be checked" in resumed.stderr


def test_work_of_another_source_is_told_of_in_every_later_run(tmp_path, monkeypatch, caplog):
    def resumed(done):
        caplog.clear()
        (saved := Checkpoint(tmp_path, "job", 9)).load()
        saved.save(done, Tally())
        return "another source of chiro: 0.1 feed" in caplog.text

    with monkeypatch.context() as patch:
        patch.setattr("chiro.runtime.jobs.checkpoint.this_source", lambda: "0.1 feed")
        assert [resumed(1), resumed(2)] == [False, False]
    assert [resumed(3), resumed(0), resumed(1)] == [True, True, False]
