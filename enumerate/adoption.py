"""Which extensions are kept, so that each class appears once with no table of those seen.

This is McKay's canonical augmentation. An extension is kept if its new curve is the least of its orbit under
the base's symmetries, and if no rival curve has a better claim to be the new one. The namings that show this
are one for each automorphism, and they sort the faces in every disc into Möbius and acyclic classes as well.
"""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from chiro.enumerate.atlas import Atlas, chart
from chiro.enumerate.cells import face_name, find_outer_faces
from chiro.enumerate.labelling import Desk, all_canonical_namings, canonical_namings, heaviest, keep_least, new_desk
from chiro.enumerate.tables import new_tables
from chiro.enumerate.walks import BATCH, assemble, walks
from chiro.jit import Array, inline, lean_kernel


class View(IntEnum):
    """The ways in which one table stands for classes."""

    PARENT = 0
    """As itself, even if it is a pencil of pseudolines: that is not counted, but has children that are."""
    PROJECTIVE = 1
    FULL = 2
    MOBIUS = 3
    ACYCLIC = 4


TABLE, VIEW, AGAINST, SYMMETRIES = range(4)
"""The columns of a class: its table, its view, the curves that run against its face at infinity, its group's order."""


class Step(NamedTuple):
    """What is added to a base."""

    thin: int
    """The pseudolines, the new curve included."""
    ties: bool
    mark: bool
    rivals: int
    """The curves that could as well be the new one, itself included."""


class Brood(NamedTuple):
    """A batch of classes. `curves` is the number of new curves that were looked at to find them."""

    tables: Array
    classes: Array
    curves: int = 0
    parent_symmetries: int = 1


def _room_for_classes(tables: int, curves: int) -> Array:
    return np.empty((tables * (3 + 3 * _most_outer_faces(curves)), 4), np.int32)


def _most_outer_faces(curves: int) -> int:
    return 1 + curves * (curves - 1) // 2


def broods(base: Array, group: Array, step: Step, views: int) -> Iterator[Brood]:
    """The classes that have this parent, in the `views`, a set of bits. Each batch is overwritten by the next."""
    new = len(base)
    desk, spots = new_desk(new + 1), np.empty((new, 4), np.int64)
    children, classes = new_tables(BATCH, new + 1), _room_for_classes(BATCH, new + 1)
    for host in [curve for curve in range(new) if not step.thin >> curve & 1] if step.mark else [-1]:
        atlas = chart(base, step.thin, step.ties, host)
        for batch in walks(atlas, new):
            kept, found = _adopt(base, group, step, atlas, batch, views, spots, desk, children, classes)
            yield Brood(children[:kept], classes[:found], len(batch), len(group))


def brood_of(tables: Array, thin: int, views: int) -> Brood:
    """The classes that some tables stand for."""
    classes = _room_for_classes(len(tables), tables.shape[1])
    return Brood(tables, classes[: _classify(tables, thin, views, new_desk(tables.shape[1]), classes)])


@lean_kernel
def _classify(tables: Array, thin: int, views: int, desk: Desk, classes: Array) -> int:
    found = 0
    for number in range(len(tables)):
        symmetries = all_canonical_namings(tables[number], thin, desk)
        found = _list_classes(tables, number, symmetries, views, desk, classes, found)
    return found


@lean_kernel
def _adopt(
    base: Array, group: Array, step: Step, atlas: Atlas, batch: Array, views: int,
    spots: Array, desk: Desk, children: Array, classes: Array,
) -> tuple[int, int]:  # fmt: skip
    newest, kept, found = 1 << len(base), 0, 0
    for walk in batch:
        child = children[kept]
        assemble(base, step.thin, atlas, walk, spots, child)
        chosen = newest if step.rivals == newest else heaviest(child, step.rivals, desk.per_curve[0])
        symmetries = _stabilizer(child, group, desk) if chosen & newest else 0
        if symmetries and chosen != newest:
            symmetries = canonical_namings(child, step.thin, chosen, newest, desk)
        if symmetries:
            found = _list_classes(children, kept, symmetries, views, desk, classes, found)
            kept += 1
    return kept, found


@lean_kernel
def _stabilizer(child: Array, group: Array, desk: Desk) -> int:
    """The number of the base's symmetries that keep the new curve, or 0 if one of them makes it less."""
    new, count = len(child) - 1, 2 * len(group) if len(group) > 1 else 1
    for number in range(count):
        for curve in range(new):
            desk.namings[number, curve] = group[number >> 1, curve]
        desk.namings[number, new] = 2 * new + (number & 1)
    count = keep_least(child, desk, count)
    for curve in range(new):
        if desk.namings[0, curve] != 2 * curve:
            return 0
    return count


@inline
def _renamed_face(against: int, naming: Array) -> int:
    image = 0
    for curve in range(len(naming)):
        image |= ((against >> curve ^ naming[curve]) & 1) << (naming[curve] >> 1)
    return image


@lean_kernel
def _face_symmetries(against: int, directed: bool, desk: Desk, symmetries: int) -> int:
    """The number of automorphisms that keep a face, or 0 if it is not the first of its orbit."""
    if symmetries == 1:
        return 1
    own = keeping = 0
    for number in range(symmetries):
        image = _renamed_face(against, desk.namings[number])
        image = image if directed else face_name(image, desk.namings.shape[1])
        own = own if number else image
        if image < own:
            return 0
        keeping += image == own
    return keeping


@inline
def _add(classes: Array, found: int, table: int, view: int, against: int, symmetries: int) -> int:
    classes[found, TABLE], classes[found, VIEW] = table, view
    classes[found, AGAINST], classes[found, SYMMETRIES] = against, symmetries
    return found + (symmetries > 0)


@lean_kernel
def _list_classes(
    tables: Array, number: int, symmetries: int, views: int, desk: Desk, classes: Array, found: int
) -> int:
    """Adds the classes of one table, whose canonical namings are on the desk."""
    table = tables[number]
    curves = len(table)
    if views >> View.PARENT.value & 1:
        found = _add(classes, found, number, View.PARENT.value, 0, symmetries)
    if curves > 2 and table[0, 4 * curves] == table[1, 4 * curves] == table[2, 4 * curves] == 2:
        return found  # a pencil
    if views >> View.PROJECTIVE.value & 1:
        found = _add(classes, found, number, View.PROJECTIVE.value, 0, symmetries)
    if views < 1 << View.FULL.value:
        return found
    outer = find_outer_faces(table, desk.regions, desk.starts)
    if views >> View.FULL.value & 1 and not outer:
        found = _add(classes, found, number, View.FULL.value, 0, symmetries)
    for face in desk.starts[:outer]:
        if views >> View.MOBIUS.value & 1:
            keeping = _face_symmetries(face, False, desk, symmetries)
            found = _add(classes, found, number, View.MOBIUS.value, face, keeping)
        if views >> View.ACYCLIC.value & 1:
            for against in (face, face ^ ((1 << curves) - 1)):
                keeping = _face_symmetries(against, True, desk, symmetries)
                found = _add(classes, found, number, View.ACYCLIC.value, against, keeping)
    return found
