"""The strain against its definition."""

import random
from itertools import combinations, permutations
from math import hypot, inf, tau

import numpy as np
import pytest
from support.shapes import random_family

from chiro.realization.placing.cost import Aim, state_at
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.needs import Draft

SOFTNESS = 0.1


def price(margin):
    return 2 / (margin + hypot(margin, SOFTNESS))


def margin(angles, three):
    """By how much one of the crossings must move to pass another, with a minus if they are out of order."""
    x, y, z = (angles[crossing] for crossing in three)
    pairs = (two for two in permutations(three, 2) if two[0] // 4 != two[1] // 4)
    arcs = ((angles[q] - angles[p]) % tau for p, q in pairs if not is_between(angles, p, q, *{*three} - {p, q}))
    return min(arcs) * (1 if (y - x) % tau < (z - x) % tau else -1)


def is_between(angles, start, end, other):
    return (angles[other] - angles[start]) % tau < (angles[end] - angles[start]) % tau


@pytest.mark.parametrize("seed", range(20))
def test_a_random_circuit(seed):
    chance, draft, gates = random.Random(seed), Draft(), {}
    triples = [three for three in permutations(range(4, 16), 3) if len({x // 4 for x in three}) > 1]
    orders = {draft.order(0, *three): three for three in chance.sample(triples, 12)}
    for _ in range(8):
        parts = chance.sample([*orders, *gates], chance.randrange(1, 6))
        bound = chance.randint(0, len(parts) + (chance.random() < 0.1))
        gates[draft.at_least(2 * bound - chance.randrange(2), [(part, 2) for part in parts])] = bound, parts
    descent = Descent.free(draft.finished(), Figure.of_bodies(random_family(4, seed, ("polygon",))))
    found = state_at(descent.task, Aim(SOFTNESS, 0.0), descent.unknowns, np.empty(len(descent.unknowns)))
    angles = descent.task.angles

    def strain(node):
        if node in orders:
            return price(margin(angles[0], orders[node]))
        return min((sum(map(strain, some)) for some in combinations(gates[node][1], gates[node][0])), default=inf)

    apart = sum(price((angles[i, 4 * j + 2] - angles[i, 4 * j + 1]) % tau) for i, j in combinations(range(4), 2))
    assert found.strain == pytest.approx(1 + apart + strain(min(gates)))
