"""The searches for a certificate: on one point in each body, on all tangents, and on small subarrangements.

Each gives `None` at a pause, and a certificate if it finds one. Whatever contains a refuted arrangement is refuted by
the same certificate. Where a double pseudoline has a tie, the signs of its tangents are not known, so the searches turn
to the simple arrangements that come from growing the bodies.
"""

from collections.abc import Generator, Iterator, Sequence
from itertools import combinations, count, permutations
from math import factorial
from random import Random

import numpy as np

from chiro.model.certificate import Certificate, Tangent
from chiro.model.cycles import SideCycles, curve_of, has_minus, is_tie
from chiro.realization.checker import given_signs, part_of
from chiro.realization.numerical.problems import Problem
from chiro.realization.refuting.final_polynomial import final_polynomial
from chiro.realization.refuting.signs import MOST_VECTORS, Signs

Search = Iterator[Certificate | None]

_LEAST_ORDER = 5
"""All arrangements of four double pseudolines are realizable, and so are their thin versions."""

_STEPS = 150


def searches(cycles: SideCycles, seed: int) -> list[Search]:
    if cycles.order < _LEAST_ORDER:
        return []
    on_tangents = [_on_all, _on_parts] if len(cycles.pseudolines) < cycles.order else []
    return [search(cycles, Random(seed)) for search in (_on_points, *on_tangents)]


def _on_points(cycles: SideCycles, chance: Random) -> Search:
    for effort in range(1, 6):
        some = tuple(sorted(chance.sample(cycles.names, min(cycles.order, MOST_VECTORS))))
        yield (yield from refute(cycles, some, False, None, effort))


def _on_all(cycles: SideCycles, chance: Random) -> Search:
    for effort in range(1, 6):
        for names, grown in _ways_to_grow(cycles, cycles.names, chance, 120):
            yield (yield from _if_it_resists(cycles, names, grown, chance, effort))


def _on_parts(cycles: SideCycles, chance: Random) -> Search:
    """The proper subarrangements with a double pseudoline, the smallest first, while all their tangents can be used."""
    lines = {cycles.names[curve] for curve in cycles.pseudolines}
    for size in range(_LEAST_ORDER, min(cycles.order, 12 if lines else 7)):
        for some in combinations(cycles.names, size):
            widths = [1 if name in lines else 2 for name in some]
            if 2 in widths and sum(one * other for one, other in combinations(widths, 2)) <= MOST_VECTORS:
                for names, grown in _ways_to_grow(cycles, some, chance, 120 if size == _LEAST_ORDER else 2):
                    yield (yield from _if_it_resists(cycles, names, grown, chance, 1))
            yield None


def _ways_to_grow(
    cycles: SideCycles, names: tuple[int, ...], chance: Random, most: int
) -> Iterator[tuple[tuple[int, ...], bool]]:
    """Orders of the names that give different arrangements, and whether to grow at all."""
    part = part_of(cycles, names, False)
    if not any(is_tie(vertex) for i in part.curves if i not in part.pseudolines for vertex in part.cycles[i]):
        yield names, False
        return
    at_random = (tuple(chance.sample(names, len(names))) for _ in range(most))
    seen = set()
    for order in permutations(names) if factorial(len(names)) <= most else at_random:
        grown = part_of(cycles, order, True).renamed(tuple(2 * names.index(name) for name in order))
        if grown not in seen:
            seen.add(grown)
            yield order, True


def _if_it_resists(
    cycles: SideCycles, names: tuple[int, ...], grown: bool, chance: Random, effort: int
) -> Generator[None, None, Certificate | None]:
    """Seeks a certificate only if a quick search for bodies fails. That shows which tangents are hardest to place."""
    part = part_of(cycles, names, grown)
    if len(tangents := all_tangents(part)) > 5 * MOST_VECTORS:
        return None
    problem = Problem(part)
    vectors, is_solved = yield from problem.attempt(chance.getrandbits(31), effort * _STEPS)
    if is_solved:
        return None
    if len(tangents) > MOST_VECTORS and problem.conditions:
        triples, rings = problem.system.triples, problem.conditions.tangents
        strain = 1 / np.maximum(np.linalg.det(vectors[triples]), 0.1)
        loads = np.bincount(triples.ravel(), strain.repeat(3), len(vectors))
        tangents.sort(key=lambda tangent: -loads[rings[tangent[0]][part.places[tangent[0]][tangent[1]]].vector])
    return (yield from refute(cycles, names, grown, sorted(tangents[:MOST_VECTORS]), effort))


def all_tangents(part: SideCycles) -> list[Tangent]:
    """Each vertex once, on its least curve. The second lap of a pseudoline repeats the first."""
    return [
        (curve, vertex[0])
        for curve, cycle in enumerate(part.cycles)
        for vertex in cycle
        if curve_of(vertex[0]) > curve and not (curve in part.pseudolines and has_minus(vertex[0]))
    ]


def refute(
    cycles: SideCycles, names: tuple[int, ...], grown: bool, tangents: Sequence[Tangent] | None, effort: int
) -> Generator[None, None, Certificate | None]:
    """A certificate on some of these tangents, or on the points of these curves."""
    size = len(names if tangents is None else tangents)
    signs = Signs(size, given_signs(part_of(cycles, names, grown), tangents))
    yield
    if signs.is_contradictory:
        *earlier, last = signs.steps
        return trimmed(names, grown, tangents, [*signs.steps_for([last], len(earlier)), last], [])
    if (inequalities := (yield from final_polynomial(signs, list(range(size)), effort))) is None:
        return None
    return trimmed(names, grown, tangents, signs.steps_for(row[1:] for row in inequalities), inequalities)


def trimmed(
    names: tuple[int, ...],
    grown: bool,
    tangents: Sequence[Tangent] | None,
    steps: list[list[int]],
    inequalities: list[list[int]],
) -> Certificate:
    """The certificate without the vectors that it does not use."""
    used = sorted({vector for row in steps + inequalities for vector in row[-5:]})
    renumbered = dict(zip(used, count()))

    def rows(some: list[list[int]]) -> tuple[tuple[int, ...], ...]:
        return tuple((*row[:-5], *(renumbered[vector] for vector in row[-5:])) for row in some)

    if tangents is None:
        return Certificate(tuple(names[k] for k in used), False, None, rows(steps), rows(inequalities))
    return Certificate(names, grown, tuple(tangents[k] for k in used), rows(steps), rows(inequalities))
