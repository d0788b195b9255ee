"""The *sieve*: a quick attempt, in kernels, to realize every class of a family. Those that fail go to the search.

A class is realized here only by vectors whose determinants were checked in integers. A simple arrangement of double
pseudolines is shrunk first, as `shrinking` explains, and many shrink to the same. So the outcome for each shrunk
arrangement is remembered, under its whole canonical form. It depends on that form alone, not on what came before.
"""

from functools import cache

import numpy as np

from chiro.enumerate.counting.knots import LARGEST_KNOT, Knots, Vertices, find_knots, vertex_sets
from chiro.enumerate.representation.bits import WORD, has
from chiro.enumerate.representation.canonical_labelling import label
from chiro.enumerate.representation.simple_cycles import SimpleCycles, find_cycles, new_cycles, other_curve
from chiro.enumerate.representation.tables import (
    ABSENT,
    PHASES,
    Table,
    Tables,
    around,
    curve_of,
    length_of,
    new_tables,
    phase_of,
    rename,
    twin,
)
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.model.family import Family
from chiro.realization.numerical.relaxation import System, is_solvable
from chiro.runtime.jit import Booleans, Bytes, Integers, inline, kernel, lean_kernel, on_stack

_SHRINKINGS = 24
"""The ways in which a class is shrunk before it is given up."""

_STARTS, _STEPS = 3, 100
_AT_ONCE = 256
"""The systems in one call of a kernel, which Ctrl-C has to wait for."""


def unrealized(family: Family, tables: Tables) -> Integers:
    """The numbers of those tables for which no solution was found."""
    if family.curves < 3 or (family.pseudolines and (family.order or family.non_simple)):
        return np.arange(len(tables))
    if family.pseudolines or family.non_simple:
        return np.flatnonzero(~_solvable(tables, of_points=bool(family.pseudolines)))
    left, (solved, resisting) = np.arange(len(tables)), _outcomes(family.order)
    for way in range(_SHRINKINGS):
        forms = shrunk_forms(tables, left, way)
        if new := list(set(forms).difference(solved).difference(resisting)):
            for form, is_solved in zip(new, _solvable(unpacked(new, family.order), of_points=False), strict=True):
                (solved if is_solved else resisting).add(form)
        if solved.issuperset(forms):
            return left[:0]
        left = left[[form not in solved for form in forms]]
    return left


@cache
def _outcomes(order: int) -> tuple[set[bytes], set[bytes]]:
    """The shrunk forms that were solved, and those that were not. All threads of a process share them."""
    return set(), set()


def _solvable(tables: Tables, of_points: bool) -> Booleans:
    found = np.empty(len(tables), np.bool_)
    for first in range(0, len(tables), _AT_ONCE):
        _solve_each(tables[first : first + _AT_ONCE], of_points, found[first : first + _AT_ONCE])
    return found


@kernel
def _solve_each(tables: Tables, of_points: bool, found: Booleans) -> None:
    for number in range(len(tables)):
        system = point_system(tables[number]) if of_points else tangent_system(tables[number])
        found[number] = is_solvable(system, _STARTS, _STEPS)


@kernel
def point_system(table: Table) -> System:
    """For simple pseudolines: the sign of each three points, as in `chiro.model.oriented_matroids`."""
    count, row = len(table), 0
    triples = np.empty((count * (count - 1) * (count - 2) // 6, 3), np.int64)
    for i in range(count):
        for j in range(i + 1, count):
            for k in range(j + 1, count):
                is_plus = around(table[i, PHASES * k] - table[i, PHASES * j], length_of(table, i)) < count - 1
                triples[row, 0], triples[row, 1], triples[row, 2] = i, j if is_plus else k, k if is_plus else j
                row += 1
    return System(count, triples, np.empty((0, 2), np.int64), np.empty((0, 3), np.int64))


@kernel
def tangent_system(table: Table) -> System:
    """For two or more double pseudolines, perhaps with ties: the system of their `Conditions`."""
    curves, count, edges, rows = len(table), 0, 0, 0
    lines, signs = np.empty((curves, PHASES * curves), np.int64), np.zeros((curves, PHASES * curves), np.int64)
    for curve in range(curves):
        length = length_of(table, curve)
        edges, rows = edges + length, rows + length * (length - 2)
        for crossing in range(PHASES * (curve + 1), PHASES * curves):
            place, other = table[curve, crossing], curve_of(crossing)
            if not signs[curve, place]:  # this is the least curve through the vertex
                lines[curve, place], signs[curve, place], count = count, 1, count + 1
            there, keeps_sign = table[other, twin(curve, crossing)], phase_of(crossing) in (0, 3)
            lines[other, there] = lines[curve, place]
            signs[other, there] = signs[curve, place] if keeps_sign else -signs[curve, place]
    triples, springs, edge, row = np.empty((rows, 3), np.int64), np.empty((edges, 3), np.int64), 0, 0
    for curve in range(curves):
        length = length_of(table, curve)
        for place in range(length):
            before = around(place - 1, length)
            a, b, sign = lines[curve, before], lines[curve, place], signs[curve, before] * signs[curve, place]
            springs[edge, 0], springs[edge, 1], springs[edge, 2], edge = a, b, sign, edge + 1
            for step in range(1, length - 1):
                third = (place + step) % length
                is_plus = sign == signs[curve, third]
                triples[row, 0], triples[row, 1] = a if is_plus else b, b if is_plus else a
                triples[row, 2], row = lines[curve, third], row + 1
    return System(count, triples, np.empty((0, 2), np.int64), springs)


def shrunk_forms(tables: Tables, numbers: Integers, way: int) -> list[bytes]:
    """The canonical forms of some simple tables after shrinking, with half a byte for the place of each crossing.

    Way 0 takes the knots greedily, the largest first. Each other way takes them in some scrambled order.
    """
    curves = tables.shape[1]
    assert 3 <= curves <= LARGEST_KNOT
    forms, room = np.empty((len(numbers), 2 * curves * (curves - 1)), np.uint8), new_tables(2, curves)
    _shrink_each(
        tables, numbers, way, vertex_sets(curves), new_cycles(1, curves)[0], new_workspace(curves), room, forms
    )
    packed: list[bytes] = forms.view(f"V{forms.shape[1]}")[:, 0].tolist()
    return packed


def unpacked(forms: list[bytes], curves: int) -> Tables:
    """The tables with these forms."""
    pairs = np.frombuffer(b"".join(forms), np.uint8).reshape(len(forms), curves, -1)
    places = np.stack([pairs % 16, pairs // 16], axis=-1).reshape(len(forms), curves, -1)
    tables = np.full_like(new_tables(len(forms), curves), ABSENT)
    for curve in range(curves):
        tables[:, curve, [c for c in range(PHASES * curves) if curve_of(c) != curve]] = places[:, curve]
    tables[:, :, -1] = places.max(axis=2) + 1
    return tables


@lean_kernel
def _shrink_each(
    tables: Tables,
    numbers: Integers,
    way: int,
    sets: Vertices,
    cycles: SimpleCycles,
    work: Workspace,
    room: Tables,
    forms: Bytes,
) -> None:
    knots, shrunk, image = on_stack(WORD), room[0], room[1]
    for row in range(len(numbers)):
        table = tables[numbers[row]]
        find_cycles(table, cycles)
        _shrink(cycles, knots[: _choose(knots, find_knots(table, cycles, sets, knots), way)], sets, shrunk)
        label(shrunk, 0, work)
        rename(shrunk, work.namings[0], image)
        byte = 0
        for curve in range(len(table)):
            for number in range(len(table) - 1):
                first = PHASES * other_curve(curve, number)
                forms[row, byte] = image[curve, first] + 16 * image[curve, first + 1]
                forms[row, byte + 1] = image[curve, first + 2] + 16 * image[curve, first + 3]
                byte += 2


@inline
def _choose(knots: Knots, count: int, way: int) -> int:
    """Moves some knots with no common vertex to the front, and gives their number."""
    taken, chosen, chance = 0, 0, way
    for k in range(count - 1, 0, -1):
        chance = (chance * 48271 + 11) % 2147483647  # a linear congruential generator
        other = chance % (k + 1) if way else k
        knots[k], knots[other] = knots[other], knots[k]
    for k in range(count - 1, -1, -1):
        if not knots[k] & taken:
            taken, chosen = taken | knots[k], chosen | 1 << k
    kept = 0
    for k in range(count):
        knots[kept] = knots[k]
        kept += has(chosen, k)
    return kept


@inline
def _shrink(cycles: SimpleCycles, knots: Knots, sets: Vertices, shrunk: Table) -> None:
    """Writes the table without the edges that have both ends in one knot."""
    curves, length = cycles.shape
    for curve in range(curves):
        place = 0
        for old in range(length):
            crossing = cycles[curve, old]
            ends = sets.bit[curve, crossing] | sets.bit[curve, cycles[curve, around(old + 1 - length, length)]]
            stays = True
            for knot in knots:
                stays &= knot & ends != ends
            shrunk[curve, crossing], place = place, place + stays
        for old in range(length):  # the last vertices may have joined the first
            shrunk[curve, cycles[curve, old]] *= shrunk[curve, cycles[curve, old]] < place
        for phase in range(PHASES):
            shrunk[curve, PHASES * curve + phase] = ABSENT
        shrunk[curve, PHASES * curves] = place
