"""Making a realization fit to print: few corners, in the affine plane if it can be, wide gaps, and small integers.

Each step is only a guess, and is kept only if the exact dual stays what it was.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile

import numpy as np
from scipy.optimize import nnls

from chiro.geometry.bodies import Bodies, Polygon, side_of_infinity
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import cross, dot, negated, sign
from chiro.geometry.shapes import POLYGONS
from chiro.model.arrangement import Arrangement
from chiro.model.faces import outer_faces
from chiro.realization.numerical.vectors import Floats, unit, whitening
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.grid import grid_sizes
from chiro.realization.placing.placer import Placer
from chiro.realization.polygons.clarity import visibility
from chiro.realization.polygons.rounding import directions, on_grid, shapes_of, through
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.jit import Array

Face = frozenset[int]
"""One that lies in every disc, by the curves that run clockwise around it."""

_PRUNED_ORDER = 10
"""Across infinity, needless corners are dropped for up to so many bodies. The test of each computes a whole dual."""

_VISIBLE = 0.04
"""A body that is this thick, as a share of the whole picture's width, is no speck."""

_MOST_FACES = 4


def faces_for_infinity(goal: Arrangement) -> list[Face]:
    """A few in which the line at infinity may lie. There are none if the bodies must reach it."""
    faces = {goal.infinity or Face()} if goal.infinity is not None or goal.acyclic else outer_faces(goal)
    return sorted(faces, key=lambda face: (len(face), sorted(face)))[:_MOST_FACES]


def seen_from(goal: Arrangement, face: Face) -> Arrangement:
    """The arrangement in the plane that has the same bodies, all counterclockwise."""
    return replace(goal.renamed(tuple(2 * k + (k in face) for k in goal.curves)), infinity=Face(), directed=True)


def turned(family: Bodies, clockwise: Face) -> Bodies:
    """Counterclockwise polygons and points of the plane, with some of them reversed, and no line at infinity."""
    bodies = (through(list(map(negated, rays))) if k in clockwise else None for k, rays in enumerate(shapes_of(family)))
    return Bodies(family.names, tuple(new or old for new, old in zip(bodies, family, strict=True)))


def tidied(rough: Bodies, goal: Arrangement, deadline: Deadline, done: int = 0) -> Bodies | None:
    """The bodies as they are handed out. Faces are tried for the line at infinity until no body is a speck.

    So many faces may be `done`, and then the rough bodies are the outcome.
    """
    plain, tried = replace(goal, infinity=None, directed=False), [rough] * done
    if not (faces := faces_for_infinity(goal)):
        return _on_a_grid(_pruned(rough, plain, deadline), plain, deadline)
    for face in faces[done:]:
        if tried and visibility(tried[-1]) >= _VISIBLE:
            break
        if family := in_the_plane(rough, face):
            flat = Figure.of_bodies(family)
            flat.corners[:] = _spread(flat.corners) @ [1, 1j]
            placed = Placer.of(seen_from(goal, face), POLYGONS, deadline).finished(flat)
            tried.append(turned(placed, face) if placed else _on_a_grid(family, plain, deadline))
    return max(tried, key=visibility, default=None)


def _pruned(family: Bodies, goal: Arrangement, deadline: Deadline) -> Bodies:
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


def in_the_plane(family: Bodies, clockwise: Face) -> Bodies | None:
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
            return turned(Bodies(family.names, tuple(map(through, flat))), clockwise)
    return None


def _on_a_grid(family: Bodies, goal: Arrangement, deadline: Deadline) -> Bodies:
    """The family, spread evenly in all directions, on the first grid that keeps its dual.

    With ties there may be no such grid, and then the family stays as it is.
    """
    rays = [ray for some in shapes_of(family) for ray in some]
    if plane := all(map(side_of_infinity, family)):
        ways = np.array([[sign(w)] for _, _, w in rays])
        points = ways * np.insert(_spread(Figure.of_bodies(family).corners), 2, 1, axis=1)
    else:
        points = unit(_whitened(directions(rays)))
    for scale in takewhile(lambda _: deadline.left > 0, grid_sizes()):
        rounded = np.rint(points * (scale, scale, 1) if plane else scale * unit(points)).astype(np.int64).tolist()
        if trial := _with_corners(family, rounded, goal):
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


def _spread(places: Array) -> Floats:
    """Points of the plane, spread evenly about the origin by an affine map."""
    return _whitened((places - places.mean()).view(float).reshape(-1, 2))


def _whitened(points: Floats) -> Floats:
    return points @ whitening(points, 1e-15)
