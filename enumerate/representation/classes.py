"""The classes that one table stands for.

A table is a projective class, which may be full. Each orbit of its faces in every disc is a Möbius class, and each
orbit of such faces with a way round is an acyclic one. The table's canonical namings, one for each automorphism, show
these orbits: a face is kept if the first naming gives it a name that no other makes less.
"""

from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import below, has
from chiro.enumerate.representation.canonical_labelling import label
from chiro.enumerate.representation.faces import face_name, find_outer_faces, most_outer_faces
from chiro.enumerate.representation.tables import NamingRow, Table, Tables, length_of, new_number, rename, reversal
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.model.family import Family
from chiro.runtime.jit import CHECKING, inline, kernel, lean_kernel
from chiro.runtime.jobs.checkpoint import Tally


class View(IntEnum):
    """The ways in which one table stands for classes. Checkpoints and the recorded index hold their names."""

    PARENT = 0
    """As itself, even if it is a pencil of pseudolines: that is not counted, but has children that are."""
    PROJECTIVE = 1
    FULL = 2
    MOBIUS = 3
    ACYCLIC = 4

    @classmethod
    def of(cls, family: Family) -> "View":
        if family.affine:
            return cls.ACYCLIC if family.acyclic else cls.MOBIUS
        return cls.FULL if family.full else cls.PROJECTIVE

    @property
    def key(self) -> str:
        return self.name.lower()


ALL_VIEWS = (1 << len(View)) - 1
AFFINE_VIEWS = 1 << View.MOBIUS | 1 << View.ACYCLIC
OUTER_VIEWS = 1 << View.FULL | AFFINE_VIEWS
"""Sets of views: all, those with a face at infinity, and those that ask for the faces in every disc."""

TABLE, VIEW, AGAINST, SYMMETRIES = range(4)

Classes = NDArray[np.int32]
"""A row for each class of some `Tables`, in the order of these, with four columns:

    TABLE        the number of its table
    VIEW         how that table stands for it
    AGAINST      the set of curves that run against its face at infinity, or 0; in a Möbius class, a `face_name`
    SYMMETRIES   the order of its group
"""


class Batch(NamedTuple):
    """Some classes, and their tables. `curves` is the number of new curves that were looked at to find them."""

    tables: Tables
    classes: Classes
    curves: int = 0
    parent_symmetries: int = 1

    def tally(self) -> Tally:
        """The classes by view and by the order of their groups."""
        counts = np.bincount(self.classes[:, SYMMETRIES] * len(View) + self.classes[:, VIEW])
        return Tally({(View(k % len(View)).key, k // len(View)): int(counts[k]) for k in counts.nonzero()[0].tolist()})


def mass(tally: Tally, what: str) -> Fraction:
    """The sum, over what was counted by the order of a group, of one over that order."""
    return sum((Fraction(number, order) for order, number in tally.by_value(what).items()), Fraction())


def with_both_affine(views: int) -> int:
    """A count of Möbius or acyclic classes finds both, so that each checks the other."""
    return views | AFFINE_VIEWS if views & AFFINE_VIEWS else views


def confirm_affine_mass(tally: Tally) -> None:
    """The Möbius and the acyclic classes of the same tables stand for the same chirotopes."""
    if 2 * mass(tally, View.MOBIUS.key) != mass(tally, View.ACYCLIC.key):
        raise AssertionError(f"the Möbius and the acyclic classes stand for different numbers of chirotopes: {tally}")


def room_for_classes(tables: int, curves: int) -> Classes:
    """A table has two or three classes, and three for each face in every disc. A row is written before it is kept."""
    return np.empty((tables * (3 + 3 * most_outer_faces(curves)) + 1, 4), np.int32)


def batch_of(tables: Tables, pseudoline_mask: int, views: int) -> Batch:
    """The classes that some tables stand for, in a set of views."""
    classes, work = room_for_classes(len(tables), tables.shape[1]), new_workspace(tables.shape[1])
    classes = classes[: _classify(tables, pseudoline_mask, views, work, classes)]
    if CHECKING:
        check_classes(tables, classes)
    return Batch(tables, classes)


@lean_kernel
def _classify(tables: Tables, pseudoline_mask: int, views: int, work: Workspace, classes: Classes) -> int:
    found = 0
    for number in range(len(tables)):
        found = list_classes(tables, number, label(tables[number], pseudoline_mask, work), views, work, classes, found)
    return found


@lean_kernel
def list_classes(
    tables: Tables, number: int, symmetries: int, views: int, work: Workspace, classes: Classes, found: int
) -> int:
    """Adds the classes of one table, whose canonical namings are in the workspace, to the `found` so far."""
    table = tables[number]
    if has(views, View.PARENT.value):
        found = _add_class(classes, found, number, View.PARENT.value, 0, symmetries)
    if _is_pencil(table):
        return found
    if has(views, View.PROJECTIVE.value):
        found = _add_class(classes, found, number, View.PROJECTIVE.value, 0, symmetries)
    if not views & OUTER_VIEWS:
        return found
    outer = find_outer_faces(table, work.regions, work.listed)
    if has(views, View.FULL.value) and not outer:
        found = _add_class(classes, found, number, View.FULL.value, 0, symmetries)
    for face in work.listed[:outer]:
        if has(views, View.MOBIUS.value):
            keeping = _face_symmetries(face, False, work, symmetries)
            found = _add_class(classes, found, number, View.MOBIUS.value, face, keeping)
        if has(views, View.ACYCLIC.value):
            for against in (face, face ^ below(len(table))):
                keeping = _face_symmetries(against, True, work, symmetries)
                found = _add_class(classes, found, number, View.ACYCLIC.value, against, keeping)
    return found


@inline
def _is_pencil(table: Table) -> bool:
    """Whether three or more pseudolines pass through one point, which each meets once a lap, and nothing else."""
    return len(table) > 2 and length_of(table, 0) == length_of(table, 1) == length_of(table, 2) == 2


@inline
def _add_class(classes: Classes, found: int, table: int, view: int, against: int, symmetries: int) -> int:
    """Writes a class, and keeps it unless `symmetries` is 0."""
    classes[found, TABLE], classes[found, VIEW] = table, view
    classes[found, AGAINST], classes[found, SYMMETRIES] = against, symmetries
    return found + (symmetries > 0)


@inline
def renamed_face(against: int, naming: NamingRow) -> int:
    image = 0
    for curve in range(len(naming)):
        image |= (has(against, curve) ^ reversal(naming[curve])) << new_number(naming[curve])
    return image


@inline
def _face_symmetries(against: int, directed: bool, work: Workspace, symmetries: int) -> int:
    """The number of automorphisms that keep a face, or 0 if it is not the first of its orbit."""
    if symmetries == 1:
        return 1
    own = keeping = 0
    for number in range(symmetries):
        image = renamed_face(against, work.namings[number])
        image = image if directed else face_name(image, work.namings.shape[1])
        own = own if number else image
        if image < own:
            return 0
        keeping += image == own
    return keeping


@kernel
def presented(tables: Tables, classes: Classes, naming: NamingRow, reversible: int) -> Tables:
    """The table of each class after a naming, with those `reversible` curves reversed that run against its face."""
    shown, signed = np.empty((len(classes), *tables.shape[1:]), np.int8), np.empty_like(naming)
    for number in range(len(classes)):
        for curve in range(len(naming)):
            signed[curve] = naming[curve] ^ has(classes[number, AGAINST] & reversible, curve)
        rename(tables[classes[number, TABLE]], signed, shown[number])
    return shown


def check_classes(tables: Tables, classes: Classes) -> None:
    numbers, views, against, symmetries = classes.T
    assert (np.diff(numbers, prepend=0, append=len(tables) - 1) >= 0).all() or not len(classes), (
        "the classes are in the order of their tables"
    )
    assert np.isin(views, list(View)).all(), "a class has a view"
    assert not (against >> tables.shape[1]).any(), "a face at infinity is a set of curves"
    assert not against[views < View.MOBIUS].any(), "only Möbius and acyclic classes have a face at infinity"
    assert not (against[views == View.MOBIUS] & 1).any(), "the name of a face lacks curve 0"
    assert (symmetries > 0).all(), "a group has an element"
