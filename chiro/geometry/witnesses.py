"""An exact line that has some bodies on its left and some on its right, and cuts some, if there is one.

In a given direction, each body bounds where the line can lie. If no place is left, two bodies are to blame, and they
remain so until the direction passes one of their bitangents. So that whole range of directions is ruled out, and the
search goes on beside it. Lines that touch no body do the same as their neighbours, so rational directions are enough.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cmp_to_key
from itertools import combinations, count, pairwise
from math import ceil, floor, isqrt, lcm
from typing import NamedTuple

from chiro.geometry.bitangents import Tangent, bitangents
from chiro.geometry.bodies import Bodies, Body, Disc, Point, Segment, side_of_infinity
from chiro.geometry.dual import require_disjoint
from chiro.geometry.exact import Vector, cross, dot, double_surd_sign, integers, negated, sign, surd_sign
from chiro.geometry.transversals import cuts, point_on
from chiro.model.vocabulary import Line, Names, Vocabulary, Word
from chiro.runtime.errors import InputError

_AXES = (1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)


class _Blamed(NamedTuple):
    one: int
    other: int


class _Height(NamedTuple):
    """How far a body reaches along a normal `n`: to `whole + part |n|`."""

    whole: int
    part: int
    body: int


class _Asking(Vocabulary[Word]):
    """It only checks the names."""

    def __init__(self, names: tuple[int, ...]) -> None:
        self._names = names

    @property
    def _bodies(self) -> tuple[int, ...]:
        return self._names

    @property
    def _infinity(self) -> str:
        return ">"

    def _answer(self, word: Word) -> Word:
        return word

    def _require_plane(self, word: str) -> None:
        return


def line_among(family: Bodies, left: Names, right: Names, cutting: Names, ordered: bool) -> Vector | None:
    word = _Asking(family.names).has_line(left, right, cutting, ordered)
    assert isinstance(word, Line)
    return witness(family, word)


def witness(family: Bodies, word: Line) -> Vector | None:
    search = _Search(family, word)
    if any(isinstance(family.bodies[k], Point) for k in word.cutting):
        return None
    if (line := search.line()) is not None and not does(family, line, word):
        raise AssertionError(f"the line {line} is no witness of {word} for {family}")
    return line


def does(family: Bodies, line: Vector, word: Line) -> bool:
    """The exact test of a line."""
    shapes = family.bodies
    if not all(_side(line, shapes[k]) == side for side, some in ((1, word.left), (-1, word.right)) for k in some):
        return False
    return all(cuts(line, shapes[k]) for k in word.cutting) and _out_of_order(family, line, word) is None


def along(line: Vector, body: Body) -> Fraction:
    """A place on a line at which it cuts a body. It grows in the line's direction."""
    x, y, w = point_on(line, body)
    return Fraction(line[1] * x - line[0] * y, w)


def _out_of_order(family: Bodies, line: Vector, word: Line) -> _Blamed | None:
    places = {k: along(line, family.bodies[k]) for k in word.cutting if word.ordered}
    return next((_Blamed(j, k) for j, k in pairwise(places) if places[j] > places[k]), None)


def _side(line: Vector, body: Body) -> int:
    """1 or -1 if the body lies strictly on the left or on the right, and else 0."""
    if isinstance(body, Disc):
        height = dot(line, body.centre)
        return sign(height) if height**2 > body.reach**2 * (line[0] ** 2 + line[1] ** 2) else 0
    sides = {sign(dot(line, ray)) for ray in body.rays}
    return min(sides) if len(sides) == 1 else 0


class _Rounded(NamedTuple):
    """A body as the points within a radius of the hull of some corners, on a scale that makes all of them whole."""

    corners: list[tuple[int, int]]
    radius: int

    def box(self) -> tuple[int, int, int, int]:
        xs, ys = zip(*self.corners, strict=True)
        return min(xs) - self.radius, max(xs) + self.radius, min(ys) - self.radius, max(ys) + self.radius


class _Search:
    def __init__(self, family: Bodies, word: Line) -> None:
        self._family, self._word = family, word
        shapes = {k: family.bodies[k] for k in sorted((*word.left, *word.right, *word.cutting))}
        if off := [family.names[k] for k, body in shapes.items() if side_of_infinity(body) != 1]:
            raise InputError(f"a line has sides only among counterclockwise bodies of the plane, and {off[0]} is none")
        rays = {k: [body.centre] if isinstance(body, Disc) else body.rays for k, body in shapes.items()}
        self._scale = scale = lcm(*(w for some in rays.values() for _, _, w in some))
        self._rounded = {
            k: _Rounded(
                [(x * scale // w, y * scale // w) for x, y, w in rays[k]],
                body.reach * scale // body.centre[2] if isinstance(body, Disc) else 0,
            )
            for k, body in shapes.items()
        }
        for (i, one), (j, other) in combinations([(k, body.box()) for k, body in self._rounded.items()], 2):
            if one[0] <= other[1] and other[0] <= one[1] and one[2] <= other[3] and other[2] <= one[3]:
                require_disjoint(family, i, j)

    def line(self) -> Vector | None:
        """Each range of normals runs counterclockwise, and is open. Those that are split least are tried first."""
        for axis in _AXES:
            if not isinstance(found := self._attempt(axis), _Blamed):
                return found
        ranges = list(pairwise(map(Tangent, (*_AXES, _AXES[0]))))
        by_angle = cmp_to_key(_against)
        for start, end in ranges:
            if not isinstance(found := self._attempt(normal := _between(start, end)), _Blamed):
                return found
            if found.one == found.other:  # a segment that is parallel to the line, which rules out no other direction
                limits = [Tangent(normal)]
            else:
                four = bitangents(*(self._family.bodies[k] for k in found))
                limits = [*four, *map(Tangent.opposite, four)]
            within = [one for one in limits if _turn(start, one) > 0 < _turn(one, end)]
            before, after = ([one for one in within if way * _turn(one, Tangent(normal)) >= 0] for way in (1, -1))
            ranges += [(start, max(before, key=by_angle))] if before else []
            ranges += [(min(after, key=by_angle), end)] if after else []
        return next((line for line in self._along_segments() if does(self._family, line, self._word)), None)

    def _attempt(self, normal: Vector) -> Vector | _Blamed:
        """A line with this normal, or two bodies that leave no place for one."""
        (a, b, _), word = normal, self._word
        square, lows, highs = a * a + b * b, dict[int, _Height](), dict[int, _Height]()
        for k, (corners, radius) in self._rounded.items():
            heights = [a * x + b * y for x, y in corners]
            lows[k], highs[k] = _Height(min(heights), -radius, k), _Height(max(heights), radius, k)

        def compare(one: _Height, other: _Height) -> int:
            return surd_sign(one.whole - other.whole, one.part - other.part, square)

        floors = [highs[k] for k in word.right] + [lows[k] for k in word.cutting]
        ceilings = [lows[k] for k in word.left] + [highs[k] for k in word.cutting]
        least = max(floors, key=cmp_to_key(compare)) if floors else None
        most = min(ceilings, key=cmp_to_key(compare)) if ceilings else None
        if least and most and compare(least, most) >= 0:
            return _Blamed(least.body, most.body)
        level = _simplest_level(least, most, square, self._scale)
        line = a * level.denominator, b * level.denominator, -level.numerator
        return _out_of_order(self._family, line, word) or line

    def _along_segments(self) -> Iterator[Vector]:
        """Two segments on one line are cut by that line alone."""
        for body in (self._family.bodies[k] for k in self._word.cutting):
            if isinstance(body, Segment):
                a, b, c = integers(cross(*body.rays))
                yield from ((a, b, c), negated((a, b, c)))


def _turn(one: Tangent, other: Tangent) -> int:
    """1 if the normal of the other lies within half a turn counterclockwise of the one's, and -1 if clockwise."""
    ((x, y, _), (dx, dy, _), d), ((u, v, _), (du, dv, _), f) = one, other
    return double_surd_sign(x * v - y * u, dx * v - dy * u, x * dv - y * du, dx * dv - dy * du, d, f)


def _against(one: Tangent, other: Tangent) -> int:
    return _turn(other, one)


def _between(start: Tangent, end: Tangent) -> Vector:
    """A normal of small whole numbers, strictly between two of one quadrant."""
    for bits in (1 << step for step in count(3)):
        normals = [one.approximation(bits)[:2] for one in (start, end)]
        x, y = (sign(sum(part)) for part in zip(*normals, strict=True))
        shares = sorted(Fraction(abs(b), abs(a) + abs(b) or 1) for a, b in normals)
        if shares[0] < shares[1]:
            share = _simplest(*_middle(*shares))
            normal = x * (share.denominator - share.numerator), y * share.numerator, 0
            if _turn(start, Tangent(normal)) > 0 < _turn(Tangent(normal), end):
                return normal
    raise AssertionError("the search does not end by itself")


def _simplest_level(least: _Height | None, most: _Height | None, square: int, scale: int) -> Fraction:
    """A number strictly between two heights, divided by the scale. Either may be missing."""

    def bound(height: _Height, way: int, bits: int) -> Fraction:
        part = height.part * isqrt(square << 2 * bits) + way * abs(height.part)
        return Fraction((height.whole << bits) + part, scale << bits)

    if not (least and most):
        return Fraction(floor(bound(least, 1, 4)) + 1 if least else ceil(bound(most, -1, 4)) - 1 if most else 0)
    bits = 4
    while (low := bound(least, 1, bits)) >= (high := bound(most, -1, bits)):
        bits *= 2
    return _simplest(low, high)


def _middle(low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
    """The middle half of a range, so that to split it there makes both parts smaller by a good share."""
    return (3 * low + high) / 4, (low + 3 * high) / 4


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator strictly between two, by their continued fractions."""
    if high <= 0:
        return -_simplest(-high, -low)
    if low < 0:
        return Fraction(0)
    wholes = []
    while (whole := floor(low)) + 1 >= high and whole != low:
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    found = Fraction(whole + 1) if whole + 1 < high else whole + Fraction(1, floor(1 / (high - whole)) + 1)
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found
