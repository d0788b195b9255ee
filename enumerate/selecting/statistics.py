"""The kernel of each statistic."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.classes import SYMMETRIES, TABLE
from chiro.enumerate.selecting.face_statistics import face_counts
from chiro.enumerate.selecting.plane_statistics import plane_counts
from chiro.runtime.jit import Array


class Curves(NamedTuple):
    """What all tables of a batch have in common."""

    pseudoline_mask: int = 0
    simple: bool = True
    marked: bool = False


def _faces(tables: Array, classes: Array, curves: Curves) -> Array:
    return face_counts(tables, *curves)[classes[:, TABLE]]


def _plane(tables: Array, classes: Array, curves: Curves) -> Array:
    return plane_counts(tables, classes, curves.pseudoline_mask, curves.marked)


KERNELS: dict[tuple[str, ...], Callable[[Array, Array, Curves], Array]] = {
    ("digons", "triangles", "transversals"): _faces,
    ("hull", "free_bitangents"): _plane,
    ("automorphisms",): lambda _, classes, __: classes[:, SYMMETRIES, None],
}
"""Each gives a row for each class, with a column for each of its names. Statistics that share work share a kernel."""


def values_of(names: Sequence[str], tables: Array, classes: Array, curves: Curves) -> Array:
    """A row for each class, with a column for each of these statistics."""
    columns: dict[str, Array] = {}
    for own, kernel in KERNELS.items():
        if not {*own}.isdisjoint(names):
            columns.update(zip(own, kernel(tables, classes, curves).T, strict=True))
    return np.array([columns[name] for name in names], np.int64).reshape(len(names), len(classes)).T
