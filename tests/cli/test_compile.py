"""`chiro compile`, and the note of a command that has to compile. `.ci/compiled` shows that nothing is left out."""

import os

import pytest
from support import chiro

from chiro.validation import compiling


def test_it_is_refused_where_nothing_can_be_kept(monkeypatch):
    monkeypatch.setattr(compiling, "is_kept", lambda _: False)
    done = chiro("compile")
    assert done.returncode == 2 and "NUMBA_CACHE_DIR" in done.stderr


@pytest.mark.slow
def test_the_note_says_what_is_compiled_and_comes_once(tmp_path):
    chiro("generate", 3, "--triangles", "9..", "--proof", tmp_path / "proof")
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    first, second = (chiro("verify", tmp_path / "proof", env=environment).stderr for _ in range(2))
    assert first.startswith("chiro: compiling kernels for proofs, from checker.") and first.count("\n") == 1
    assert first.endswith("`chiro compile` does all ahead\n") and not second
