"""The directions of the bitangents of discs, polygons and points of the plane, and the check of their dual.

Those of discs have square roots. So a direction is known by its *bearing*, a whole number that grows with its angle:
the tangent of half the angle, times a large number, and rounded. That loses nothing. A component of a unit direction is
`(a + b √c) / q`, where `q` is a squared distance. The difference of two, times both their `q`, is an algebraic integer
of degree at most 4. Its norm is 0 or at least 1, so they are equal or differ by at least `1 / (8 q⁸)`, for the greater
`q`. On the scale chosen, equal directions differ by less than `_BLUR`, and different ones by far more.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, combinations, pairwise
from math import isqrt, lcm
from typing import NamedTuple

from chiro.model.cycles import SideCycles, from_positions
from chiro.realization.checker import Invalid, Vector, check_kinds, require

Corner = tuple[int, int]

_BLUR = 16


class Outline(NamedTuple):
    """The hull of some corners `(x, y, w)`, with `w` positive. A disc has one, and the radius `reach / w`."""

    corners: Sequence[Vector]
    reach: int = 0


class Way(NamedTuple):
    """A direction whose length is a whole number too."""

    x: int
    y: int
    length: int


class Bearings:
    def __init__(self, bodies: Sequence[Outline]) -> None:
        scale = lcm(*(w for body in bodies for _, _, w in body.corners))
        self.corners = [[(x * scale // w, y * scale // w) for x, y, w in body.corners] for body in bodies]
        self.radii = [body.reach * scale // body.corners[0][2] for body in bodies]
        largest = max((abs(x) for own in self.corners for corner in own for x in corner), default=0)
        self._quarter: int = (8 * largest + 8) ** 16
        self.turn = 4 * self._quarter
        self.of_pair = cache(self._of_pair)

    def way(self, bearing: int) -> Way:
        half, rest = divmod(bearing % self.turn, 2 * self._quarter)
        top, bottom, sign = rest - self._quarter, self._quarter, 1 - 2 * half
        return Way(sign * (bottom**2 - top**2), sign * 2 * top * bottom, bottom**2 + top**2)

    def beside(self, bearing: int) -> tuple[Way, Way]:
        """Directions just before and just after that of a bitangent, with no other bitangent between."""
        return self.way(bearing - 2 * _BLUR), self.way(bearing + 2 * _BLUR)

    def ends(self, body: int, way: Way) -> tuple[Corner, Corner]:
        """The points of a body that lie farthest to the right and to the left, each as a height and a place ahead."""
        points = [(way.x * y - way.y * x, way.x * x + way.y * y) for x, y in self.corners[body]]
        (low, start), (high, end), reach = min(points), max(points), self.radii[body] * way.length
        return (low - reach, start), (high + reach, end)

    def ranks(self, bearings: Iterable[int]) -> dict[int, int]:
        """They grow once around the circle, and are equal for equal directions."""
        ring = sorted(set(bearings))
        are_new = [(now - before) % self.turn > _BLUR for before, now in pairwise([*ring[-1:], *ring])]
        return {bearing: rank % (sum(are_new) or 1) for bearing, rank in zip(ring, accumulate(are_new), strict=True)}

    def _of_pair(self, i: int, j: int) -> list[int]:
        """By phase, the tangents that have body `i` on their left and touch body `j`. The two must be disjoint.

        Each is the first or the last, over the corners of `i`, of the first or the last over those of `j`.
        """
        found = []
        for ahead, side in (1, 1), (1, -1), (-1, -1), (-1, 1):
            lift = side * self.radii[j] - self.radii[i]
            rows = ([self._bearing(u - x, v - y, lift, ahead) for u, v in self.corners[j]] for x, y in self.corners[i])
            found.append(self._extreme([self._extreme(row, -ahead * side) for row in rows], ahead))
        return found

    def _extreme(self, bearings: list[int], sign: int) -> int:
        """Of some within half a turn, the last if the sign is 1, and else the first."""
        return max(bearings, key=lambda one: sign * ((one - bearings[0] + self.turn // 2) % self.turn))

    def _bearing(self, dx: int, dy: int, lift: int, ahead: int) -> int:
        """The direction from which a step is seen to go `lift` to the left, and ahead or back."""
        square, scale = dx * dx + dy * dy, self._quarter
        require(square > lift * lift, "two bodies meet")
        along = ahead * isqrt((square - lift * lift) * scale**2)
        x, y = along * dx + scale * lift * dy, along * dy - scale * lift * dx
        return (scale * (y if x >= 0 else -y) // (scale * square + abs(x)) + (1 if x >= 0 else 3) * scale) % self.turn


def check_in_the_plane(arrangement: SideCycles, names: Sequence[int], bodies: Sequence[Outline]) -> None:
    """As `check_bodies`, for counterclockwise bodies of the plane, which may be discs."""
    check_kinds(arrangement, names, [body.corners for body in bodies], [body.reach > 0 for body in bodies])
    require(not arrangement.infinity, "infinity lies in another face")
    bearings = Bearings(bodies)
    for i, j in combinations(range(len(bodies)), 2):
        require(_are_apart(bearings, i, j), f"bodies {names[i]} and {names[j]} meet")
    for i, cycle in enumerate(arrangement.cycles):
        own = {4 * j + k: one for j in arrangement.curves if j != i for k, one in enumerate(bearings.of_pair(i, j))}
        ranks = bearings.ranks(own.values())
        found = from_positions((crossing, ranks[one]) for crossing, one in own.items())
        require(found == cycle, f"body {names[i]} has another side cycle")


def _are_apart(bearings: Bearings, i: int, j: int) -> bool:
    """Just after an inner bitangent, a line must part them."""
    try:
        way = bearings.beside(bearings.of_pair(i, j)[1])[1]
    except Invalid:
        return False
    return bearings.ends(j, way)[1][0] < bearings.ends(i, way)[0][0]
