"""What users have stored with a release still opens, and the module paths that its manual showed still import."""

import gzip
import hashlib
import importlib
import json
import pickle
import shutil
from itertools import islice

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import ROOT
from support import chiro as run
from support.proofs import pigeons
from support.released_formulas import FORMULAS, digest
from support.runs import units_done

import chiro
from chiro import Arrangement
from chiro.former_paths import MOVED
from chiro.runtime.jobs.checkpoint import Checkpoint, Tally

STORED = ROOT / "tests" / "stored"


def test_pickles():
    old = pickle.loads(gzip.decompress((STORED / "pickles-1.pickle.gz").read_bytes()))
    plain, tied = Arrangement.parse("C25*(7,-2,5)"), Arrangement.parse("N01(1,2,3)")
    assert (old["arrangement"], old["arrangement"].triangles, old["marked"].marked) == (plain, 5, True)
    assert (old["map"], old["types"], old["group"]) == (tied.chirotope(), tied.chirotope().types, tied.automorphisms())
    assert (old["count"], old["crosscheck"]) == (chiro.count(3), chiro.crosscheck(3))
    assert (old["extension count"], old["extreme"]) == (
        chiro.count_extensions(plain),
        chiro.search(3, maximize="digons"),
    )
    assert old["linearization"].arrangement() == Arrangement.parse("N12(1,2,3)")
    assert (old["yes"], old["no"].witness) == (chiro.check("C04(1,2,3)"), (1, 2, 3, 4))
    assert chiro.dual(old["bodies"]) == chiro.dual(str(old["bodies"]))
    assert (type(old["input error"]), old["input error"].line) == (chiro.InputError, 3)
    assert type(old["time limit"]) is chiro.TimeLimit
    assert set(old["graph"]) == set(chiro.mutation_graph(3)) and hasattr(old["figure class"], "savefig")
    assert all(found is getattr(chiro, name) for name, found in old["names"].items())

    old["formula"].require(digons=6)
    assert [str(a.chirotope()) for a in old["formula"].arrangements()] == ["C64(1,2,3)."]
    assert list(old["formula with ties"].arrangements()) == [Arrangement.parse("N01(2,4,6)")]


def test_a_formula_of_today_can_be_pickled():
    assert len(list(pickle.loads(pickle.dumps(chiro.Formula(3))).arrangements())) == 216


def test_former_module_paths():
    from chiro.incremental import classes
    from chiro.pumping import with_mark
    from chiro.triple_types import references

    assert (len(classes(2)), len(references()), with_mark(Arrangement.parse("1:"), 0).marked) == (1, 46, True)
    assert all(importlib.import_module(old) is importlib.import_module(new) for old, new in MOVED.items())


def test_a_certificate():
    assert run("verify", STORED / "certificate-1.json").stdout.startswith("valid: there are no bodies")


def test_a_half_done_listing(tmp_path):
    shutil.copytree(STORED / "listing-1", tmp_path / "saved")
    command = ["enumerate", 3, "--non-simple", "--marked"]
    assert run(*command, "--checkpoint", tmp_path / "saved", "-o", tmp_path / "out").returncode == 0
    assert (tmp_path / "out").read_text() == run(*command).stdout


@pytest.mark.exhaustive
def test_a_half_done_count_of_order_five(tmp_path):
    shutil.copytree(STORED / "order-5-count-1", tmp_path / "saved")
    (found,) = run("count", 5, "--mobius", "--checkpoint", tmp_path / "saved", "--json").records()
    assert (found["arrangements"], found["chirotopes"]) == (238_834_187, 57_313_167_378)


@pytest.mark.parametrize(("before", "now"), [(0, 0), (1, 4), (3, 6)])
def test_a_checkpoint_from_before_its_first_unit_was_split(before, now, tmp_path):
    Checkpoint(tmp_path, "job", 7).save(before, Tally({("full curves", 2): 5}))
    assert json.loads((tmp_path / "checkpoint.json").read_text())["tally"] == {"full curves 2": 5}
    assert Checkpoint(tmp_path, "job", 10, split=4).load() == (now, {("full curves", 2): 5})
    with pytest.raises(chiro.InputError, match="another version"):
        Checkpoint(tmp_path, "job", 11, split=4).load()


def test_pickles_of_the_second_release():
    old = pickle.loads(gzip.decompress((STORED / "pickles-2.pickle.gz").read_bytes()))
    plain, tied = Arrangement.parse("C25*(7,-2,5)"), Arrangement.parse("N01(1,2,3)")
    assert (old["arrangement"], old["arrangement"].triangles) == (plain, 5)
    assert (old["marked"].marked, old["acyclic"]) == (True, next(chiro.arrangements(3, acyclic=True)))
    assert (old["map"], old["group"]) == (tied.chirotope(), tied.automorphisms())
    assert (old["count"], old["crosscheck"]) == (chiro.count(3, by="digons"), chiro.crosscheck(3))
    assert (old["extension count"], old["extreme"].value) == (chiro.count_extensions(plain), 6)
    assert old["linearization"].arrangement() == Arrangement.parse("N12(1,2,3)")
    assert (old["yes"], old["no"].witness) == (chiro.check("C04(1,2,3)"), (1, 2, 3, 4))
    assert chiro.dual(old["bodies"]) == chiro.dual(str(old["bodies"])) and chiro.dual(old["realized"].bodies) == plain
    assert old["refuted"].as_json() == json.loads((STORED / "certificate-2.json").read_text())
    batch, classes = old["batch"], list(chiro.arrangements(3))
    assert [batch.arrangement(k) for k in range(len(batch))] == classes
    assert batch.digons.tolist() == [one.digons for one in classes]
    assert set(old["graph"]) == set(chiro.mutation_graph(3))
    assert all(isinstance(old[name], chiro.InputError) for name in ("input error", "wrong type", "unreadable"))
    assert (type(old["time limit"]), type(old["run error"])) == (chiro.TimeLimit, chiro.RunError)
    assert all(found is getattr(chiro, name) for name, found in old["names"].items())

    old["formula"].require(digons=9)
    found = list(old["formula"].arrangements())
    assert found and all(one.transversals and one.chirotope()[1, 2, 3] == "C64(1,2,3)" for one in found)
    assert len(list(old["formula with ties"].arrangements())) == old["models with ties"]


def test_a_certificate_and_a_formula_of_the_second_release():
    assert run("verify", STORED / "certificate-2.json").stdout.startswith("valid: there are no bodies")
    cnf = STORED / "dimacs-2.cnf.gz"
    with Solver("glucose4", CNF(from_file=str(cnf)).clauses) as solver:
        assert solver.solve()
        answer = " ".join(map(str, solver.get_model()))
    assert Arrangement.parse(run("decode", cnf, input=answer).stdout).digons in (2, 3)


def resumed(name, command, tmp_path):
    shutil.copytree(STORED / name, tmp_path / "saved")
    done = run(*command.split(), "--checkpoint", "saved", cwd=tmp_path)
    assert done.returncode == 0 and "holds work of another source" in done.stderr
    return done


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("table-2", "count 4 --digons 2.. --avoid C64 --by triangles,automorphisms"),
        ("classification-2", "classify 4 --shard 1/20"),
        ("crosscheck-2", "crosscheck 5 --shard 0/500"),
    ],
)
def test_a_half_done_run_of_the_second_release(name, command, tmp_path):
    assert resumed(name, command, tmp_path).stdout == run(*command.split()).stdout


@pytest.mark.slow
def test_a_half_done_count_of_order_five_of_the_second_release(tmp_path):
    (found,) = resumed("order-5-count-2", "count 5 --json", tmp_path).records()
    assert (found["arrangements"], found["chirotopes"]) == (181_403_533, 696_409_071_360)


@pytest.mark.slow
def test_a_half_done_shard_of_the_second_release_ends_as_it_did_there(tmp_path):
    resumed("shard-2", "enumerate 1 --pseudolines 7 --shard 7/20000 -o out", tmp_path)
    found = hashlib.sha256((tmp_path / "out").read_bytes()).hexdigest()
    assert found == "80a5f33491c326675709e197dcb7cf622e44ee15b2a38c1073116001e5910c55"


def test_a_stored_formula_of_format_1_decodes():
    stored = ROOT / "tests" / "stored"
    done = run("decode", stored / "dimacs-1.cnf.gz", stored / "dimacs-1.answer", "--to", "triples")
    assert done.stdout == "N13(3,-7,0).\n"


def test_a_stored_checkpoint_of_format_1_resumes(tmp_path):
    (tmp_path / "checkpoint.json").write_bytes((ROOT / "tests" / "stored" / "checkpoint-1.json").read_bytes())
    assert 0 < units_done(tmp_path) < 13
    resumed = run("count", 4, "--checkpoint", tmp_path, "--json")
    assert resumed.records()[0]["chirotopes"] == 2_415_112 and "cannot be checked" in resumed.stderr


def test_a_formula_of_the_second_release_that_breaks_symmetry(tmp_path, caplog):
    old = pickle.loads(gzip.decompress((STORED / "symmetry-2.pickle.gz").read_bytes()))
    for name in ("plain", "with clauses"):
        formula, clauses, models = old[name]
        assert formula.clauses == clauses and len(list(formula.arrangements())) == models
        assert ("kept chiro from checking" in caplog.text) == (name == "with clauses")


@pytest.mark.parametrize("name", ["proof-3", "split-proof-3"])
def test_a_folder_with_a_proof(name):
    assert run("verify", STORED / name).returncode == 0


@pytest.mark.parametrize("name", ["claim-4", "claim-by-sweeps-4"])
def test_a_claim_still_gives_the_clauses_of_its_proof(name):
    statement = "implies(not has_transversal(bodies), in_convex_position(bodies))"
    assert chiro.verify(STORED / name).statement == statement


def test_the_checkpoint_of_a_split_question(tmp_path):
    saved = shutil.copytree(STORED / "split-checkpoint-3", tmp_path / "saved")
    cubes = units_done(saved)
    assert not pigeons(5).solve(tmp_path / "proof", checkpoint=saved, jobs=1)
    assert run("verify", tmp_path / "proof").stdout.splitlines()[0].endswith(f"by {cubes} cubes")


@pytest.mark.parametrize("name", FORMULAS)
def test_the_clauses_and_the_seeds_of_the_third_release(name, tmp_path):
    formula, released = FORMULAS[name](chiro.Formula), json.loads((STORED / "formulas-3.json").read_text())[name]
    assert list(map(str, islice(formula.arrangements(seed=3), 2))) == released["first models"]
    assert digest(formula, tmp_path) == digest(pickle.loads(pickle.dumps(formula)), tmp_path) == released["sha256"]


def test_pickles_of_the_third_release(caplog):
    old = pickle.loads(gzip.decompress((STORED / "pickles-3.pickle.gz").read_bytes()))
    for formula, clauses, models in (old[name] for name in ("literals", "separation", "two")):
        assert formula.clauses == clauses and models in (None, models and len(list(formula.arrangements())))
    formula = old["separation"][0]
    for body in formula.names:
        formula.add_clause(formula.on_hull(body, formula.names) & formula.separable([body], []))
    assert not formula.solve() and not caplog.text
    assert old["solution"] and old["solution"].arrangement.order == 3 and old["arrangement"].sees(1, 2)
    assert (old["count"], old["shard"]) == (chiro.count(3, by="digons", plane=True), chiro.count(3, shard=(0, 2)))
    assert chiro.dual(old["realized"].bodies) == old["realized"].arrangement
    assert all(found is getattr(chiro, name) for name, found in old["names"].items())
