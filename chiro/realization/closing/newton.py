"""Closing the loops by Newton's method, without ever giving up a positive length or turn.

The lengths and turns of a cramped arrangement differ by many powers of ten. So only ratios count here. The error of an
equation is the logarithm of its positive terms over its negative ones. Of all steps that would close the loops to first
order, the one is taken that changes lengths and turns by the least shares.

Least squares would not do: it is drawn to degenerate figures, where errors are small and never vanish. Newton's steps
may run towards those too. So while they are long, the figure also drifts, along the equations: at random, and back
towards even lengths and turns.
"""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, csc_array, diags_array, eye_array, hstack
from scipy.sparse.linalg import spsolve

from chiro.realization.closing.loops import Loops
from chiro.realization.closing.sparse import SparseSystem
from chiro.realization.numerical.vectors import Floats
from chiro.runtime.jit import Integers

_REACH = 0.35
"""Neither a step nor the drift changes a length or a turn by more than this share."""

_FOR_TURNS, _FOR_ANGLES = 5, 0.1
"""The weights of changes, where that of a length is 1."""

_FOR_HULL_TURNS, _FOR_HULL_LENGTHS = 500, (3, 150)
"""The face at infinity is held, or corners would run off to it. Each attempt draws a weight from the range."""

_PULL, _KICK = 0.015, 0.02
"""The two parts of the drift."""

_CORRECTIONS = 4
_NARROWEST = 1e-12
"""Floating point is too coarse for lesser turns."""

_NEAR, _CLOSED = 0.05, 1e-5
"""After a step shorter than the first, the next is computed with more care. Below the second, the loops are closed."""

_SLIGHT = 1e-8
"""A common factor of all weights. It changes no step, but makes the pivots come from the equations."""


class Solution(NamedTuple):
    lengths: Floats
    angles: Floats
    sizes: Floats
    """For each equation, the sum of its positive terms."""
    step_for: Callable[[Floats], Floats]
    """What removes some errors: for each length a share of it, and then for each angle a change."""


class Newton:
    """The unknowns are the logarithms of the lengths, and then the angles."""

    def __init__(self, loops: Loops) -> None:
        self._terms, self._turns, self._lengths = loops.terms, loops.turns, loops.lengths[-1].stop
        self._size = size = self._lengths + len(loops.lengths)
        self._equations = int(loops.terms.equation.max()) + 1
        self._tangent, self._across = self._lengths + loops.terms.tangent, self._lengths + loops.terms.across
        a, b = self._earlier, self._later = self._lengths + loops.turns.earlier, self._lengths + loops.turns.later
        self._rows = np.tile(loops.terms.equation, 3)
        self._columns = np.concatenate([loops.terms.length, self._tangent, self._across])
        self._weights = np.where(loops.turns.is_on_hull, _FOR_HULL_TURNS, _FOR_TURNS)
        self._on_hull = [
            k for tangent in set(loops.turns.earlier[loops.turns.is_on_hull]) for k in loops.lengths[tangent]
        ]
        rows = np.concatenate([np.arange(size), a, b, a, b, size + self._rows, self._columns])
        columns = np.concatenate([np.arange(size), a, b, b, a, self._columns, size + self._rows])
        self._system = SparseSystem(rows, columns, self._lengths)

    def attempt(self, steps: int, chance: np.random.Generator) -> Generator[None, None, Solution | None]:
        """It pauses now and then. Attempts differ by their drift."""
        if (values := self._start()) is None:
            return None
        lengths, even = slice(self._lengths), self._turns_at(values)
        no_force, no_errors, stride = np.zeros(self._size), np.zeros(self._equations), np.inf
        diagonal = np.where(np.arange(self._size) < self._lengths, 1, _FOR_ANGLES)
        diagonal[self._on_hull] = np.exp(chance.uniform(*np.log(_FOR_HULL_LENGTHS)))
        for number in range(steps):
            if number % 10 == 0:
                yield
            errors, slopes, sizes = self._linearized(values)
            if not (np.isfinite(errors).all() and (turns := self._turns_at(values)).min() > _NARROWEST):
                break
            stiffness = self._weights / turns**2
            metric = _SLIGHT * np.concatenate([diagonal, stiffness, stiffness, -stiffness, -stiffness])
            if not self._system.factor(np.concatenate([metric, slopes, slopes]), is_careful := stride < _NEAR):
                break
            step = self._solved(no_force, -errors)
            if max(stride := self._stride(step, turns), abs(errors).max()) < _CLOSED and is_careful:
                lengths_and_angles = np.exp(values[lengths]), values[self._lengths :]
                return Solution(*lengths_and_angles, sizes, lambda errors: self._solved(no_force, -errors))
            if stride > _REACH:
                pushes = self._weights * _drift(np.log(turns / even), chance) / turns
                force = _added(self._later, pushes, self._size) - _added(self._earlier, pushes, self._size)
                force[lengths] = diagonal[lengths] * _drift(values[lengths] - values[lengths].mean(), chance)
                step = self._within_reach(step, turns) + self._within_reach(self._solved(force, no_errors), turns)
                step *= _REACH / max(_REACH, -(self._change(step) / turns).min())
            expected = errors + _added(self._rows, slopes * step[self._columns], self._equations)
            values = self._corrected(values + step, expected)
        return None

    def _start(self) -> Floats | None:
        """Equal lengths, and the angles with the greatest product of turns. There may be none with positive turns."""
        count, rows = self._size - self._lengths, np.tile(np.arange(len(offset := self._turns.offset)), 2)
        columns = np.append(self._turns.earlier, self._turns.later)
        change = coo_array((np.repeat([-1.0, 1.0], len(offset)), (rows, columns))).tocsr()
        widest = linprog([0] * count + [-1], hstack([-change, np.ones((len(offset), 1))]), offset, bounds=(None, None))
        if widest.x is None or widest.x[-1] < 1e-6:
            return None
        angles = widest.x[:-1] - widest.x[:-1].mean()
        for _ in range(10):
            shares = diags_array(1 / (change @ angles + offset)) @ change
            step = spsolve(csc_array(shares.T @ shares + _FOR_ANGLES * eye_array(count)), shares.sum(axis=0))
            angles += step / max(1, 1.5 * abs(shares @ step).max())
        return np.append(np.zeros(self._lengths), angles)

    def _change(self, step: Floats) -> Floats:
        return step[self._later] - step[self._earlier]

    def _turns_at(self, values: Floats) -> Floats:
        return self._change(values) + self._turns.offset

    def _stride(self, step: Floats, turns: Floats) -> float:
        return float(max(abs(step).max(), abs(self._change(step) / turns).max()))

    def _within_reach(self, step: Floats, turns: Floats) -> Floats:
        return step * (_REACH / max(_REACH, self._stride(step, turns)))

    def _solved(self, force: Floats, change: Floats) -> Floats:
        """Of the steps that make this change to the errors, the one that comes nearest to yielding to a force."""
        return self._system.solve(np.concatenate([_SLIGHT * force, change]))[: self._size]

    def _sums(self, values: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """For each term its signed length, its angle and the sum of its side; and for each equation, both sums."""
        lengths: Floats = np.multiply(self._terms.sign, np.exp(values[: self._lengths])[self._terms.length])
        terms = lengths * np.sin(angles := values[self._tangent] - values[self._across])
        sums = _added(sides := 2 * self._terms.equation + (terms < 0), abs(terms), 2 * self._equations)
        return lengths, angles, sums[sides], sums.reshape(-1, 2).T

    def _errors(self, values: Floats) -> Floats:
        return _logarithmic_ratio(*self._sums(values)[3])

    def _linearized(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The errors, the entries of their Jacobian, and the sums of the positive terms."""
        lengths, angles, of_side, (positive, negative) = self._sums(values)
        with np.errstate(all="ignore"):
            shares = lengths / of_side
            turning = shares * np.cos(angles)
            slopes = np.concatenate([shares * np.sin(angles), turning, -turning])
        return _logarithmic_ratio(positive, negative), slopes, positive

    def _corrected(self, values: Floats, expected: Floats) -> Floats:
        """The errors should be as the linear equations expect. More steps with the same matrix see to that."""
        excess = self._errors(values) - expected
        for _ in range(_CORRECTIONS):
            moved = values + self._within_reach(self._solved(np.zeros(self._size), -excess), self._turns_at(values))
            if not (left := self._errors(moved) - expected) @ left < excess @ excess:
                break
            values, excess = moved, left
        return values


def _logarithmic_ratio(positive: Floats, negative: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.log(positive / negative)


def _added(places: Integers, values: Floats, size: int) -> Floats:
    return np.bincount(places, values, size).astype(float, copy=False)


def _drift(logarithms: Floats, chance: np.random.Generator) -> Floats:
    return _KICK * chance.normal(size=len(logarithms)) - _PULL * logarithms
