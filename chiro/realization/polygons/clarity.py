"""How easy bodies are to see: their least gap and their least thickness."""

import numpy as np

from chiro.geometry.bodies import Bodies, side_of_infinity
from chiro.realization.numerical.vectors import unit
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.sizes import Sizes, sizes_of
from chiro.realization.polygons.rounding import directions, shapes_of
from chiro.runtime.notes import notes

_TOUCHING = 0.005
"""In a picture, a gap of this share of the width is about as wide as the outlines."""


def sizes(family: Bodies) -> Sizes:
    """The least gap and the least thickness of bodies of the plane."""
    return sizes_of(Figure.of_bodies(family))


def visibility(family: Bodies) -> float:
    """The thickness of the thinnest body of the plane, as a share of the whole picture's width."""
    return sizes(family).thickness


def clarity(family: Bodies) -> float:
    """The least gap or thickness, as a share of the picture's width."""
    if not len(family):
        return 1
    return min(sizes(family)) if all(map(side_of_infinity, family)) else _clarity_on_the_sphere(family)


def note_if_cramped(family: Bodies) -> None:
    if len(family) and all(map(side_of_infinity, family)) and (gap := sizes(family).gap) < _TOUCHING:
        notes.warning(
            f"the bodies are disjoint, but in a picture they will look as if they touched: the least gap is {gap:.1g}"
            " of the width"
        )


def _clarity_on_the_sphere(family: Bodies) -> float:
    """For bodies that reach infinity, the lengths are angles, as shares of half a turn."""
    shapes, angles = [directions(rays) for rays in shapes_of(family)], [np.pi]
    for number, starts in enumerate(shapes):
        ends = np.roll(starts, -1, axis=0)
        normals = unit(np.cross(starts, ends) + 1e-300)
        if len(starts) > 1:
            angles.append(np.arcsin(min(abs(normals @ starts.T).max(axis=1).min(), 1)))
        for corners in (*shapes[:number], *shapes[number + 1 :]):
            is_beside = (corners @ np.cross(normals, starts).T) * (corners @ np.cross(ends, normals).T) > 0
            angles.append(np.arcsin(abs(corners @ normals.T)[is_beside].min(initial=1)))
            angles.append(np.arccos(min(abs(corners @ starts.T).max(), 1)))
    return float(min(angles) / np.pi)
