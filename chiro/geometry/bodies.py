"""Convex bodies with exact coordinates: discs, polygons, segments and points.

A body is a convex cone in space, and the point `(x, y)` of the plane is the ray through `(x, y, 1)`. Corners
with three coordinates span the cone as they stand, so a polygon may reach across the line at infinity.

The cone orients the body: counterclockwise, as seen from outside the unit sphere. So the order in which
corners are listed does not matter, a plane body runs counterclockwise, and to negate all three coordinates of
every corner is to reverse a body without moving it. For points this is the rule of oriented matroids.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from chiro.geometry.exact import Vector, cross, dot, integers, sign
from chiro.model import upward
from chiro.model.vocabulary import Names
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.lines import lines_named

Coordinates = tuple[Fraction, ...]
"""Two coordinates in the plane, or three homogeneous ones."""

INFINITY: Vector = (0, 0, 1)
"""The line at infinity, positive on the plane."""


def ray(coordinates: Coordinates) -> Vector:
    if len(coordinates) not in (2, 3):
        raise InputError(f"a point has two coordinates, or three homogeneous ones, not {len(coordinates)}")
    x, y, w = integers((*coordinates, Fraction(1))[:3])
    if not (x or y or w):
        raise InputError("the homogeneous coordinates 0, 0, 0 name no point")
    return x, y, w


@dataclass(frozen=True)
class Disc:
    x: Fraction
    y: Fraction
    radius: Fraction
    centre: Vector = field(init=False, repr=False, compare=False)
    reach: int = field(init=False, repr=False, compare=False)
    """The radius, on the scale of `centre`."""

    def __post_init__(self) -> None:
        if self.radius <= 0:
            raise InputError("the radius of a disc must be positive")
        x, y, w, reach = integers([self.x, self.y, 1, self.radius])
        vars(self).update(centre=(x, y, w), reach=reach)


@dataclass(frozen=True)
class Point:
    coordinates: Coordinates
    rays: tuple[Vector] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        vars(self).update(rays=(ray(self.coordinates),))


@dataclass(frozen=True)
class Polygon:
    """A convex polygon, by its corners in order, either way round. Flat or doubled corners do no harm."""

    corners: tuple[Coordinates, ...]
    rays: tuple[Vector, ...] = field(init=False, repr=False, compare=False)
    """The true corners, counterclockwise."""

    def __post_init__(self) -> None:
        vars(self).update(rays=_convex([ray(corner) for corner in self.corners]))


@dataclass(frozen=True)
class Segment:
    """It counts as a very thin body with the same ends."""

    corners: tuple[Coordinates, ...]
    rays: tuple[Vector, ...] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        start, end = map(ray, self.corners)
        if not any(cross(start, end)):
            raise InputError("the ends of a segment must be different points")
        vars(self).update(rays=(start, end))


Body = Disc | Polygon | Segment | Point


def polygon_or_segment(corners: tuple[Coordinates, ...]) -> Polygon | Segment:
    different = tuple(dict.fromkeys(corners))
    return Segment(different) if len(different) == 2 else Segment(corners) if len(corners) == 2 else Polygon(corners)


class Origin(NamedTuple):
    """Where the bodies of a drawing stand in its file, which shows no names."""

    lines: tuple[int, ...]
    advice: str
    """How to take fewer of them."""


@dataclass(frozen=True, repr=False)
class Bodies:
    """Bodies and their names, which increase. They print as one line of JSON, and iterate as bodies.

    If `infinity` is set, the line at infinity belongs to the family, and their dual has a face at infinity:
    `*` for a Möbius arrangement, `>` for an acyclic one.
    """

    names: tuple[int, ...]
    bodies: tuple[Body, ...]
    infinity: Literal["*", ">"] | None = None
    origin: Origin | None = field(default=None, compare=False, kw_only=True)
    statement: str | None = field(default=None, compare=False, kw_only=True)
    """That of the record from which they come, if it has one. A picture explains it."""

    def __post_init__(self) -> None:
        if len(self.names) != len(self.bodies) or list(self.names) != sorted(set(self.names)):
            raise InputError("each body needs one name, and the names must increase")

    @classmethod
    def parse(cls, text: Any) -> "Bodies":
        """The one family in a text. Raises `InputError` if it holds none, or several.

        Args:
            text: JSON, a table, a list of points or a drawing of Ipe; or anything else that `dual` takes.

        >>> Bodies.parse("0 0 1 \\n 5 1/2")
        Bodies.parse('{"bodies": [{"name": 1, "disc": [0, 0, 1]}, {"name": 2, "point": [5, "1/2"]}]}')
        """
        family: Bodies = upward.parsed_bodies(text)
        return family

    @checked
    def line(self, left: Names = (), right: Names = (), cutting: Names = (), ordered: bool = False) -> Vector | None:
        """Small whole numbers `(a, b, c)` of a line as `has_line` asks for, or `None` if there is none.

        `a x + b y + c` is positive on its left, so it runs in the direction `(b, -a)`. It has been checked exactly.

        Args:
            left: The names of the bodies on the left.
            right: The names of those on the right.
            cutting: The names of those that are cut.
            ordered: The line cuts them in the order in which they are given.

        >>> Bodies.parse("0 0 1 \\n 8 0 1 \\n 4 3 1").line(left=[3], cutting=[1, 2], ordered=True)
        (0, 1, 0)
        """
        line: Vector | None = upward.line_among(self, left, right, cutting, ordered)
        return line

    def refusal(self, cause: str, *culprits: int) -> InputError:
        """The error for the bodies at these places, from 0. It tells where they are in a drawing."""
        if self.origin is None:
            return InputError(cause)
        where = f" ({lines_named(self.origin.lines[k] for k in culprits)})" if culprits else ""
        return InputError(f"{cause}{where}; {self.origin.advice}")

    def __len__(self) -> int:
        return len(self.bodies)

    def __iter__(self) -> Iterator[Body]:
        return iter(self.bodies)

    def __bool__(self) -> bool:
        """True even of no bodies, which do realize the empty arrangement."""
        return True

    def __str__(self) -> str:
        return json.dumps(self.as_json())

    def __repr__(self) -> str:
        return f"Bodies.parse({str(self)!r})"

    def _repr_svg_(self) -> str | None:
        return upward.picture(self)

    def as_json(self) -> dict[str, Any]:
        """The family as a JSON object. A number that is not whole is the string `"p/q"`."""
        entries = [{"name": name, **_shape(body)} for name, body in zip(self.names, self, strict=True)]
        return {"bodies": entries} | ({"infinity": self.infinity} if self.infinity else {})


def _shape(body: Body) -> dict[str, Any]:
    def numbers(values: Sequence[Fraction]) -> list[int | str]:
        return [value.numerator if value.denominator == 1 else str(value) for value in values]

    if isinstance(body, Disc):
        return {"disc": numbers((body.x, body.y, body.radius))}
    if isinstance(body, Point):
        return {"point": numbers(body.coordinates)}
    return {"segment" if isinstance(body, Segment) else "polygon": [numbers(corner) for corner in body.corners]}


def edges(rays: Sequence[Vector]) -> list[Vector]:
    """The line from each corner to the next."""
    return [cross(corner, following) for corner, following in zip(rays, (*rays[1:], *rays[:1]), strict=True)]


def walls(rays: Sequence[Vector]) -> list[Vector]:
    """Lines that bound the cone over some corners: its sides, and for a segment one across each end."""
    sides = edges(rays)
    return [*sides, cross(sides[0], rays[0]), cross(sides[1], rays[1])] if len(rays) == 2 else sides


def side_of_infinity(body: Body) -> int:
    """1 for a counterclockwise body of the plane, -1 for a clockwise one, 0 for one that reaches infinity."""
    heights = [1] if isinstance(body, Disc) else [w for _, _, w in body.rays]
    return 1 if min(heights) > 0 else -1 if max(heights) < 0 else 0


def horizon(body: Body) -> Vector:
    """A line that misses the body and is positive on it."""
    if isinstance(body, Disc) or side_of_infinity(body) == 1:
        return INFINITY
    return body.rays[0] if isinstance(body, Point) else _sum(walls(body.rays))


def _sum(vectors: Sequence[Vector]) -> Vector:
    x, y, w = map(sum, zip(*vectors, strict=True))
    return x, y, w


def _convex(listed: list[Vector]) -> tuple[Vector, ...]:
    """The true corners, counterclockwise. The list must run once round a convex cone."""
    numbers = [k + 1 for k, corner in enumerate(listed) if corner != listed[k - 1]]
    listed = [listed[number - 1] for number in numbers]
    sides = edges(listed)
    turns = [dot(sides[k - 1], listed[(k + 1) % len(listed)]) for k in range(len(listed))]
    corners = [corner for corner, turn in zip(listed, turns, strict=True) if turn]
    if len(corners) < 3:
        raise InputError("a polygon needs three corners that do not lie on one line")
    if max(turns) <= 0:
        corners.reverse()
    first, *others = corners
    inside = _sum(edges(corners))
    if (
        min(turns) < 0 < max(turns)
        or any(not turn and dot(sides[k - 1], sides[k]) <= 0 for k, turn in enumerate(turns))  # turning back
        or any(dot(cross(first, others[0]), corner) <= 0 for corner in others[1:])  # a second lap
        or any(dot(side, first) <= 0 for side in edges(others)[:-1])
        or any(dot(inside, corner) <= 0 for corner in listed)
    ):
        raise InputError(f"the polygon is not convex{_dent(numbers, sides, turns)}")
    return tuple(corners)


def _dent(numbers: list[int], sides: list[Vector], turns: list[int]) -> str:
    """The end of the message for a polygon that is not convex: the first corner that turns against most others."""
    way = sum(map(sign, turns))
    if not (dents := [k for k, turn in enumerate(turns) if turn * way < 0]):
        return ", or its corners are not listed in order"

    def is_slight(k: int) -> bool:
        """Whether the two sides differ in direction by less than about half a degree."""
        (a, b, _), (c, d, _) = sides[k - 1], sides[k]
        return 100 * abs(a * d - b * c) < a * c + b * d

    if all(map(is_slight, dents)):
        return f" at corner {numbers[dents[0]]}; the dent is slight and may be a rounding error, so drop that corner"
    return f" at corner {numbers[dents[0]]}, or its corners are not listed in order"
