"""A proof that an arrangement comes from no convex bodies. `docs/realizability.md` defines it."""

import json
from dataclasses import dataclass
from typing import Any

from chiro.model.cycles import curve_of, phase_of

FORMAT = 1

Tangent = tuple[int, int]
"""A curve, and a crossing on it."""


@dataclass(frozen=True, repr=False)
class Certificate:
    """A biquadratic final polynomial, with the derivation of the signs that it needs. It prints as JSON."""

    curves: tuple[int, ...]
    """The names of the curves that it speaks of. Below, they are numbered from 0 in this order."""
    grown: bool
    """Whether it refutes the simple arrangement that comes from growing the bodies."""
    tangents: tuple[Tangent, ...] | None
    """Its vectors, which are numbered from 0. With `None`, these are points, one in each body."""
    steps: tuple[tuple[int, ...], ...]
    """Each is five vectors, whose relation forces the sign of the first three."""
    inequalities: tuple[tuple[int, ...], ...]
    """Each is an exponent and five vectors."""

    def __str__(self) -> str:
        return json.dumps(self.as_json())

    def __repr__(self) -> str:
        return f"<Certificate: {self.summary}>"

    @property
    def summary(self) -> str:
        vectors = f"{len(self.curves)} points" if self.tangents is None else f"{len(self.tangents)} tangents"
        return f"{len(self.steps)} forced signs and {len(self.inequalities)} inequalities on {vectors}"

    def as_json(self) -> dict[str, Any]:
        names = self.curves
        tangents = self.tangents and [[names[i], names[curve_of(c)], phase_of(c)] for i, c in self.tangents]
        return {
            "format": FORMAT,
            "curves": list(names),
            "grown": self.grown,
            "tangents": tangents,
            "steps": list(map(list, self.steps)),
            "inequalities": list(map(list, self.inequalities)),
        }
