"""Where a new curve may go, if it were free to cross itself.

With each old curve the new one must make its four crossings in the order of their phases; a pseudoline makes
two, and ends opposite to where it began. So its *stage* is a face of the sphere and the set of crossings made.
The stages from which it can still end well form a small acyclic graph, the *atlas*, whose paths include every
extension.

Each curve is to be found once. It starts at its first point along one old curve, the *rail*, in the direction
and on the copy of the sphere that give this crossing phase 0.
"""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.cells import FLAGS
from chiro.enumerate.gates import (
    CROSSINGS,
    FIRST_FLAG,
    SOURCE,
    TARGET,
    WAY_IN,
    WIDTH,
    find_gates,
    phase_of,
    position_of,
    site_of,
)
from chiro.jit import Array, inline, kernel

_PHASE_0 = 0x111111111111111
_FACE, _MADE, _OLDER = range(3)


class Atlas(NamedTuple):
    gates: Array
    stages: Array
    """The steps out of stage `s` are those from `stages[s]` to `stages[s + 1]`. Stage 0 is before the start."""
    steps: Array
    """For each step, its gate and the stage it leads to. A stage with no step out is an end."""
    rail: int


def chart(table: Array, thin: int = 0, ties: bool = False, host: int = -1) -> Atlas:
    """The atlas for a new curve: a pseudoline if `thin` holds it, and a mark if it has a `host` from 0 on."""
    gates, rail = find_gates(table, thin, ties), int(host == 0)
    spared, room = 15 << 4 * host if host >= 0 else 0, 1 << 14
    while True:
        stages, steps = _explore(table, thin, gates, rail, spared, room)
        if len(stages):
            return Atlas(gates, stages, steps, rail)
        room *= 4


@inline
def _opposite(made: int) -> int:
    """The crossings two phases on."""
    return (made & 3 * _PHASE_0) << 2 | (made >> 2) & 3 * _PHASE_0


@inline
def _may_follow(made: int, crossings: int, pseudoline: int) -> bool:
    """Whether each of the crossings is new, and the first with its curve or the next in phase."""
    if crossings & (made | _opposite(made) if pseudoline else made):
        return False
    both = made | crossings
    begun = 15 * ((made | made >> 1 | made >> 2 | made >> 3) & _PHASE_0)
    following = (both & 7 * _PHASE_0) << 1 | (both >> 3) & _PHASE_0
    return not crossings & begun & ~following


@kernel
def _explore(table: Array, thin: int, gates: Array, rail: int, spared: int, room: int) -> tuple[Array, Array]:
    """The stages and steps of an atlas, or none if there is no `room`. `spared` crossings count as made."""
    pseudoline, everything = thin >> len(table) & 1, (1 << 4 * len(table)) - 1
    leaving = np.zeros(gates[-1, SOURCE] + 2, np.int64)
    on_rail = np.full(len(gates), 2 * FLAGS * (rail + 1))
    steps, count = np.empty((room + 2 * len(gates), 2), np.int32), 0
    for gate in range(len(gates)):
        leaving[gates[gate, SOURCE] + 1] = gate + 1
        for column in range(FIRST_FLAG, FIRST_FLAG + gates[gate, WIDTH]):
            flag = gates[gate, column]
            if flag // FLAGS == rail and not gates[gate, CROSSINGS] & spared:
                position = position_of(table, flag, gates[gate, WAY_IN] == 0)
                on_rail[gate] = site_of(table, thin, rail, position)
                if phase_of(flag) == 0 and on_rail[gate] == 2 * FLAGS * rail + position:
                    steps[count, 0], count = gate, count + 1

    stages, firsts = np.empty((len(steps), 3), np.int64), np.zeros(len(steps), np.int32)
    newest, ends_well = (np.zeros(room // 4, np.int32), np.zeros(len(steps), np.bool_))  # a hash table, by chains
    stage = known = 1
    for first_step in range(count):
        start, oldest = steps[first_step, 0], known
        stages[known, _FACE], stages[known, _MADE] = gates[start, TARGET], gates[start, CROSSINGS] | spared
        steps[first_step, 1], known = known, known + 1
        while stage < known:
            if count >= room:
                return firsts[:0], steps[:0]
            face, made = stages[stage, _FACE], stages[stage, _MADE]
            firsts[stage] = count
            complete = (made | _opposite(made) if pseudoline else made) == everything
            ends_well[stage] = complete and face == gates[start, SOURCE] ^ pseudoline
            for gate in range(leaving[face], leaving[face + 1]):
                if on_rail[gate] < on_rail[start] or not _may_follow(made, gates[gate, CROSSINGS], pseudoline):
                    continue
                target, after = gates[gate, TARGET], made | gates[gate, CROSSINGS]
                slot = (after % 1000003 * 67 + target) & (len(newest) - 1)
                reached = newest[slot]
                while reached >= oldest and (stages[reached, _MADE] != after or stages[reached, _FACE] != target):
                    reached = stages[reached, _OLDER]
                if reached < oldest:
                    stages[known, _FACE], stages[known, _MADE], stages[known, _OLDER] = (target, after, newest[slot])
                    reached = newest[slot] = known
                    known += 1
                steps[count, 0], steps[count, 1], count = gate, reached, count + 1
            stage += 1
    firsts[known] = count
    return _without_dead_ends(firsts[: known + 1], steps, ends_well)


@kernel
def _without_dead_ends(firsts: Array, steps: Array, ends_well: Array) -> tuple[Array, Array]:
    growing = True
    while growing:
        growing = False
        for stage in range(len(firsts) - 2, -1, -1):
            well = ends_well[stage]
            for step in range(firsts[stage], firsts[stage + 1]):
                well |= ends_well[steps[step, 1]]
            growing |= well != ends_well[stage]
            ends_well[stage] = well
    kept_firsts, kept = np.zeros(len(firsts), np.int32), 0
    for stage in range(len(firsts) - 1):
        for step in range(firsts[stage], firsts[stage + 1]):
            steps[kept, 0], steps[kept, 1] = steps[step, 0], steps[step, 1]
            kept += ends_well[steps[step, 1]]
        kept_firsts[stage + 1] = kept
    return kept_firsts, steps[:kept]
