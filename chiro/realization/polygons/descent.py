"""Moving points of the plane so that the least of some positive numbers, such as distances, become large.

An *aim* is a list of such numbers. Its cost is minus the logarithm of their power mean with a negative exponent. That
cost is smooth, depends mostly on the least numbers, and grows without bound as one of them nears 0, so it also acts as
a *barrier* that keeps them positive. One more cost keeps the points within a square.
The method of Gauss and Newton lowers the sum of the costs.

A straight step would soon leave the narrow and curved valley between the barriers. So the end of each step is
corrected, with the same matrix, towards the values that were predicted for it.

Points are complex numbers here.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgError, cho_factor, null_space
from scipy.linalg.lapack import dpotrs

from chiro.runtime.errors import Deadline
from chiro.runtime.jit import Array

Measure = Callable[[Array, Array], tuple[Array, Array]]
"""From points, and three rows of their numbers, to a value for each column and its gradients in the three points."""

_SQUARENESS = 16
"""The cost that keeps the points in a square is the sum of their coordinates to this power."""

_SLACK = 1e-13
"""This is added to each value, so that a value may be 0 at the start."""

_STEPS, _CORRECTIONS, _HALVINGS, _DAMPING = 300, 3, 24, 0.005


def distances(points: Array, triples: Array) -> tuple[Array, Array]:
    """From the first point to the segment between the other two, which may coincide."""
    point, start, end = points[triples]
    along, offset = end - start, point - start
    share = np.minimum(np.maximum((offset * along.conj()).real, 0), square := abs(along) ** 2) / (square + 1e-300)
    offset -= share * along
    away = offset / ((lengths := abs(offset)) + 1e-300)
    return lengths, np.array([away, (share - 1) * away, -share * away])


def areas(points: Array, triples: Array) -> tuple[Array, Array]:
    """The determinants, or twice the signed areas."""
    p, q, r = points[triples]
    return ((q - p).conj() * (r - p)).imag, 1j * np.array([r - q, p - r, q - p])


class Aim(NamedTuple):
    measure: Measure
    triples: Array
    weight: float
    power: float
    """Minus the exponent of the mean. The higher it is, the more the least value alone counts."""


class State(NamedTuple):
    """Points and their cost. The other arrays have a column for each value of each aim."""

    points: Array
    cost: float
    values: Array
    slopes: Array
    pulls: Array
    """By how much the cost falls as the logarithm of a value grows."""


def state(points: Array, aims: Sequence[Aim]) -> State:
    """Beyond a barrier the cost is infinite."""
    cost, parts = (abs(points.view(float)).clip(0, 9) ** _SQUARENESS).sum() / _SQUARENESS, []
    for measure, triples, weight, power in aims:
        values, slopes = measure(points, triples)
        if (least := (values := values + _SLACK).min()) > 0:
            shares = (least / values) ** power
            cost += weight * (np.log(shares.sum()) / power - np.log(least))
        else:
            cost, shares = np.inf, np.ones(len(values))
        parts.append((values, slopes, weight / shares.sum() * shares))
    return State(points, cost, *(np.concatenate(part, axis=-1) for part in zip(*parts, strict=True)))


class Model:
    """The cost near a state, as a convex quadratic function, on the moves that keep the `tied` triples in line."""

    def __init__(self, at: State, aims: Sequence[Aim], tied: Array) -> None:
        flat, weights = at.points.view(float), np.concatenate([[aim.power + 1] * aim.triples.shape[1] for aim in aims])
        self._felt = felt = np.flatnonzero(at.pulls > 1e-10)
        self._values, self._weights, self._size = at.values[felt], (weights * at.pulls)[felt], len(flat)
        triples, slopes = np.hstack([aim.triples for aim in aims])[:, felt], at.slopes[:, felt] / self._values
        self._places, self._rows = np.vstack([2 * triples, 2 * triples + 1]), np.vstack([slopes.real, slopes.imag])
        self.gradient = flat ** (_SQUARENESS - 1) - self._combined(at.pulls[felt])
        cells, products = len(flat) * self._places[:, None] + self._places, self._rows[:, None] * self._rows
        matrix = np.bincount(cells.ravel(), (products * self._weights).ravel(), len(flat) ** 2).reshape(len(flat), -1)
        matrix += np.diag((_SQUARENESS - 1) * flat ** (_SQUARENESS - 2) + 1e-14 * matrix.diagonal() + _DAMPING)
        self._free = free = null_space(_bends(at.points, tied)[1], 1e-9) if tied.size else None
        self._factor = cho_factor(matrix if free is None else free.T @ matrix @ free, check_finite=False)[0]

    def against(self, force: Array) -> Array:
        """The step to the model's minimum, if its gradient were `force`."""
        if (free := self._free) is not None and not free.size:
            return np.zeros(self._size)
        step = -dpotrs(self._factor, force if free is None else free.T @ force)[0]  # `cho_solve`, without its checks
        return np.asarray(step if free is None else free @ step)

    def correction(self, step: Array, reached: State) -> Array:
        """The move that brings the values nearest to those that the model predicts for a step."""
        misses = reached.values[self._felt] / self._values - 1 - (self._rows * step[self._places]).sum(axis=0)
        return self.against(self._combined(self._weights * misses))

    def _combined(self, factors: Array) -> Array:
        """A combination of the gradients of the logarithms of the values."""
        return np.bincount(self._places.ravel(), (self._rows * factors).ravel(), self._size)


def descent(points: Array, aims: Sequence[Aim], tied: Array, tolerance: float, deadline: Deadline) -> Iterator[Array]:
    """Points of ever lower cost, until a step would gain less than the tolerance. `tied` triples stay collinear."""
    now, stride = state(points, aims), 1.0
    with suppress(LinAlgError):  # floating point is too coarse for these points
        for _ in range(_STEPS if now.cost < np.inf else 0):
            if deadline.left <= 0:
                return
            model = Model(now, aims, tied)
            step = model.against(model.gradient)
            if not -step @ model.gradient > tolerance:
                return
            stride = min(2 * stride, 8, 0.5 / abs(step).max())
            for _ in range(_HALVINGS):
                if then := _stepped(now, stride * step, model, aims, tied):
                    break
                stride /= 2
            else:
                return
            now = then
            yield now.points


def _stepped(now: State, step: Array, model: Model, aims: Sequence[Aim], tied: Array) -> State | None:
    """The corrected end of a step, if it gains a fair share of what the gradient promises."""
    then = state(now.points + step.view(complex), aims)
    for _ in range(_CORRECTIONS):
        if not abs(correction := model.correction(step, then)).max() < 1:
            break
        if (points := _in_line(then.points + correction.view(complex), tied)) is None:
            break
        if (then := state(points, aims)).cost < now.cost + 0.2 * step @ model.gradient:
            return then
    return None


def _bends(points: Array, tied: Array) -> tuple[Array, Array]:
    """The determinants that are to be 0, and their Jacobian, with rows of length 1."""
    values, slopes = areas(points, tied)
    lengths, jacobian = np.linalg.norm(slopes, axis=0) + 1e-300, np.zeros((len(values), len(points)), complex)
    jacobian[np.arange(len(values)), tied] = slopes / lengths
    return values / lengths, jacobian.view(float)


def _in_line(points: Array, tied: Array) -> Array | None:
    """Points nearby at which the ties hold, if Newton's method finds them at once."""
    if not tied.size:
        return points
    for _ in range(6):
        values, jacobian = _bends(points, tied)
        if abs(values).max() < 1e-13:
            return points
        points = points - np.linalg.lstsq(jacobian, values, 1e-9)[0].view(complex)
    return None
