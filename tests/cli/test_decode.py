"""`chiro decode`."""

import subprocess

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver
from support import CASES, chiro

from chiro import Arrangement


@pytest.fixture
def solved(tmp_path):
    (tmp_path / "given").write_text("N01(0,-5,7)")
    cnf = tmp_path / "f.cnf"
    assert chiro("generate", 4, "--given", tmp_path / "given", "--digons", 2, "--dimacs", cnf).returncode == 0
    with Solver("glucose4", CNF(from_file=str(cnf)).clauses) as solver:
        assert solver.solve()
        return cnf, " ".join(map(str, solver.get_model()))


def test_decoding(solved):
    cnf, model = solved
    for answer in (f"c hello\ns SATISFIABLE\nv {model}\nv 0\n", f"SAT\r\n{model} 0\r\n"):
        found = Arrangement.parse(chiro("decode", cnf, input=answer).stdout)
        assert found.digons == 2 and found.restrict([0, 5, 7]) == Arrangement.parse("N01(0,-5,7)")


def test_answers_that_are_no_model(solved):
    cnf, model = solved
    first, rest = model.split(" ", 1)
    for answer, status, cause in [
        ("s UNSATISFIABLE", 1, "the solver says"),
        ("s UNKNOWN", 3, "undecided"),
        ("c nothing", 2, "no solver's answer"),
        (f"v {-int(first)} {rest}", 2, "does not satisfy this clause"),
        ("v 1 2 3", 2, "does not satisfy this clause"),
        ("v 1 -1", 2, "line 1: the literal -1"),
    ]:
        done = chiro("decode", cnf, "-", input=answer)
        assert (done.returncode, done.stdout) == (status, "") and cause in done.stderr
    cnf.write_text("p cnf 1 1\n1 0\n")
    assert "no formula from" in chiro("decode", cnf, input="v 1 0").stderr


@pytest.mark.slow
def test_with_the_cadical_program(tmp_path):
    chiro("generate", 6, "--digons", 0, "--dimacs", tmp_path / "f.cnf")
    answer = subprocess.run(["cadical", tmp_path / "f.cnf"], capture_output=True).stdout
    assert Arrangement.parse(chiro("decode", tmp_path / "f.cnf", input=answer).stdout).digons == 0


def test_several_models(tmp_path):
    chiro("generate", 3, "--dimacs", cnf := tmp_path / "f.cnf")
    with Solver("glucose4", CNF(from_file=str(cnf)).clauses) as solver:
        models = [" ".join(map(str, model)) for model in solver.enum_models()]
    listing = "".join(f"s SATISFIABLE\nv {model}\nv 0\n" for model in models[1:]) + "s UNSATISFIABLE\n"
    (tmp_path / "first").write_text(f"SAT\n{models[0]} 0\n")
    done = chiro("decode", cnf, tmp_path / "first", "-", input=listing)
    assert (done.returncode, len(set(done.stdout.splitlines()))) == (0, 216)
    assert "model 2 does not satisfy" in chiro("decode", cnf, input=f"{models[0]} 0\n1 2 3 0\n{models[1]} 0").stderr


def test_a_model_may_come_before_its_status():
    done = chiro("decode", CASES / "others" / "two.cnf", CASES / "others" / "model-before-status.txt")
    assert (done.returncode, done.stdout, done.stderr) == (0, "1: +2 +2 -2 -2; 2: +1 +1 -1 -1\n", "")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "status", "models", "note"),
    [([], 0, 1, ""), (["-n0"], 0, 216, ""), (["-n5"], 0, 5, "may be more"), (["-q"], 2, 0, "does not list")],
)
def test_the_answers_of_clasp(options, status, models, note, tmp_path):
    chiro("generate", 3, "--dimacs", tmp_path / "f.cnf")
    answer = subprocess.run(["clasp", *options, tmp_path / "f.cnf"], capture_output=True).stdout
    done = chiro("decode", tmp_path / "f.cnf", input=answer)
    assert (done.returncode, len(done.stdout.splitlines())) == (status, models)
    assert note in done.stderr if note else not done.stderr
