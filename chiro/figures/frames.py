"""How a picture of bodies of the plane relates to their own coordinates, for the files that keep these."""

from fractions import Fraction
from math import floor, log10
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from chiro.geometry.bodies import Bodies

BODY = "body"
"""The label of the artists that show the bodies themselves."""


class Frame(NamedTuple):
    """The point `(u, v)` of the axes is `(x + radius u, y + radius v)` for the bodies."""

    bodies: Bodies
    x: Fraction
    y: Fraction
    radius: Fraction

    def attach(self, axes: Axes) -> None:
        vars(axes)["_frame_of_bodies"] = self

    @classmethod
    def of(cls, axes: Axes) -> "Frame | None":
        return vars(axes).get("_frame_of_bodies")


class Placing(NamedTuple):
    """The point `(x, y)` is drawn at `(left + unit x, low + unit y)`, in points on the page."""

    left: Fraction = Fraction(0)
    low: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)

    @classmethod
    def of(cls, axes: Axes, frame: Frame) -> "Placing":
        """The figure must have 72 dots an inch."""
        axes.apply_aspect()
        (u, v), (right, _) = (map(Fraction, row) for row in axes.transData.transform([(0, 0), (1, 0)]).tolist())
        unit = (right - u) / frame.radius
        return cls(u - unit * frame.x, v - unit * frame.y, unit)

    def text(self, point: Any, separator: str) -> str:
        """A point of the page, in these coordinates."""
        return separator.join(self.length(Fraction(float(k)) - start) for k, start in zip(point, self[:2], strict=True))

    def length(self, points: float | Fraction) -> str:
        """Right to a hundredth of a point, or better."""
        places = floor(log10(self.unit.numerator) - log10(self.unit.denominator)) + 3
        return decimal(round(Fraction(points) / self.unit, places), max(places, 0))


def decimal(number: Fraction, places: int) -> str:
    """Rounded to so many places, and without needless zeros."""
    digits = f"{abs(round(number * 10**places)):0{places + 1}}"
    text = f"{digits[: len(digits) - places]}.{digits[len(digits) - places :]}".rstrip("0").rstrip(".")
    return f"-{text}" if number < 0 and text != "0" else text
