"""Extremal questions: what is proved, and what is only found."""

import pytest
from support import chiro as run
from support import database

import chiro
from chiro import Arrangement
from chiro.model.family import Family
from chiro.queries.search import _Challenger, _Question
from chiro.runtime.errors import Deadline
from chiro.statements.filters import Filters


@pytest.mark.slow
@pytest.mark.parametrize("statistic", ["digons", "triangles", "transversals"])
def test_small_orders_are_settled_by_a_pass(statistic):
    values = [getattr(a, statistic) for a in database(4)]
    for goal, best in (("maximize", max(values)), ("minimize", min(values))):
        found = chiro.search(4, **{goal: statistic})
        assert (found.value, found.optimal, found.classes) == (best, True, values.count(best))
        assert getattr(found.arrangement, statistic) == best


def test_mobius_arrangements_have_fewer_transversals_at_order_three():
    assert [chiro.search(3, maximize="transversals", mobius=flag).value for flag in (False, True)] == [4, 3]


@pytest.mark.parametrize("mobius", [False, True])
@pytest.mark.parametrize("order", [5, 6, 7, 12, 25])
def test_the_most_transversals_are_constructed_and_proved(order, mobius):
    found = chiro.search(order, maximize="transversals", mobius=mobius, time_limit=0)
    assert found.value == Arrangement.parse(str(found.arrangement)).transversals == 2 * order - 2
    assert found.optimal and "2n - 2" in found.proof and (found.arrangement.infinity is not None) == mobius
    assert found.classes == (None if order > 5 else 31 if mobius else 82)
    assert chiro.search(order, minimize="transversals", mobius=mobius).value == 0


@pytest.mark.parametrize(("order", "least"), [(9, 60), (13, 150), (15, 180)])
def test_even_with_no_time_the_answer_is_annealed(order, least):
    found = chiro.search(order, maximize="triangles", time_limit=0)
    assert found.value == Arrangement.parse(str(found.arrangement)).triangles >= least and not found.optimal


@pytest.mark.bounds
@pytest.mark.parametrize("mobius", [False, True])
def test_annealing_reaches_the_recorded_extremes_whatever_the_jobs(mobius):
    for goal, value in (({"maximize": "triangles"}, 26), ({"maximize": "digons"}, 10 if mobius else 12)):
        found = chiro.search(5, **goal, mobius=mobius, time_limit=None)
        assert (found.value, found.optimal) == (value, True)
        assert found == chiro.search(5, **goal, mobius=mobius, time_limit=None, jobs=1)


def test_the_solver_proves_a_bound_or_beats_it():
    challenger = _Challenger(_Question(Family(3), "transversals", 1, None, Filters()), Deadline())
    assert challenger.beat(3).transversals == 4
    assert challenger.beat(4) is False


@pytest.mark.parametrize(
    ("order", "goal", "value"),
    [
        (3, {"minimize": "free-bitangents"}, 8),
        (4, {"minimize": "free_bitangents"}, 12),
        (5, {"minimize": "hull"}, 2),
        (6, {"maximize": "hull"}, 6),
        (5, {"maximize": "transversals"}, 8),
        (6, {"minimize": "digons"}, 0),
    ],
)
def test_in_the_plane(order, goal, value):
    best = chiro.search(order, plane=True, **goal)
    assert (best.value, best.optimal, best.arrangement.directed) == (value, True, True)
    assert getattr(best.arrangement, next(iter(goal.values())).replace("-", "_")) == value


SIGHT = {"sight": "sum(sees(a, b) for a, b in combinations(bodies, 2))", "gap": "digons - triangles"}


@pytest.mark.parametrize(
    ("how", "value", "classes"),
    [
        ({"order": 4, "plane": True, "minimize": "sight"}, 3, True),
        ({"order": 3, "minimize": "gap"}, -7, True),
        ({"order": 3, "maximize": "digons", "where": "transversals == 1"}, 3, True),
        ({"order": 3, "mobius": True, "maximize": "gap", "where": "has_type('C22(2,1,3)')"}, 0, False),
        (
            {"order": 4, "plane": True, "minimize": "sight", "where": "sees(1, 2) and sees(2, 3) and sees(1, 3)"},
            4,
            False,
        ),
        ({"order": 5, "plane": True, "maximize": "hull", "where": "not in_convex_position(bodies)"}, 4, False),
    ],
    ids=str,
)
def test_with_statements(how, value, classes):
    best, name = chiro.search(**how, let=SIGHT), how.get("maximize") or how["minimize"]
    assert (best.value, best.optimal, bool(best.classes)) == (value, True, classes)
    assert best.arrangement.evaluate(name, SIGHT) == value and best.arrangement.evaluate(how.get("where", "True"))


@pytest.mark.parametrize("order", [3, 5])
def test_statements_that_nothing_meets(order):
    done = run("search", order, "--plane", "--maximize", "hull", "--where", "hull < 2")
    assert (done.returncode, done.stdout) == (1, "") and "no such arrangement" in done.stderr
