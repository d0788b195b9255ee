"""The geometry of Ipe's objects. A `matrix` "a b c d s t" maps to `(ax + cy + s, bx + dy + t)`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from math import isqrt

from chiro.formats.bodies.numbers import exact_number
from chiro.geometry.bodies import Body, Coordinates, Disc, Point, polygon_or_segment
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

Matrix = tuple[Fraction, ...]
Remark = Callable[[str], object]
"""It is told what the user should know about the object."""

_IDENTITY = tuple(map(Fraction, (1, 0, 0, 1, 0, 0)))
_ARGUMENTS = {"m": 2, "l": 2, "h": 0, "e": 6}
_DIGITS = 20


def matrix_of(objects: Iterable[Mapping[str, str]], remark: Remark) -> Matrix:
    """The map for the innermost of some nested objects, given by their attributes.

    The `transformations` of each limit the whole product so far. Its shift always stays; `rigid` also keeps the
    direction of the x axis, and `translations` nothing more.
    """
    total = _IDENTITY
    for attributes in objects:
        if "matrix" in attributes:
            total = _product(total, _numbers(attributes["matrix"], 6))
        a, b, _, _, s, t = total
        if (allowed := attributes.get("transformations") or "affine") == "affine" or total[:4] == _IDENTITY[:4]:
            continue
        if allowed not in ("rigid", "translations"):
            raise InputError(f'its "transformations" are {quoted(allowed)}, and not affine, rigid or translations')
        if allowed == "rigid" and (a or b):
            length = _length(a, b, "the turn of a rigid object", remark)
            total = a / length, b / length, -b / length, a / length, s, t
        else:
            total = *_IDENTITY[:4], s, t
    return total


def mark(attributes: Mapping[str, str], groups: Iterable[Mapping[str, str]], remark: Remark) -> Point:
    """A mark's own `transformations` limit only its symbol, and not where it stands."""
    own = {"matrix": attributes["matrix"]} if "matrix" in attributes else {}
    return Point(_image(matrix_of([*groups, own], remark), _numbers(attributes.get("pos", "0 0"), 2)))


def _numbers(text: str, count: int) -> tuple[Fraction, ...]:
    if len(words := text.split(None, count)) != count:
        raise InputError(f"expected {count} numbers, found {quoted(text)}")
    return tuple(map(exact_number, words))


def _image(matrix: Matrix, point: Coordinates) -> Coordinates:
    if matrix is _IDENTITY:
        return point
    (a, b, c, d, s, t), (x, y) = matrix, point
    return a * x + c * y + s, b * x + d * y + t


def _product(outer: Matrix, inner: Matrix) -> Matrix:
    linear = (*outer[:4], Fraction(0), Fraction(0))
    return (*_image(linear, inner[:2]), *_image(linear, inner[2:4]), *_image(outer, inner[4:]))


def shapes(path: str, matrix: Matrix, remark: Remark) -> Iterator[Body]:
    if len(words := path.split(None, limits.LIST_ENTRIES)) > limits.LIST_ENTRIES:
        raise InputError(f"a path may have at most {limits.LIST_ENTRIES:,} numbers")
    corners: list[Coordinates] = []
    given: list[str] = []
    for word in words:
        if not word.isalpha():
            given.append(word)
            continue
        if word not in _ARGUMENTS:
            raise InputError(f"it has an arc or a spline, with the operator {quoted(word)}")
        numbers, given = _numbers(" ".join(given), _ARGUMENTS[word]), []
        if word in "lh" and not corners:
            raise InputError("it does not start with a move")
        if word != "l" and corners:
            yield _polygon(corners, is_closed=word == "h")
            corners = []
        if word in "ml":
            corners.append(_image(matrix, numbers))
        elif word == "e":
            yield _disc(_product(matrix, numbers), remark)
    if given or not words:
        raise InputError("it is cut short")
    if corners:
        yield _polygon(corners, is_closed=False)


def _polygon(corners: list[Coordinates], is_closed: bool) -> Body:
    if not (is_closed or len(corners) == 2 or corners[0] == corners[-1]):
        raise InputError("it is an open line with more than two corners")
    return polygon_or_segment(tuple(corners))


def _disc(matrix: Matrix, remark: Remark) -> Disc:
    a, b, c, d, x, y = matrix
    if (c, d) not in ((-b, a), (b, -a)):
        raise InputError("it is an ellipse, and not a circle")
    return Disc(x, y, _length(a, b, "the radius of a turned circle", remark))


def _length(a: Fraction, b: Fraction, what: str, remark: Remark) -> Fraction:
    square = a * a + b * b
    scale = square.denominator * 10**_DIGITS
    if (length := Fraction(isqrt(int(square * scale**2)), scale)) ** 2 != square:
        remark(f"{what} is rounded to {_DIGITS} decimals or more")
    return length
