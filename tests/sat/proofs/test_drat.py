"""A proof is whole, and another program accepts it."""

import os
import tempfile

import pytest
from support import case
from support import chiro as run
from support.proofs import proves

import chiro
from chiro.sat.proofs.drat import ends_in_conflict
from chiro.sat.solving.sessions import Session


@pytest.mark.parametrize(
    ("command", "text"),
    [
        (["check", "--method", "sat"], case("valid-on-four-only")[0]),
        (["check", "--method", "sat"], case("wrong-surface")[0]),
        (["check", "--acyclic"], "C64(1,2,3)"),
        (["check", "--partial"], "C04(1,2,3) C07(1,-4,2) C15(1,3,4) N01(2,3,5)"),
        (["generate", 2, "--full"], ""),
        pytest.param(
            ["generate", 4, "--full", "--digons", 0, "--up-to-isomorphism", "--solver", "glucose4"],
            "",
            marks=pytest.mark.slow,
        ),
    ],
    ids=range(6),
)
def test_a_no_leaves_a_proof_that_another_program_accepts(command, text, tmp_path):
    assert run(*command, "--proof", tmp_path, input=text).returncode == 1
    assert proves(tmp_path)


def test_a_damaged_proof_is_rejected(tmp_path):
    assert run("generate", 3, "--triangles", "9..", "--proof", tmp_path).returncode == 1
    assert proves(tmp_path)
    assert not proves(tmp_path, lambda proof: "0\n")
    assert not proves(tmp_path, lambda proof: "".join(proof.splitlines(keepends=True)[-20:]))


@pytest.mark.parametrize("kept", [0, 0.5, 0.9])
def test_a_proof_that_is_cut_short_is_not_written(kept, tmp_path, monkeypatch):
    whole = Session.proof
    # PySAT itself adds the empty clause to a log that ends just after a step has begun.
    monkeypatch.setattr(Session, "proof", lambda self: [*whole(self)[: int(kept * len(whole(self)))], "0"])
    with pytest.raises(chiro.RunError, match="cut short"):
        list(chiro.generate(3, triangles="9..", proof=tmp_path / "proof"))
    assert not list(tmp_path.glob("*/*"))


def test_a_deleted_clause_does_not_help_to_end_a_proof():
    assert ends_in_conflict([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0"])
    assert not ends_in_conflict([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "d 2 -1 0"])


@pytest.mark.skipif(not hasattr(os, "memfd_create") or not os.path.exists("/dev/full"), reason="needs Linux")
def test_a_full_temporary_folder_does_not_touch_a_proof(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda: open("/dev/full", "w+b"))  # noqa: SIM115
    assert not list(chiro.generate(3, triangles="9..", proof=tmp_path)) and proves(tmp_path)
