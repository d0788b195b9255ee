"""Making a realization fit to print: few corners, in the affine plane if it can be, wide gaps, and small integers.

Each step is only a guess, and is kept only if the exact dual stays what it was.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy.optimize import nnls

from chiro.geometry.bodies import Bodies, Polygon, side_of_infinity
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import cross, dot, negated
from chiro.geometry.transversals import transversal_lines
from chiro.model.arrangement import Arrangement
from chiro.model.faces import outer_faces
from chiro.realization.numerical.vectors import Floats, unit
from chiro.realization.polygons.clarity import corner_counts, places_of, visibility
from chiro.realization.polygons.determinants import determinants, shapes_of
from chiro.realization.polygons.rounding import directions, on_grid, on_their_lines, through
from chiro.realization.polygons.spacing import BRIEF, QUICK, THOROUGH, Stages, least_sizes, spaced
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.jit import Array

_PRUNED_ORDER = 10
"""Needless corners are dropped for up to so many bodies. The test of each corner computes a whole dual."""

_FEW_CORNERS = 100
"""With up to so many corners, the bodies are moved apart before the needless corners are dropped, and again after."""

_MOST_CORNERS = 250
"""A family with more corners is only rounded, since moving its bodies apart would take too long."""

_VISIBLE = 0.04
"""A body that is this thick, as a share of the whole picture's width, is no speck."""

_KEPT = 0.95
"""Rounding must keep this share of the least gap, and of the least thickness."""

_MOST_FACES = 4
_FINE = 1e5


def tidied(rough: Bodies, goal: Arrangement, deadline: Deadline) -> Bodies | None:
    """The bodies as they are handed out. If the line at infinity is free, a few faces are tried for it."""
    plain, tried = replace(goal, infinity=None, directed=False), list[Bodies]()
    faces = {goal.infinity or frozenset()} if goal.infinity is not None or goal.acyclic else outer_faces(goal)
    if not faces:
        return spread_on_a_grid(pruned(rough, plain, deadline), plain, deadline)
    if not (is_cheap := goal.simple and sum(corner_counts(rough)) <= _FEW_CORNERS):
        rough = pruned(rough, plain, deadline)
    for face in sorted(faces, key=lambda face: (len(face), sorted(face)))[:_MOST_FACES]:
        if family := in_the_plane(rough, face):
            tried.append(_arranged(family, plain, is_cheap, deadline))
            if not is_cheap or visibility(tried[-1]) >= _VISIBLE:
                break
    return max(tried, key=visibility, default=None)


def _arranged(family: Bodies, goal: Arrangement, prune: bool, deadline: Deadline) -> Bodies:
    """A family of the plane, well placed. Most care goes to those of the ordinary plane, with no clockwise body."""
    if sum(corner_counts(family)) > _MOST_CORNERS:
        return spread_on_a_grid(family, goal, deadline)
    if goal.simple:
        family = spread_on_a_grid(family, goal, deadline, _FINE)
    if prune and max(corner_counts(family)) > 3:  # corners that are well placed show best which of them are needless
        family = spaced_on_a_grid(family, goal, BRIEF, deadline, _FINE) if goal.acyclic else family
        family = pruned(family, goal, deadline)
    return spaced_on_a_grid(family, goal, THOROUGH if goal.acyclic else QUICK, deadline)


def pruned(family: Bodies, goal: Arrangement, deadline: Deadline) -> Bodies:
    """The family without the corners that its dual does not need."""
    if len(family) > _PRUNED_ORDER:
        return family
    for curve, body in enumerate(family):
        if isinstance(body, Polygon):
            kept = body.corners
            for corner in (*body.corners[::2], *body.corners[1::2]):
                if len(kept) > 3 and deadline.left > 0:
                    fewer = Polygon(tuple(other for other in kept if other is not corner))
                    trial = replace(family, bodies=(*family.bodies[:curve], fewer, *family.bodies[curve + 1 :]))
                    if dual_arrangement(trial) == goal:
                        family, kept = trial, fewer.corners
    return family


def in_the_plane(family: Bodies, clockwise: frozenset[int]) -> Bodies | None:
    """The family after a projective map that takes it off the line at infinity, with these bodies clockwise.

    The line that goes to infinity is the one that keeps furthest from all corners, on the unit sphere.
    """
    shapes = [[negated(ray) if k in clockwise else ray for ray in rays] for k, rays in enumerate(shapes_of(family))]
    corners = [ray for rays in shapes for ray in rays]
    units = directions(corners).T
    weights = nnls(np.vstack([units, np.ones(len(corners))]), np.array([0.0, 0.0, 0.0, 1.0]))[0]
    if not (centre := units @ weights).any():
        return None
    for bits in range(50):
        up = on_grid(centre.tolist(), 2**bits)
        if all(dot(up, corner) > 0 for corner in corners):
            east = cross((0, 1, 0) if abs(up[1]) < 2**bits else (1, 0, 0), up)
            north = cross(up, east)
            flat = [[[Fraction(dot(axis, p), dot(up, p)) for axis in (east, north)] for p in s] for s in shapes]
            return _plane_family(family, flat, clockwise)
    return None


def spread_on_a_grid(family: Bodies, goal: Arrangement, deadline: Deadline, size: float = 2) -> Bodies:
    """The family, spread evenly in all directions, on the first grid from this size on that keeps its dual.

    With ties there may be no such grid, and then the family stays as it is.
    """
    if plane := all(map(side_of_infinity, family)):
        points = _ways(family)[:, None] * np.insert(_spread(places_of(family)), 2, 1, axis=1)
    else:
        points = unit(_whitened(directions(ray for rays in shapes_of(family) for ray in rays)))
    for scale in _grid_sizes(size, deadline):
        rounded = np.rint(points * (scale, scale, 1) if plane else scale * unit(points)).astype(np.int64).tolist()
        if trial := _with_corners(family, rounded, goal):
            return trial
    return family


def spaced_on_a_grid(family: Bodies, goal: Arrangement, stages: Stages, deadline: Deadline, size: float = 2) -> Bodies:
    """A family of the plane, spaced, on the first grid from this size on that keeps its dual and nearly its sizes.

    If no grid does, earlier steps of the descent are tried. The descent gets half of the time, and rounding the rest.
    """
    counts, ways, kept = corner_counts(family), _ways(family), determinants(family, goal)
    start = _spread(np.append(places_of(family), list(_on_transversals(family, goal)))) @ [1, 1j]
    path = spaced(start, counts, ways, kept, stages, Deadline(deadline.left / 2))
    for points in (path[(len(path) - 1) >> halvings] for halvings in range((len(path) - 1).bit_length() + 1)):
        wanted = _KEPT * np.array(least_sizes(points, counts))
        for scale in _grid_sizes(size, deadline):
            if not (
                exact := on_their_lines([(int(z.real), int(z.imag), 1) for z in np.rint(scale * points)], kept.ties)
            ):
                continue
            corners = [ray if way > 0 else negated(ray) for ray, way in zip(exact, ways, strict=True)]
            if (
                kept.allow(corners)
                and (least_sizes(np.array([complex(x / w, y / w) for x, y, w in exact]), counts) >= wanted).all()
                and (trial := _with_corners(family, corners, goal))
            ):
                return trial
    return family


def _with_corners(family: Bodies, corners: Sequence[Sequence[int]], goal: Arrangement) -> Bodies | None:
    """The family with its corners moved to these, if it then has this dual."""
    moved = iter(corners)
    with suppress(InputError):  # rounding has dented a body, or pushed two together
        trial = replace(family, bodies=tuple(through([next(moved) for _ in rays]) for rays in shapes_of(family)))
        if dual_arrangement(trial) == goal:
            return _relisted(trial, plane=all(map(side_of_infinity, family)))
    return None


def _relisted(family: Bodies, plane: bool) -> Bodies:
    """The bodies by their true corners, counterclockwise. Rounding may flatten one, or flip a sliver."""
    shapes = (
        [(Fraction(x, w), Fraction(y, w)) if plane and w > 0 else (x, y, w) for x, y, w in rays]
        for rays in shapes_of(family)
    )
    return replace(family, bodies=tuple(map(through, shapes)))


def _grid_sizes(size: float, deadline: Deadline) -> Iterator[float]:
    while size < 1e9 and deadline.left > 0:
        yield size
        size *= 1.15 if size < 1000 else 2


def _plane_family(
    family: Bodies, shapes: Iterable[Sequence[Sequence[int | Fraction]]], clockwise: frozenset[int]
) -> Bodies:
    bodies = (
        through([(-x, -y, -1) for x, y in corners] if curve in clockwise else corners)
        for curve, corners in enumerate(shapes)
    )
    return replace(family, bodies=tuple(bodies))


def _ways(family: Bodies) -> Array:
    return np.repeat(list(map(side_of_infinity, family)), corner_counts(family))


def _on_transversals(family: Bodies, goal: Arrangement) -> Iterator[complex]:
    """For a line in each component of transversals, the ends of the shadow that the bodies cast on it.

    There are none for a family with clockwise bodies, to save time.
    """
    places = places_of(family)
    for a, b, c in (
        directions(lines) if goal.order > 2 and goal.acyclic and (lines := transversal_lines(family, goal)) else ()
    ):
        normal = complex(a, b)
        along = (places / normal).imag
        yield from (normal * complex(-c / abs(normal) ** 2, end) for end in (along.min(), along.max()))


def _spread(places: Array) -> Floats:
    """Points of the plane, spread evenly about the origin by an affine map."""
    return _whitened((places - places.mean()).view(float).reshape(-1, 2))


def _whitened(points: Floats) -> Floats:
    """The points after a linear map, of positive determinant, that spreads them alike in all directions."""
    spreads, axes = np.linalg.eigh(points.T @ points / len(points))
    spreads = np.maximum(spreads, 1e-15 * spreads.max() or 1)
    whitened: Floats = points @ (axes / np.sqrt(spreads)) @ axes.T
    return whitened
