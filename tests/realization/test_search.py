"""The search for bodies."""

import random
from dataclasses import replace

import pytest
import threadpoolctl
from support import PAIR, case, database, shuffled
from support.realizations import TYPES

from chiro import Arrangement, InputError, dual, realizability, realize
from chiro.geometry.bodies import Polygon, side_of_infinity
from chiro.model.faces import outer_faces
from chiro.realization import search


def realized(arrangement):
    """The bodies, once their text has given the arrangement back."""
    bodies = realize(arrangement, time_limit=60)
    assert dual(str(bodies)) == arrangement
    assert all(map(side_of_infinity, bodies)) != arrangement.full
    if arrangement.acyclic and not arrangement.infinity:
        corners = (body.corners if isinstance(body, Polygon) else [body.coordinates] for body in bodies)
        assert {len(corner) for some in corners for corner in some} <= {2}
    return bodies


def test_all_classes_of_order_3_under_any_names():
    assert len(TYPES) == 46
    for seed, arrangement in enumerate(TYPES):
        realized(shuffled(arrangement.relabel({1: 0, 2: 17}), seed))


@pytest.mark.parametrize("size", [8, pytest.param(25, marks=pytest.mark.slow)])
def test_a_sample_of_order_4(size):
    for seed, arrangement in enumerate(random.Random(0).sample(database(4), size)):
        realized(shuffled(arrangement, seed))


@pytest.mark.parametrize("step", [4, pytest.param(1, marks=pytest.mark.slow)])
def test_every_face_at_infinity_of_order_3(step):
    for arrangement in TYPES[:13:step]:
        for face in outer_faces(arrangement):
            realized(replace(arrangement, infinity=face))
            acyclic = arrangement.relabel(reverse=[arrangement.names[curve] for curve in face])
            realized(acyclic)
            realized(replace(acyclic, infinity=frozenset(), directed=True))


@pytest.mark.parametrize(
    "text",
    [
        "empty",
        "empty >",
        "5:",
        "5: *",
        "5: pseudoline",
        "1: +2 -2; 2: +1 -1",
        "1: +2 -2; 2: +1 +1 -1 -1",
        "1: +2 +2 -2 -2; 2: +1 +1 -1 -1",
        "++0+",
    ],
)
def test_the_smallest(text):
    realized(Arrangement.parse(text))


def test_points_among_bodies_with_ties():
    realized(dual("0 0\n3 3\n1 1\n2 2"))
    for seed in range(15):
        chance = random.Random(seed)
        places = chance.sample([(3 * x, 3 * y) for x in range(3) for y in range(3)], 5)
        bodies = [{"disc": [x, y, 1]} if chance.random() < 0.4 else {"point": [x, y + 1]} for x, y in places]
        realized(shuffled(dual(bodies), seed))


def test_the_seed_decides():
    arrangement = database(4)[1000]
    assert realize(arrangement, seed=1) == realize(arrangement, seed=1) != realize(arrangement, seed=2)


def test_what_cannot_be_searched():
    with pytest.raises(InputError, match="marked"):
        realize("1: +2 +2 -2 -2; 2: +1 +m +1 -1 -m -1; m: +2 +2 -2 -2")
    assert realize(dual([{"disc": [9 * k, k**3, 1]} for k in range(25)]), time_limit=None) is None


@pytest.mark.slow
def test_the_hard_cases():
    answers = [realizability(text, time_limit=120).realizable for text in case("hard-to-realize")]
    assert answers == [True] * 5 + [False] + [True] * 2


def test_realize_uses_one_thread_of_blas_and_gives_the_others_back(monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in search._libraries().info()}

    seen = []
    monkeypatch.setattr(search, "_first", lambda *_: seen.append(threads()))
    with threadpoolctl.threadpool_limits(2):
        before = threads()
        realize(PAIR)
        assert seen == [{1}] and threads() == before
