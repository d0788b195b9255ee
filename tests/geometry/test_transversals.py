"""Geometric permutations, against lines that really cut the bodies."""

import math
import random

import pytest
from support import shuffled
from support.realizations import order_on

from chiro import Bodies, InputError, arrangements, dual, realize
from chiro.formats.inputs import as_bodies
from chiro.model.plane.transversals import least_turn
from chiro.queries.facts import dual_in_the_plane


def crowded_discs(count, chance):
    """Discs that nearly touch, so that many lines cut them all."""
    rows = []
    while len(rows) < count:
        x, y = chance.randrange(-700, 700), chance.randrange(-250, 250)
        room = min((math.dist((x, y), row[:2]) - row[2] for row in rows), default=chance.randrange(50, 300))
        if room > 20:
            rows.append([x, y, min(int(room) - 1, 600)])
    return [{"disc": row} for row in rows]


def needles(count, chance):
    """Thin triangles on a small grid, which have ties."""
    while True:
        ends = [[[chance.randrange(9), chance.randrange(9)] for _ in range(2)] for _ in range(count)]
        bodies = [{"polygon": [p, q, [q[0] + chance.choice((-1, 1)), q[1]]]} for p, q in ends]
        try:
            dual(bodies)
        except InputError:
            continue
        return bodies


@pytest.mark.parametrize(
    ("make", "trials"),
    [(crowded_discs, 12), *(pytest.param(make, 90, marks=pytest.mark.slow) for make in (crowded_discs, needles))],
)
def test_each_permutation_has_a_line_and_each_line_a_permutation(make, trials):
    chance, several, tied = random.Random(3), 0, 0
    for trial in range(trials):
        bodies = make(2 + trial % 3, chance)
        arrangement, lines = dual_in_the_plane(as_bodies(bodies))
        assert [order_on(line, bodies) for line in lines] == list(arrangement.permutations)
        assert len(lines) == arrangement.transversals
        scale = 300 if make is crowded_discs else 9
        for _ in range(300):
            a, b = chance.randint(-999, 999), chance.randint(-999, 999)
            line = a, b, -round(a * chance.uniform(0, scale) + b * chance.uniform(0, scale))
            assert order_on(line, bodies) in (None, *arrangement.permutations)
        several, tied = several + (len(lines) > 1), tied + (bool(lines) and not arrangement.simple)
        cyclic = sorted(least_turn(names, cyclic=True) for names in arrangement.permutations)
        assert cyclic == list(dual(bodies).permutations)
    assert several
    assert tied or make is crowded_discs


@pytest.mark.slow
def test_bodies_of_the_projective_plane_get_a_line_for_each_component():
    for view in ({"full": True}, {"mobius": True}):
        for seed, one in enumerate(arrangements(4, transversals="3..", sample=10, **view)):
            bodies = realize(shuffled(one, seed))
            assert isinstance(bodies, Bodies)
            arrangement, lines = dual_in_the_plane(bodies)
            assert len(set(lines)) == arrangement.transversals == one.transversals
