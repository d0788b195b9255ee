"""The cost of a figure, and the steps that lower it.

The cost has kinks, where a bitangent passes to another corner or a gate chooses other parts. The method of Broyden,
Fletcher, Goldfarb and Shanno copes well with these, if its line search asks only for the weak conditions of Wolfe, as
Lewis and Overton (2013) found. scipy's version cannot be called from a kernel.
"""

from math import inf, log
from typing import NamedTuple

import numpy as np

from chiro.realization.numerical.vectors import Floats
from chiro.realization.placing.angles import Angles, Contacts, add_slopes, write_angles
from chiro.realization.placing.figures import Figure, Freedom
from chiro.realization.placing.needs import Needs
from chiro.realization.placing.room import crampedness
from chiro.realization.placing.strain import Strains, gather, slack, strain
from chiro.runtime.jit import float_kernel, inline

_TRIALS = 90
"""In one line search. Beside a margin of 1e-10, the first step must be halved about 70 times."""

_WINDOW = 10
"""The gain is judged over so many steps."""


class Aim(NamedTuple):
    softness: float
    """That of the strain."""
    stiffness: float
    """The weight of the slack of the ties."""
    for_strain: float = 1.0
    """The weight of the logarithm of the strain."""
    for_thickness: float = 0.0
    """Unless this is 0, the figure must meet its needs, and its crampedness is a part of the cost."""


class Task(NamedTuple):
    """What is moved, and to what end. The values of the figure, and all that follows them, are room for the work."""

    needs: Needs
    freedom: Freedom
    figure: Figure
    slopes: Floats
    """Two rows of derivatives in the values of the figure."""
    angles: Angles
    pulls: Angles
    contacts: Contacts
    strains: Strains

    @classmethod
    def of(cls, needs: Needs, freedom: Freedom, figure: Figure) -> "Task":
        count, own = len(figure.is_round), figure._replace(values=figure.values.copy())
        slopes, (angles, pulls) = np.zeros((2, len(own.values))), np.zeros((2, count, 4 * count))
        return cls(
            needs, freedom, own, slopes, angles, pulls, np.zeros((count, count, 4, 2), int), Strains.of(needs, count)
        )


class State(NamedTuple):
    cost: float
    strain: float
    failures: int
    slack: float


@float_kernel
def state_at(task: Task, aim: Aim, unknowns: Floats, gradient: Floats) -> State:
    """It writes the gradient of the cost, and leaves the figure with its angles and contacts in the task."""
    (rows, columns, entries), figure, pulls, slopes = task.freedom, task.figure, task.pulls, task.slopes[0]
    figure.values[:], slopes[:], gradient[:] = 0, 0, 0
    for k in range(len(rows)):
        figure.values[rows[k]] += entries[k] * unknowns[columns[k]]
    write_angles(figure, task.angles, task.contacts)
    total, failures = strain(task.needs, aim.softness, task.angles, pulls, task.strains)
    open_by = slack(task.needs, task.angles, aim.stiffness * total / aim.for_strain, pulls)
    cost = aim.for_strain * log(total) + aim.stiffness * open_by
    if aim.for_thickness:
        cost += inf if failures else crampedness(figure, aim.for_thickness, slopes, task.slopes[1])
    gather(pulls, aim.softness, aim.for_strain / total, task.strains)
    add_slopes(figure, task.contacts, pulls, slopes)
    for k in range(len(rows)):
        gradient[columns[k]] += entries[k] * slopes[rows[k]]
    return State(cost, total, failures, open_by)


@inline
def is_met(state: State) -> bool:
    """No order fails, and the ties are far tighter than any margin."""
    return not state.failures and state.slack * state.strain**2 < 0.01


@float_kernel
def descend(
    task: Task, aim: Aim, unknowns: Floats, inverse: Floats, vectors: Floats, steps: int, tolerance: float
) -> tuple[State, bool]:
    """Moves the unknowns, and improves a guess at the `inverse` of the Hessian. `vectors` is room for five.

    It gives the last state, and whether it has ended early: since the gain has fallen below the tolerance, or since
    needs that had to be met are.
    """
    gradient, way, trial, change, image = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
    now = state_at(task, aim, unknowns, gradient)
    earlier = now.cost
    for step in range(1, steps + 1):
        if is_met(now) and not aim.for_thickness:
            return now, True
        slope = -_multiply(inverse, gradient, way)
        low, high, stride = 0.0, inf, 1.0
        for _ in range(_TRIALS if slope < 0 else 0):
            for k in range(len(trial)):
                trial[k] = unknowns[k] - stride * way[k]
            then = state_at(task, aim, trial, change)
            if not then.cost < now.cost + 1e-4 * stride * slope:
                high = stride
            elif -_dot(change, way) < 0.9 * slope:
                low = stride
            else:
                break
            stride = 2 * stride if high == inf else (low + high) / 2
        else:
            return now, True
        for k in range(len(trial)):
            unknowns[k], way[k], gradient[k], change[k] = trial[k], -stride * way[k], change[k], change[k] - gradient[k]
        _update(inverse, way, change, image)
        now = then
        if step % _WINDOW == 0:
            if earlier - now.cost < tolerance:
                return now, True
            earlier = now.cost
    return now, False


@inline
def _update(inverse: Floats, step: Floats, change: Floats, image: Floats) -> None:
    """The formula of BFGS, for a step and the change that it has made to the gradient."""
    share = 1 / _dot(step, change)
    factor = share * (1 + share * _multiply(inverse, change, image))
    for a in range(len(step)):
        one, other = factor * step[a] - share * image[a], share * step[a]
        for b in range(len(step)):
            inverse[a, b] += one * step[b] - other * image[b]


@inline
def _multiply(matrix: Floats, vector: Floats, image: Floats) -> float:
    """Writes the image of a vector, and gives its product with the vector."""
    for a in range(len(vector)):
        image[a] = _dot(matrix[a], vector)
    return _dot(image, vector)


@float_kernel
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for k in range(len(one)):
        total += one[k] * other[k]
    return total
