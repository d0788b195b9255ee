"""From a base and the path of a new curve to the table of the extension."""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.curve_insertion import END, Path, arc_of, offset_of
from chiro.enumerate.insertion.dual_graph import FIRST_FLAG, SLOPE_IN, SPAN, WIDTH, Arcs, half_steps, phase_across
from chiro.enumerate.representation.bits import has
from chiro.enumerate.representation.faces import EDGES, flag_curve
from chiro.enumerate.representation.tables import ABSENT, PHASES, Table, around, check_table, length_of, twin
from chiro.runtime.jit import CHECKING, inline, lean_kernel

_STEP = 2 * SPAN
"""Along an old curve, a point lies at `SPAN * half_steps + offset`. So vertex `v` lies at `_STEP * v`."""

_NOWHERE = _STEP * EDGES
"""Beyond the end of every curve."""

Along = NDArray[np.int64]
"""Working space: `[old curve, phase on the new one]` is where on the old curve that point lies."""


@lean_kernel
def assemble(
    base: Table, pseudoline_mask: int, arcs: Arcs, reference: int, path: Path, along: Along, child: Table
) -> None:
    """Writes the table of the base and the path's curve, which comes last. The mask speaks of both."""
    new = len(base)
    laps = 2 if has(pseudoline_mask, new) else 1
    length = 0
    while path[length] != END:
        length += 1
    for crossing in range(PHASES * (new + 1)):
        child[new, crossing] = ABSENT
    child[new, PHASES * (new + 1)] = laps * length

    for place in range(length):
        arc = arc_of(path[place])
        for column in range(FIRST_FLAG, FIRST_FLAG + arcs[arc, WIDTH]):
            flag = arcs[arc, column]
            curve, halves = flag_curve(flag), half_steps(base, flag, arcs[arc, SLOPE_IN] == 0)
            for edge in range(2 if has(pseudoline_mask, curve) else 1):  # a pseudoline's other edge is a lap further
                for lap in range(laps):
                    phase = (phase_across(flag) + edge + 2 * lap) % PHASES
                    child[new, PHASES * curve + phase] = place + lap * length
                    along[curve, phase] = SPAN * halves + offset_of(path[place])
                halves = around(halves - length_of(base, curve), 2 * length_of(base, curve))

    if laps == 1 and disc_is_on_the_right(along[reference, 3], along[reference, 1], along[reference, 2]):
        for curve in range(new):  # all signs change
            for phase in range(2):
                plus, minus = PHASES * curve + phase, PHASES * curve + phase + 2
                child[new, plus], child[new, minus] = child[new, minus], child[new, plus]
                along[curve, phase], along[curve, phase + 2] = along[curve, phase + 2], along[curve, phase]

    for curve in range(new):
        # The points that make new vertices: those on edges, and one of the two that a new pseudoline ties.
        crossed = child[new, PHASES * curve] != ABSENT  # a mark misses its host
        a, b = _if_on_edge(along[curve, 0], crossed), _if_on_edge(along[curve, 1], crossed)
        c, d = _if_on_edge(along[curve, 2], crossed and laps == 1), _if_on_edge(along[curve, 3], crossed and laps == 1)
        for crossing in range(PHASES * new):
            child[curve, crossing] = base[curve, crossing] + _how_many_before(_STEP * base[curve, crossing], a, b, c, d)
        for phase in range(PHASES):
            old_vertices = (along[curve, phase] + SPAN) // _STEP
            place = old_vertices + _how_many_before(along[curve, phase], a, b, c, d)
            child[curve, twin(new, phase)] = place if crossed else ABSENT
        child[curve, PHASES * (new + 1)] = length_of(base, curve) + _how_many_before(_NOWHERE, a, b, c, d)
    if CHECKING:
        check_table(child)


@inline
def disc_is_on_the_right(first: int, second: int, third: int) -> bool:
    """Whether an old curve meets backwards the points that it would see as phases 0, 1, 2 with the disc on the left.

    Of three points in cyclic order, two lie before the next.
    """
    return (first < second) + (second < third) + (third < first) == 1


@inline
def _if_on_edge(point: int, wanted: bool) -> int:
    return point if wanted and point // SPAN % 2 == 1 else _NOWHERE


@inline
def _how_many_before(point: int, a: int, b: int, c: int, d: int) -> int:
    return (a < point) + (b < point) + (c < point) + (d < point)
