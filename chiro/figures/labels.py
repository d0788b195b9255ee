"""Finding room for the texts in a picture of bodies. Each takes the best of many spots, and is then in the way itself.

Points are complex numbers, and so is the step from the centre of a text's box to its upper right corner.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.path import Path
from numpy.typing import NDArray
from scipy.spatial import KDTree

Points = NDArray[np.complex128]

_WAYS = np.exp(2j * np.pi * (0.25 + np.arange(16) / 16))


class Room:
    """The square that reaches this far from the origin, with bodies and lines. `point` is the length of 1 pt."""

    def __init__(self, reach: float, point: float, regions: Sequence[Points], lines: Sequence[Points]) -> None:
        self.reach, self.point = reach, point
        self.leaders: list[Points] = []
        """Thin lines from texts to the things that they name, where these are not next to them."""
        self._regions = [(region, _plane(region).min(axis=0), _plane(region).max(axis=0)) for region in regions]
        self._outlines = _joined([self._dots(np.append(region, region[0])) for region in regions])
        self._lines = _joined([self._dots(line) for line in lines])
        self._spots, self._halves = _joined([]), _joined([])

    def half(self, text: str, size: float) -> complex:
        """Half the box of a text of digits, with a little air."""
        return self.point * complex(
            size * sum(0.32 if letter.isdigit() else 0.18 for letter in text) + 0.5, 0.42 * size
        )

    def name(self, region: Points, half: complex) -> complex:
        """The spot for the name of a body: within it if it fits, and else nearby."""
        rim = self._dots(np.append(region, region[0]))
        middle, some = rim.mean(), rim[:: len(rim) // 40 + 1]
        inner = np.append(middle, middle + np.outer([0.15, 0.3, 0.45, 0.6, 0.75], some - middle))
        if len(inner := inner[~_hit(inner, 0.85 * half, rim)]):
            air = abs(inner[:, None] - rim).min(axis=1) - 0.02 * abs(inner - middle)
            return self._take(inner, self._crowding(inner, half) - air / self.point / 100, half)[0]
        anchors = middle + 0.8 * (rim[:: len(rim) // 12 + 1] - middle)
        steps = (abs(half) + self.point * np.array([2, 5, 10, 16, 24, 34]))[:, None] * _WAYS
        spots = (anchors[:, None, None] + steps).ravel()
        far = abs(spots[:, None] - some).min(axis=1)
        costs = self._crowding(spots, half) + 4 * self._covered(spots, half) + far / self.point / 15
        spot = self._take(spots, costs + 0.01 * abs(spots - middle) / self.point, half)[0]
        own = abs(rim - spot).min()
        if (
            own > abs(half) + 4 * self.point
            or (abs(self._outlines - spot) < 1.3 * own).sum() > (abs(rim - spot) < 1.3 * own).sum()
        ):
            self._lead(spot, half, anchors[abs(anchors - spot).argmin()])
        return spot

    def at_an_end(self, ends: Points, outwards: Points, half: complex) -> tuple[complex, int]:
        """The spot for the label of a line, and the number of the end that it stands at."""
        way, across = outwards / abs(outwards), np.arange(-8, 9)
        clear = 1 / np.maximum(abs(way.real) / half.real, abs(way.imag) / half.imag) + 3.5 * self.point
        wished = ends + clear * way
        shifts = (across[:, None] * half.real / 3 + 0.7j * across * half.imag).ravel()
        spots = wished[:, None] + shifts
        most = (self.reach - half.real - self.point, self.reach - half.imag - self.point)
        spots = spots.real.clip(-most[0], most[0]) + 1j * spots.imag.clip(-most[1], most[1])
        moved, spots = abs(spots - wished[:, None]).ravel(), spots.ravel()
        costs = 2 * self._crowding(spots, half) + 4 * self._covered(spots, half) + moved / self.point / 15
        spot, number = self._take(spots, costs, half)
        end = number // len(shifts)
        if not _hit(np.array([spot]), half + (6 + 6j) * self.point, ends[end : end + 1])[0]:
            self._lead(spot, half, ends[end])
        return spot, end

    def _take(self, spots: Points, costs: NDArray[np.float64], half: complex) -> tuple[complex, int]:
        best = int(costs.argmin())
        self._spots, self._halves = np.append(self._spots, spots[best]), np.append(self._halves, half)
        return complex(spots[best]), best

    def _lead(self, spot: complex, half: complex, goal: complex) -> None:
        way = goal - spot
        if (boxes := max(abs(way.real) / half.real, abs(way.imag) / half.imag)) > 1.2:
            self.leaders.append(np.array([spot + 1.2 * way / boxes, goal]))
            self._lines = np.append(self._lines, self._dots(self.leaders[-1]))

    def _crowding(self, spots: Points, half: complex) -> NDArray[np.float64]:
        """It is bad to lie on a line, and far worse to meet another text or to leave the picture."""
        apart, needed = spots[:, None] - self._spots, self._halves + half + (5 + 2j) * self.point
        meets = ((abs(apart.real) < needed.real) & (abs(apart.imag) < needed.imag)).any(axis=1)
        leaves = np.maximum(abs(spots.real) + half.real, abs(spots.imag) + half.imag) > self.reach
        return np.asarray(100.0 * (meets | leaves) + _hit(spots, half + (0.5 + 2j) * self.point, self._lines))

    def _covered(self, spots: Points, half: complex) -> NDArray[np.bool_]:
        """Whether a text would meet a body."""
        found, rows = _hit(spots, half + (1 + 1j) * self.point, self._outlines), _plane(spots)
        (left, low), (right, high) = rows.min(axis=0), rows.max(axis=0)
        for region, least, most in self._regions:
            if len(region) > 2 and least[0] < right and least[1] < high and most[0] > left and most[1] > low:
                found |= Path(_plane(region)).contains_points(rows)
        return found

    def _dots(self, path: Points) -> Points:
        """Points along a path, so close that no text fits between two."""
        counts = (abs(np.diff(path)) / (2 * self.point)).astype(int) + 1
        parts = (a + (b - a) * np.arange(k) / k for (a, b), k in zip(pairwise(path), counts, strict=True))
        return _joined([*parts, path[-1:]])


def _hit(spots: Points, half: complex, dots: Points) -> NDArray[np.bool_]:
    """For each spot, whether the box there holds one of the dots."""
    tree = KDTree(
        _plane(dots[abs(dots - spots[0]) <= abs(spots - spots[0]).max() + abs(half)]) / (half.real, half.imag)
    )
    return np.asarray(tree.query(_plane(spots) / (half.real, half.imag), p=np.inf, distance_upper_bound=1)[0] < 1)


def _plane(points: Points) -> NDArray[np.float64]:
    return np.column_stack([points.real, points.imag])


def _joined(parts: Sequence[Points]) -> Points:
    return np.concatenate([np.empty(0, complex), *parts])
