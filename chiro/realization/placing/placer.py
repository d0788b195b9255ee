"""From needs to bodies: a figure is untangled until it meets them, moved apart, rounded, and checked exactly."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from math import inf, log

import numpy as np

from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.shapes import POLYGONS, fault_of_shape
from chiro.model.arrangement import Arrangement
from chiro.realization.placing.cost import Aim, is_met
from chiro.realization.placing.descent import HARD, Descent
from chiro.realization.placing.figures import Figure, Freedom
from chiro.realization.placing.grid import on_grids
from chiro.realization.placing.needs import Needs
from chiro.realization.placing.sizes import sizes_of
from chiro.realization.placing.starts import Start
from chiro.runtime.errors import Deadline, InputError

Stages = tuple[tuple[float, float], ...]
"""For each stage of the spreading, the weight of the strain, and the gain in ten steps at which it ends."""

_BRIEF: Stages = ((2, 0.02), (0.3, 0.005))
_THOROUGH: Stages = ((2, 0.005), (0.5, 0.001), (0.08, 0.0002))

_FOR_THICKNESS = 0.5
"""The weight of the thicknesses, where the gaps have 1."""

_COOLING = 3
"""From round to round of the untangling, the softness is divided by this."""

_FEW_CORNERS = 120
"""With up to so many, the bodies are moved apart before the needless corners are dropped, and not only after."""

_CRAMPED, _FRESH_STARTS = 0.02, 8
"""Among narrow gaps the descent may get stuck at a kink. So below this gap it starts afresh, while that helps."""

_GRIDS = 12
"""So many roundings are checked exactly."""


@dataclass(frozen=True)
class Placer:
    needs: Needs
    shape: str
    names: tuple[int, ...]
    accepts: Callable[[Arrangement], bool]
    """The exact test, for the dual of some bodies in the plane."""
    deadline: Deadline

    @classmethod
    def of(cls, arrangement: Arrangement, shape: str, deadline: Deadline) -> "Placer":
        """For an arrangement in the plane."""
        return cls(Needs.of(arrangement), shape, arrangement.names, arrangement.__eq__, deadline)

    def attempt(self, start: Start) -> Iterator[Figure | None]:
        """Yields `None` at each pause, and at the end a figure that meets the needs, or `None`.

        It gives up after two rounds in which the cost has grown as it does while orders keep failing.
        """
        descent, softness, earlier, setbacks = Descent(self.needs, start.figure, start.freedom), start.softness, inf, 0
        while softness > 1e-9 and setbacks < 2:
            state = yield from descent.towards(Aim(softness, 0.1 / softness**2), 5 * len(descent.unknowns), 0.02)
            if is_met(state) and is_met(descent.state()):
                yield descent.figure
                return
            cost = log(state.strain + state.slack / softness**3)
            setbacks += not cost < earlier + 1.5 * log(_COOLING)
            earlier, softness = cost, softness / _COOLING
        yield None

    def finished(self, figure: Figure) -> Bodies | None:
        """The bodies of a figure that meets the needs, as they are handed out. It takes half of the time left."""
        if not is_met(Descent.free(self.needs, figure).state()):  # floating point is too coarse for it
            return None
        deadline = Deadline(self.deadline.left / 2)
        if self.shape == POLYGONS and max(np.diff(figure.first)) > 3:
            if figure.first[-1] > _FEW_CORNERS:
                figure = self._pruned(figure, deadline)
            figure = self._pruned(self._spread(figure, _BRIEF, deadline), deadline)
        for _ in range(_FRESH_STARTS):
            before, figure = sizes_of(figure).gap, self._spread(figure, _THOROUGH, deadline)
            if not 1.1 * before < sizes_of(figure).gap < _CRAMPED:
                break
        for bodies in islice(on_grids(self.needs, figure, self.shape, self.names), _GRIDS):
            with suppress(InputError):  # the line of a segment touches two bodies
                if not fault_of_shape(bodies, self.shape) and self.accepts(dual_arrangement(bodies)):
                    return bodies
        return None

    def _spread(self, figure: Figure, stages: Stages, deadline: Deadline) -> Figure:
        """As the margins change, the ties are held ever anew to a thousandth of them."""
        figure = figure.centred()
        descent = Descent(self.needs, figure, Freedom.of_shape(figure, self.shape))
        for for_strain, tolerance in (stage for stage in stages for _ in range(3 if len(self.needs.ties) else 1)):
            aim = Aim(HARD, 1e3 * descent.state().strain ** 2, float(for_strain), _FOR_THICKNESS)
            for _ in descent.towards(aim, 100 * len(descent.unknowns), tolerance):
                if deadline.left <= 0:
                    return descent.figure
        return descent.figure

    def _pruned(self, figure: Figure, deadline: Deadline) -> Figure:
        """Polygons without the corners that they do not need. To try it, a corner is put on another."""
        for i in range(len(self.names)):
            descent, own = Descent.free(self.needs, figure), list(range(*figure.first[i : i + 2]))
            corners, kept = descent.unknowns.view(complex), own.copy()
            for k in (*own[::2], *own[1::2]):
                if len(kept) > 3 and deadline.left > 0:
                    fewer = [other for other in kept if other != k]
                    corners[own] = figure.corners[[other if other in fewer else fewer[0] for other in own]]
                    kept = fewer if is_met(descent.state()) else kept
            figure = Figure.of([*figure.bodies[:i], figure.corners[kept], *figure.bodies[i + 1 :]])
        return figure
