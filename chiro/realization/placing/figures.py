"""The bodies as they are moved. Each is the convex hull of some points, its *corners*, grown by a radius.

A disc has one corner, a segment two and no radius, and so on. A corner inside the hull of the others does no harm.
A shape or a symmetry makes the corners and the radii linear functions of fewer *unknowns*.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from chiro.geometry.bodies import Bodies, Disc
from chiro.realization.numerical.vectors import Floats
from chiro.runtime.jit import Array, Booleans, Integers


class Figure(NamedTuple):
    first: Integers
    """The corners of body `i` are those from `first[i]` up to `first[i + 1]`."""
    is_round: Booleans
    """Whether a body has a radius."""
    values: Floats
    """The two coordinates of each corner in turn, and then for each body the logarithm of its radius."""

    @classmethod
    def of(cls, bodies: Sequence[Array], radii: Sequence[float] | None = None) -> "Figure":
        """From the corners of each body, as complex numbers."""
        sizes = np.zeros(len(bodies)) if radii is None else np.array(radii, float)
        corners, logarithms = np.concatenate([[], *bodies]).astype(complex), np.log(np.where(sizes, sizes, 1))
        return cls(np.cumsum([0, *map(len, bodies)]), sizes > 0, np.append(corners.view(float), logarithms))

    @classmethod
    def of_bodies(cls, family: Bodies) -> "Figure":
        """They must not reach infinity. Whether one is clockwise makes no difference."""
        rays = [[body.centre] if isinstance(body, Disc) else body.rays for body in family]
        radii = [float(body.radius) if isinstance(body, Disc) else 0 for body in family]
        return cls.of([np.array([complex(x / w, y / w) for x, y, w in some]) for some in rays], radii)

    @property
    def corners(self) -> Array:
        return self.values[: 2 * self.first[-1]].view(complex)

    @property
    def bodies(self) -> list[Array]:
        return np.split(self.corners, self.first[1:-1])

    @property
    def radii(self) -> Floats:
        return np.where(self.is_round, np.exp(self.values[2 * self.first[-1] :].clip(-99, 99)), 0)

    @property
    def box(self) -> tuple[complex, float]:
        """The centre of the bounding box, and its larger side, which is the *width* of the picture."""
        points, reach = self.corners.view(float).reshape(-1, 2), np.repeat(self.radii, np.diff(self.first))[:, None]
        low, high = (points - reach).min(axis=0), (points + reach).max(axis=0)
        return complex(*(low + high) / 2), float((high - low).max()) or 1

    def centred(self) -> "Figure":
        """Moved and scaled to reach from -1 to 1."""
        centre, width = self.box
        return Figure.of([2 / width * (body - centre) for body in self.bodies], (2 / width * self.radii).tolist())


class Freedom(NamedTuple):
    """A sparse matrix, which turns the unknowns into the values of a figure."""

    rows: Integers
    columns: Integers
    entries: Floats

    @classmethod
    def of_shape(cls, figure: Figure, shape: str) -> "Freedom":
        """Its entries are 1, so that whole unknowns give whole corners."""
        first, ends = figure.first.tolist(), 2 * int(figure.first[-1])
        pairs = [(k, k) for k in range(ends)]
        if shape == "translates":  # a corner is the body's first, and a step that all bodies share
            steps = [(2 * first[i], k) for i in range(len(first) - 1) for k in range(2 * (first[i + 1] - first[i]))]
            pairs = [(start + k, start + k % 2) for start, k in steps]
            pairs += [(start + k, ends + k) for start, k in steps if k > 1]
        pairs += [
            (ends + i, -1 if shape == "unit-discs" else ends + i) for i in np.flatnonzero(figure.is_round).tolist()
        ]
        rows, columns = np.array(pairs, np.int64).T
        return cls(rows.copy(), np.unique(columns, return_inverse=True)[1], np.ones(len(rows)))

    @classmethod
    def of_matrix(cls, matrix: Floats) -> "Freedom":
        rows, columns = np.nonzero(abs(matrix) > 1e-12)
        return cls(rows.copy(), columns.copy(), matrix[rows, columns])

    def matrix(self, figure: Figure) -> Floats:
        dense = np.zeros((len(figure.values), self.columns.max() + 1))
        dense[self.rows, self.columns] = self.entries
        return dense

    def nearest(self, figure: Figure) -> Floats:
        """The unknowns that come nearest to a figure."""
        if np.array_equal(self.columns, np.arange(len(self.rows))):
            return figure.values[self.rows] / self.entries
        return np.linalg.lstsq(self.matrix(figure), figure.values)[0].astype(float)
