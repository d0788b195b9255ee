"""Double permutation sequences, against the shadows of real bodies and on whole families."""

import random
from cmath import phase, rect
from itertools import combinations, groupby, pairwise, product
from math import acos, pi

import pytest
from support import discs, shuffled, wandered

import chiro
from chiro import Arrangement
from chiro.formats.arrangements.writing import written
from chiro.model.faces import fault, outer_faces
from chiro.model.family import Family
from chiro.model.plane.double_sequences import DoubleSequence, Turn
from chiro.model.plane.sweep import double_sequence
from chiro.model.triple_types import references
from chiro.runtime.errors import InputError


def circles(body):
    """A body as the hull of some circles."""
    if "disc" in body:
        return [(complex(*body["disc"][:2]), body["disc"][2])]
    return [(complex(*corner), 0) for corner in body.get("polygon") or [body["point"]]]


def shadows(bodies, start, way=1):
    """All permutations of the ends, on a line that turns counterclockwise, or with `way=-1` clockwise."""
    angles = [0, pi]
    for one, other in combinations(bodies, 2):
        for (p, r), (q, s), sign, side in product(circles(one), circles(other), (1, -1), (1, -1)):
            angles.append(way * (phase(p - q) + side * acos((r + sign * s) / abs(p - q)) - start) % pi)

    def permutation(angle):
        ends = []
        for body in bodies:
            spots = [(p / rect(1, start + way * angle)).real + side * r for p, r in circles(body) for side in (1, -1)]
            ends += [(min(spots), f"{body['name']}"), (max(spots), f"{body['name']}'")][: 2 - ("point" in body)]
        return " ".join(end for _, end in sorted(ends))

    rows = (permutation((a + b) / 2) for a, b in pairwise(sorted(angles)) if b - a > 1e-9)
    return "wiring " + ", ".join(row for row, _ in groupby(rows))


def random_bodies(chance, scale):
    """One in each of some cells of a grid. On a small scale, there are ties and parallel bitangents."""
    count, bodies = chance.randint(2, 6), []
    for name, cell in zip(chance.sample(range(30), count), chance.sample(range(9), count), strict=True):
        x, y = (5 * scale * k + chance.randrange(scale) for k in divmod(cell, 3))
        a, b, c = (chance.randint((scale + 3) // 4, 2 * scale) for _ in range(3))
        triangle = [[x - a, y - b], [x + b, y - c], [x, y + a]]
        bodies.append({"name": name} | chance.choice([{"disc": [x, y, a]}, {"polygon": triangle}, {"point": [x, y]}]))
    return bodies


@pytest.mark.parametrize("scale", [1, 1000])
def test_the_shadows_on_a_turning_line_read_as_the_dual(scale):
    chance, mirrored, tied = random.Random(scale), 0, 0
    for _ in range(30):
        bodies, start = random_bodies(chance, scale), chance.uniform(0, 2 * pi)
        dual = chiro.dual(bodies, acyclic=True)
        assert Arrangement.parse(shadows(bodies, start)) == dual
        assert Arrangement.parse(written(dual, "wiring")) == dual
        mirrored += Arrangement.parse(shadows(bodies, start, way=-1)) != dual
        tied += not dual.simple
    assert mirrored > 15 and (tied > 2 or scale > 1)


def survives(arrangement):
    return Arrangement.parse(written(arrangement, "wiring")) == arrangement


@pytest.mark.parametrize(
    "family",
    [
        *(Family(order, acyclic=True, pseudolines=points) for order, points in product(range(3), range(2))),
        Family(5, acyclic=True),
        Family(4, acyclic=True, non_simple=True),
        Family(2, acyclic=True, non_simple=True, pseudolines=3),
    ],
    ids=str,
)
def test_members_of_a_family_survive(family):
    for seed in range(3):
        assert survives(shuffled(wandered(family, seed, steps=12 * (family.curves > 2)), seed))


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [
        pytest.param({"order": 4}, marks=pytest.mark.exhaustive),
        {"order": 4, "sample": 500},
        {"order": 3, "non_simple": True},
        {"order": 2, "non_simple": True, "pseudolines": 2},
        {"order": 0, "non_simple": True, "pseudolines": 6},
    ],
    ids=str,
)
def test_every_acyclic_class_survives(flags):
    flags = dict(flags)
    classes = list(chiro.arrangements(flags.pop("order"), acyclic=True, jobs=1, **flags))
    assert classes and all(map(survives, classes))


def test_every_type_of_three_curves_in_every_plane():
    planes = 0
    for name in references():
        arrangement = Arrangement.parse(f"{name}(1,2,3)")
        for face in outer_faces(arrangement):
            acyclic = arrangement.relabel(reverse=[curve + 1 for curve in face])
            back = Arrangement.parse(written(acyclic, "wiring"))
            assert (back.cycles, back.infinity, back.directed) == (acyclic.cycles, frozenset(), True)
            planes += 1
    assert planes > 46


@pytest.mark.slow
def test_a_hundred_bodies():
    arrangement = discs(100)
    assert len(double_sequence(arrangement.in_plane()).switches) <= 2 * 100 * 99
    assert Arrangement.parse(written(arrangement, "wiring")).cycles == arrangement.cycles


def test_a_turn_accepts_just_the_switches_of_the_one_pair():
    """Of all walks of four switches from any permutation, those pass that the faces show to be two bodies."""
    pair, passed = Arrangement.parse("1: +2 +2 -2 -2 >; 2: +1 +1 -1 -1"), 0
    starts = [(0, 1, 2, 3), (0, 2, 1, 3), (0, 2, 3, 1), (2, 0, 1, 3), (2, 0, 3, 1), (2, 3, 0, 1)]
    for start, places in product(starts, product(range(3), repeat=4)):
        order, switches = list(start), []
        for k in places:
            switches.append((order[k], order[k + 1]))
            order[k : k + 2] = order[k + 1], order[k]
        sequence = DoubleSequence((1, 2), start, tuple(switches))
        is_sound = tuple(order) == sequence.opposite(start) and sequence.side_cycles().cycles == pair.cycles
        try:
            turn = Turn((1, 2), start)
            for switch in switches:
                turn.step([switch])
            assert is_sound and not fault(turn.finished().side_cycles())
            passed += 1
        except InputError:
            assert not is_sound
    assert passed == 16


def test_it_starts_where_the_shadows_are_apart():
    row = chiro.dual([(0, 0, 10), (80, 0, 12), (40, 5, 10), (110, 10, 14), (-30, 4, 9)])
    sequence = double_sequence(row.in_plane())
    assert sequence.text(sequence.start) == "4 4' 2 2' 3 3' 1 1' 5 5'"
