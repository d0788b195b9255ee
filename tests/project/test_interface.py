"""The public functions take what a mathematician's Python has at hand."""

import numpy as np
import pytest
from support import CASES, PAIR
from support import chiro as run
from support.examples import ONE

import chiro
from chiro import Arrangement, Bodies

ROWS = [(0, 0, 1), (4, 0, 1.5), (9, 1, 1)]


@pytest.mark.parametrize("given", [str(ONE), "C15(1,2,3)", ONE.chirotope()])
def test_an_arrangement_may_be_its_text_or_its_triple_map(given):
    assert list(chiro.mutations(given)) == list(chiro.mutations(ONE))
    assert chiro.count_extensions(given) == chiro.count_extensions(ONE)
    assert next(chiro.extensions(given)) == next(chiro.extensions(ONE))
    assert chiro.linearize(given).arrangement() == chiro.check(given).arrangement == ONE
    assert next(chiro.generate(3, given=given)) == ONE
    assert next(chiro.generate(3, contain=given)).canonical() == ONE.canonical()


def test_so_too_for_realize_draw_and_graphs():
    assert chiro.dual(chiro.realize(ONE.chirotope())) == ONE
    assert len(chiro.draw([str(ONE), ONE.chirotope(), "0 0 1", ROWS]).axes) == 4
    assert len(chiro.extension_graph("1: +2 +2 -2 -2; 2: +1 +1 -1 -1")) == 23


def test_bodies_in_every_form(tmp_path):
    np.savetxt(path := tmp_path / "discs.txt", ROWS)
    expected = chiro.dual([{"disc": row} for row in ROWS])
    for given in (ROWS, np.array(ROWS), iter(ROWS), path, str(path), path.read_text(), Bodies.parse(path.read_text())):
        assert chiro.dual(given) == expected
    assert "*" in str(chiro.dual(ROWS, mobius=True)) and ">" in str(chiro.dual(ROWS, acyclic=True))
    assert chiro.dual(np.array([[0, 0], [1, 0], [0, 1]])) == Arrangement.parse("+")
    family = Bodies.parse("0 0 1\n4 1/3")
    assert eval(repr(family)) == family and family._repr_svg_().count("<svg") == 1


def test_a_crosscheck_is_true_if_the_engines_agree():
    assert chiro.crosscheck(3, jobs=1) and not chiro.crosscheck(3, without=["triple"], jobs=1)


def test_a_triple_is_in_a_map_in_any_order():
    assert (3, 1, 2) in ONE.chirotope() and (1, 2, 4) not in ONE.chirotope()


@pytest.mark.parametrize(
    ("habit", "note"),
    [
        (lambda row: chiro.count(3, transversals=True), "exactly 1"),
        (lambda row: row.has_transversal(1, 2), "True or False is expected"),
        (lambda row: row.has_transversal([1], [2, 3]), "True or False is expected"),
        (lambda row: row.has_transversal({3, 1, 2}, ordered=True), "a set has no order"),
    ],
)
def test_an_argument_that_may_be_meant_otherwise_gets_a_note(habit, note, caplog):
    habit(chiro.dual(ROWS, plane=True))
    assert note in caplog.text


def test_a_function_gives_what_its_command_prints():
    def printed(command):
        return run(*command.split(), "--json").records()

    assert printed("classify 3 --shard 1/2") == [
        {key: getattr(chiro.classify(3, shard=(1, 2)), key) for key in printed("classify 3 --shard 1/2")[0]}
    ]
    assert printed("estimate 4 --sample 5")[0]["chirotopes"] == chiro.estimate(4, sample=5).chirotopes
    assert [row["agrees"] for row in printed("table --max-seconds 0")] == [one.agrees for one in chiro.table(0)]
    assert list(chiro.decode(CASES / "others" / "two.cnf", CASES / "others" / "model-before-status.txt")) == [
        Arrangement.parse(PAIR)
    ]


def test_a_solver_that_gave_up_is_no_empty_list(saved):
    assert not chiro.decode(CASES / "others" / "two.cnf", [saved("s UNSATISFIABLE")])
    with pytest.raises(chiro.TimeLimit):
        chiro.decode(CASES / "others" / "two.cnf", saved("s UNKNOWN"))
