"""Counting the simple arrangements of pseudolines alone.

A new pseudoline crosses each old one once, so it cannot cross itself, and every path through the faces that crosses no
line twice can be completed. The search needs no automaton and no chords.

Nor does it build most extensions. A line's weight is a sum over the faces along it, of a number for the size of each.
The new line cuts one face at each step, so the weights of all lines are carried along, as the 16-bit lanes of three
words. If an old line is heavier than the new one, the extension is dropped. If the new line alone is heaviest and the
parent has no symmetry, it is a class without symmetries. Only the few other cases go to `canonical_augmentation`.

These weights are not those of `canonical_labelling`, so the classes get other parents than in a listing. A count is the
same.
"""

from functools import partial
from math import ceil

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.assembly import assemble
from chiro.enumerate.insertion.curve_insertion import END, Paths, point_at
from chiro.enumerate.insertion.dual_graph import (
    FACE_IN,
    FIRST_FLAG,
    POSITION_IN,
    POSITION_OUT,
    SLOPE_IN,
    SLOPE_OUT,
    SOURCE,
    SPAN,
    TARGET,
    Arcs,
    dual_arcs,
    phase_across,
)
from chiro.enumerate.representation.bits import WORD, BitSets, below, has
from chiro.enumerate.representation.canonical_labelling import group_from, label
from chiro.enumerate.representation.classes import (
    SYMMETRIES,
    VIEW,
    Classes,
    View,
    confirm_affine_mass,
    list_classes,
    room_for_classes,
    with_both_affine,
)
from chiro.enumerate.representation.faces import FLAGS, flag_curve, flag_edge
from chiro.enumerate.representation.tables import PHASES, Tables, length_of, new_tables
from chiro.enumerate.representation.workspace import Workspace, new_workspace
from chiro.enumerate.tree.canonical_augmentation import symmetries_if_canonical
from chiro.enumerate.tree.generation_tree import Level
from chiro.runtime.jit import Integers, Records, inline, kernel, lean_kernel, on_stack, record, unsigned, widened
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Job, Run

FEWEST = 4
"""With fewer lines, a face of the parent has one line on two of its sides."""

_LANE_BITS, _LANES, _WORDS = 16, 4, 3
_MOST_LINES = _LANES * _WORDS
_EACH_LANE = sum(1 << _LANE_BITS * lane for lane in range(_LANES))
_TOP_BITS = (_EACH_LANE << (_LANE_BITS - 1)) - (1 << WORD)  # as a signed word
_BY_SIZE = np.array([0, 0, 0, 1021, 0, 347, 863, 131, 599, 251, 733, 443, 967, 71, 521])
"""Arbitrary. A line has at most 22 faces along it, so its weight stays below `2**15`."""

_ARC = record("line enters leaves first last", np.uint32)
"""The line that an arc crosses, the sides of faces where it does so, and the arcs that can follow it."""

_Sides = NDArray[np.uint32]
"""`[side]` has the first side of its face, and the one after the last. A *side* is a stretch of `dual_graph`'s axis."""

_LaneSums = NDArray[np.int64]
"""`[side]` counts the sides before it, by line, in the lanes of three words. The last row has the lines' weights."""


def count_pseudolines(lines: int, name: str, views: int, run: Run) -> Tally:
    """As `Level.tally` over all parents."""
    parents = Level("p" * FEWEST, False).all_parents()
    for _ in range(FEWEST, lines):
        parents = np.concatenate(list(run.here.results(_children, _chunks(parents))))
    units = _chunks(parents)
    return run.tally(Job(name, units, len(units)), partial(_tally, views))


def _chunks(parents: Tables) -> list[Tables]:
    return np.array_split(parents, ceil(len(parents) / 256))


def _extended(parents: Tables, views: int, room: int) -> tuple[Tables, Integers]:
    """The tables of the children if there is `room` for them, and the classes by view and group, with the new lines."""
    lines = parents.shape[1] + 1
    assert FEWEST <= lines <= _MOST_LINES
    tables, counts = new_tables(room + 1, lines), np.zeros((len(View) + 1, FLAGS * lines), np.int64)
    work = new_workspace(lines - 1), new_workspace(lines)
    kept = _extend(parents, views, *work, room_for_classes(1, lines), tables, counts)
    return tables[:kept], counts


def _children(parents: Tables) -> Tables:
    return _extended(parents, 0, int(_extended(parents, 1 << View.PARENT, 0)[1][View.PARENT].sum()))[0]


def _tally(views: int, parents: Tables) -> Tally:
    counts, names = _extended(parents, with_both_affine(views), 0)[1], [*(view.key for view in View), "curves"]
    tally = Tally({(names[row], order): int(counts[row, order]) for row, order in np.argwhere(counts).tolist()})
    confirm_affine_mass(tally)
    return tally


@kernel
def _extend(
    parents: Tables,
    views: int,
    of_parent: Workspace,
    work: Workspace,
    classes: Classes,
    tables: Tables,
    counts: Integers,
) -> int:
    new, kept = parents.shape[1], 0
    mask, faces = below(new + 1), 1 + new * (new + 1) // 2
    along, paths = np.empty((new, PHASES), np.int64), np.empty((64, new + 1), np.int32)
    chosen = np.empty(len(paths), np.int64)
    for parent in parents:
        group = group_from(parent, of_parent.namings[: label(parent, mask, of_parent)])
        graph = dual_arcs(parent, mask, False)
        arcs, sides, sums = _arcs_and_sides(graph)
        plainly = len(group) == 1 and len(tables) == 1
        for start in range(len(graph)):
            flag = graph[start, FIRST_FLAG]
            if flag_curve(flag) or phase_across(flag) or 2 * flag_edge(flag) >= length_of(parent, 0):
                continue  # as in `crossing_automaton`, the start is on the first lap of line 0, with phase 0
            while True:
                curves, plain, doubtful = _search_lines(arcs, sides, sums, start, plainly, paths, chosen)
                if doubtful <= len(paths):
                    break
                paths, chosen = np.empty((doubtful, new + 1), np.int32), np.empty(doubtful, np.int64)
            counts[len(counts) - 1, len(group)] += curves
            for view, each in (
                (View.PARENT.value, 1),
                (View.PROJECTIVE.value, 1),
                (View.MOBIUS.value, faces),
                (View.ACYCLIC.value, 2 * faces),
            ):
                counts[view, 1] += plain * each if has(views, view) else 0
            for number in range(doubtful):
                assemble(parent, mask, graph, 0, paths[number], along, tables[kept])
                symmetries = symmetries_if_canonical(tables[kept], mask, group, chosen[number], work)
                if symmetries:
                    for row in range(list_classes(tables, kept, symmetries, views, work, classes, 0)):
                        counts[classes[row, VIEW], classes[row, SYMMETRIES]] += 1
                    kept += kept + 1 < len(tables)
    return kept


@kernel
def _arcs_and_sides(graph: Arcs) -> tuple[Records, _Sides, _LaneSums]:
    count = len(graph) // 2
    arcs, sides = np.empty(len(graph), _ARC), np.empty((count, 2), np.uint32)
    sums, leaving = np.zeros((count + 2, _WORDS), np.int64), np.zeros(graph[-1, SOURCE] + 2, np.int64)
    for number in range(len(graph)):
        leaving[graph[number, SOURCE] + 1] = number + 1
    for number in range(len(graph)):
        arc, row = arcs[number], graph[number]
        arc.line, arc.first, arc.last = flag_curve(row[FIRST_FLAG]), leaving[row[TARGET]], leaving[row[TARGET] + 1]
        arc.enters = (row[POSITION_IN] + row[SLOPE_IN]) // SPAN
        arc.leaves = (row[POSITION_OUT] + row[SLOPE_OUT]) // SPAN
        sides[arc.enters, 0], sides[arc.enters, 1] = leaving[2 * row[FACE_IN]] // 2, leaving[2 * row[FACE_IN] + 2] // 2
        sums[arc.enters + 1, arc.line // _LANES] = 1 << _LANE_BITS * (arc.line % _LANES)
    for side in range(count):
        for word in range(_WORDS):
            sums[count + 1, word] += _BY_SIZE[sides[side, 1] - sides[side, 0]] * sums[side + 1, word]
            sums[side + 1, word] += sums[side, word]
    return arcs, sides, sums


@inline
def _cut(sides: _Sides, sums: _LaneSums, one: int, other: int, weights: Integers, depth: int) -> None:
    """Writes the weights at the next depth, once a face is cut from one of its sides to another."""
    low, high = unsigned(min(one, other)), unsigned(max(one, other))
    first, last, span = sides[low, 0], sides[low, 1], max(one, other) - min(one, other)
    size = np.int64(last) - np.int64(first)
    whole, inner, outer = _BY_SIZE[unsigned(size)], _BY_SIZE[unsigned(span + 2)], _BY_SIZE[unsigned(size - span + 2)]
    here, there = (_WORDS + 1) * depth, (_WORDS + 1) * (depth + 1)
    for word in range(_WORDS):
        around = sums[last, word] - sums[first, word]
        with_ends = sums[high + unsigned(1), word] - sums[low, word]
        between = sums[high, word] - sums[low + unsigned(1), word]
        change = inner * with_ends + outer * (around - between) - whole * around
        weights[unsigned(there + word)] = weights[unsigned(here + word)] + change
    weights[unsigned(there + _WORDS)] = weights[unsigned(here + _WORDS)] + inner + outer  # the new line's


@lean_kernel
def _search_lines(
    arcs: Records, sides: _Sides, sums: _LaneSums, start: int, plainly: bool, paths: Paths, chosen: BitSets
) -> tuple[int, int, int]:
    """The lines from one start: how many there are, how many are `plainly` new classes, and how many are in doubt.

    Those in doubt are written to `paths`, with their heaviest lines, as far as there is room.
    """
    new = paths.shape[1] - 1
    trail, weights = on_stack(_MOST_LINES), on_stack((_WORDS + 1) * (_MOST_LINES + 1))
    for word in range(_WORDS + 1):
        weights[word] = sums[len(sums) - 1, word] if word < _WORDS else 0
    curves = plain = doubtful = depth = 0
    trail[0], crossed, following = start, 1, widened(arcs[start].first)
    while True:
        arc = arcs[unsigned(trail[unsigned(depth)])]
        while following < arc.last and has(crossed, arcs[unsigned(following)].line):
            following += 1
        if following < arc.last:
            _cut(sides, sums, widened(arc.leaves), widened(arcs[unsigned(following)].enters), weights, depth)
            depth += 1
            trail[unsigned(depth)], arc = following, arcs[unsigned(following)]
            crossed, following = crossed | 1 << arc.line, widened(arc.first)
            if depth < new - 1:
                continue
            _cut(sides, sums, widened(arc.leaves), widened(arcs[start].enters), weights, depth)
            curves, at = curves + 1, (_WORDS + 1) * new
            # Each lane gets its top bit and the new line's weight, less its own. The bit stays unless it is heavier.
            spread, tops = weights[at + _WORDS] * _EACH_LANE | _TOP_BITS, _TOP_BITS
            for word in range(_WORDS):
                tops &= spread - weights[at + word]
            if tops == _TOP_BITS:
                equal = 1 << new
                for line in range(new):
                    own = weights[at + line // _LANES] >> _LANE_BITS * (line % _LANES) & below(_LANE_BITS)
                    equal |= (own == weights[at + _WORDS]) << line
                if plainly and equal == 1 << new:
                    plain += 1
                else:
                    if doubtful < len(paths):
                        for k in range(new):
                            paths[doubtful, k] = point_at(trail[k], SPAN // 2)
                        paths[doubtful, new], chosen[doubtful] = END, equal
                    doubtful += 1
        if depth == 0:
            return curves, plain, doubtful
        following, crossed, depth = trail[unsigned(depth)] + 1, crossed ^ 1 << arc.line, depth - 1
