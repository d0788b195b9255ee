"""A proof is whole, and another program accepts it."""

import tempfile

import pytest
from support import case
from support import chiro as run
from support.proofs import proves

import chiro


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


def test_a_proof_needs_no_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))
    assert not list(chiro.generate(3, triangles="9..", proof=tmp_path)) and proves(tmp_path)
