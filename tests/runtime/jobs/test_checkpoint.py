"""A checkpoint belongs to one job and to one run at a time."""

import signal
import subprocess
import sys

import pytest
from support import chiro, posix

from chiro.runtime.jobs.checkpoint import Checkpoint, Tally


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
