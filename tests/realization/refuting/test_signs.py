"""Forced signs and inequalities, against the definitions and real discs."""

import random
from itertools import combinations, permutations

import numpy as np

from chiro import dual
from chiro.formats.inputs import as_bodies
from chiro.geometry.bitangents import bitangents
from chiro.model.cycles import curve_of, phase_of
from chiro.realization.checker import given_signs, part_of
from chiro.realization.refuting.final_polynomial import Program, as_word, vertex_of
from chiro.realization.refuting.refutation import all_tangents
from chiro.realization.refuting.signs import Signs


def test_forced_signs_and_inequalities_hold_for_real_discs():
    for seed in range(3):
        chance = random.Random(seed)
        rows = [[30 * x + chance.randrange(9), 30 * y + chance.randrange(9), chance.randint(2, 10)] for x, y in
                chance.sample([(x, y) for x in range(3) for y in range(3)], 5)]  # fmt: skip
        bodies = as_bodies([{"disc": row} for row in rows])
        part = part_of(dual(bodies), bodies.names, False)
        tangents = all_tangents(part)
        exact = (bitangents(bodies.bodies[i], bodies.bodies[curve_of(c)])[phase_of(c)] for i, c in tangents)
        lines = np.array([line.approximation(64) for line in exact], float)
        values = np.einsum("abx,cx->abc", np.cross(lines[:, None], lines), lines)
        signs = Signs(40, given_signs(part, tangents))
        assert not signs.is_contradictory and len(signs.steps) > 3000
        for a, b, c in combinations(range(40), 3):
            assert not (signs.sets[a, b, -int(np.sign(values[a, b, c]))] >> c & 1)
        a, b, c, d, e, _ = signs.inequalities(2**40 - 1).T
        assert len(a) > 20_000
        assert np.all(abs(values[a, b, d] * values[a, c, e]) > abs(values[a, b, e] * values[a, c, d]))


def plain_closure(count, given):
    known = {}

    def learn(triple, value):
        for order in permutations(range(3)):
            known[tuple(triple[k] for k in order)] = value * round(np.linalg.det(np.eye(3)[list(order)]))

    for *triple, value in given:
        learn(triple, value)
    while True:
        size = len(known)
        for a, b, c, d, e in permutations(range(count), 5):
            if (a, b, c) not in known and all(
                t in known for t in ((a, b, d), (a, c, e), (a, b, e), (a, c, d), (a, d, e))
            ):
                one, other = known[a, b, d] * known[a, c, e], known[a, b, e] * known[a, c, d]
                if one != other:
                    learn((a, b, c), one * known[a, d, e])
        if len(known) == size:
            return known


def test_the_kernels_of_signs_against_the_definitions():
    chance = np.random.default_rng(1)
    vectors = chance.normal(size=(8, 3))
    given = [(*t, int(np.sign(np.linalg.det(vectors[list(t)])))) for t in combinations(range(8), 3)]
    given = [row for row in given if chance.random() < 0.6]
    signs, known = Signs(8, given), plain_closure(8, given)
    assert len(signs.steps) == len(known) // 6 - len(given) > 0
    assert all(signs.sets[a, b, value] >> c & 1 for (a, b, c), value in known.items())
    expected = {
        (a, b, c, d, e)
        for a, b, c, d, e in permutations(range(8), 5)
        if b < min(c, d, e)
        and 0 != known.get((a, b, c), 0) * known.get((a, d, e), 0)
        == known.get((a, b, d), 0) * known.get((a, c, e), 0)
        == known.get((a, b, e), 0) * known.get((a, c, d), 0)
    }  # fmt: skip
    every, few = (signs.inequalities(255, every) for every in (True, False))
    assert {tuple(row[:5]) for row in few.tolist()} < {tuple(row[:5]) for row in every.tolist()} == expected
    for row in every[::9]:  # the reverse of each contradicts the few
        assert vertex_of(Program.of(np.vstack([few, row[[0, 1, 2, 4, 3, 5]]]))) is not None
    assert vertex_of(Program.of(every)) is None and as_word([63, 0]) == 1 - 2**63


def test_signs_that_contradict_each_other_are_seen():
    given = [(*triple, -1 if triple == (0, 1, 3) else 1) for triple in combinations(range(5), 3)]
    assert Signs(5, given).is_contradictory and not Signs(5, [(*row[:3], 1) for row in given]).is_contradictory
