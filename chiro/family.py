"""Families of arrangements: which curves there are, and what may or must happen."""

from dataclasses import dataclass, fields, replace
from math import factorial

from chiro.errors import InputError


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

    @property
    def curves(self) -> int:
        """The number of curves, without the mark."""
        return self.order + self.pseudolines

    @property
    def affine(self) -> bool:
        """Whether its arrangements have a face at infinity."""
        return self.mobius or self.acyclic

    @property
    def projective(self) -> "Family":
        """The family with the same curves, and no word about the faces that lie in every disc."""
        return replace(self, full=False, mobius=False, acyclic=False)

    @property
    def labellings(self) -> int:
        """The number of chirotopes of a class without symmetries. Each kind of curve has its own indices."""
        orientations = 1 if self.acyclic else 2 ** min(self.curves, 1) if self.mobius else 2**self.curves
        return factorial(self.order) * factorial(self.pseudolines) * int(orientations)

    def __str__(self) -> str:
        """The family as it is typed: `4 --non-simple --pseudolines 1`."""
        flags = [f"--{f.name.replace('_', '-')}" for f in fields(self) if getattr(self, f.name) is True]
        return " ".join(
            [str(self.order), *flags, *[f"--pseudolines {self.pseudolines}"] * bool(self.pseudolines)]
        )
