"""`Formula.clauses` reads as a list, and what is done to it counts or is refused."""

import copy
import json
import pickle
import random

import pytest
from pysat.card import CardEnc
from pysat.formula import CNF

from chiro import Formula, InputError, TripleMap

LOPSIDED = "C15(-2,-1,3) C15(-2,-1,4) C32(4,3,-1) C22(4,2,3)"


def add_in_place(formula, clause):
    formula.clauses += [clause]


@pytest.mark.parametrize("early", [False, True])
@pytest.mark.parametrize(
    "add",
    [
        lambda f, c: f.clauses.append(c),
        lambda f, c: f.clauses.extend([c]),
        lambda f, c: f.clauses.insert(0, c),
        add_in_place,
    ],
)
def test_what_is_added_is_the_users_own_clause(add, early, tmp_path, caplog):
    formula = Formula(4)
    if early:
        formula.break_symmetry()
    for term in LOPSIDED.split():
        add(formula, [formula.has_type(term)])
    formula.break_symmetry()
    assert [one.chirotope() for one in formula.arrangements()] == [TripleMap.parse(LOPSIDED)]
    formula.write_dimacs(tmp_path / "f.cnf")
    assert "left unbroken" in caplog.text and "The user has added" in (tmp_path / "f.cnf").read_text()
    assert CNF(str(tmp_path / "f.cnf")).clauses == formula.clauses


def test_a_list_that_is_held_follows_the_formula():
    formula = Formula(3)
    held = formula.clauses
    formula.add_clause(formula.has_transversal([1, 2, 3]))
    assert held == formula._builder.clauses


def test_only_the_users_own_clause_can_be_taken_back():
    formula = Formula(3)
    formula.break_symmetry()
    literal, before = formula.has_type("C64(1,2,3)"), list(formula.clauses)
    formula.clauses.extend([[literal], [~literal]])
    assert not formula.solve() and formula.clauses.pop() == [-literal] and formula.solve()
    del formula.clauses[-1:]
    changes = [
        *(lambda c: c.pop(), lambda c: c.clear(), lambda c: c.remove(c[0]), lambda c: c.sort(), random.shuffle),
        *(lambda c: c[0].append(0), lambda c: c[-1].clear(), lambda c: setattr(formula, "clauses", [])),
    ]
    for change in changes:
        with pytest.raises(InputError, match="work on a copy"):
            change(formula.clauses)
    assert formula.clauses == before


def test_a_copy_is_a_plain_list():
    formula = Formula(2)
    for twin in (copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c)), lambda c: json.loads(json.dumps(c))):
        (plain := twin(formula.clauses))[0].append(0)
        assert type(plain) is list and plain != formula.clauses == Formula(2).clauses
    assert CNF(from_clauses=formula.clauses).clauses == formula.clauses


def test_clauses_may_bring_variables_of_their_own():
    formula = Formula(3, plane=True)
    hulls = [formula.on_hull(body, formula.names) for body in formula.names]
    found = CardEnc.atmost(hulls, 1, top_id=(last := CNF(from_clauses=formula.clauses).nv))
    formula.clauses.extend(found.clauses)
    assert formula.new_variable() > found.nv > last and not formula.solve()
    with pytest.raises(InputError, match="no literal"):
        formula.clauses.append([10**9])
