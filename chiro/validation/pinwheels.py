"""Triangles of which no line separates one from `k` others, for 3 and 4. A third of a turn carries them to themselves.

They were found by moving corners at random, and rounded. `example` finds such bodies only cramped, or not at all.
"""

from fractions import Fraction

from chiro.geometry.bodies import Bodies, Polygon
from chiro.model.cycles import numbered

_CENTRES = {3: (1, 27), 4: (5, 105)}
"""A corner of the triangle in the middle. The point `(x, y)` is `x + yω`, where `ω` is a third root of unity."""

_BLADES = {
    3: [[(-70, -71), (20, -5), (75, 0)], [(-65, -66), (-42, -47), (14, -8)]],
    4: [
        [(-272, -273), (63, -26), (277, 0)],
        [(53, -32), (-241, -248), (-168, -161)],
        [(73, -19), (-176, -164), (-143, -143)],
    ],
}
"""One of each three other triangles."""


def pinwheel(k: int) -> Bodies:
    """The `3k - 2` triangles. An affine map puts their corners on a square grid, and nearly keeps their shapes."""

    def turns(x: int, y: int) -> list[tuple[Fraction, ...]]:
        return [(Fraction(7 * (2 * u - v)), Fraction(12 * v)) for u, v in ((x, y), (-y, x - y), (y - x, -x))]

    blades = (turned for blade in _BLADES[k] for turned in zip(*(turns(*corner) for corner in blade), strict=True))
    triangles = [tuple(turns(*_CENTRES[k])), *blades]
    return Bodies(numbered(len(triangles)), tuple(map(Polygon, triangles)), ">")
