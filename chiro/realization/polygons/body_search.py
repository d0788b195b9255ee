"""From an arrangement to bodies: solve its conditions numerically, round, and verify by the exact dual."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count
from random import Random

from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import cross, dot
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
from chiro.realization.numerical.conditions import Conditions
from chiro.realization.numerical.problems import Problem, is_of_points
from chiro.realization.polygons.rounding import on_grid, rounded_bodies, through
from chiro.realization.polygons.shrinking import Knot, disjoint_ones, knots, opened, shrunk
from chiro.realization.polygons.tidying import tidied
from chiro.runtime.errors import Deadline

MOST_VECTORS = 800
"""The search solves dense linear systems in three times as many unknowns. Order 20 has 760 vertices."""

_STEPS = 100
"""Steps in the first round of attempts. Round k gets k times as many."""


def is_within_reach(cycles: SideCycles) -> bool:
    return is_of_points(cycles) or Conditions.of(cycles).vectors <= MOST_VECTORS


def search_bodies(
    arrangement: Arrangement, seed: int, deadline: Deadline, known: Bodies | None = None
) -> Iterator[Bodies | None]:
    """Yields `None` whenever the caller may stop it, and bodies once it has some. `known` ones are only tidied."""
    if known:
        yield _finished(known, arrangement, deadline)
    if not arrangement.order:
        yield _with_infinity(Bodies((), ()), arrangement)
    chance = Random(seed)
    all_knots = list(knots(arrangement)) if arrangement.simple and not arrangement.pseudolines else []
    for rounds in count(1):
        for some in (disjoint_ones(all_knots), []) if all_knots else ([],):
            rough = yield from rough_bodies(arrangement, some, chance.getrandbits(31), rounds * _STEPS, deadline)
            yield rough and _finished(rough, arrangement, deadline)
        chance.shuffle(all_knots)


def rough_bodies(
    cycles: SideCycles, some: list[Knot], seed: int, steps: int, deadline: Deadline
) -> Generator[None, None, Bodies | None]:
    """One attempt, with some knots shrunk."""
    problem = Problem(shrunk(cycles, some) if some else cycles)
    vectors, is_solved = yield from problem.attempt(seed, steps)
    if not is_solved:
        return None
    if problem.conditions is None:
        rays = [on_grid(point, 2**50) for point in vectors.tolist()]
        holds = all(dot(cross(rays[a], rays[b]), rays[c]) > 0 for a, b, c in problem.system.triples.tolist())
        return Bodies(cycles.names, tuple(through([ray]) for ray in rays)) if holds else None
    found = rounded_bodies(problem.conditions, vectors.tolist())
    return opened(found, cycles, some, deadline) if found and some else found


def _finished(rough: Bodies, arrangement: Arrangement, deadline: Deadline) -> Bodies | None:
    bodies = tidied(rough, arrangement, deadline)
    found = bodies and _with_infinity(bodies, arrangement)
    if found and dual_arrangement(found) != arrangement:
        raise AssertionError(f"{found} meet the conditions of {arrangement}, yet have another dual")
    return found


def _with_infinity(bodies: Bodies, arrangement: Arrangement) -> Bodies:
    if arrangement.infinity is None:
        return bodies
    return replace(bodies, infinity=">" if arrangement.directed else "*")
