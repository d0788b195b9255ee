"""The values in a file of bodies, read exactly and within the limits: numbers, names and radii."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise

from chiro.geometry.bodies import Body, Disc, Point
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import parse_name, quoted

_NUMBER = re.compile(r"[+-]?(?:[0-9]++/[0-9]++|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?([0-9]++))?)")
_NAME = re.compile(r"([0-9]++)(?:[.,]0+)?")


def exact_number(value: object) -> Fraction:
    """An integer, a decimal or `p/q`. Any value counts as it prints, so that the float `0.1` is a tenth."""
    too_long = f"a coordinate may have at most {limits.NUMBER_DIGITS} digits"
    try:
        text = str(value).strip()
    except ValueError:  # Python refuses to print a huge integer
        raise InputError(too_long) from None
    if len(text) <= limits.NUMBER_DIGITS and text.isascii() and text.isdigit():  # the usual case, in less time
        return Fraction(int(text))
    if not (number := _NUMBER.fullmatch(text)):
        raise InputError(f"expected a number such as 3, -0.25 or 1/3, found {quoted(text)}")
    if sum(map(str.isdigit, text[: 2 * limits.NUMBER_DIGITS])) > limits.NUMBER_DIGITS:
        raise InputError(too_long)
    if number[1] and int(number[1]) > limits.NUMBER_DIGITS:
        raise InputError(f"the exponent of {quoted(text)} lies beyond the limit of {limits.NUMBER_DIGITS}")
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero") from None


def is_body_name(value: object) -> bool:
    return bool(_NAME.fullmatch(str(value)))


def body_name(value: object) -> int:
    if not (name := _NAME.fullmatch(text := str(value))):
        raise InputError(f"the name of a body must be a whole number, not {quoted(text)}")
    return parse_name(name[1])


def disc_or_point(x: Fraction, y: Fraction, radius: Fraction = Fraction(0)) -> Body:
    return Disc(x, y, radius) if radius else Point((x, y))


def named(family: Iterable[tuple[int, Body]]) -> tuple[tuple[int, ...], tuple[Body, ...]]:
    """The names in increasing order, and their bodies."""
    ordered = sorted(family, key=lambda member: member[0])
    for (name, _), (following, _) in pairwise(ordered):
        if name == following:
            raise InputError(f"two bodies are named {name}")
    return tuple(name for name, _ in ordered), tuple(body for _, body in ordered)
