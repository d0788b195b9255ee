"""From an arrangement to bodies. In the plane they are placed directly, which is quick unless they must be cramped.

Polygons have two more searches, which take turns with that. They solve for the tangents, and round these: by `closing`
loops in the plane, and by signs of determinants anywhere. All end with the exact dual.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice
from random import Random

import numpy as np

from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import cross, dot
from chiro.geometry.shapes import POLYGONS
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
from chiro.realization.closing.lines import DIGITS, tangents
from chiro.realization.closing.loops import Loops
from chiro.realization.closing.newton import Newton
from chiro.realization.numerical.conditions import Conditions
from chiro.realization.numerical.problems import Problem, is_of_points
from chiro.realization.placing.placer import Placer
from chiro.realization.placing.starts import near, places_for
from chiro.realization.polygons.rounding import on_grid, rounded_bodies, through
from chiro.realization.polygons.shrinking import Knot, disjoint_ones, knots, opened, shrunk, sparing_infinity
from chiro.realization.polygons.tidying import faces_for_infinity, seen_from, tidied, turned
from chiro.runtime.errors import Deadline

Attempt = Generator[None, None, Bodies | None]
"""It pauses now and then, and may end with bodies that are not yet fit to print."""

MOST_VECTORS = 800
"""The search solves dense linear systems in three times as many unknowns. Order 20 has 760 vertices."""

_STEPS = 200
"""Steps of a first attempt by signs. One by loops has twice as many. They grow as the square root of the attempts."""

_FIRST_STARTS, _LATER_STARTS = 12, 3
"""Of the direct search for polygons, in the first round and in each later one."""

_CLOSINGS = 3
"""Attempts to close the loops, in each round."""


def is_within_reach(cycles: SideCycles) -> bool:
    return is_of_points(cycles) or Conditions.of(cycles).vectors <= MOST_VECTORS


def search_bodies(
    arrangement: Arrangement,
    seed: int,
    deadline: Deadline,
    known: Bodies | None = None,
    shape: str = POLYGONS,
    starts: int | None = None,
) -> Iterator[Bodies | None]:
    """Yields `None` whenever the caller may stop it, and bodies once it has some. `known` polygons are only tidied.

    For another shape, the arrangement must be in the plane, and the search ends after so many `starts`.
    """
    if known:
        yield _finished(known, arrangement, deadline)
    if not arrangement.order:
        yield _with_infinity(Bodies((), ()), arrangement)
    chance, faces = Random(seed), faces_for_infinity(arrangement)
    if shape != POLYGONS:
        yield from _placed(arrangement, shape, seed, starts, deadline)
        return
    flat = seen_from(arrangement, faces[0]) if faces else None
    by_loops = _by_loops(flat, chance, deadline) if flat and flat.order > 2 and not flat.pseudolines else None
    by_signs = _by_signs(arrangement, chance, deadline)
    for rounds in count(1):
        if flat:
            some = _FIRST_STARTS if rounds == 1 else _LATER_STARTS
            for found in _placed(flat, shape, chance.getrandbits(31), some, deadline):
                yield found and _finished(turned(found, faces[0]), arrangement, deadline, 1)
        for attempt in islice(by_loops or (), _CLOSINGS):
            rough = yield from attempt
            yield rough and _finished(turned(rough, faces[0]), arrangement, deadline)
        for attempt in islice(by_signs, 1 if by_loops else 4):
            rough = yield from attempt
            yield rough and _finished(rough, arrangement, deadline)


def _placed(
    goal: Arrangement, shape: str, seed: int, starts: int | None, deadline: Deadline
) -> Iterator[Bodies | None]:
    placer, places, chance = Placer.of(goal, shape, deadline), places_for(goal), np.random.default_rng(seed)
    for _ in islice(count(), starts):
        for figure in placer.attempt(near(places, goal.pseudolines, shape, chance)):
            yield figure and placer.finished(figure)


def _by_loops(flat: SideCycles, chance: Random, deadline: Deadline) -> Iterator[Attempt]:
    """Two attempts in three have the large knots shrunk. Triangles are better left open."""
    large = sparing_infinity(flat, (knot for knot in knots(flat) if len(knot) > 3)) if flat.simple else []
    for number in count():
        shrinking = disjoint_ones(chance.sample(large, len(large))) if number % 3 < 2 else []
        search = partial(closed_bodies, chance=chance, steps=round(2 * _STEPS * (1 + number) ** 0.5))
        yield by_shrinking(search, flat, shrinking, deadline)


def closed_bodies(flat: SideCycles, chance: Random, steps: int) -> Attempt:
    conditions, loops = Conditions.of(flat), Loops.of(flat, chance.getrandbits(1))
    solution = yield from Newton(loops).attempt(steps, np.random.default_rng(chance.getrandbits(31)))
    vectors = solution and tangents(conditions, loops, solution)
    return rounded_bodies(conditions, vectors, DIGITS) if vectors else None


def _by_signs(cycles: SideCycles, chance: Random, deadline: Deadline) -> Iterator[Attempt]:
    """Three attempts in four have knots shrunk."""
    all_knots = list(knots(cycles)) if cycles.simple and not cycles.pseudolines else []
    for number in count():
        shrinking = disjoint_ones(all_knots) if number % 4 < 3 else []
        search = partial(rough_bodies, chance=chance, steps=round(_STEPS * (1 + number // 4) ** 0.5))
        yield by_shrinking(search, cycles, shrinking, deadline)
        chance.shuffle(all_knots)
        if chance.random() < 0.7:  # large knots help most, but no one way to shrink always does
            all_knots.sort(key=len, reverse=True)


def rough_bodies(cycles: SideCycles, chance: Random, steps: int) -> Attempt:
    problem = Problem(cycles)
    seed, scale, growth = chance.getrandbits(31), 8 ** chance.random(), 300 ** chance.random()
    vectors, is_solved = yield from problem.attempt(seed, steps, scale, growth)
    if not is_solved:
        return None
    if problem.conditions is None:
        rays = [on_grid(point, 2**50) for point in vectors.tolist()]
        holds = all(dot(cross(rays[a], rays[b]), rays[c]) > 0 for a, b, c in problem.system.triples.tolist())
        return Bodies(cycles.names, tuple(through([ray]) for ray in rays)) if holds else None
    return rounded_bodies(problem.conditions, vectors.tolist())


def by_shrinking(
    search: Callable[[SideCycles], Attempt], cycles: SideCycles, some: list[Knot], deadline: Deadline
) -> Attempt:
    """The search runs with these knots shrunk to ties, which are then opened in the bodies that it finds."""
    if not some:
        return (yield from search(cycles))
    tied = yield from search(shrunk(cycles, some))
    return tied and opened(tied, cycles, some, deadline)


def _finished(rough: Bodies, arrangement: Arrangement, deadline: Deadline, faces_done: int = 0) -> Bodies | None:
    bodies = tidied(rough, arrangement, deadline, faces_done)
    found = bodies and _with_infinity(bodies, arrangement)
    if found and dual_arrangement(found) != arrangement:
        raise AssertionError(f"{found} meet the conditions of {arrangement}, yet have another dual")
    return found


def _with_infinity(bodies: Bodies, arrangement: Arrangement) -> Bodies:
    if arrangement.infinity is None:
        return bodies
    return replace(bodies, infinity=">" if arrangement.directed else "*")
