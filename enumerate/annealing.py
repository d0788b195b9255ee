"""Simulated annealing over mutations, for simple arrangements with many or few faces of some kind.

A move inverts a random triangle. A transversal component is far from any single move, so faces that lie in
nearly every strip earn part of its reward, and lead the way.
"""

from collections.abc import Iterator

import numpy as np

from chiro.arrangement import Arrangement
from chiro.cycles import numbered
from chiro.enumerate.cells import FLAGS
from chiro.enumerate.labelling import Desk, new_desk
from chiro.enumerate.statistics import MISSING, STATISTICS, find_profile
from chiro.enumerate.tables import copy_table, from_table, to_table
from chiro.jit import Array, lean_kernel

_STAGES = 40


def anneal(
    start: Arrangement, statistic: str, sign: int, mobius: bool, seed: tuple[int, int]
) -> Iterator[Arrangement]:
    """One cooling from `start`, in short stages. After each, the arrangement with the most `sign * statistic` yet.

    With `mobius`, some face always stays in every disc.
    """
    curves, chance = start.order, np.random.default_rng(seed)
    table, best, desk = to_table(start), to_table(start), new_desk(curves)
    column, rewards = STATISTICS.index(statistic), np.zeros(MISSING + curves + 1)
    rewards[column] = sign
    if column == MISSING:
        rewards[MISSING:] = sign * chance.uniform(0.2, 0.6) ** np.arange(curves + 1)
    profile, moves = np.empty_like(rewards), int(60 * curves**2 * 2 ** chance.uniform(0, 2))
    for heat in np.geomspace(chance.uniform(0.15, 0.5), 0.04, _STAGES):
        thresholds = heat * np.log(1 - chance.random(moves))
        _walk(table, best, desk, profile, rewards, column, mobius, chance.random(moves), thresholds)
        yield from_table(best, numbered(curves))


@lean_kernel
def _invert(table: Array, flags: tuple[int, int, int]) -> None:
    """Exchanges the two ends of each edge of a triangle."""
    for flag in flags:
        row, tail = table[flag // FLAGS], flag % FLAGS >> 2
        head = (tail + 1) % row[-1]
        for crossing in range(len(row) - 1):
            row[crossing] = (
                head if row[crossing] == tail else tail if row[crossing] == head else row[crossing]
            )


@lean_kernel
def _list_triangles(table: Array, desk: Desk) -> int:
    """Lists on the desk the three flags of each triangle."""
    count = 0
    for curve in range(len(table)):
        for flag in range(FLAGS * curve, FLAGS * curve + 4 * table[curve, -1], 2):
            second = desk.turns[flag]
            if desk.sizes[flag] == 3 and flag < min(second, desk.turns[second]):
                desk.starts[3 * count], desk.starts[3 * count + 1] = flag, second
                desk.starts[3 * count + 2] = desk.turns[second]
                count += 1
    return count


@lean_kernel
def _reward(table: Array, desk: Desk, profile: Array, rewards: Array) -> float:
    find_profile(table, desk, profile)
    total = 0.0
    for column in range(len(rewards)):
        total += rewards[column] * round(profile[column])
    return total


@lean_kernel
def _walk(
    table: Array, best: Array, desk: Desk, profile: Array, rewards: Array,
    column: int, mobius: bool, picks: Array, thresholds: Array,
) -> None:  # fmt: skip
    _reward(best, desk, profile, rewards)
    record = rewards[column] * round(profile[column])
    reward = _reward(table, desk, profile, rewards)
    triangles = _list_triangles(table, desk)
    for move in range(len(picks)):
        first = 3 * int(picks[move] * triangles)
        flags = desk.starts[first], desk.starts[first + 1], desk.starts[first + 2]
        _invert(table, flags)
        offered = _reward(table, desk, profile, rewards)
        if offered - reward < thresholds[move] or (mobius and profile[-1] == 0):
            _invert(table, flags)
            continue
        reward, triangles = offered, _list_triangles(table, desk)
        if rewards[column] * round(profile[column]) > record:
            record = rewards[column] * round(profile[column])
            copy_table(table, best)
