"""Sparse symmetric systems of linear equations, whose entries change and keep their places."""

import numpy as np
from scipy.sparse import coo_array, csc_array, eye_array
from scipy.sparse.linalg import SuperLU, splu

from chiro.realization.numerical.vectors import Floats
from chiro.runtime.jit import Integers


class SparseSystem:
    """The `first` unknowns are eliminated first, and the others in an order that keeps the factors sparse."""

    def __init__(self, rows: Integers, columns: Integers, first: int) -> None:
        pattern, size = coo_array((np.ones(len(rows)), (rows, columns))).tocsr(), rows.max() + 1
        rest = pattern[first:, first:] + pattern[first:, :first] @ pattern[:first, first:]
        order = _unpivoted(csc_array(rest + len(rows) * eye_array(size - first)), "MMD_AT_PLUS_A").perm_c
        self._places = np.append(np.arange(first), first + order)
        self._order = np.argsort(self._places)
        cells, self._cells = np.unique(self._places[columns] * size + self._places[rows], return_inverse=True)
        self._matrix = csc_array((np.ones(len(cells)), (cells % size, cells // size)))

    def factor(self, entries: Floats, is_careful: bool) -> bool:
        """Whether the matrix is regular. With care it is pivoted, which takes four times as long."""
        self._matrix.data[:] = np.bincount(self._cells, entries)
        try:
            self._factors = splu(self._matrix) if is_careful else _unpivoted(self._matrix, "NATURAL")
        except RuntimeError:
            return False
        return True

    def solve(self, right_side: Floats) -> Floats:
        solution: Floats = self._factors.solve(right_side[self._order])[self._places]
        return solution


def _unpivoted(matrix: csc_array, order: str) -> SuperLU:
    return splu(matrix, order, diag_pivot_thresh=0, relax=1, panel_size=1, options={"SymmetricMode": True})
