"""The literal of each word."""

from collections.abc import Callable
from typing import Any, NamedTuple

from chiro.model.vocabulary import Forms, Free, Line, OnHull, Sight, Transversal, Types, Word
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.lemmas import Lemmas, of_hulls, of_the_plane
from chiro.sat.clauses.plane import Plane
from chiro.sat.clauses.subarrangements import forming


class Encoded(NamedTuple):
    literal: Callable[[Builder, Any], int]
    lemmas: tuple[Lemmas, ...] = (of_the_plane,)
    """Those that shorten proofs about it."""
    if_wanted: Callable[[Builder, Any], int] | None = None
    """A literal of the same meaning that is faster in the plane, if a statement only ever wants it true."""


def plane_of(builder: Builder) -> Plane:
    return Plane(builder.encoding, builder.ties)


def _caught(builder: Builder, word: Transversal) -> int:
    """Turn a transversal as far as it goes, and it is caught at an inner bitangent of phase 1.

    So a solver that wants one has a quarter of the bitangents to choose from.
    """
    return plane_of(builder).has_transversal(word.cutting, phases=[1])


def _types(builder: Builder, word: Types) -> int:
    if not (builder.non_simple or all(kind.cycles.simple for _, kind in word.triples)):
        return builder.encoding.any_of(())
    in_order = sorted(word.triples, key=lambda triple: triple[0])
    return builder.encoding.all_of([builder.encoding.all_of(builder.type_literals(*triple)) for triple in in_order])


def _forms(builder: Builder, word: Forms) -> int:
    return builder.encoding.any_of(map(builder.encoding.all_of, forming(builder, word.patterns, word.among)))


LITERALS: dict[type[Word], Encoded] = {
    Line: Encoded(lambda builder, word: plane_of(builder).has_line(word.left, word.right, word.cutting, word.ordered)),
    Transversal: Encoded(lambda builder, word: plane_of(builder).has_transversal(word.cutting), if_wanted=_caught),
    OnHull: Encoded(
        lambda builder, word: plane_of(builder).all_on_hull(word.bodies, word.among),
        (of_the_plane, of_hulls),
    ),
    Free: Encoded(lambda builder, word: plane_of(builder).is_free(word.curve, word.crossing)),
    Sight: Encoded(lambda builder, word: plane_of(builder).sees(word.one, word.other)),
    Types: Encoded(_types, ()),
    Forms: Encoded(_forms, ()),
}


def literal_of(builder: Builder, word: Word, is_only_wanted: bool = False) -> int:
    encoded = LITERALS[type(word)]
    if word not in builder.literals:
        for some in encoded.lemmas:
            builder.add_lemmas(some)
        if is_only_wanted and builder.is_acyclic and encoded.if_wanted:
            return encoded.if_wanted(builder, word)
        builder.literals[word] = encoded.literal(builder, word)
    return builder.literals[word]
