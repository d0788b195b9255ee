"""What the literals that a formula hands to its user mean, and what they mean after the curves are renamed."""

from collections.abc import Iterable
from dataclasses import dataclass

from chiro.model.cycles import Naming, curve_of, renamed, twin
from chiro.model.filters import Patterns
from chiro.model.plane.vocabulary import Free, Line, OnHull, Question, Sight, Transversal
from chiro.model.triple_types import TripleType, type_of

Typed = tuple[tuple[int, ...], TripleType]


@dataclass(frozen=True)
class Types:
    triples: frozenset[Typed]


@dataclass(frozen=True)
class Cyclic:
    curve: int
    crossings: tuple[int, ...]


@dataclass(frozen=True)
class Cuts:
    curve: int
    crossing: int
    body: int


@dataclass(frozen=True)
class Forms:
    patterns: Patterns
    among: tuple[int, ...]


Meaning = Question | Types | Cyclic | Cuts | Forms


def after(naming: Naming, meaning: Meaning) -> Meaning:
    """The same statement about the renamed curves. Of the ways to say one thing, it always gives the same."""

    def row(curves: Iterable[int]) -> tuple[int, ...]:
        return tuple(naming[curve] >> 1 for curve in curves)

    def group(curves: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted(row(curves)))

    def vertex(curve: int, crossing: int) -> tuple[int, int]:
        curve, crossing = naming[curve] >> 1, renamed(crossing, curve, naming)
        return min((curve, crossing), (curve_of(crossing), twin(curve, crossing)))

    def typed(curves: tuple[int, ...], kind: TripleType) -> Typed:
        among = tuple(2 * group(curves).index(naming[curve] >> 1) + (naming[curve] & 1) for curve in curves)
        return group(curves), type_of(kind.cycles.renamed(among), 0, 1, 2)

    match meaning:
        case Line(left, right, cutting, ordered):
            cut = row(cutting) if ordered else group(cutting)
            reverse = group(right), group(left), cut[::-1] if ordered else cut
            return Line(*min((group(left), group(right), cut), reverse), ordered)
        case Transversal(cutting):
            return Transversal(group(cutting))
        case OnHull(bodies, among):
            return OnHull(group(bodies), group(among))
        case Free(curve, crossing):
            return Free(*vertex(curve, crossing))
        case Sight(one, other):
            return Sight(*group((one, other)))
        case Types(triples):
            return Types(frozenset(typed(*triple) for triple in triples))
        case Cyclic(curve, crossings):
            x, y, z = [renamed(crossing, curve, naming) for crossing in crossings][:: -1 if naming[curve] & 1 else 1]
            return Cyclic(naming[curve] >> 1, min((x, y, z), (y, z, x), (z, x, y)))
        case Cuts(curve, crossing, body):
            return Cuts(*vertex(curve, crossing), naming[body] >> 1)
        case Forms(patterns, among):
            return Forms(patterns, group(among))
