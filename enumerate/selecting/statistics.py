"""The kernel of each statistic."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.classes import SYMMETRIES, TABLE, Classes
from chiro.enumerate.representation.tables import Tables
from chiro.enumerate.selecting.face_statistics import face_counts
from chiro.enumerate.selecting.plane_statistics import plane_counts

Values = NDArray[np.integer[Any]]
"""A row for each class, with a column for each of some statistics."""


class Curves(NamedTuple):
    """What all tables of a batch have in common."""

    pseudoline_mask: int = 0
    simple: bool = True
    marked: bool = False
    infinity: str = ""
    """The `infinity_symbol` of their classes."""


def _faces(tables: Tables, classes: Classes, curves: Curves) -> Values:
    return face_counts(tables, curves.pseudoline_mask, curves.simple, curves.marked)[classes[:, TABLE]]


def _plane(tables: Tables, classes: Classes, curves: Curves) -> Values:
    return plane_counts(tables, classes, curves.pseudoline_mask, curves.marked)


KERNELS: dict[tuple[str, ...], Callable[[Tables, Classes, Curves], Values]] = {
    ("digons", "triangles", "transversals"): _faces,
    ("hull", "free_bitangents"): _plane,
    ("automorphisms",): lambda _, classes, __: classes[:, SYMMETRIES, None],
}
"""Each gives a row for each class, with a column for each of its names. Statistics that share work share a kernel."""


def values_of(names: Sequence[str], tables: Tables, classes: Classes, curves: Curves) -> Values:
    """A row for each class, with a column for each of these statistics."""
    columns: dict[str, Values] = {}
    for own, kernel in KERNELS.items():
        if not {*own}.isdisjoint(names):
            columns.update(zip(own, kernel(tables, classes, curves).T, strict=True))
    return np.array([columns[name] for name in names], np.int64).reshape(len(names), len(classes)).T
