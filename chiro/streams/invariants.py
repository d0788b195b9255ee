"""The invariants that `chiro info` shows, in kernels. Each gives just what its plain twin in the model gives."""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.representation.bits import below, has, without_lowest
from chiro.enumerate.representation.canonical_labelling import is_among
from chiro.enumerate.representation.simple_cycles import (
    CycleBatch,
    SimpleCycles,
    check_cycles,
    count_faces_by_size,
    edges_in_all_and_no_strips,
    fill_table,
    list_transversals,
    new_cycles,
    next_place,
    other_curve,
    outer_face_at,
)
from chiro.enumerate.representation.tables import (
    MOST_CURVES,
    PHASES,
    NamingRow,
    Namings,
    Table,
    Tables,
    around,
    compare,
    copy_matrix,
    curve_of,
    new_tables,
    next_phase,
    phase_of,
    places_of,
    renamed,
    twin,
)
from chiro.runtime.jit import (
    CHECKING,
    Booleans,
    Bytes,
    Integers,
    count_bits,
    inline,
    kernel,
    lean_kernel,
    lowest_bit,
    on_stack,
    unsigned,
    widened,
)


class Forms(NamedTuple):
    """Canonical forms, as `chiro.model.symmetry` defines them."""

    cycles: CycleBatch
    symmetries: Integers
    namings: Namings
    """For those with symmetries, one after the other, the namings that give the form."""


class Faces(NamedTuple):
    sizes: Bytes
    """For each arrangement, the number of faces of each size."""
    full: Booleans
    acyclic: Booleans
    transversals: Integers
    permutations: Bytes
    """For all components of transversals, one after the other, the curves in the order in which a line meets them."""


def tables_of(cycles: CycleBatch) -> Tables:
    tables = new_tables(*cycles.shape[:2])
    _fill_tables(cycles, tables)
    return tables


@lean_kernel
def _fill_tables(cycles: CycleBatch, tables: Tables) -> None:
    for row in range(len(cycles)):
        fill_table(cycles[row], tables[row])
        if CHECKING:
            check_cycles(tables[row], cycles[row])


def canonical_forms(tables: Tables, cycles: CycleBatch) -> Forms:
    return Forms(*_canonical_forms(tables, cycles, new_cycles(1, cycles.shape[1])[0]))


@kernel
def _canonical_forms(tables: Tables, cycles: CycleBatch, image: SimpleCycles) -> tuple[CycleBatch, Integers, Namings]:
    count, order, length = cycles.shape
    forms, symmetries = np.empty_like(cycles), np.empty(count, np.int64)
    distances, walks = np.empty((2 * order, 2 * length), np.uint8), np.empty((order * length, 2), np.int64)
    tried, namings, stored = np.empty((order * length, order), np.int64), np.empty((order * length, order), np.int64), 0
    for row in range(count):
        table, kept = tables[row], 0
        for number in range(_least_walks(table, cycles[row], distances, walks)):
            _naming_of(cycles[row], walks[number, 0], walks[number, 1], tried[kept])
            _write_renamed(table, tried[kept], image if kept else forms[row])
            difference = compare(image, forms[row]) if kept else 0
            if difference < 0:
                copy_matrix(image, forms[row])
                copy_matrix(tried[kept : kept + 1], tried[:1])
                kept = 0
            kept += difference <= 0 and not is_among(tried, kept, kept)
        symmetries[row] = kept
        if kept > 1:
            if stored + kept > len(namings):
                namings = np.concatenate((namings, namings))
            copy_matrix(tried[:kept], namings[stored : stored + kept])
            stored += kept
    return forms, symmetries, namings[:stored]


@inline
def _least_walks(table: Table, cycles: SimpleCycles, distances: Bytes, walks: Integers) -> int:
    """Writes the walks with the least sequence of distances, each as `2 * curve + backward` and a start."""
    length, count = cycles.shape[1], 0
    for curve in range(len(cycles)):
        for place in range(length):  # each row holds two laps, so that a sequence can start anywhere
            crossing = widened(cycles[curve, place])
            ahead = around(table[curve, unsigned(next_phase(crossing, 1))] - place, length)
            behind = around(place - table[curve, unsigned(next_phase(crossing, -1))], length)
            distances[2 * curve, place] = distances[2 * curve, length + place] = 2 * ahead + crossing % 2
            back = unsigned(length - 1 - place)  # on the way back, to leave a strip is to enter it
            distances[2 * curve + 1, back] = distances[2 * curve + 1, length + back] = 2 * behind + 1 - crossing % 2
    least = 2 * length
    for way in range(len(distances)):
        for start in range(length):
            least = min(least, distances[way, start] if distances[way, start] % 2 == 0 else least)
    for way in range(len(distances)):
        for start in range(length):
            if distances[way, start] != least:
                continue
            difference = step = 0
            while count and not difference and step < length:
                difference = widened(distances[way, start + step]) - widened(distances[walks[0, 0], walks[0, 1] + step])
                step += 1
            if difference <= 0:
                count = count if difference == 0 else 0
                walks[count, 0], walks[count, 1], count = way, start, count + 1
    return count


@inline
def _naming_of(cycles: SimpleCycles, way: int, start: int, naming: NamingRow) -> None:
    curve, backward, length = way // 2, way % 2, cycles.shape[1]
    naming[curve], named, place = backward, 1 << curve, length - 1 - start if backward else start
    while named != below(len(cycles)):
        crossing, place = widened(cycles[curve, place]), next_place(place, 1 - backward, length)
        if not has(named, curve_of(crossing)):
            naming[curve_of(crossing)] = 2 * count_bits(named) + phase_of(crossing) // 2
            named |= 1 << curve_of(crossing)


@inline
def _write_renamed(table: Table, naming: NamingRow, image: SimpleCycles) -> None:
    """The cycles after a naming, each from its least crossing."""
    length, places = image.shape[1], on_stack(PHASES * MOST_CURVES)
    for curve in range(len(table)):
        new, way = naming[curve] // 2, 1 - 2 * (naming[curve] % 2)
        for crossing in range(PHASES * len(table)):
            places[unsigned(renamed(crossing, curve, naming))] = table[curve, crossing]
        origin = places[PHASES * other_curve(new, 0)]
        for number in range(length):
            crossing = number + PHASES * (curve_of(number) >= new)
            image[new, unsigned(around(way * (places[crossing] - origin), length))] = crossing


def faces_of(tables: Tables, cycles: CycleBatch) -> Faces:
    return Faces(*_faces_of(tables, cycles))


@kernel
def _faces_of(tables: Tables, cycles: CycleBatch) -> tuple[Bytes, Booleans, Booleans, Integers, Bytes]:
    count, order, length = cycles.shape
    sizes, transversals = np.zeros((count, order * length + 1), np.uint8), np.empty(count, np.int64)
    full, acyclic = np.ones(count, np.bool_), np.zeros(count, np.bool_)
    edges, permutations, stored = np.empty(order * length, np.int64), np.empty((order * length, order), np.uint8), 0
    for row in range(count):
        table = tables[row]
        count_faces_by_size(table, cycles[row], sizes[row])
        for curve in range(order):
            outside = edges_in_all_and_no_strips(table, curve)[1]
            full[row] &= outside == 0
            while outside:
                acyclic[row] |= outer_face_at(table, curve, lowest_bit(outside)) == 0
                outside = without_lowest(outside)
        transversals[row] = list_transversals(table, cycles[row], edges)
        if stored + transversals[row] > len(permutations):
            permutations = np.concatenate((permutations, permutations))
        for edge in edges[: transversals[row]]:
            _met_from(table, edge // length, edge % length, length, permutations[stored])
            stored += 1
    return sizes, full, acyclic, transversals, permutations[:stored]


@inline
def _last_with(table: Table, curve: int, other: int, place: int, length: int) -> int:
    """For a place in the other's strip, the phase at which it was entered."""
    a, b, _, _ = places_of(table, curve, other)
    return 0 if around(place - a, length) < around(b - a, length) else 2


@inline
def _met_from(table: Table, curve: int, edge: int, length: int, met: Bytes) -> None:
    """As in `chiro.model.plane.transversals`. With the others turned to lie ahead, a place is the number before it."""
    entered, leaves, before = on_stack(MOST_CURVES), on_stack(MOST_CURVES), on_stack(MOST_CURVES)
    for j in range(len(table)):
        entered[j], before[j] = _last_with(table, curve, j, edge, length), j != curve
        leaves[j] = around(table[curve, PHASES * j + entered[j] + 1] - edge - 1, length)
    for j in range(len(table)):
        for k in range(len(table)):
            if j != curve and k != curve and leaves[j] < leaves[k]:
                there = _last_with(table, j, k, table[j, twin(curve, PHASES * j + entered[j] + 1)], length)
                ahead = ((there == 2) == (entered[j] == 0)) == (entered[j] == entered[k])
                before[k if ahead else j] += 1
    for j in range(len(table)):
        met[before[j]] = j
