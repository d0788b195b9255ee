"""`chiro rebuild`."""

import numpy as np
import pytest
from support import chiro, notes

from chiro.model.family import Family
from chiro.realization import classification
from chiro.validation import realizability_records
from chiro.validation.rebuilding import PARTS


def test_the_databases_are_the_default_and_each_file_is_told(tmp_path, monkeypatch):
    monkeypatch.setitem(PARTS, "databases", lambda run: {"one.txt": "1:\n", "none.txt": "empty\n"})
    done = chiro("rebuild", "--into", folder := tmp_path / "new")
    assert (done.returncode, notes(done.stderr)) == (
        0,
        [f"chiro: wrote {folder / name}" for name in ("one.txt", "none.txt")],
    )
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"one.txt": "1:\n", "none.txt": "empty\n"}


@pytest.mark.slow
def test_the_classifications_resume_and_keep_the_bodies_that_the_sieve_misses(tmp_path, monkeypatch):
    monkeypatch.setattr(realizability_records, "FAMILIES", (Family(2), Family(3)))
    monkeypatch.setattr(classification, "unrealized", lambda _, tables: np.arange(len(tables)))
    arguments = "rebuild", "realizability", "--checkpoint", tmp_path / "saved", "--into"
    assert chiro(*arguments, tmp_path / "first").returncode == 0
    monkeypatch.setattr(classification, "decided", lambda *_: pytest.fail("it searches again"))
    assert chiro(*arguments, tmp_path / "second").returncode == 0
    assert chiro("verify", tmp_path / "second" / "hard-realizations-5.jsonl.gz").stdout.count("valid: ") == 13
