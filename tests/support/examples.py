"""Arrangements to try things on."""

import random
from dataclasses import replace
from functools import cache

from hypothesis import settings
from hypothesis import strategies as st

from chiro import Arrangement, arrangements, data, dual, mutations
from chiro.model.family import Family
from chiro.model.notation import parse_cycles
from chiro.model.triple_types import references
from chiro.mutation.pumping import grown
from support.paths import CASES

PAIR = "1: +2 +2 -2 -2; 2: +1 +1 -1 -1"

FAMILY_KEYWORDS = [
    {"order": 3, "non_simple": True},
    {"order": 3, "non_simple": True, "mobius": True},
    {"order": 3, "acyclic": True},
    {"order": 2, "acyclic": True},
    {"order": 2, "non_simple": True, "pseudolines": 1, "acyclic": True},
    {"order": 1, "non_simple": True, "pseudolines": 3},
    {"order": 2, "marked": True, "mobius": True},
    {"order": 1, "marked": True, "pseudolines": 2, "non_simple": True},
    {"order": 0, "pseudolines": 4, "non_simple": True, "mobius": True},
]
MOBIUS = "1: +2 +2 -2 -2 *; 2: +1 +1 -1 -1"

C07 = "1: +2 +2 +3 -2 +3 -2 -3 -3; 2: +1 +1 -3 -1 -3 -1 +3 +3; 3: +1 +2 +1 +2 -1 -1 -2 -2"

EVERY_KIND = [
    Family(4),
    Family(4, non_simple=True),
    Family(3, non_simple=True, marked=True),
    Family(3, non_simple=True, mobius=True),
    Family(3, acyclic=True, marked=True),
    Family(2, non_simple=True, pseudolines=3),
    Family(1, non_simple=True, acyclic=True, pseudolines=3),
    Family(0, non_simple=True, pseudolines=6),
    Family(0, mobius=True, pseudolines=5),
]

quick = settings(derandomize=True, deadline=None, max_examples=40, database=None)

TRIPLES = [Arrangement.trusted(cycles) for cycles in references().values()]
SMALLEST = ["empty", "empty >", "1:", "7: pseudoline", "1: *; m:", "1: +2 -2; 2: +1 -1"]


ONE = Arrangement.parse("C15(1,2,3)")


@cache
def database(order):
    """The shipped simple classes of order 3 or 4."""
    lines = data.lines({3: "order-3.txt", 4: "order-4.txt.gz"}[order])
    return [Arrangement.trusted(parse_cycles([(1, line.split("#")[0])])) for line in lines]


def shuffled(arrangement, seed):
    """The arrangement with its names permuted and some curves reversed."""
    chance = random.Random(seed)
    names = arrangement.names[: arrangement.order]
    reverse = [] if arrangement.directed else [name for name in names if chance.random() < 0.5]
    return arrangement.relabel(dict(zip(names, chance.sample(names, len(names)), strict=True)), reverse)


def wandered(family, seed=0, steps=60):
    """A member of the family, some random mutations away from the one that pumping builds."""
    chance, found = random.Random(seed), grown(family)
    for _ in range(steps):
        moving = chance.choice(found.names[: found.order])
        found = chance.choice([*mutations(found, non_simple=family.non_simple, moving=moving)] or [found])
    return found


def case(name):
    """The records of a file of hard cases, as lines."""
    return [line for line in (CASES / f"{name}.txt").read_text().splitlines() if not line.startswith("#")]


def discs(count, seed=0):
    """The arrangement of some random discs."""
    chance = random.Random(seed)
    cells = chance.sample([(x, y) for x in range(12) for y in range(12)], count)
    rows = ([1000 * k + chance.randrange(300) for k in cell] + [chance.randrange(50, 340)] for cell in cells)
    return dual([{"disc": row} for row in rows])


@st.composite
def any_arrangement(draw):
    order = draw(st.integers(0, 4))
    affine = draw(st.sampled_from(["", "", "mobius", "acyclic"]))
    family = Family(
        order,
        non_simple=draw(st.booleans()),
        mobius=affine == "mobius",
        acyclic=affine == "acyclic",
        marked=bool(order) and draw(st.integers(0, 3)) == 0,
        pseudolines=draw(st.integers(max(0, 2 - order), 5 - order)),
    )
    return wandered(family, draw(st.integers(0, 99)), steps=25)


@cache
def simple_examples(order):
    if order <= 4:
        some = database(order)[:: 1 if order == 3 else 60]
    elif order == 5:
        some = list(arrangements(5, sample=12, seed=1))
    else:
        some = [discs(order, seed) for seed in range(3)]
    some = [*some, wandered(Family(order), steps=0), wandered(Family(order), steps=20)]
    chance = random.Random(order)
    renamed = (one.relabel(dict(zip(one.names, chance.sample(range(1, 10), order), strict=True))) for one in some)
    return [shuffled(one, seed) for seed, one in enumerate([*some, *renamed])]


def counterclockwise(one):
    return replace(one.relabel(reverse=[one.names[curve] for curve in one.infinity]), infinity=None, directed=False)
