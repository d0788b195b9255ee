"""Bodies of each shape for a question."""

import pytest
from support import chiro

import chiro.queries.bodies_for_demands as module
from chiro import Formula, InputError, data, dual, example, prove, verify
from chiro.geometry.shapes import SHAPES, fault_of_shape
from chiro.realization.polygons.clarity import clarity
from chiro.statements.reading import statement_of

NO_TRANSVERSAL = "all(has_transversal(S) for S in combinations(bodies, 3)) and not has_transversal(bodies)"


def failure_of(name):
    return statement_of(data.text(f"theorems/{name}.txt")).within("not {}").text


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_for_an_example_and_for_a_counterexample(shape):
    bodies = example(4, plane=True, where="hull == 3 and transversals == 0", shape=shape, time_limit=None)
    assert not fault_of_shape(bodies, shape) and dual(bodies).evaluate("hull, transversals") == (3, 0)
    assert bodies == example(4, plane=True, where="hull == 3 and transversals == 0", shape=shape, time_limit=None)
    found = prove(4, f"not ({NO_TRANSVERSAL})", shape=shape)
    assert found.holds is False and found.as_json()["shape"] == shape and verify(found)


def test_a_shape_that_is_not_found_is_undecided_and_a_proof_is_still_a_yes():
    found = prove(4, "transversals < 4", shape="unit-discs", time_limit=2)
    assert (found.holds, found.bodies) == (None, None) and "no unit discs" in found.reason
    assert prove(4, "transversals < 7", shape="unit-discs").holds


def test_the_commands():
    done = chiro("example", 4, "--plane", "--shape", "discs", "--where", NO_TRANSVERSAL)
    assert "these 4 discs" in chiro("verify", input=done.stdout).stdout
    wrong = chiro("verify", input=done.stdout.replace('"discs"', '"segments"'))
    assert wrong.returncode == 1 and "body 1 is a disc" in wrong.stdout + wrong.stderr
    assert (drawn := chiro("dual", input=done.stdout)).returncode == 0 and "shape" not in drawn.stderr
    assert chiro("example", 3, "--plane", "--shape", "discs", "--transversals", 9).returncode == 1
    assert "needs the plane" in chiro("example", 3, "--shape", "discs").stderr


def test_an_unknown_shape_is_refused():
    for ask in (lambda: example(3, plane=True, shape="disks"), lambda: prove(3, "True", shape="disks")):
        with pytest.raises(InputError, match="unknown shape 'disks'"):
            ask()


@pytest.mark.parametrize("word", ["hull == 4", "all(separable([a], bodies - {a}) for a in bodies)"])
def test_bodies_that_no_solver_has_seen_are_named_as_broken_symmetry_asks(word, monkeypatch):
    monkeypatch.setattr(module, "verified_models", None)
    formula = Formula(5, plane=True)
    formula.add_clause([formula.evaluate(word)])
    formula.break_symmetry(trust=True)
    formula.require(where=f"has_type({str(dual(example(formula, shape='discs')).chirotope())!r})")
    assert formula.solve()


def test_a_model_leads_the_way_where_random_starts_fail(monkeypatch):
    monkeypatch.setattr(module, "_ANYWHERE", 0)
    monkeypatch.setattr(module, "bodies_within", lambda *_: None)
    assert prove(4, "transversals < 4", shape="segments").holds is False


def test_a_slow_solver_is_overtaken(monkeypatch, tmp_path):
    monkeypatch.setattr("chiro.queries.prove._SLICES_ALONE", 0)
    monkeypatch.setattr("chiro.queries.prove._SHARE", 10)
    monkeypatch.setattr("chiro.sat.solving.sessions.Session._run", lambda *_: None)
    assert verify(prove(4, "hull == 4", proof=tmp_path / "proof")) and not list(tmp_path.rglob("*.cnf"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "order", "shape", "least"),
    [("convex-3-5", 8, "discs", 0.05), ("convex-4-7", 9, "polygons", 0.05), ("separation-3", 7, "triangles", 0.005)],
)
def test_the_examples_of_theorems(name, order, shape, least, monkeypatch):
    monkeypatch.setattr(module, "_GOOD", least * order**0.5)
    bodies = example(order, plane=True, where=failure_of(name), shape=shape, time_limit=300)
    assert dual(bodies).evaluate(failure_of(name)) and clarity(bodies) >= least


@pytest.mark.parametrize(("shape", "heading", "rows"), [("discs", "x,y,radius", 3), ("segments", "x,y", 6)])
def test_a_table_of_discs_or_segments(shape, heading, rows, tmp_path):
    assert chiro("example", 3, "--plane", "--shape", shape, "-o", tmp_path / "bodies.csv").returncode == 0
    first, *rest = (tmp_path / "bodies.csv").read_text().splitlines()
    assert (first, len(rest)) == (f"family,name,{heading}", rows)
