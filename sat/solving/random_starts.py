"""What a seed does: it picks random types for some triples, and the solver keeps as many of these as it readily can."""

import random
from fractions import Fraction
from itertools import combinations
from math import ceil, sqrt

from chiro.geometry.bodies import Bodies, Disc
from chiro.geometry.dual import dual_arrangement
from chiro.model.triple_types import all_types
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import flat
from chiro.sat.solving.sessions import Session

_CONFLICTS = 2000


def solve_at_random(builder: Builder, session: Session, chance: random.Random) -> bool:
    """Looks for a model with random types on some triples, giving up those that stand in the way.

    In a large formula each conflict takes long. So there the chosen triples share no curve, and the arrangement of
    some random discs is tried first, which costs no conflict unless the demands rule it out.
    """
    if builder.is_withholding and session.solve(_random_discs(builder, chance), conflicts=50):
        return True
    wishes: list[int] = []
    covered: set[tuple[int, ...]] = set()
    triples = list(combinations(builder.names, 3))
    for triple in chance.sample(triples, len(triples)):
        parts = set(combinations(triple, 1 if builder.is_withholding else 2))
        if covered.isdisjoint(parts) and len(wishes) < len(builder.names):
            covered |= parts
            wishes.append(builder.has_type(triple, chance.choice(all_types(builder.non_simple))))
    while wishes:
        if (answer := session.solve(wishes, conflicts=_CONFLICTS)) is None:
            del wishes[len(wishes) // 2 :]
        elif answer:
            return True
        elif core := session.core():
            wishes.remove(max(core, key=wishes.index))
        else:
            break
    return False


def _random_discs(builder: Builder, chance: random.Random) -> list[int]:
    """The literals of the dual of some discs, one in each of some cells of a grid, and perhaps reversed."""
    side, unit, discs = ceil(sqrt(len(builder.names))) + 1, 10**9, []
    for cell in chance.sample(range(side**2), len(builder.names)):
        radius = chance.randrange(1, unit // 2)
        x, y = (unit * k + chance.randrange(radius, unit - radius) for k in divmod(cell, side))
        discs.append(Disc(Fraction(x), Fraction(y), Fraction(radius)))
    reverse = [name for name in builder.names if not builder.is_acyclic and chance.random() < 0.5]
    cycles = dual_arrangement(Bodies(builder.names, tuple(discs))).relabel(reverse=reverse).cycles
    return [literal for i, cycle in enumerate(cycles) for literal in builder.encoding.fixing(i, flat(cycle))]
