"""Simulated annealing over mutations, for simple arrangements with many or few digons or triangles.

A move inverts a random triangle. That changes only the six faces around it, so a move takes the same time at any order.
"""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import has
from chiro.enumerate.representation.simple_cycles import (
    SimpleCycles,
    check_cycles,
    edges_in_all_and_no_strips,
    find_cycles,
    new_cycles,
    next_place,
    turn,
)
from chiro.enumerate.representation.tables import Table, copy_matrix, from_table, to_table
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.runtime.jit import CHECKING, inline, kernel, on_stack

SIZES = {"digons": 2, "triangles": 3}

_MOVES = 200_000
"""In one stage, which takes some hundredths of a second."""

_HOT, _COLD = 0.55, 0.12

_Triangle = NDArray[np.int64]
"""Three walkers around a face, one after the other: each a curve, an edge, a side and a direction."""


def anneal(
    start: Arrangement, statistic: str, sign: int, mobius: bool, chance: Generator, stages: int = 20
) -> Iterator[Arrangement]:
    """One cooling, which gives the best arrangement so far after each stage. Best is the most `sign * statistic`.

    The order must be at least 3. With `mobius`, some face always stays in every disc.
    """
    table, best, cycles = to_table(start), to_table(start), new_cycles(1, start.order)[0]
    found, deficit = start, 0
    for heat in np.geomspace(_HOT, _COLD, stages):
        before, seed = best.copy(), int(chance.integers(1 << 31))
        deficit = _walk(table, cycles, best, deficit, SIZES[statistic], sign, mobius, heat, seed)
        found = found if np.array_equal(best, before) else from_table(best, numbered(start.order))
        yield found


@inline
def _has_size(table: Table, cycles: SimpleCycles, curve: int, edge: int, strip: int, size: int) -> bool:
    """Whether the face beside an edge has two edges, or three, as `size` asks."""
    walker = curve, edge, strip, 1
    for _ in range(size):
        walker = turn(table, cycles, walker[0], walker[1], walker[2], walker[3])
    return walker == (curve, edge, strip, 1)


@inline
def _neighbours(table: Table, cycles: SimpleCycles, sides: _Triangle, is_inverted: int, size: int) -> int:
    """How many of the six faces around a triangle have this size: one across each side, and one across each corner."""
    count = 0
    for k in range(0, 12, 4):
        curve, edge, outside = sides[k], sides[k + 1], 1 - sides[k + 2] ^ is_inverted
        count += _has_size(table, cycles, curve, edge, outside, size)
        count += _has_size(table, cycles, curve, next_place(edge, sides[k + 3], cycles.shape[1]), outside, size)
    return count


@inline
def _invert(table: Table, cycles: SimpleCycles, sides: _Triangle) -> None:
    """Exchanges the two ends of each side of a triangle."""
    for k in range(0, 12, 4):
        curve, tail = sides[k], sides[k + 1]
        head = next_place(tail, 1, cycles.shape[1])
        cycles[curve, tail], cycles[curve, head] = cycles[curve, head], cycles[curve, tail]
        table[curve, cycles[curve, tail]], table[curve, cycles[curve, head]] = tail, head


@inline
def _is_full(table: Table) -> bool:
    outside = 0
    for curve in range(len(table)):
        outside |= edges_in_all_and_no_strips(table, curve)[1]
    return outside == 0


@kernel
def _walk(
    table: Table, cycles: SimpleCycles, best: Table, deficit: int, size: int, sign: int, mobius: bool, heat: float,
    seed: int,
) -> int:  # fmt: skip
    """Tries some moves, keeps the `best` table, and gives by how much the last one falls short of it."""
    np.random.seed(seed)
    find_cycles(table, cycles)
    sides, length = on_stack(12), cycles.shape[1]
    for _ in range(_MOVES):
        pick = int(np.random.random() * 2 * cycles.size)
        walker = first = pick // 2 // length, pick // 2 % length, pick % 2, 1
        for k in range(0, 12, 4):
            sides[k], sides[k + 1], sides[k + 2], sides[k + 3] = walker
            walker = turn(table, cycles, walker[0], walker[1], walker[2], walker[3])
        if walker != first:
            continue
        is_outer = mobius and not first[2] and has(edges_in_all_and_no_strips(table, first[0])[1], first[1])
        before = _neighbours(table, cycles, sides, 0, size)
        _invert(table, cycles, sides)
        gain = sign * (_neighbours(table, cycles, sides, 1, size) - before)
        if (gain < 0 and np.random.random() > np.exp(gain / heat)) or (is_outer and _is_full(table)):
            _invert(table, cycles, sides)
            continue
        deficit -= gain
        if deficit < 0:
            deficit = 0
            copy_matrix(table, best)
    if CHECKING:
        check_cycles(table, cycles)
    return deficit
