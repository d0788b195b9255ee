"""The one-extensions of a given arrangement, up to isomorphism with the new curve distinguished."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.bits import mask_of
from chiro.enumerate.representation.canonical_labelling import group_of
from chiro.enumerate.representation.classes import AGAINST, SYMMETRIES, Batch, View, presented
from chiro.enumerate.representation.tables import MOST_CURVES, Table, from_table, to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.tree.canonical_augmentation import NewCurve, children
from chiro.enumerate.tree.symmetric import kept_extensions, powers
from chiro.model import symmetry
from chiro.model.arrangement import Arrangement, ArrangementLike, arrangement_of
from chiro.model.family import Family
from chiro.model.triple_types import namings
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.runs import Run

_MOST_TO_INSERT_INTO = 14
"""Up to so many strands, two for a double pseudoline and one for a pseudoline, a base has a small automaton."""


class ExtensionCount(NamedTuple):
    """The ways to add one curve."""

    extensions: int
    """The classes, with the new curve distinguished."""
    curves: int
    """The unoriented curves that can be added."""


@dataclass(frozen=True)
class Extender:
    """A base, and the kind of curve to add. The new curve may pass through vertices if there are `ties`."""

    base: Arrangement
    ties: bool
    pseudoline: bool

    def __iter__(self) -> Iterator[Arrangement]:
        if self.base.order < 2:
            pointed = {symmetry.canonical(child, self.base.order): child for child in self._labelled_tiny()}
            return iter(pointed.values())
        if self._strands <= _MOST_TO_INSERT_INTO and len(self.base.names) < MOST_CURVES:
            return self._inserted()
        if self.pseudoline:
            raise InputError(
                f"pseudolines are added to at most {_MOST_TO_INSERT_INTO // 2} double pseudolines or 14 curves"
            )
        from chiro.mutation.incremental import one_extensions

        return one_extensions(self.base, non_simple=self.ties)

    def count(self) -> ExtensionCount:
        base = self.base
        if base.order < 2:
            reverse = [] if base.directed else [self._names[base.order]]
            unoriented = {frozenset((child, child.relabel(reverse=reverse))) for child in self._labelled_tiny()}
            return ExtensionCount(sum(1 for _ in self), len(unoriented))
        plain = not (self.ties or self.pseudoline or base.pseudolines or base.infinity is not None)
        most = _MOST_TO_INSERT_INTO if plain or self.pseudoline else 10 if self.ties else 12
        if self._strands > most:
            raise InputError(
                f"there are too many extensions to count: the limit here is {most // 2} double pseudolines,"
                " where two pseudolines count as one"
            )
        if plain:
            return _by_burnside(to_table(base))
        extensions = curves = 0
        for batch in self._batches():
            extensions += len(batch.classes)
            curves += int((batch.parent_symmetries // batch.classes[:, SYMMETRIES]).sum())
        return ExtensionCount(extensions, curves)

    @property
    def _strands(self) -> int:
        return 2 * len(self.base.names) - len(self.base.pseudolines)

    @property
    def _names(self) -> tuple[int, ...]:
        old = self.base.names[: self.base.order]
        return (*old, max(old, default=0) + 1, *self.base.names[self.base.order :])

    def _batches(self) -> Iterator[Batch]:
        base, new = self.base, len(self.base.names)
        curve = NewCurve(mask_of(base.pseudolines) | self.pseudoline << new, self.ties, False, 1 << new)
        view = View.PARENT if base.infinity is None else View.ACYCLIC if base.directed else View.MOBIUS
        for batch in children(to_table(base), np.array(symmetry.automorphisms(base)), curve, 1 << view):
            same_face = batch.classes[:, AGAINST] & (1 << new) - 1 == mask_of(base.infinity or frozenset())
            yield batch._replace(classes=batch.classes[same_face])

    def _inserted(self) -> Iterator[Arrangement]:
        base, names, new = self.base, self._names, len(self.base.names)
        number = [*range(base.order), new, base.order] if base.marked else list(range(new + 1))  # the mark stays last
        pseudoline_mask = sum(1 << number[curve] for curve in base.pseudolines) | self.pseudoline << base.order
        infinity = None if base.infinity is None else sum(1 << number[curve] for curve in base.infinity)
        for batch in self._batches():
            for table in presented(batch.tables, batch.classes, 2 * np.array(number), 1 << new):
                yield from_table(table, names, pseudoline_mask, infinity, base.directed)

    def _labelled_tiny(self) -> list[Arrangement]:
        """The oriented extensions of a base that is too small for curve insertion, picked from their whole family."""
        base, names = self.base, self._names
        lines = len(base.pseudolines) - base.marked + self.pseudoline
        affine = base.infinity is not None
        family = Family(base.order + 1 - lines, self.ties, False, affine, base.directed, base.marked, lines)
        old = [curve for curve in range(len(names)) if curve != base.order]
        children = (
            child.renamed(naming, names)
            for child in Listing(family).arrangements(Run(1))
            for naming in namings(len(names))
            if not (base.marked and naming[-1] >> 1 != len(names) - 1)
            and not (base.directed and any(new & 1 for new in naming))
        )
        return [child for child in dict.fromkeys(children) if child.on(old) == base]


def _by_burnside(base: Table) -> ExtensionCount:
    """The number of orbits is the average number of curves that a symmetry keeps."""
    curves = count_new_curves(base).curves
    group = [tuple(element) for element in group_of(base, 0, new_workspace(len(base))).tolist()]
    generators = {powers(element): element for element in group[1:]}
    kept = {
        cyclic: sum(map(len, kept_extensions(base, crossing_automaton(base), g))) for cyclic, g in generators.items()
    }
    extensions, rest = divmod(curves + sum(kept[powers(element)] for element in group[1:]), len(group))
    if rest:
        raise AssertionError("the curves that the symmetries keep do not average to a whole number")
    return ExtensionCount(extensions, curves)


@checked
def extensions(
    arrangement: ArrangementLike, *, non_simple: bool = False, pseudoline: bool = False, plane: bool = False
) -> Iterator[Arrangement]:
    """The ways to add a double pseudoline, or a `pseudoline`, up to isomorphism with the new curve distinguished.

    The new curve takes the next name. A mark and a face at infinity are kept.

    Args:
        arrangement: The base.
        non_simple: Let the new curve pass through vertices, as it always may if the base has ties.
        pseudoline: Add a pseudoline in place of a double pseudoline.
        plane: Give the base, which must be acyclic, its face at infinity.

    >>> pair = Arrangement.parse("1: +2 +2 -2 -2; 2: +1 +1 -1 -1")
    >>> len(list(extensions(pair)))
    23
    """
    arrangement = arrangement_of(arrangement, plane)
    return iter(Extender(arrangement, non_simple or not arrangement.simple, pseudoline))


@checked
def count_extensions(
    arrangement: ArrangementLike, *, non_simple: bool = False, pseudoline: bool = False, plane: bool = False
) -> ExtensionCount:
    """The number of `extensions`, and of unoriented curves that can be added.

    Args:
        arrangement: The base.
        non_simple: Let the new curve pass through vertices, as it always may if the base has ties.
        pseudoline: Add a pseudoline in place of a double pseudoline.
        plane: Give the base, which must be acyclic, its face at infinity.

    >>> count_extensions(Arrangement.parse("1: +2 +2 -2 -2; 2: +1 +1 -1 -1"))
    ExtensionCount(extensions=23, curves=108)
    """
    arrangement = arrangement_of(arrangement, plane)
    return Extender(arrangement, non_simple or not arrangement.simple, pseudoline).count()
