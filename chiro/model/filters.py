"""Conditions on an arrangement: ranges for its statistics, and subarrangements."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.statistics import require_meaning, statistic
from chiro.runtime.errors import InputError
from chiro.runtime.keywords import option_for

Patterns = frozenset[Arrangement]
"""Some classes, in canonical form. An arrangement contains them if it has a subarrangement in at least one."""


@dataclass(frozen=True)
class Filters:
    """All must hold. A pattern with a face at infinity is compared with that face, and any other without."""

    ranges: tuple[tuple[str, Bounds], ...] = ()
    """Some of the `STATISTICS`, each with its bounds."""
    contain: tuple[Patterns, ...] = ()
    avoid: Patterns = frozenset()

    def __bool__(self) -> bool:
        return bool(self.ranges or self.patterns)

    def __str__(self) -> str:
        """As options, each after a space. A digest stands for the patterns."""
        options = [f"{option_for(name)} {bounds}" for name, bounds in self.ranges]
        for name, patterns in (*(("contain", some) for some in self.contain), ("avoid", self.avoid)):
            if patterns:
                digest = hashlib.sha256("\n".join(sorted(map(str, patterns))).encode()).hexdigest()
                options.append(f"--{name} <{digest[:16]}>")
        return "".join(f" {option}" for option in options)

    @cached_property
    def patterns(self) -> Patterns:
        return self.avoid.union(*self.contain)

    def bounds(self, name: str) -> Bounds:
        return dict(self.ranges).get(name, Bounds())

    def require_infinity(self, has_face: bool, directed: bool) -> None:
        """Refuses filters that speak of a face at infinity, or a way round it, where there is none."""
        require_meaning(dict(self.ranges), directed)
        for _, symbol in self._shapes:
            if symbol == ">" and not directed:
                raise InputError("a pattern with > can only be sought in acyclic arrangements, with >: add --plane")
            if symbol == "*" and not has_face:
                raise InputError("a pattern with * can only be sought in arrangements with a face at infinity")

    def passes(self, arrangement: Arrangement) -> bool:
        self.require_infinity(arrangement.infinity is not None, arrangement.directed)
        if not all(statistic(arrangement, name) in bounds for name, bounds in self.ranges):
            return False
        found = self.patterns.intersection(self._parts(arrangement))
        return found.isdisjoint(self.avoid) and not any(map(found.isdisjoint, self.contain))

    @cached_property
    def _shapes(self) -> set[tuple[int, str]]:
        return {(pattern.order, infinity_symbol(pattern)) for pattern in self.patterns}

    def _parts(self, arrangement: Arrangement) -> Iterator[Arrangement]:
        for order, symbol in self._shapes:
            whole = replace(arrangement, infinity=arrangement.infinity if symbol else None, directed=symbol == ">")
            parts = {whole.on(curves): None for curves in combinations(range(whole.order), order)}
            yield from (part.canonical() for part in parts)


def infinity_symbol(arrangement: Arrangement) -> str:
    """`>` for an acyclic arrangement, `*` for a Möbius one, and nothing for a projective one."""
    return "" if arrangement.infinity is None else ">" if arrangement.directed else "*"
