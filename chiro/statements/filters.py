"""Conditions on an arrangement: ranges for its statistics, subarrangements and statements."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.cycles import numbered
from chiro.model.family import Family
from chiro.model.statistics import STATISTICS, require_meaning, statistic
from chiro.model.subarrangements import Patterns, Shape, infinity_symbol, parts, require_infinity, shapes_of
from chiro.runtime.keywords import option_for
from chiro.statements.evaluation import holds, number_of
from chiro.statements.statement import Statement


@dataclass(frozen=True)
class Filters:
    """All must hold. They come with those statistics of the user's own that are asked for beside them."""

    ranges: tuple[tuple[str, Bounds], ...] = ()
    """Some of the `STATISTICS`, each with its bounds."""
    contain: tuple[Patterns, ...] = ()
    avoid: Patterns = frozenset()
    where: tuple[Statement, ...] = ()
    own: tuple[tuple[str, Statement], ...] = ()
    """Statistics, each with its definition."""

    def __bool__(self) -> bool:
        return bool(self.ranges or self.patterns or self.where)

    def __str__(self) -> str:
        """As options, each after a space. A digest stands for the patterns, and for a statement."""
        options = [f"{option_for(name)} {bounds}" for name, bounds in self.ranges]
        for name, patterns in (*(("contain", some) for some in self.contain), ("avoid", self.avoid)):
            if patterns:
                digest = hashlib.sha256("\n".join(sorted(map(str, patterns))).encode()).hexdigest()
                options.append(f"--{name} <{digest[:16]}>")
        options += [f"--where <{statement.digest}>" for statement in self.where]
        options += [f"--let {name}=<{statement.digest}>" for name, statement in self.own]
        return "".join(f" {option}" for option in options)

    @cached_property
    def patterns(self) -> Patterns:
        return self.avoid.union(*self.contain)

    @property
    def statements(self) -> tuple[Statement, ...]:
        return *self.where, *dict(self.own).values()

    def bounds(self, name: str) -> Bounds:
        return dict(self.ranges).get(name, Bounds())

    def require_meaning(self, names: tuple[int, ...], infinity: str, symmetric: bool = False) -> None:
        """Refuses what has no meaning for these bodies, in arrangements with this `infinity_symbol`.

        If they stand for classes, which have no names, the statements must be `symmetric`.
        """
        require_meaning(dict(self.ranges), infinity == ">")
        require_infinity(self._shapes, infinity)
        for statement in self.statements:
            unfolded = statement.on(names, infinity)
            _ = unfolded.literal if statement in self.where else unfolded.number
            if symmetric:
                unfolded.require_symmetry()

    def is_symmetric(self, family: Family) -> bool:
        return all(statement.on(numbered(family.order), family.infinity).is_symmetric for statement in self.statements)

    def passes(self, arrangement: Arrangement) -> bool:
        self.require_meaning(arrangement.names[: arrangement.order], infinity_symbol(arrangement))
        if not all(statistic(arrangement, name) in bounds for name, bounds in self.ranges):
            return False
        found = self.patterns.intersection(parts(arrangement, self._shapes, range(arrangement.order)))
        if not found.isdisjoint(self.avoid) or any(map(found.isdisjoint, self.contain)):
            return False
        return all(holds(statement, arrangement) for statement in self.where)

    def statistic(self, arrangement: Arrangement, name: str) -> int:
        return statistic(arrangement, name) if name in STATISTICS else number_of(dict(self.own)[name], arrangement)

    @cached_property
    def _shapes(self) -> set[Shape]:
        return shapes_of(self.patterns)
