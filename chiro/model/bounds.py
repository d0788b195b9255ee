"""Bounds on a number, as they are typed: `3`, `3..`, `..3` or `3..5`."""

import re
from dataclasses import dataclass

from chiro.runtime.arguments import plain
from chiro.runtime.errors import InputError
from chiro.runtime.notes import notes

Range = int | str | range | tuple[int | None, int | None]
"""A number, a text such as `"3.."`, a `range`, or a pair of inclusive bounds with `None` for none."""


@dataclass(frozen=True)
class Bounds:
    least: int = 0
    most: int | None = None

    @classmethod
    def of(cls, given: Range) -> "Bounds":
        least: object
        most: object
        if given is True:
            notes.warning("True, as a range, is exactly 1; for at least one, write '1..'")
        if isinstance(given, str):
            typed = re.fullmatch(r"([0-9]{1,18})?(\.\.)?([0-9]{1,18})?", given.strip())
            if not typed or not (typed[1] or typed[3]) or (typed[3] and not typed[2]):
                raise InputError(f"{given!r} is no range; write 3, 3.., ..3 or 3..5")
            least, most = (int(end) if end else None for end in (typed[1], typed[3] if typed[2] else typed[1]))
        elif isinstance(given, range) and given.step == 1:
            least, most = given.start, given.stop - 1
        else:
            least, most = given if isinstance(given, tuple) and len(given) == 2 else (given, given)
        least, most = 0 if least is None else plain(least), plain(most)
        if not isinstance(least, int) or not isinstance(most, int | None) or least < 0:
            raise InputError(f"{given!r} is no range of whole numbers")
        if most is not None and most < least:
            raise InputError(f"the range {given!r} is empty")
        return cls(int(least), most if most is None else int(most))

    def intersection(self, other: "Bounds") -> "Bounds":
        least = max(self.least, other.least)
        if least not in self or least not in other:
            raise InputError(f"no number lies in both of the ranges {self} and {other}")
        return Bounds(least, min((most for most in (self.most, other.most) if most is not None), default=None))

    def __str__(self) -> str:
        return str(self.least) if self.least == self.most else f"{self.least}..{'' if self.most is None else self.most}"

    def __contains__(self, number: int) -> bool:
        return self.least <= number and (self.most is None or number <= self.most)
