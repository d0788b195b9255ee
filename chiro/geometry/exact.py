"""Exact arithmetic: vectors of integers, and the signs of numbers with square roots."""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd, lcm

Vector = tuple[int, int, int]
"""A point or a line in homogeneous coordinates. Its sign matters: a line is positive on its left."""


def dot(u: Vector, v: Vector) -> int:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]


def cross(u: Vector, v: Vector) -> Vector:
    """The line from one point to another."""
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def negated(u: Vector) -> Vector:
    return -u[0], -u[1], -u[2]


def integers(numbers: Sequence[Fraction | int]) -> list[int]:
    """The least integers in the same ratios and with the same signs."""
    scale = lcm(*(number.denominator for number in numbers))
    scaled = [number.numerator * (scale // number.denominator) for number in numbers]
    common = gcd(*scaled) or 1
    return [number // common for number in scaled]


def sign(a: int) -> int:
    return (a > 0) - (a < 0)


def surd_sign(a: int, b: int, d: int) -> int:
    """The sign of `a + b √d`.

    >>> surd_sign(-7, 5, 2), surd_sign(-6, 2, 9)
    (1, 0)
    """
    if not (b and d):
        return sign(a)
    if (a < 0) == (b < 0):
        return sign(b)
    return sign(b) * sign(b * b * d - a * a)


def double_surd_sign(a: int, b: int, c: int, e: int, d: int, f: int) -> int:
    """The sign of `(a + b √d) + (c + e √d) √f`. If the two terms pull apart, the greater square wins."""
    first, second = surd_sign(a, b, d), surd_sign(c, e, d) if f else 0
    if first * second >= 0:
        return first or second
    return first * surd_sign(a * a + b * b * d - f * (c * c + e * e * d), 2 * (a * b - f * c * e), d)
