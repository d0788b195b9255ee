"""Users' files: what is replaced, what is appended to, and who may read them."""

import os
import stat
import subprocess

import pytest
from support import CHIRO, PAIR, chiro, posix

from chiro import InputError
from chiro.runtime.files import whole_file


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


@posix
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_standard_output_by_name_is_appended_to(name, tmp_path):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("old\n")
    with (tmp_path / "log").open("ab") as log:
        subprocess.run([*CHIRO, "convert", "-o", name], input=PAIR.encode(), stdout=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == f"old\n{PAIR}\n"


@posix
def test_a_listing_with_a_checkpoint_is_appended_too(tmp_path):
    (tmp_path / "log").write_text("old\n")
    with (tmp_path / "log").open("ab") as log:
        subprocess.run([*CHIRO, "enumerate", "2", "--checkpoint", "c", "-o", "/dev/stdout"], stdout=log, cwd=tmp_path)
    assert (tmp_path / "log").read_text() == f"old\n{PAIR}\n"


@posix
def test_a_private_file_stays_private_and_so_is_its_draft(tmp_path):
    out = tmp_path / "out"
    out.touch(0o600)
    with whole_file(out):
        assert [mode(path) for path in tmp_path.iterdir()] == [0o600, 0o600]
    assert chiro("enumerate", 2, "--checkpoint", tmp_path / "c", "-o", out).returncode == 0
    assert (mode(out), out.read_text()) == (0o600, f"{PAIR}\n")


@posix
def test_a_file_that_may_not_be_written_is_not_replaced(tmp_path, monkeypatch):
    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # the tests may run as root, whom no mode stops
    with pytest.raises(InputError, match="Permission denied"), whole_file(tmp_path / "out"):
        pass


@posix
def test_a_bad_output_is_refused_before_a_listing_starts(tmp_path):
    done = chiro("enumerate", 2, "--checkpoint", tmp_path / "c", "-o", tmp_path / "missing" / "out")
    assert done.returncode == 2 and "cannot write" in done.stderr and not list(tmp_path.iterdir())


@posix
def test_a_name_of_the_greatest_length(tmp_path):
    with whole_file(tmp_path / ("x" * 255)) as stream:
        stream.write(b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


def test_a_file_appears_whole_or_not_at_all(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(tmp_path / "out") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
