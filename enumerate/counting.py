"""Counting the simple extensions by a double pseudoline without visiting them, 64 at a time.

The first half of a new curve is its *head*, and the rest its *tail*. Heads that reach the same stage of the
atlas have the same candidate tails. So we gather up to 64 of them as the bits of a word, and search for tails
once, carrying the set of heads that the tail has not crossed. At the end we count bits.

Heads and tails share one scale. On each edge, the points of a head are moved to the offsets 16, 32, 48 and 64,
and a tail picks a gap between these, which suits the heads that have enough points there. A head's chords in a
face are spread over *layers*. For each layer and each gap on the boundary, `sides` holds the heads whose chord
has that gap on its far side: a tail's chord crosses those heads for which its two ends differ.
"""

from typing import NamedTuple

import numpy as np

from chiro.enumerate.atlas import Atlas, chart
from chiro.enumerate.cells import FLAGS
from chiro.enumerate.gates import FACE_IN, SITE, SPAN, SPOT_IN, SPOT_OUT, WAY_IN, WAY_OUT
from chiro.enumerate.horizon import FIELD, effects_on_outer_faces
from chiro.enumerate.walks import walks
from chiro.jit import Array, count_bits, inline, kernel, lean_kernel, lowest_bit, unsigned

_WALLS = 1 << 16 | 1 << 32 | 1 << 48


def _record(*names: str) -> np.dtype[np.void]:
    return np.dtype([(name, np.int64) for name in names])


_GATE = _record("edge", "face", "spot_in", "way_in", "spot_out", "way_out", "flips", "sets")
_POINT = _record("gate", "stage", "offset", "depth", "alive", "seen", "faces", "edges")
"""A tail's last point. `faces` and `edges` hold those that it has used, as bits modulo 64."""
_CHORD = _record("edge", "offset", "spot_in", "spot_out")


class Extensions(NamedTuple):
    curves: int
    """The unoriented curves that can be added."""
    full: int
    """Those that leave no face in every disc."""
    outer_faces: int
    """The faces in every disc, over all extensions."""


class _Heads(NamedTuple):
    """Up to 64 heads. All entries are sets of them, as bits."""

    sides: Array
    """By layer and gap. In layer 0, the heads whose last point comes before the gap."""
    tip_sides: Array
    """By layer, the side of each head's own last point."""
    gaps: Array
    """By edge and gap, the heads that have that gap."""
    seen: Array
    """By bit of the effects on outer faces."""


class _Scratch(NamedTuple):
    stack: Array
    tail: Array
    taken: Array
    chords_in: Array
    tips: Array


def count_extensions(table: Array, with_outer_faces: bool = False) -> Extensions:
    """The extensions of a simple arrangement of double pseudolines. The last two counts need asking for."""
    curves, atlas = len(table), chart(table)
    totals = np.zeros(3, np.int64)
    effects, outer = effects_on_outer_faces(table, atlas.gates, with_outer_faces)
    for heads in walks(atlas, curves, stop=2 * curves, rows=min(16**curves, 1 << 21)):
        _count_tails(atlas, curves, heads, effects, outer, totals)
    return Extensions(*totals.tolist())


@kernel
def _count_tails(atlas: Atlas, curves: int, heads: Array, effects: Array, outer: int, totals: Array) -> None:
    stop, gates = heads.shape[1] - 1, np.empty(len(atlas.gates), _GATE)
    for number, row in enumerate(atlas.gates):
        gate = gates[number]
        gate.edge = row[SITE] // (2 * FLAGS) * 4 * (curves - 1) + row[SITE] % (2 * FLAGS) // 2
        gate.face, gate.flips, gate.sets = row[FACE_IN], effects[number, 0], effects[number, 1]
        gate.spot_in, gate.way_in = row[SPOT_IN], row[WAY_IN]
        gate.spot_out, gate.way_out = row[SPOT_OUT], row[WAY_OUT]
    edges = len(gates) // 4
    group = _Heads(
        np.zeros((stop + 1, 8 * edges + 1), np.int64),
        np.zeros(stop + 1, np.int64),
        np.zeros(8 * edges, np.int64),
        np.zeros(3 * FIELD, np.int64),
    )
    scratch = _Scratch(
        np.empty(2 * curves * 8 * len(gates), _POINT),
        np.empty(4 * curves, _CHORD),
        np.zeros(edges, np.int64),
        np.zeros(edges, np.int64),
        np.zeros(64, np.int64),
    )
    ends = np.zeros(len(atlas.stages), np.int64)  # a counting sort by stage
    for head in range(len(heads)):
        ends[heads[head, stop] + 1] += 1
    for stage in range(1, len(ends)):
        ends[stage] += ends[stage - 1]
    by_stage = np.empty(len(heads), np.int64)
    for head in range(len(heads)):
        by_stage[ends[heads[head, stop]]] = head
        ends[heads[head, stop]] += 1
    for stage in range(1, len(ends)):
        for first in range(ends[stage - 1], ends[stage], 64):
            chosen = by_stage[first : min(first + 64, ends[stage])]
            layers = _gather(gates, heads, chosen, outer, group, scratch)
            start = heads[chosen[0], 0] >> 6
            _search_tails(atlas, gates, start, stage, len(chosen), layers, group, outer, scratch, totals)


@lean_kernel
def _gather(gates: Array, heads: Array, chosen: Array, outer: int, group: _Heads, scratch: _Scratch) -> int:
    """Makes the chosen heads the group, and gives the number of layers that they take."""
    sides, gaps, taken, chords_in = group.sides, group.gaps, scratch.taken, scratch.chords_in
    stop, layers = heads.shape[1] - 1, 1
    for gap in range(len(gaps)):
        gaps[gap] = -(gap & 7 == 0)
    for spot in range(sides.shape[1]):
        sides[0, spot] = 0
    for effect in range(3 * FIELD if outer else 0):
        group.seen[effect] = 0
    for number in range(len(chosen)):
        head, bit, tip, seen = heads[chosen[number]], 1 << number, 0, 0
        for k in range(stop):
            taken[unsigned(gates[unsigned(head[k] >> 6)].edge)] |= 1 << (head[k] & (SPAN - 1))
        for k in range(stop):
            gate = gates[unsigned(head[k] >> 6)]
            rank = count_bits(taken[unsigned(gate.edge)] & ((2 << (head[k] & (SPAN - 1))) - 1))
            gaps[unsigned(8 * gate.edge + rank)] |= bit
            if k:
                layer = chords_in[unsigned(gate.face)] = chords_in[unsigned(gate.face)] + 1
                if layer == layers:
                    layers += 1
                    for spot in range(sides.shape[1]):
                        sides[layer, spot] = 0
                sides[unsigned(layer), unsigned(tip)] ^= bit
                sides[unsigned(layer), unsigned((gate.spot_in >> 4) + gate.way_in * rank)] ^= bit
            tip = (gate.spot_out >> 4) + gate.way_out * rank
            seen = (seen ^ gate.flips) | gate.sets
        for k in range(stop):
            gate = gates[unsigned(head[k] >> 6)]
            taken[unsigned(gate.edge)] = chords_in[unsigned(gate.face)] = 0
        sides[0, tip] ^= bit
        scratch.tips[number] = tip
        while seen:
            group.seen[lowest_bit(seen)] |= bit
            seen &= seen - 1
    for layer in range(layers):
        side = 0
        for spot in range(sides.shape[1]):
            side ^= sides[layer, spot]
            sides[layer, spot] = side
        side = 0
        for number in range(len(chosen)):
            side |= sides[layer, scratch.tips[number]] & (1 << number)
        group.tip_sides[layer] = side
    return layers


@lean_kernel
def _search_tails(
    atlas: Atlas, gates: Array, start: int, stage: int, size: int, layers: int,
    group: _Heads, outer: int, scratch: _Scratch, totals: Array,
) -> None:  # fmt: skip
    """A depth-first search. A point is pushed whatever it meets, and stays only if some head is alive."""
    stages, steps, stack, tail = atlas.stages, atlas.steps, scratch.stack, scratch.tail
    sides, gaps = group.sides, group.gaps
    gaps[8 * gates[start].edge] = 0  # nothing lies before the start on its edge
    home = gates[start].spot_in + 16 * gates[start].way_in
    top = depth = tip = joint = seen = faces = edges = 0
    alive = -1 if size == 64 else (1 << size) - 1
    while True:
        first, last = stages[unsigned(stage)], stages[unsigned(stage + 1)]
        if first == last and _is_clear(tail, depth, tip, home):
            _tally(alive & ~_crossed(sides, layers, joint, tip, home), seen, group.seen, outer, totals)
        for step in range(first, last):
            number = steps[unsigned(step), 0]
            gate, walls, floor = gates[unsigned(number)], _WALLS, 0
            for k in range(depth if edges >> (gate.edge & 63) & 1 else 0):
                walls |= (tail[k].edge == gate.edge) << tail[k].offset
            while True:
                ceiling = lowest_bit(walls & (-2 << floor))
                offset = (floor + ceiling) >> 1
                spot, left = (gate.spot_in + gate.way_in * offset, alive & gaps[unsigned(8 * gate.edge + (floor >> 4))])
                if depth:
                    left &= ~_crossed(sides, layers, joint, tip, spot)
                else:  # the chord from each head's last point
                    for layer in range(1, layers):
                        left &= ~(group.tip_sides[layer] ^ sides[layer, spot >> 4])
                if faces >> (gate.face & 63) & 1:
                    left &= -_is_clear(tail, depth, tip, spot)
                point = stack[unsigned(top)]
                point.gate, point.stage, point.offset, point.depth = (number, steps[unsigned(step), 1], offset, depth)
                point.alive, point.seen, point.faces, point.edges = left, seen, faces, edges
                top, floor = top + (left != 0), ceiling
                if not ((floor < 16) | (alive & gaps[unsigned(8 * gate.edge + (floor >> 4))] != 0)) or floor == SPAN:
                    break
        if not top:
            return
        top -= 1
        point = stack[unsigned(top)]
        gate, last_point = gates[unsigned(point.gate)], tail[unsigned(point.depth)]
        stage, depth, alive, seen = (point.stage, point.depth + 1, point.alive, (point.seen ^ gate.flips) | gate.sets)
        faces, edges = point.faces | (depth > 1) << (gate.face & 63), point.edges | 1 << (gate.edge & 63)
        tip = gate.spot_out + gate.way_out * point.offset
        last_point.edge, last_point.offset = gate.edge, point.offset
        last_point.spot_in, last_point.spot_out = gate.spot_in + gate.way_in * point.offset, tip
        joint = tail[0].spot_in


@inline
def _is_clear(tail: Array, depth: int, one: int, other: int) -> bool:
    """Whether a chord crosses none of the tail's own."""
    crossed = False
    for k in range(1, depth):
        a, b = tail[unsigned(k - 1)].spot_out, tail[unsigned(k)].spot_in
        crossed |= (a < one) ^ (a < other) ^ (b < one) ^ (b < other)
    return not crossed


@inline
def _crossed(sides: Array, layers: int, joint: int, one: int, other: int) -> int:
    """The heads that a tail's chord crosses, each with its chord on to the joint, the tail's first point."""
    a, b = unsigned(one >> 4), unsigned(other >> 4)
    crossed = sides[0, a] ^ sides[0, b] ^ -((joint < one) ^ (joint < other))
    for layer in range(1, layers):
        crossed |= sides[unsigned(layer), a] ^ sides[unsigned(layer), b]
    return int(crossed)


@inline
def _tally(alive: int, tail_seen: int, heads_seen: Array, outer: int, totals: Array) -> None:
    totals[0] += count_bits(alive)
    full = alive
    for face in range(outer):
        one = heads_seen[face] | -(tail_seen >> face & 1)
        other = heads_seen[FIELD + face] | -(tail_seen >> (FIELD + face) & 1)
        in_disc = ~(one | other) & (heads_seen[2 * FIELD + face] ^ -(tail_seen >> (2 * FIELD + face) & 1))
        totals[2] += count_bits(alive & one) + count_bits(alive & other) + count_bits(alive & in_disc)
        full &= ~(one | other | in_disc)
    totals[1] += count_bits(full)
