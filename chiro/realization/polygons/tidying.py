"""Making a realization fit to print: few corners, in the affine plane if it can be, no specks, and small integers.

Each step is only a guess, and is kept only if the exact dual stays what it was.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy.optimize import nnls

from chiro.geometry.bodies import Bodies, Disc, Polygon, side_of_infinity
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import Vector, cross, dot, negated
from chiro.model.arrangement import Arrangement
from chiro.model.faces import outer_faces
from chiro.realization.numerical.vectors import Floats, unit
from chiro.realization.polygons.centring import FEW_CORNERS, MOST_CORNERS, centred, thicknesses
from chiro.realization.polygons.rounding import directions, on_grid, through
from chiro.runtime.errors import Deadline, InputError

_PRUNED_ORDER = 10
"""Each corner costs one dual to test, which takes too long for more bodies than these."""

_VISIBLE = 0.03
"""A body that is this thick, as a share of the whole picture's width, is no speck."""

_MOST_FACES = 4
_FINE = 1e5


def tidied(rough: Bodies, goal: Arrangement, deadline: Deadline) -> Bodies | None:
    """The bodies as they are handed out. If the line at infinity is free, a few faces are tried for it."""
    plain, tried = replace(goal, infinity=None, directed=False), list[Bodies]()
    faces = {goal.infinity or frozenset()} if goal.infinity is not None or goal.acyclic else outer_faces(goal)
    if not faces:
        return on_a_small_grid(pruned(rough, plain, deadline), plain, deadline)
    if not (is_cheap := goal.simple and sum(map(len, _rays(rough))) <= FEW_CORNERS):
        rough = pruned(rough, plain, deadline)
    for face in sorted(faces, key=lambda face: (len(face), sorted(face)))[:_MOST_FACES]:
        if family := in_the_plane(rough, face):
            if is_cheap:  # corners that are well placed show best which of them are needless
                family = pruned(on_a_small_grid(family, plain, deadline, _FINE), plain, deadline)
            tried.append(on_a_small_grid(family, plain, deadline))
            if not is_cheap or visibility(tried[-1]) >= _VISIBLE:
                break
    return max(tried, key=visibility, default=None)


def visibility(family: Bodies) -> float:
    """The thickness of the thinnest polygon of the plane, as a share of the whole picture's width."""
    sizes = list(map(len, _rays(family)))
    if max(sizes) == 1:
        return 1
    corners = np.array([(x / w, y / w) for rays in _rays(family) for x, y, w in rays])
    return float(thicknesses(corners, sizes)[np.array(sizes) > 1].min() / np.ptp(corners, axis=0).max())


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
    shapes = [[negated(ray) if k in clockwise else ray for ray in rays] for k, rays in enumerate(_rays(family))]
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


def on_a_small_grid(family: Bodies, goal: Arrangement, deadline: Deadline, size: float = 2) -> Bodies:
    """The family rounded to the first grid from this size on that keeps its dual. With ties, none may."""
    sides = [side_of_infinity(body) for body in family]
    clockwise = frozenset(curve for curve, side in enumerate(sides) if side < 0)
    shapes = _rays(family)
    corners = [ray for rays in shapes for ray in rays]
    if all(sides):
        points = np.array([(x / w, y / w) for x, y, w in corners])
        points = _whitened(points - points.mean(axis=0))
    else:
        points = unit(_whitened(directions(corners)))
    if goal.simple and goal.order > 1 and len(corners) <= MOST_CORNERS:
        if all(sides):
            ways = np.repeat(sides, list(map(len, shapes)))[:, None]
            points = (ways * centred(family, shapes, goal, ways * np.insert(points, 2, 1, axis=1), plane=True))[:, :2]
        else:
            points = unit(centred(family, shapes, goal, points, plane=False))
    for scale in _grid_sizes(size):
        if deadline.left <= 0:
            break
        rounded = iter(np.rint(scale * points).astype(np.int64).tolist())
        guess = [[next(rounded) for _ in rays] for rays in shapes]
        with suppress(InputError):  # rounding has dented a body, or pushed two together
            if all(sides):
                trial = _plane_family(family, guess, clockwise)
            else:
                trial = replace(family, bodies=tuple(map(through, guess)))
            if dual_arrangement(trial) == goal:
                return _relisted(trial, plane=all(sides))
    return family


def _relisted(family: Bodies, plane: bool) -> Bodies:
    """The bodies by their true corners, counterclockwise. Rounding may flatten one, or flip a sliver."""
    shapes = ([ray[:2] if plane and ray[2] == 1 else ray for ray in rays] for rays in _rays(family))
    return replace(family, bodies=tuple(map(through, shapes)))


def _grid_sizes(size: float) -> Iterator[float]:
    while size < 1e9:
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


def _rays(family: Bodies) -> list[Sequence[Vector]]:
    return [body.rays for body in family if not isinstance(body, Disc)]


def _whitened(points: Floats) -> Floats:
    """The points after a linear map, of positive determinant, that spreads them alike in all directions."""
    spreads, axes = np.linalg.eigh(points.T @ points / len(points))
    spreads = np.maximum(spreads, 1e-15 * spreads.max() or 1)
    whitened: Floats = points @ (axes / np.sqrt(spreads)) @ axes.T
    return whitened
