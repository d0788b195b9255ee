"""Bodies of one shape for the classes in the plane. A class and its mirror image share one search."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations
from typing import Any

from chiro.geometry.bodies import Bodies, Body, Disc, Point
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.shapes import POLYGONS
from chiro.model.arrangement import Arrangement
from chiro.model.symmetry import canonical_namings, mirrored
from chiro.realization.search import Realizability, decided

_AT_ONCE = 32
"""Searches in one unit of work."""

_STARTS_A_TRIPLE = 500
"""If so many starts find no bodies for three curves of a class, none are sought for the class."""

Search = tuple[str, ...]
"""The canonical form that is searched for, and then those of it and its mirror image that are wanted."""


def units_of(classes: Iterable[Arrangement]) -> list[list[Search]]:
    wanted: dict[str, list[str]] = {}
    for one in classes:
        wanted.setdefault(min(text := str(one.canonical()), str(mirrored(one))), []).append(text)
    searches = [(first, *texts) for first, texts in wanted.items()]
    return [searches[k : k + _AT_ONCE] for k in range(0, len(searches), _AT_ONCE)]


def answers_to(unit: list[Search], shape: str, starts: int, time_limit: float | None) -> Iterator[dict[str, Any]]:
    for first, *texts in unit:
        one = Arrangement.parse(first)
        triples = (one.on(three).canonical() for three in combinations(one.curves, 3) if one.order > 3)
        is_hopeful = shape == POLYGONS or all(_is_found(triple, shape) for triple in triples)
        found = decided(one, 0, time_limit, None, shape, starts * is_hopeful)
        for text in texts:
            yield (found if text == first else _of_the_image(found, Arrangement.parse(text), time_limit)).as_json()


@cache
def _is_found(triple: Arrangement, shape: str) -> bool:
    return bool(decided(triple, 0, None, None, shape, _STARTS_A_TRIPLE))


def _of_the_image(found: Realizability, image: Arrangement, time_limit: float | None) -> Realizability:
    if found.certificate:
        return decided(image, 0, time_limit, None, found.shape, 0)
    if not found.bodies:
        return replace(found, arrangement=image)
    reflected = replace(found.bodies, bodies=tuple(map(_reflected, found.bodies)))
    by_number = dict(zip(canonical_namings(dual_arrangement(reflected))[0], reflected, strict=True))
    bodies = Bodies(image.names, tuple(by_number[new] for new in sorted(by_number)), ">")
    if dual_arrangement(bodies) != image:
        raise AssertionError(f"the mirror image of {found.bodies} does not have the dual {image}")
    return replace(found, arrangement=image, bodies=bodies)


def _reflected(body: Body) -> Body:
    if isinstance(body, Disc):
        return Disc(-body.x, body.y, body.radius)
    if isinstance(body, Point):
        return Point((-body.coordinates[0], *body.coordinates[1:]))
    return type(body)(tuple((-x, *rest) for x, *rest in reversed(body.corners)))
