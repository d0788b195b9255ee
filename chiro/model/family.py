"""Families of arrangements: which curves there are, and what may or must happen."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from math import factorial
from typing import Any

from chiro.runtime.errors import InputError
from chiro.runtime.keywords import Keyword, option_for

_WITHIN_HOURS = {False: (11, 8, 6, 4, 2, 0), True: (10, 7, 5, 3, 1)}
"""Simple, and with ties: for each number of double pseudolines, the most pseudolines. A mark counts as one."""

_WITHIN_A_SECOND = {False: (9, 6, 4, 2, 0), True: (8, 5, 3, 1, 0)}
"""Likewise. It decides how a family is cut into shards, so it must not change."""

_FLAGS = (
    Keyword("non_simple", bool, False, "Allow three curves through one point."),
    Keyword("full", bool, False, "Only those with no face in every disc: every line meets a body."),
    Keyword("mobius", bool, False, "With a face at infinity: bodies in an affine plane."),
    Keyword("acyclic", bool, False, "With a face at infinity, and all curves running the same way around it."),
    Keyword("plane", bool, False, "Counterclockwise bodies of the plane: acyclic, with the face at infinity."),
    Keyword("marked", bool, False, "With a pseudoline drawn in one curve's strip."),
    Keyword("pseudolines", int, 0, "With so many pseudolines too."),
)

FLAGS = {flag.name: flag for flag in _FLAGS}
"""What users say, beside the order, to name a family."""


@dataclass(frozen=True)
class Family:
    """Simple projective arrangements of `order` double pseudolines, unless another field says more."""

    order: int
    non_simple: bool = False
    full: bool = False
    mobius: bool = False
    acyclic: bool = False
    marked: bool = False
    pseudolines: int = 0

    def __post_init__(self) -> None:
        if any(type(number) is not int or number < 0 for number in (self.order, self.pseudolines)):
            raise InputError("the numbers of double pseudolines and of pseudolines must be whole numbers")
        if self.full and self.affine:
            raise InputError(
                "no arrangement is both full and Möbius or acyclic: the point at infinity lies in every"
                " disc, and a full arrangement has no such point"
            )

    @classmethod
    def of(cls, order: int, keywords: Mapping[str, Any]) -> "Family":
        """The family that the `FLAGS` among some keywords name. `plane` is another word for `acyclic`."""
        flags = {name: keywords[name] for name in FLAGS if name in keywords}
        if flags.pop("plane", False):
            flags["acyclic"] = True
        return cls(order, **flags)

    @property
    def curves(self) -> int:
        """The number of curves, without the mark."""
        return self.order + self.pseudolines

    @property
    def affine(self) -> bool:
        """Whether its arrangements have a face at infinity."""
        return self.mobius or self.acyclic

    @property
    def infinity(self) -> str:
        """The `infinity_symbol` of its arrangements."""
        return ">" if self.acyclic else "*" if self.mobius else ""

    @property
    def projective(self) -> "Family":
        """The family with the same curves, and no word about the faces that lie in every disc."""
        return replace(self, full=False, mobius=False, acyclic=False)

    @property
    def labellings(self) -> int:
        """The number of chirotopes of a class without symmetries. Each kind of curve has its own indices."""
        free_signs = 0 if self.acyclic else min(self.curves, 1) if self.mobius else self.curves
        return factorial(self.order) * factorial(self.pseudolines) << free_signs

    @property
    def is_small(self) -> bool:
        """Whether all its classes are visited in about a second."""
        return self._is_within(_WITHIN_A_SECOND[self.non_simple])

    def require_reach(self, resumable: bool = False) -> None:
        """Refuses a family whose enumeration cannot finish. Those that take days need a `resumable` run."""
        if self._is_within(most := _WITHIN_HOURS[self.non_simple]):
            return
        if self.order == 5 and self.non_simple + self.marked + self.pseudolines == 1:
            if resumable:
                return
            raise InputError(
                f"`{self}` is past the limit for one sitting: to visit its classes takes hours to days of CPU time,"
                " and they can only be counted, with --checkpoint or --scheduler, or in 100 shards or more"
            )
        if self.order >= len(most):
            limit = f"the limit is order {len(most) - 1}{' with ties' if self.non_simple else ''}. {self._remedies}"
        else:
            limit = f"at order {self.order} the limit is {most[self.order]} pseudolines, a mark included"
        raise InputError(f"`{self}` has too many classes to finish: {limit}")

    def _is_within(self, most: tuple[int, ...]) -> bool:
        return self.order < len(most) and self.pseudolines + self.marked <= most[self.order]

    @property
    def _remedies(self) -> str:
        """What can be done at an order that is past the limit."""
        remedies = [
            f"`chiro generate {self.order}` finds arrangements with given properties, or proves that there are none",
            "`chiro extend` adds a curve to one arrangement in all ways",
        ]
        if self.order == 6:
            remedies.insert(0, "`chiro estimate 6` estimates the number of the simple projective ones")
            remedies.insert(1, "`chiro count 6 --chirotopes` counts their chirotopes, on a cluster")
        return f"Instead, {'; '.join(remedies)}"

    def __str__(self) -> str:
        """The family as it is typed: `4 --non-simple --pseudolines 1`."""
        flags = [option_for(f.name) for f in fields(self) if f.type is bool and getattr(self, f.name)]
        if self.pseudolines:
            flags.append(f"--pseudolines {self.pseudolines}")
        return " ".join([str(self.order), *flags])


@dataclass(frozen=True)
class Shard:
    """Part `index`, from 0, of `parts` that together are a whole job."""

    index: int = 0
    parts: int = 1

    def __post_init__(self) -> None:
        if not 0 <= self.index < self.parts:
            raise InputError(f"there is no shard {self}: shards count from 0, and stay below their number")

    def __str__(self) -> str:
        return f"{self.index}/{self.parts}"

    @property
    def is_slight(self) -> bool:
        """Whether it is so small a part that one sitting is enough, even if the whole takes days."""
        return self.parts >= 100

    def of(self, size: int) -> range:
        """Its share of the numbers below `size`, in one run."""
        return range(size * self.index // self.parts, size * (self.index + 1) // self.parts)
