"""The clauses of statements, against the engine for one arrangement."""

import copy
import pickle
import pickletools
from itertools import combinations, islice

import pytest
from pysat.solvers import Solver
from support import chiro as run
from support.statements import FOR_EACH_WORD, NO_FIVE, random_statement

import chiro
from chiro import Formula, InputError
from chiro.sat.clauses.encoding import flat

TVERBERG = "any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, k))"


@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 300), marks=pytest.mark.slow)], ids=str)
def test_random_statements_are_forced_to_their_values(seeds):
    some, formula, literals = list(chiro.arrangements(4, plane=True, sample=10)), Formula(4, plane=True), {}
    for text in map(random_statement, seeds):
        try:
            literals[text] = formula.evaluate(text)
        except InputError as error:
            assert "is a number" in str(error) or "the statement, line" in str(error) or "limit" in str(error)
    assert len(literals) > 0.6 * len(seeds)
    with Solver("minisat22", formula.clauses) as solver:
        for one in some:
            fixed = [x for i, cycle in enumerate(one.cycles) for x in formula._builder.encoding.fixing(i, flat(cycle))]
            for text, literal in literals.items():
                try:
                    value = one.evaluate(text)
                except InputError:
                    value = False
                assert [solver.solve([*fixed, x]) for x in (literal, -literal)] == [value, not value], text


@pytest.mark.parametrize(
    "text",
    [
        "triangles % 3 == 1",
        "digons - 2 * transversals >= -1",
        "triangles - digons < 3 or not transversals",
        "1000 * transversals + digons in [1001, 2003]",
        "has_type('N01(1,2,3)') or has_type('C22(2,1,-3)')",
    ],
)
@pytest.mark.parametrize("ties", [False, True])
def test_the_models_are_the_arrangements_that_pass(text, ties):
    models = list(chiro.generate(3, non_simple=ties, where=text))
    assert sorted(models) == sorted(one for one in chiro.generate(3, non_simple=ties) if one.evaluate(text)) != []


def test_each_arrangement_is_one_model_of_the_clauses():
    formula = Formula(3, plane=True)
    formula.require(where=(text := "has_transversal(bodies) and 2 * hull + digons < 9"))
    with Solver("minisat22", formula.clauses) as solver:
        assert sum(1 for _ in solver.enum_models()) == chiro.count(3, plane=True, where=text).chirotopes


@pytest.mark.parametrize("order", range(3))
def test_up_to_two_bodies(order):
    formula = Formula([4, 9][:order], plane=True)
    formula.add_clause(formula.evaluate("hull == n and has_transversal(bodies)"))
    formula.require(where="all(sees(*P) and min(P) == 4 for P in combinations(bodies, 2))")
    assert formula.solve() and not list(chiro.generate(order, where="digons == 7"))


def test_tverbergs_theorem(tmp_path):
    commands = [("generate", n, "--plane", "--where", f"not {TVERBERG}", "--let", "k=2") for n in (4, 5)]
    assert [run(*command, "--proof", tmp_path / "proof").returncode for command in commands] == [0, 1]
    assert "demand: where k = 2" in (tmp_path / "proof" / "formula.cnf").read_text()
    assert run("verify", tmp_path / "proof").returncode == 0


def test_a_statement_that_names_bodies_keeps_its_models(caplog):
    text = "not on_hull(1, bodies)"
    assert next(chiro.generate(3, plane=True, where=text, break_symmetry=True)) and "left unbroken" in caplog.text
    caplog.clear()
    classes = list(chiro.generate(3, plane=True, where=text, up_to_isomorphism=True))
    assert len(classes) == chiro.count(3, plane=True, hull=2).arrangements and not caplog.text


def test_literals_of_statements_are_compared_for_symmetry(caplog):
    for bodies, is_alike in [((1, 2, 3), True), ((1, 2), False)]:
        formula = Formula(3, plane=True)
        text = "sum(sees(a, b) for b in bodies - {a}) + on_hull(a, bodies) == 3"
        formula.add_clause([formula.evaluate(text, {"a": a}) for a in bodies])
        formula.break_symmetry()
        assert formula.solve() and ("left unbroken" not in caplog.text) == is_alike


def test_an_arrangement_on_which_python_fails_is_not_passed_over():
    with pytest.raises(InputError, match="by zero; this happens for the arrangement"):
        list(chiro.generate(3, where="6 // transversals > 6"))
    assert not list(chiro.generate(3, where="transversals and 6 // transversals > 6"))


def test_a_refused_statement_changes_nothing():
    formula = Formula(4, plane=True)
    before = list(formula.clauses)
    for call in (formula.evaluate, lambda text: formula.require(digons=1, where=text)):
        with pytest.raises(InputError, match="no clauses for automorphisms"):
            call("sees(1, 2) and automorphisms > 1")
    with pytest.raises(InputError, match="is a number, and has no literal"):
        formula.evaluate("hull")
    assert formula.clauses == before


def test_a_pickle_holds_only_data():
    formula = Formula(4, plane=True)
    formula.require(where=NO_FIVE.replace("4", "3"), digons="..9", avoid="C64", contain="C25")
    literals = [formula.evaluate(f"{text} > 1") for text in FOR_EACH_WORD.values()]
    literals += [formula.has_type("C22(1,2,3)"), formula.has_subarrangement("C04"), formula.cuts(1, (2, 0), 3)]
    literals += [formula.sees(*pair) | formula.is_free(1, (2, 1)) for pair in combinations(formula.names, 2)]
    formula.add_count(literals, "3..")
    formula.require(given=next(formula.arrangements()).restrict([1, 2, 3]))
    stored = pickle.dumps(formula, 2)
    assert {name for code, name, _ in pickletools.genops(stored) if code.name == "GLOBAL"} <= {
        "chiro.sat.formula Formula",
        "__builtin__ frozenset",
    }
    for twin in (pickle.loads(stored), copy.deepcopy(formula)):
        assert twin.evaluate(f"{FOR_EACH_WORD['sees']} > 1") in literals and twin.clauses == formula.clauses
        assert list(islice(twin.arrangements(), 2)) == list(islice(formula.arrangements(), 2)) != []
