"""Bodies for a formula."""

from itertools import combinations

import pytest

import chiro.queries.bodies_for_demands as module
from chiro import Formula, InputError, dual, example
from chiro.geometry.bodies import side_of_infinity
from chiro.realization.polygons.clarity import clarity


def formula_of(curves, non_simple=False, **demands):
    formula = Formula(curves, non_simple=non_simple)
    formula.require(**demands)
    return formula


def test_bodies_of_the_plane_obey_ones_own_clauses_and_the_seed():
    formula, twin = (formula_of([2, 5, 7], acyclic=True) for _ in range(2))
    for one in (formula, twin):
        one.add_clause([-one.on_hull(5, one.names)])
    bodies = example(formula, seed=1, time_limit=None)
    assert dual(bodies) in set(formula.arrangements()) and clarity(bodies) > 0.15
    assert set(map(side_of_infinity, bodies)) == {1}
    assert bodies == example(twin, seed=1, time_limit=None)


@pytest.mark.parametrize(("given", "non_simple"), [("C64(1,2,3)", False), ("N01(1,2,3)", True)])
def test_a_projective_model_and_a_tie(given, non_simple, monkeypatch):
    monkeypatch.setattr(module, "_PATIENCE", 2)
    formula = formula_of(3, non_simple, given=given)
    assert [dual(example(formula, time_limit=None))] == list(formula.arrangements())


@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_fewest_bodies(order):
    assert len(example(Formula(order))) == order


def test_the_clearest_bodies_are_kept(monkeypatch):
    seen = {}
    monkeypatch.setattr(module, "clarity", lambda bodies: seen.setdefault(bodies, 0.01 if len(seen) == 1 else 0.001))
    monkeypatch.setattr(module, "_PATIENCE", 2)
    assert seen[example(formula_of(3, acyclic=True), time_limit=None)] == 0.01 and len(seen) == 4


def test_a_note_tells_why_there_is_none(caplog, monkeypatch):
    assert example(formula_of(3, digons="99..")) is None
    assert example(Formula(3), time_limit=0) is None

    def too_slow(*_):
        raise module.TimeLimit

    monkeypatch.setattr(module, "bodies_within", too_slow)
    assert example(Formula(3)) is None
    starts = ["no model exists", "undecided: no model was found", "undecided: models exist"]
    told = [message for message in caplog.messages if "compiling" not in message]
    assert all(message.startswith(start) for message, start in zip(told, starts, strict=True))


def test_bad_arguments():
    with pytest.raises(InputError, match="expected a Formula"):
        example("C04(1,2,3)")
    with pytest.raises(InputError, match="negative"):
        example(Formula(3), seed=-1)


@pytest.mark.exhaustive
def test_eight_bodies_with_no_five_in_convex_position():
    formula = formula_of(8, acyclic=True)
    for three in combinations(formula.names, 3):
        for body in three:
            formula.add_clause([formula.on_hull(body, three)])
    for five in combinations(formula.names, 5):
        formula.add_clause([-formula.on_hull(body, five) for body in five])
    bodies = example(formula, time_limit=40)
    formula.require(given=dual(bodies))
    assert list(formula.arrangements()) == [dual(bodies)] and clarity(bodies) > 0.001
