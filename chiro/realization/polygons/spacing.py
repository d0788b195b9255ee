"""Placing the corners of bodies of the plane so that the bodies stand apart, and none is thin or a speck.

There are five aims for the `descent`: the gaps, which are distances from a corner to a side of another body; the
thicknesses; the diameters; how far the bodies reach to both sides of a line in each component of transversals; and the
`determinants` that keep the dual. The determinants get a large weight in the first stage, which keeps them well
above 0 while the corners have far to move, and a smaller weight in each later stage.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chiro.realization.polygons.descent import Aim, areas, descent, distances
from chiro.realization.polygons.determinants import Determinants
from chiro.runtime.errors import Deadline
from chiro.runtime.jit import Array

Stages = Sequence[tuple[float, float]]
"""For each stage, a factor on the weight of the determinants, and the tolerance of the descent.

The descent stops once a step would lower the cost by less than the tolerance. A step that widens a single narrow gap
lowers it by about 1/17. So a stage with a greater tolerance may stop and leave that gap narrow.
"""

QUICK: Stages = ((2, 0.04),)
BRIEF: Stages = ((8, 0.3), (1, 0.03))
THOROUGH: Stages = ((30, 0.3), (5, 0.03), (1, 0.001))


class Sizes(NamedTuple):
    """As shares of the picture's width, which is the larger side of the bounding box. A size that does not
    exist, such as the thickness among points, is 1."""

    gap: float
    """The least distance between two bodies."""
    thickness: float
    """Of the thinnest polygon: the greatest distance of a corner from a diameter."""


def least_sizes(points: Array, counts: Sequence[int]) -> Sizes:
    """The `points` are the corners of all bodies in turn, and `counts` says how many each body has."""
    width = max(np.ptp(points.real), np.ptp(points.imag)) or 1
    lengths = (distances(points, triples)[0] for triples in (_facing(counts), _spanning(points, counts)))
    return Sizes(*(float(some.min(initial=width) / width) for some in lengths))


def spaced(
    points: Array, counts: Sequence[int], ways: Array, kept: Determinants, stages: Stages, deadline: Deadline
) -> list[Array]:
    """The places of the corners after each step of the descent, starting from `points`.

    After the corners, `points` has two on each transversal. `ways` is -1 at corners of a clockwise body, and else 1.
    """
    signed = _columns(sorted({min(t[k:] + t[:k] for k in range(3)) for t in (*kept.turns, *kept.others)}))
    signed = np.where(ways[signed].prod(axis=0) > 0, signed, signed[::-1])
    tied = _columns([(*tie[:2], third) for tie in kept.ties for third in tie[2:]])
    path, gaps = [points / (abs(points).max() or 1)], _facing(counts)
    of_points = counts.count(1) / len(counts)  # points have no thickness, and must not seem to lie in a line instead
    for factor, tolerance in stages if len(points) > 1 else ():
        spans = _spanning(path[-1], counts)
        aims = [
            Aim(distances, gaps, 1, 16),
            Aim(distances, np.hstack([np.roll(spans, k, axis=0) for k in range(3)]), 0.25, 3),
            Aim(distances, spans[[1, 2, 2]], 0.15, 4),
            Aim(areas, _reaching(path[-1], counts), 0.3, 4),
            Aim(areas, signed, factor * (0.15 + of_points / 2), 0.1 + of_points),
        ]
        path += descent(path[-1], [aim for aim in aims if aim.triples.size], tied, tolerance, deadline)
    return [points[: sum(counts)] for points in path]


def _facing(counts: Sequence[int]) -> Array:
    """Each corner with each side of another body. A point is its own side."""
    owners, ends = np.repeat(range(len(counts)), counts), np.cumsum(counts)
    following = np.arange(1, len(owners) + 1)
    following[ends - 1] -= counts
    corner, side = np.nonzero(owners[:, None] != owners)
    return np.array([corner, side, following[side]])


def _spanning(points: Array, counts: Sequence[int]) -> Array:
    """For each polygon, the corner that is farthest from a diameter, and the ends of that diameter."""
    found = []
    for first, count in zip(np.cumsum(counts) - counts, counts, strict=True):
        if count > 1:
            own = points[first : first + count]
            start, end = divmod(abs(own[:, None] - own).argmax(), count)
            heights = ((own - own[start]) * (own[end] - own[start]).conj()).imag
            found.append((first + abs(heights).argmax(), first + start, first + end))
    return _columns(found)


def _reaching(points: Array, counts: Sequence[int]) -> Array:
    """The two points of each transversal, with the farthest corner of each body on each side."""
    found = []
    for start in range(sum(counts), len(points), 2):
        heights = ((points - points[start]) * (points[start + 1] - points[start]).conj()).imag
        for first, count in zip(np.cumsum(counts) - counts, counts, strict=True):
            own = heights[first : first + count]
            found += [(start, start + 1, first + own.argmax()), (start + 1, start, first + own.argmin())]
    return _columns(found)


def _columns(triples: Sequence[Sequence[int]]) -> Array:
    return np.array(triples, np.int64).reshape(-1, 3).T
