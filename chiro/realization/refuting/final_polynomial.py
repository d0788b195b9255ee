"""Finding inequalities that multiply to `1 > 1`: a biquadratic final polynomial, after Bokowski and Richter (1990).

In the logarithms of the determinants the inequalities are linear, `A x > 0`, and by Farkas's lemma they have no
solution exactly if some exponents `r >= 0` have `Aᵀr = 0`. On 40 vectors that is too large a linear program. But the
least squares of the shortfalls of `A x >= 1` are found quickly by a gradient method, and these shortfalls are such
exponents. They show which vectors matter. So vectors are dropped until a small linear program is left, whose vertex is
then made exact.
"""

from collections.abc import Generator, Iterator
from math import gcd
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack

from chiro.enumerate.representation.bits import mask_of
from chiro.realization.numerical.vectors import Floats
from chiro.realization.refuting.signs import Inequalities, Signs
from chiro.runtime.jit import float_kernel

_POWERS = (1, 1, -1, -1)
_FEW_VECTORS = 10
_SLICE = 100
"""Gradient steps between two looks at their outcome."""

_CONVINCING = 10
"""The inequalities seem to have no solution once any solution must be this much longer than the present point."""

_PATIENCE = 30
"""After so many slices, the inequalities are taken to have a solution. A greater `effort` raises both limits."""

Columns = NDArray[np.uint32]
"""For each inequality, the numbers of its four determinants: the two of the greater side first."""


class Program(NamedTuple):
    """Some inequalities, as the rows of the matrix `A`."""

    rows: Inequalities
    columns: Columns

    @classmethod
    def of(cls, rows: Inequalities) -> "Program":
        a, b, c, d, e, _ = rows.T
        triples = np.sort(np.array([(a, b, d), (a, c, e), (a, b, e), (a, c, d)]), axis=1)
        codes = (triples[:, 0] << 12 | triples[:, 1] << 6 | triples[:, 2]).T
        return cls(rows, np.unique(codes, return_inverse=True)[1].reshape(-1, 4).astype(np.uint32, order="C"))

    @property
    def unknowns(self) -> int:
        return int(self.columns.max(initial=0)) + 1


def final_polynomial(signs: Signs, vectors: list[int], effort: int) -> Generator[None, None, list[list[int]] | None]:
    """Rows of an exponent and five vectors, or `None`. It pauses now and then."""
    kept: list[tuple[list[int], Program]] = []
    needed, dropped, trial = set[int](), list[int](), vectors
    while True:
        program = Program.of(signs.inequalities(as_word(trial)))
        if (shortfalls := (yield from _shortfalls(program, effort))) is not None:
            kept.append((trial, program))
            loads = np.bincount(program.rows[:, :5].ravel(), shortfalls.repeat(5), max(vectors) + 1)
            at_once = max(1, (len(trial) - _FEW_VECTORS) // 5)
        elif not kept:
            return None
        else:
            needed.update(dropped if len(dropped) == 1 else ())
            at_once = max(1, len(dropped) // 2)
        if not (dropped := sorted(set(kept[-1][0]) - needed, key=loads.__getitem__)[:at_once]):
            break
        trial = [vector for vector in kept[-1][0] if vector not in dropped]
    for _, program in kept[:-4:-1]:  # the gradient method may have been mistaken about the last ones
        yield
        if len(program.rows) < 10_000 and (exponents := vertex_of(program)) is not None:
            return exact_exponents(program.rows[exponents > 1e-9])
    return None


def as_word(vectors: list[int]) -> int:
    return int(np.uint64(mask_of(vectors)).view(np.int64))


def _shortfalls(program: Program, effort: int) -> Generator[None, None, Floats | None]:
    """The shortfalls, if they seem to show that there is no solution.

    Any solution `z` has `sum(r) <= r·Az = (Aᵀr)·z`, which bounds its length from below.
    """
    margins, shortfalls = program.rows[:, 5].astype(float), np.empty(len(program.rows))
    point, ahead, gradient = np.zeros((3, program.unknowns))
    strides = 1 / (4 * np.maximum(np.bincount(program.columns.ravel(), minlength=program.unknowns), 1))
    run = 0
    for _ in range(_PATIENCE * effort**2):
        run = _accelerate(program.columns, margins, strides, point, ahead, gradient, shortfalls, run)
        if shortfalls.max(initial=0) < 0.05:
            return None
        if (shortfalls * margins).sum() ** 2 > (_CONVINCING * effort) ** 2 * (gradient**2).sum() * (point**2).sum():
            return shortfalls
        yield
    return None


@float_kernel
def _accelerate(
    columns: Columns, margins: Floats, strides: Floats, point: Floats, ahead: Floats, gradient: Floats,
    shortfalls: Floats, run: int,
) -> int:  # fmt: skip
    """Steps of Nesterov's accelerated gradient method. Its momentum grows with the `run`, the number of steps since
    the last restart. It restarts when the momentum points uphill, after O'Donoghue and Candès (2015)."""
    for _ in range(_SLICE):
        gradient.fill(0)
        for k in range(len(columns)):
            p, q, r, s = columns[k, 0], columns[k, 1], columns[k, 2], columns[k, 3]
            shortfalls[k] = value = max(margins[k] - ahead[p] - ahead[q] + ahead[r] + ahead[s], 0.0)
            gradient[p] += value
            gradient[q] += value
            gradient[r] -= value
            gradient[s] -= value
        downhill, run = 0.0, run + 1
        for k in range(len(point)):
            moved = ahead[k] + strides[k] * gradient[k]
            downhill += gradient[k] * (moved - point[k])
            ahead[k], point[k] = moved + run / (run + 3) * (moved - point[k]), moved
        run = 0 if downhill < 0 else run
    return run


def vertex_of(program: Program, costs: Floats | None = None, scale: Floats | None = None) -> Floats | None:
    """The cheapest exponents `r` with `Aᵀr = 0` and a fixed sum on some rows: by default, on the strict ones."""
    count = len(program.rows)
    matrix = csr_array((np.tile(_POWERS, count), program.columns.ravel(), 4 * np.arange(count + 1)))
    goal = np.zeros(program.unknowns + 1)
    goal[-1] = count
    equations = vstack([matrix.T, csr_array((program.rows[:, 5] if scale is None else scale)[None])])
    found = linprog(np.zeros(count) if costs is None else costs, A_eq=equations, b_eq=goal, method="highs-ipm")
    exponents: Floats | None = found.x if found.status == 0 else None
    return exponents


def exact_exponents(rows: Inequalities) -> list[list[int]] | None:
    """Positive whole exponents for some of these inequalities, under which all determinants cancel."""
    for combination in _dependencies(Program.of(rows).columns.tolist()):
        if min(combination.values()) * max(combination.values()) > 0 and any(rows[k, 5] for k in combination):
            return [[abs(combination[k]), *rows[k, :5].tolist()] for k in sorted(combination)]
    return None


def _dependencies(columns: list[list[int]]) -> Iterator[dict[int, int]]:
    """A basis of the combinations of rows that vanish, by Gaussian elimination in integers, the sparsest column first.

    A row maps each of its columns to its entry, and `~k` to the multiple of the `k`-th given row that it holds.
    """
    rows = [{**dict(zip(four, _POWERS, strict=True)), ~k: 1} for k, four in enumerate(columns)]
    users: dict[int, set[int]] = {}
    for k, four in enumerate(columns):
        for column in four:
            users.setdefault(column, set()).add(k)
    while users:
        column = min(users, key=lambda column: len(users[column]))
        if not (sharing := sorted(users.pop(column), key=lambda k: len(rows[k]))):
            continue
        pivot = rows[sharing[0]]
        for k in sharing:  # the pivot's own row becomes empty
            old = rows[k]
            new = {c: old.get(c, 0) * pivot[column] - pivot.get(c, 0) * old[column] for c in old | pivot}
            common = gcd(*new.values()) or 1
            rows[k] = {c: entry // common for c, entry in new.items() if entry}
            for c in pivot.keys() & users.keys():
                users[c].add(k) if c in rows[k] else users[c].discard(k)
    return ({~c: entry for c, entry in row.items()} for row in rows if row)
