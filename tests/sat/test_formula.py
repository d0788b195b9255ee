"""The literals that a formula offers, each held against the faces."""

import copy
import pickle
from itertools import combinations, islice

import pytest
from pysat.solvers import Solver
from support import database, shuffled, wandered
from support.examples import counterclockwise
from support.released_formulas import digest

from chiro import Arrangement, Formula, InputError, TripleMap, arrangements, dual, generate
from chiro.model.faces import outer_edges
from chiro.model.family import Family
from chiro.sat.clauses.builder import Builder


def subfamilies(names, least=1):
    return [some for size in range(least, len(names) + 1) for some in combinations(names, size)]


def agree(formula, literals, truth, some):
    """In each arrangement, each literal is forced to the value that `truth` gives its key."""
    fixing = [[formula.has_type(one.chirotope()[triple]) for triple in one.chirotope()] for one in some]
    seen = set()
    with Solver("minisat22", formula.clauses) as solver:
        for one, types in zip(some, fixing, strict=True):
            expected = {literal if truth(one, key) else -literal for key, literal in literals.items()}
            wrong = formula.new_variable()
            solver.add_clause([-wrong, *(-literal for literal in expected)])
            assert solver.solve(types) and not solver.solve([*types, wrong]), one
            solver.add_clause([-wrong])
            seen |= expected
    assert any(-literal in seen for literal in seen)


def members(order, most=None, **family):
    if order == 5:
        return [shuffled(wandered(Family(5, **family), seed, 80), seed) for seed in range(most)]
    every = database(4) if (order, family) == (4, {}) else arrangements(order, sample=most, **family)
    return [shuffled(one, seed) for seed, one in enumerate(every)][:: len(every) // most if most and not family else 1]


def families(**more):
    """Order 3, samples of order 4, all of its simple classes, and samples of order 5."""
    ties = {"non_simple": True} | more
    rows = [(3, None, ties), (4, 60, more), (4, 150, ties), (5, 20, more)]
    rows += [(4, 1500, ties), (4, None, more), (5, 150, more), (5, 100, ties)]
    marks = [(), *[pytest.mark.slow] * 3, *[pytest.mark.exhaustive] * 4]
    return pytest.mark.parametrize(
        ("order", "most", "family"),
        [pytest.param(*row, marks=mark) for row, mark in zip(rows, marks, strict=True)],
    )


@families()
def test_has_transversal(order, most, family):
    formula = Formula(order, **family)
    literals = {some: formula.has_transversal(some) for some in subfamilies(formula.names)}
    agree(formula, literals, lambda one, some: one.restrict(some).transversals > 0, members(order, most, **family))


def is_on_hull(one, key):
    body, among = key
    part = one.restrict(among)
    return len(among) == 1 or any(not face and part.names[curve] == body for face, curve, _ in outer_edges(part))


@families(acyclic=True)
def test_on_hull(order, most, family):
    formula = Formula(order, non_simple="non_simple" in family)
    formula.require(acyclic=True)
    literals = {(body, some): formula.on_hull(body, some) for some in subfamilies(formula.names) for body in some}
    agree(formula, literals, is_on_hull, list(map(counterclockwise, members(order, most, **family))))


@pytest.mark.parametrize(("height", "is_on"), [(1, False), (0, False), (-1, True)])
def test_the_hull_of_real_discs(height, is_on):
    """The fourth disc lies inside the hull of three, touches its edge, or sticks out."""
    one = dual([{"disc": [x, y, 2]} for x, y in ((0, 0), (20, 0), (10, 20), (10, height))])
    formula = Formula(4, non_simple=True)
    formula.require(acyclic=True, given=one)
    formula.add_clause([formula.on_hull(4, [1, 2, 3, 4])])
    assert any(formula.arrangements()) == is_on


@families()
def test_has_subarrangement(order, most, family):
    formula, some = Formula(order, **family), members(order, most, **family)
    patterns = {Arrangement.parse(f"{name}(1,2,3)").canonical() for name in ("C04", "C64", "C25*", "N01")}
    patterns |= {one.restrict(one.names[:4]).canonical() for one in some[:3]}
    amongs = subfamilies(formula.names, order - 1)
    literals = {
        (pattern, among): formula.has_subarrangement(pattern, among) for pattern in patterns for among in amongs
    }

    def has(one, key):
        pattern, among = key
        return any(one.restrict(part).canonical() == pattern for part in combinations(among, pattern.order))

    agree(formula, literals, has, some)


@pytest.mark.slow
@pytest.mark.parametrize("family", [{}, {"acyclic": True}])
def test_generate_and_the_enumerator_filter_alike(family):
    """With a face at infinity, a pattern has one too."""
    pattern = list(arrangements(3, **family))[2]
    filters = {"contain": [pattern, "C04"], "avoid": ["C15", "C25", "C33", "C18"]}
    found = list(generate(4, up_to_isomorphism=True, **filters, **family))
    expected = [one for one in arrangements(4, **family) if passes(one, pattern)]
    assert len(found) == len(expected) > 0


def passes(one, pattern):
    names = {one.chirotope()[triple].split("(")[0] for triple in one.chirotope()}
    parts = {one.restrict(some).canonical() for some in combinations(one.names, 3)}
    return pattern.canonical() in parts and "C04" in names and names.isdisjoint({"C15", "C25", "C33", "C18"})


def test_bad_questions():
    formula = Formula(4)
    with pytest.raises(InputError, match="acyclic"):
        formula.on_hull(1, [1, 2, 3])
    formula.require(acyclic=True)
    with pytest.raises(InputError, match=r"body 4 is not among the bodies \[1, 2, 3\]"):
        formula.on_hull(4, [1, 2, 3])
    for ask in (formula.has_transversal, lambda among: formula.has_subarrangement("C04", among)):
        with pytest.raises(InputError, match="no curve is named 9"):
            ask([1, 2, 9])


@pytest.mark.parametrize("ties", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_named_literals_mean_what_they_say(ties):
    def between(a, x, y, z):
        x, y, z = (a.places[0][4 * (name - 1) + phase] for name, phase in (x, y, z))
        return x < y < z or y < z < x or z < x < y

    everything = set(generate(3, non_simple=ties))
    for literal, holds in [
        (lambda f: f.has_type("C07(3,-1,2)"), lambda a: a.chirotope() == TripleMap.parse("C07(3,-1,2)")),
        (lambda f: f.cyclic(1, (2, 1), (3, 0), (3, 2)), lambda a: between(a, (2, 1), (3, 0), (3, 2))),
        (
            lambda f: f.cuts(1, (2, 3), 3),
            lambda a: any(between(a, (3, p), (2, 3), (3, p + 1)) for p in (0, 2)),
        ),
    ]:
        for sign in (1, -1):
            formula = Formula(3, non_simple=ties)
            formula.add_clause([sign * literal(formula)])
            assert set(formula.arrangements()) == {a for a in everything if holds(a) == (sign > 0)}


def test_a_formula_with_a_model_has_no_proof(tmp_path):
    with pytest.raises(InputError, match="has a model"):
        Formula(3).write_proof(tmp_path / "proof")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "refused",
    [
        lambda f: f.require(given="N37(1,-2,3)"),
        lambda f: f.require(plane=True, full=True, digons=1, given="C04(1,2,9)"),
        lambda f: f.has_type("C04(1,2,3) C04(1,2,9)"),
        lambda f: f.add_count([1, 0], 1),
        lambda f: f.clauses.extend([[1], [-1], [0]]),
    ],
)
def test_a_call_that_is_refused_changes_nothing(refused, tmp_path):
    formula, untouched = Formula(3), Formula(3)
    with pytest.raises(InputError):
        refused(formula)
    assert formula.clauses == untouched.clauses and len(list(formula.arrangements())) == 216
    for one in (formula, untouched):
        one.require(digons="1..")
        one.break_symmetry()
    assert digest(formula, tmp_path) == digest(untouched, tmp_path)


def test_a_call_that_is_interrupted_changes_nothing(monkeypatch, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    formula = Formula(4)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Builder, "add_count", interrupt)
        formula.require(plane=True, hull=3)
    assert digest(formula, tmp_path) == digest(Formula(4), tmp_path)


def test_looking_changes_nothing(tmp_path):
    def question(look):
        formula = Formula(4, plane=True)
        look(formula)
        formula.require(hull=3)
        look(formula)
        return formula

    def look(formula):
        assert next(formula.arrangements(seed=5)) and formula.solve() and formula.clauses and digest(formula, tmp_path)

    assert question(bool).solve(checkpoint=tmp_path / "saved", jobs=1)
    assert question(look).solve(checkpoint=tmp_path / "saved", jobs=1)
    assert digest(question(look), tmp_path) == digest(question(bool), tmp_path)


def test_a_listing_follows_what_is_added_and_taken_back():
    formula = Formula(3, plane=True)
    every, found = set(formula.arrangements()), [next(listing := formula.arrangements())]
    formula.clauses.append([formula.separable([1], [2, 3])])
    found += islice(listing, 20)
    formula.require(hull=3)
    found += islice(listing, 5)
    assert all(one.separable([1], [2, 3]) for one in found[1:]) and all(one.hull == 3 for one in found[21:])
    formula.clauses.remove([formula.separable([1], [2, 3])])
    found += listing
    assert len(found) == len(set(found)) and {one for one in every if one.hull == 3} <= set(found)


@pytest.mark.parametrize("twin", [copy.copy, copy.deepcopy, lambda formula: pickle.loads(pickle.dumps(formula))])
def test_a_copy_has_the_demands_and_goes_its_own_way(twin):
    formula = Formula(4, plane=True)
    formula.require(digons=0, hull="3..", given="C04(1,2,3)", avoid="C15")
    models, literal = set(formula.arrangements()), formula.on_hull(4, formula.names)
    other = twin(formula)
    assert set(other.arrangements()) == models
    other.add_clause(literal)
    other.add_clause(~literal)
    assert not other.solve() and set(formula.arrangements()) == models != set()


def test_the_names_and_the_ties_cannot_be_changed():
    for name in ("names", "non_simple"):
        with pytest.raises(AttributeError):
            setattr(Formula(3), name, True)
