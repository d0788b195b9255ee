"""What a formula demands of its models. Each demand is plain data, with its words, its test and its clauses."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.cycles import SideCycles
from chiro.model.notation import cycles_text
from chiro.model.perturbation import perturbed
from chiro.model.statistics import statistic
from chiro.model.subarrangements import Patterns
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import type_of
from chiro.model.vocabulary import Word
from chiro.sat.clauses import face_literals
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.circuits import literals_of, require_encoding
from chiro.sat.clauses.encoding import Clause, flat
from chiro.sat.clauses.statistics import ENCODINGS
from chiro.sat.clauses.subarrangements import forming
from chiro.statements.circuit import All
from chiro.statements.evaluation import holds
from chiro.statements.filters import Filters
from chiro.statements.statement import Statement, Unfolded

Subjects = set[type | str]
"""What some clauses speak of: kinds of words, statistics by their names, and kinds of demands."""


class Demand(ABC):
    @property
    @abstractmethod
    def words(self) -> list[str]:
        """For the comments of a file."""

    @abstractmethod
    def holds(self, arrangement: Arrangement) -> bool:
        """The test that every model must pass."""

    @abstractmethod
    def clauses(self, builder: Builder) -> Iterable[Clause]:
        """For three curves or more. Those that define its literals go to the builder on the way."""

    def subjects(self, builder: Builder) -> Subjects:
        return {type(self)}


@dataclass(frozen=True)
class Acyclic(Demand):
    @property
    def words(self) -> list[str]:
        return ["acyclic"]

    def holds(self, arrangement: Arrangement) -> bool:
        return arrangement.acyclic

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        return [list(face_literals.outer_edges(builder.encoding, builder.ties, True))]


@dataclass(frozen=True)
class Full(Demand):
    @property
    def words(self) -> list[str]:
        return ["full"]

    def holds(self, arrangement: Arrangement) -> bool:
        return arrangement.full

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        return [[-edge] for edge in face_literals.outer_edges(builder.encoding, builder.ties, False)]


@dataclass(frozen=True)
class Triples(Demand):
    given: TripleMap

    @property
    def words(self) -> list[str]:
        return [f"given {self.given[triple]}" for triple in self.given]

    def holds(self, arrangement: Arrangement) -> bool:
        number = {name: curve for curve, name in enumerate(arrangement.names)}.__getitem__
        return all(type_of(arrangement, *map(number, names)) is kind for names, kind in self.given.types.items())

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        return [[builder.has_type(names, kind)] for names, kind in self.given.types.items()]


@dataclass(frozen=True)
class Cycles(Demand):
    """Ties and pseudolines are undone by widening the strips, which keeps the surface."""

    given: SideCycles

    @property
    def words(self) -> list[str]:
        return [f"the side cycles {cycles_text(self.given)}"]

    def holds(self, arrangement: Arrangement) -> bool:
        return arrangement.order < 3 or arrangement.cycles == perturbed(self.given, widen=True).cycles

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        cycles = perturbed(self.given, widen=True).cycles
        return [[x] for curve, cycle in enumerate(cycles) for x in builder.encoding.fixing(curve, flat(cycle))]


@dataclass(frozen=True)
class Within(Demand):
    name: str
    bounds: Bounds

    @property
    def words(self) -> list[str]:
        return [f"{self.name} {self.bounds}"]

    def holds(self, arrangement: Arrangement) -> bool:
        return statistic(arrangement, self.name) in self.bounds

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        (literals, times), bounds = ENCODINGS[self.name](builder.encoding, builder.ties), self.bounds
        builder.add_count(list(literals), Bounds(times * bounds.least, bounds.most and times * bounds.most))
        return []

    def subjects(self, builder: Builder) -> Subjects:
        return {self.name}


@dataclass(frozen=True)
class Patterned(Demand):
    contain: tuple[Patterns, ...]
    avoid: Patterns

    @property
    def words(self) -> list[str]:
        contained = (f"contain {' or '.join(_spelt(patterns))}" for patterns in self.contain)
        return [*contained, *(f"avoid {pattern}" for pattern in _spelt(self.avoid))]

    def holds(self, arrangement: Arrangement) -> bool:
        return Filters((), self.contain, self.avoid).passes(arrangement)

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        curves = range(len(builder.names))
        for patterns in self.contain:
            yield list(map(builder.encoding.all_of, forming(builder, patterns, curves)))
        for literals in forming(builder, self.avoid, curves):
            yield [-literal for literal in literals]


@dataclass(frozen=True)
class Where(Demand):
    """An arrangement on which Python would fail is a model too, so that its test raises the error, and no is no."""

    statement: Statement
    infinity: str
    """The `infinity_symbol` for which it is unfolded."""

    @property
    def words(self) -> list[str]:
        return [f"where {line}" for line in self.statement.text.split("\n") if line]

    def unfolded(self, builder: Builder) -> Unfolded:
        return self.statement.on(builder.names, self.infinity)

    def holds(self, arrangement: Arrangement) -> bool:
        return holds(self.statement, arrangement)

    def clauses(self, builder: Builder) -> Iterable[Clause]:
        """The gates at the top need no variables: a conjunction is several clauses, and a disjunction one."""
        nodes, faults = (unfolded := self.unfolded(builder)).circuit.nodes, [one.literal for one in unfolded.faults]
        parts = sorted(top.parts) if isinstance(top := nodes.get(unfolded.literal), All) else [unfolded.literal]
        clauses = [
            [*(sorted(-x for x in node.parts) if isinstance(node := nodes.get(-part), All) else [part]), *faults]
            for part in parts
        ]
        literals = iter(literals_of(builder, unfolded, [x for clause in clauses for x in clause], are_demanded=True))
        return [[next(literals) for _ in clause] for clause in clauses]

    def subjects(self, builder: Builder) -> Subjects:
        return subjects_of(self.unfolded(builder))


def subjects_of(unfolded: Unfolded) -> Subjects:
    atoms = (node for node in unfolded.nodes.values() if isinstance(node, Word | str))
    return {atom if isinstance(atom, str) else type(atom) for atom in atoms}


def demands_of(filters: Filters, builder: Builder) -> list[Demand]:
    filters.require_meaning(builder.names, infinity := ">" if builder.is_acyclic else "")
    statements = [Where(statement, infinity) for statement in filters.where]
    for one in statements:
        require_encoding(one.unfolded(builder))
    patterned = [Patterned(filters.contain, filters.avoid)] if filters.patterns else []
    return [*(Within(*bounded) for bounded in filters.ranges), *patterned, *statements]


def _spelt(patterns: Patterns) -> list[str]:
    """Each as the name of its type if it has one, and else as its side cycles."""
    return sorted(
        type_of(one, 0, 1, 2).name if one.order == 3 and not one.pseudolines and one.infinity is None else f"({one})"
        for one in patterns
    )
