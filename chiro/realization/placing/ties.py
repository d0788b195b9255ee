"""Inequalities survive rounding, if it is fine enough, and ties do not. So these are made to hold exactly."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import cos, isqrt, pi, tan

import numpy as np

from chiro.geometry.exact import Vector, cross, dot, integers
from chiro.model.cycles import TWIN, curve_of, phase_of
from chiro.realization.placing.cost import Task
from chiro.runtime.jit import Array


def tied_corners(task: Task) -> list[list[int]]:
    """For each line that touches three bodies or more, the corners on it."""
    lines: list[set[int]] = []
    for i, *two in task.needs.ties.tolist():
        line = {corner for crossing in two for corner in _contacts(task, i, crossing)}
        same = [other for other in lines if len(other & line) > 1]
        lines = [*(other for other in lines if other not in same), line.union(*same)]
    return list(map(sorted, lines))


def on_their_lines(corners: Sequence[Vector], ties: Sequence[Sequence[int]]) -> list[Vector] | None:
    """Corners of the plane near these, with those of each tie on one line, if they can be constructed one by one."""
    left, plan, exact = [set(tie) for tie in ties], [], list(corners)
    while left := [tie for tie in left if len(tie) > 2]:
        last = min(sorted(set[int]().union(*left)), key=lambda corner: sum(corner in tie for tie in left))
        plan.append((last, [sorted(tie - {last}) for tie in left if last in tie]))
        left = [tie - {last} for tie in left]
    for corner, earlier in reversed(plan):
        first, *others = (cross(exact[tie[0]], exact[tie[-1]]) for tie in earlier)
        axis = (1, 0, 0) if abs(first[0]) > abs(first[1]) else (0, 1, 0)
        x, y, w = integers(cross(first, others[0] if others else cross(corners[corner], axis)))
        if not w or any(dot(line, (x, y, w)) for line in others):
            return None
        exact[corner] = (x, y, w) if w > 0 else (-x, -y, -w)
    return exact


def with_fixed_directions(task: Task, matrix: Array, unknowns: Sequence[int], size: int) -> list[Fraction]:
    """Unknowns near these, for bodies whose corners are not free, and for which the ties hold.

    The `matrix` gives the corners and the radii. Each tie gets a unit normal of fractions, as exact as a grid of
    this `size`. That makes it a set of linear equations, which are solved for some of the unknowns.
    """
    solved: dict[int, Array] = {}
    for equation in _equations(task, size):
        row = equation @ matrix.astype(int).astype(object)
        for pivot, known in solved.items():
            row = row - row[pivot] * known
        if row[pivot := int(abs(row).argmax())]:
            row = row / row[pivot]
            solved = {other: known - known[pivot] * row for other, known in solved.items()} | {pivot: row}
    given = np.array(list(map(Fraction, unknowns)), object)
    return [value - solved[k] @ given if k in solved else value for k, value in enumerate(given)]


def _equations(task: Task, size: int) -> Iterator[Array]:
    """In the corners and the radii: along its normal, two bodies of a tie reach equally far."""
    values = len(task.figure.values)
    for i, *two in task.needs.ties.tolist():
        angle, radii = float(task.angles[i, two[0]]), values - len(task.angles)
        half = Fraction(tan(((angle + pi / 2) % pi - pi / 2) / 2)).limit_denominator(isqrt(size))
        normal = np.array([-2 * half, 1 - half**2], object) / (1 + half**2) * (1 if cos(angle) > 0 else -1)
        for crossing in two:
            ours, theirs = _contacts(task, i, crossing)
            row = np.full(values, Fraction(0), object)
            row[2 * ours : 2 * ours + 2], row[2 * theirs : 2 * theirs + 2] = normal, -normal
            row[radii + i], row[radii + curve_of(crossing)] = -1, 1 if phase_of(crossing) in (0, 3) else -1
            yield row


def _contacts(task: Task, i: int, crossing: int) -> list[int]:
    """The corner of body `i`, and that of the other."""
    j, phase = curve_of(crossing), phase_of(crossing)
    corners: list[int] = (task.contacts[i, j, phase] if i < j else task.contacts[j, i, TWIN[phase], ::-1]).tolist()
    return corners
