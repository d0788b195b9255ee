"""How easy the bodies of a figure are to see."""

from typing import NamedTuple

from chiro.realization.placing.figures import Figure
from chiro.realization.placing.room import least_gap
from chiro.runtime.jit import Array


class Sizes(NamedTuple):
    """As shares of the picture's width. A size that does not exist, such as the thickness among points, is 1."""

    gap: float
    """The least distance between two bodies."""
    thickness: float
    """Of the thinnest body. That of a polygon is the greatest distance of a corner from a diameter, and that of a
    disc or a segment is its diameter."""


def sizes_of(figure: Figure) -> Sizes:
    width, lengths = figure.box[1], (*map(_thickness, figure.bodies), *(2 * figure.radii))
    return Sizes(min(least_gap(figure) / width, 1), float(min(filter(None, lengths), default=width) / width))


def _thickness(corners: Array) -> float:
    start, end = corners[list(divmod(abs(corners[:, None] - corners).argmax(), len(corners)))]
    if len(corners) < 3 or start == end:
        return float(abs(end - start))
    return float(abs(((corners - start) / (end - start)).imag).max() * abs(end - start)) or 1e-300
