"""A figure on its way down the cost."""

from collections.abc import Generator
from functools import cached_property

import numpy as np

from chiro.geometry.shapes import POLYGONS
from chiro.realization.numerical.vectors import Floats
from chiro.realization.placing.cost import Aim, State, Task, descend, state_at
from chiro.realization.placing.figures import Figure, Freedom
from chiro.realization.placing.needs import Needs

HARD = 1e-15
"""A softness that makes the strain a barrier."""

_WORK = 2e7
"""Between two pauses, about so many operations are done."""


class Descent:
    """A figure as it moves, with what has been learnt of the curvature of its cost."""

    def __init__(self, needs: Needs, figure: Figure, freedom: Freedom) -> None:
        self.task, self.unknowns = Task.of(needs, freedom, figure), freedom.nearest(figure)
        self._vectors = np.empty((5, size := len(self.unknowns)))
        self._steps = 10 * int(1 + _WORK / 10 / (size**2 + 10 * len(needs.orders) + 3 * len(needs.parts)))

    @classmethod
    def free(cls, needs: Needs, figure: Figure) -> "Descent":
        """Its unknowns are all coordinates, and the logarithms of the radii that there are."""
        return cls(needs, figure, Freedom.of_shape(figure, POLYGONS))

    @cached_property
    def _inverse(self) -> Floats:
        return 0.1 * np.eye(len(self.unknowns))

    def state(self) -> State:
        return state_at(self.task, Aim(HARD, 0.0), self.unknowns, self._vectors[0])

    @property
    def figure(self) -> Figure:
        self.state()
        return self.task.figure._replace(values=self.task.figure.values.copy())

    def towards(self, aim: Aim, steps: int, tolerance: float) -> Generator[None, None, State]:
        """It pauses now and then."""
        self._inverse.flat[:: len(self.unknowns) + 1] += 1e-3 * aim.softness
        while True:
            at_once = min(self._steps, steps)
            state, is_over = descend(self.task, aim, self.unknowns, self._inverse, self._vectors, at_once, tolerance)
            if is_over or not (steps := steps - at_once):
                return state
            yield
