"""`verify` builds the clauses of a claim again, and calls nothing checked that is not."""

import json
import pickle
import shutil

import pytest
from support import ROOT, case
from support import chiro as run

import chiro

TVERBERG = "any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, 2))"
COMMANDS = {
    "axioms": (["prove", 5, TVERBERG], "every family of 5 disjoint convex bodies in the plane of which no line"),
    "sweeps": (["prove", 5, TVERBERG, "--second-route"], TVERBERG),
    "ties": (["prove", 3, "hull > 1", "--non-simple"], "3 disjoint convex bodies in the plane:\n  hull > 1"),
    "range": (["generate", 4, "--transversals", "7..", "--break-symmetry"], "not (transversals >= 7)"),
    "demands": (
        ["generate", 3, "--full", "--contain", "C04", "--avoid", "C64", "--where", "digons < 9", "--triangles", 4],
        "every simple full arrangement of 3 double pseudolines",
    ),
    "given": (["generate", 3, "--acyclic", "--given", "C64(2,7,9)"], "named 2, 7 and 9:\n  not has_type('C64(2,7,9)')"),
    "map": (["check", "C64(1,2,3) C04(1,2,4) C04(1,3,4) C04(2,3,4)"], "not has_type('C64(1,2,3) C04(1,2,4)"),
    "cycles": (["check", case("wrong-surface")[0]], "no arrangement of 4 curves has the side cycles 1: "),
    "signs": (
        ["check", "--partial", "--acyclic", "+-?+??-???"],
        "no acyclic arrangement of 5 pseudolines has the signs",
    ),
}


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("proofs")
    for name, (command, _) in COMMANDS.items():
        run(*command, "--proof", root / name)
    return root


def changed(folders, name, tmp_path, **keys):
    folder = shutil.copytree(folders / name, tmp_path / "copy", dirs_exist_ok=True)
    (folder / "claim.json").write_text(json.dumps(json.loads((folder / "claim.json").read_text()) | keys))
    return run("verify", folder)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_theorem_in_words(folders, name):
    done = run("verify", folders / name)
    assert done.returncode == 0 and COMMANDS[name][1] in done.stdout and "unchecked" not in done.stdout
    assert (
        chiro.verify(folders / name).statement == json.loads((folders / name / "claim.json").read_text())["statement"]
    )


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("axioms", {"order": 4}),
        ("axioms", {"order": 400}),
        ("axioms", {"ties": True}),
        ("axioms", {"statement": TVERBERG.replace("2", "3")}),
        ("axioms", {"statement": "separable([1], [2, 3])"}),
        ("axioms", {"encoding": "sweeps"}),
        (
            "axioms",
            {"steps": ["acyclic", "plane", {"where": f"not {TVERBERG}"}, "break symmetry"], "statement": "False"},
        ),
        ("sweeps", {"statement": TVERBERG.replace("2", "3")}),
        ("sweeps", {"ties": True}),
        ("sweeps", {"steps": ["counterexample"]}),
        ("range", {"statement": "not (transversals >= 5)"}),
        ("range", {"statement": "not (transversals >= 5)", "steps": [{"transversals": "5.."}, "break symmetry"]}),
        ("given", {"steps": [{"given": "C64(2,7,9)"}]}),
        ("cycles", {"statement": "hull == 1"}),
        ("signs", {"ties": True}),
        ("signs", {"steps": [{"signs": "+(1,2,3)"}]}),
    ],
)
def test_a_claim_that_gives_other_clauses(folders, tmp_path, name, keys):
    done = changed(folders, name, tmp_path, **keys)
    assert done.returncode == 1 and "gives other clauses" in done.stdout


@pytest.mark.parametrize(
    "keys",
    [
        {"order": "5"},
        {"statement": "open('x')"},
        {"steps": ["x"]},
        {"steps": [{"patterns": [[3]]}]},
        {"theorem": "P = NP"},
    ],
)
def test_a_claim_that_cannot_be_read(folders, tmp_path, keys):
    done = changed(folders, "axioms", tmp_path, **keys)
    assert (done.returncode, done.stdout) == (2, "") and "claim.json" in done.stderr


@pytest.mark.parametrize("keys", [{"version": 99}, {"encoding": "later"}, {"format": 2}])
def test_a_claim_of_a_later_version_is_not_checked(folders, tmp_path, keys):
    done = changed(folders, "axioms", tmp_path, **keys)
    assert (
        done.returncode == 0 and "was not checked" in done.stdout and chiro.verify(tmp_path / "copy").statement is None
    )


def test_a_comment_is_never_printed_as_checked(folders, tmp_path):
    formula = shutil.copytree(folders / "range", tmp_path / "copy") / "formula.cnf"
    formula.write_text(formula.read_text().replace("transversals 7..", "transversals 5.."))
    assert "5.." not in run("verify", formula.parent).stdout
    two_files = run("verify", formula, formula.with_name("proof.lrat")).stdout
    formula.with_name("claim.json").unlink()
    for printed in (two_files, run("verify", formula.parent).stdout):
        assert "was not checked" in printed and "unchecked comment: demand: transversals 5.." in printed


def test_a_claim_with_a_broken_proof(folders, tmp_path):
    (shutil.copytree(folders / "axioms", tmp_path / "copy") / "proof.lrat").write_text("")
    assert run("verify", tmp_path / "copy").returncode == 1


def test_a_formula_has_a_claim_until_the_user_adds_clauses(tmp_path):
    formula = chiro.Formula(3)
    formula.require(transversals="5..")
    pickle.loads(pickle.dumps(formula)).write_proof(tmp_path)
    assert chiro.verify(tmp_path).statement == "not (transversals >= 5)"
    formula.add_clause([1])
    formula.write_proof(tmp_path)
    assert (
        chiro.verify(tmp_path) and chiro.verify(tmp_path).statement is None and not (tmp_path / "claim.json").exists()
    )


def test_symmetry_that_is_taken_on_trust_gives_no_claim(tmp_path):
    formula = chiro.Formula(3, plane=True)
    formula.require(where="not on_hull(1, bodies)")
    formula.break_symmetry(trust=True)
    assert not formula.solve(tmp_path) and chiro.verify(tmp_path).statement is None


@pytest.mark.slow
def test_a_formula_whose_clauses_were_withheld(tmp_path):
    assert chiro.prove(13, "not has_type('C64(1,2,3)') or n < 3", proof=tmp_path) and chiro.verify(tmp_path).statement


@pytest.mark.parametrize("name", ["proof-3", "split-proof-3"])
def test_a_released_folder(name):
    (found,) = run("verify", ROOT / "tests" / "stored" / name, "--json").records()
    assert found["valid"] and found["statement"] is None and "was not checked" in found["reason"]
