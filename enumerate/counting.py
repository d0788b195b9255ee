"""Counting the simple extensions by a double pseudoline without visiting them, 64 at a time.

The first part of a new curve is its *head*, and the rest its *tail*. Heads that reach the same stage of the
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
from chiro.enumerate.gates import FACE_IN, SITE, SPAN, SPOT_IN, SPOT_OUT, WAY_IN, WAY_OUT
from chiro.enumerate.horizon import FIELD, effects_on_outer_faces
from chiro.enumerate.walks import is_clear, walks
from chiro.jit import Array, count_bits, inline, kernel, lean_kernel, lowest_bit

_WALLS = 1 << 16 | 1 << 32 | 1 << 48
_STEP, _LAST_STEP, _FLOOR, _POINT, _TIP, _ALIVE, _SEEN = range(7)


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
    """By site and gap, the heads that have that gap."""
    seen: Array
    """By bit of the effects on outer faces."""


class _Scratch(NamedTuple):
    trail: Array
    taken: Array
    chords: Array
    tips: Array


def count_extensions(table: Array, with_outer_faces: bool = False, stop: int = 0) -> Extensions:
    """The extensions of a simple arrangement of double pseudolines. The last two counts need asking for."""
    curves, atlas = len(table), chart(table)
    stop = stop or 2 * curves + 1
    effects, outer = effects_on_outer_faces(table, atlas.gates, with_outer_faces)
    totals = np.zeros(3, np.int64)
    for heads in walks(atlas, curves, stop=stop, rows=min(16**curves, 1 << 21)):
        _count_tails(atlas, 4 * curves, heads, effects, outer, totals)
    return Extensions(*totals.tolist())


@kernel
def _count_tails(atlas: Atlas, length: int, heads: Array, effects: Array, outer: int, totals: Array) -> None:
    stop, sites, spots = heads.shape[1] - 1, 512 * length // 4, 2 * len(atlas.gates) + 1
    group = _Heads(
        np.zeros((stop + 1, spots), np.int64),
        np.zeros(stop + 1, np.int64),
        np.zeros((sites, 5), np.int64),
        np.zeros(3 * FIELD, np.int64),
    )
    scratch = _Scratch(
        np.zeros((length + 1, 7), np.int64),
        np.zeros(sites, np.int64),
        np.zeros((len(atlas.gates), 2 * length + 3), np.int32),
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
            layers = _gather(atlas.gates, heads, chosen, effects, outer, group, scratch)
            start = heads[chosen[0], 0] >> 6
            _search_tails(atlas, start, stage, len(chosen), layers, group, effects, outer, scratch, totals)


@lean_kernel
def _gather(
    gates: Array, heads: Array, chosen: Array, effects: Array, outer: int, group: _Heads, scratch: _Scratch
) -> int:
    """Makes the chosen heads the group, and gives the number of layers that they take."""
    sides, gaps, taken, chords = group.sides, group.gaps, scratch.taken, scratch.chords
    stop, layers = heads.shape[1] - 1, 1
    for gate in range(len(gates)):
        site = gates[gate, SITE]
        gaps[site, 0], gaps[site, 1], gaps[site, 2], gaps[site, 3] = -1, 0, 0, 0
    for spot in range(sides.shape[1]):
        sides[0, spot] = 0
    for effect in range(3 * FIELD if outer else 0):
        group.seen[effect] = 0
    for number in range(len(chosen)):
        head, bit, tip, seen = chosen[number], 1 << number, 0, 0
        for k in range(stop):
            taken[gates[heads[head, k] >> 6, SITE]] |= 1 << (heads[head, k] & (SPAN - 1))
        for k in range(stop):
            gate, offset = heads[head, k] >> 6, heads[head, k] & (SPAN - 1)
            site, face = gates[gate, SITE], gates[gate, FACE_IN]
            rank = count_bits(taken[site] & ((2 << offset) - 1))
            gaps[site, rank] |= bit
            if k:
                layer = chords[face, 0] = chords[face, 0] + 1
                if layer == layers:
                    layers += 1
                    for spot in range(sides.shape[1]):
                        sides[layer, spot] = 0
                sides[layer, tip] ^= bit
                sides[layer, (gates[gate, SPOT_IN] >> 4) + gates[gate, WAY_IN] * rank] ^= bit
            tip = (gates[gate, SPOT_OUT] >> 4) + gates[gate, WAY_OUT] * rank
            seen = (seen ^ effects[gate, 0]) | effects[gate, 1]
        for k in range(stop):
            gate = heads[head, k] >> 6
            taken[gates[gate, SITE]] = chords[gates[gate, FACE_IN], 0] = 0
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
    atlas: Atlas, start: int, stage: int, size: int, layers: int, group: _Heads,
    effects: Array, outer: int, scratch: _Scratch, totals: Array,
) -> None:  # fmt: skip
    gates, stages, steps = atlas.gates, atlas.stages, atlas.steps
    trail, taken, chords, sides, gaps = scratch.trail, scratch.taken, scratch.chords, group.sides, group.gaps
    gaps[gates[start, SITE], 0] = 0  # nothing lies before the start on its edge
    home, home_face = gates[start, SPOT_IN] + 16 * gates[start, WAY_IN], gates[start, FACE_IN]
    trail[0, _STEP], trail[0, _LAST_STEP], trail[0, _FLOOR] = stages[stage], stages[stage + 1], 0
    trail[0, _ALIVE], trail[0, _SEEN] = -1 if size == 64 else (1 << size) - 1, 0
    depth = joint = 0
    while depth >= 0:
        step = trail[depth, _STEP]
        if step == trail[depth, _LAST_STEP]:
            depth -= 1
            if depth >= 0:
                gate, offset = trail[depth, _POINT] >> 6, trail[depth, _POINT] & (SPAN - 1)
                taken[gates[gate, SITE]] ^= 1 << offset
                chords[gates[gate, FACE_IN], 0] -= 2 if depth else 0
            continue
        gate, stage, floor = steps[step, 0], steps[step, 1], trail[depth, _FLOOR]
        site, face = gates[gate, SITE], gates[gate, FACE_IN]
        ceiling = lowest_bit((taken[site] | _WALLS) & (-2 << floor))
        offset = (floor + ceiling) >> 1
        more = (ceiling < SPAN) & (gaps[site, ceiling >> 4] & (trail[depth, _ALIVE]) != 0 or ceiling < 16)
        trail[depth, _STEP], trail[depth, _FLOOR] = step + 1 - more, ceiling * more
        spot, tip = gates[gate, SPOT_IN] + gates[gate, WAY_IN] * offset, trail[depth, _TIP]
        alive = trail[depth, _ALIVE] & gaps[site, offset >> 4]
        if depth:
            alive &= ~_crossed(sides, layers, joint, tip, spot)
        else:  # the chord from each head's last point to the joint
            joint = spot
            for layer in range(1, layers):
                alive &= ~(group.tip_sides[layer] ^ sides[layer, spot >> 4])
        if not alive or not is_clear(chords, face, tip, spot):
            continue

        seen = (trail[depth, _SEEN] ^ effects[gate, 0]) | effects[gate, 1]
        out = gates[gate, SPOT_OUT] + gates[gate, WAY_OUT] * offset
        if stages[stage] == stages[stage + 1]:
            crosses_last = (tip < out) ^ (tip < home) ^ (spot < out) ^ (spot < home)
            if not crosses_last and is_clear(chords, home_face, out, home):
                alive &= ~_crossed(sides, layers, joint, out, home)
                _tally(alive, seen, group.seen, outer, totals)
            continue
        trail[depth, _POINT] = SPAN * gate + offset
        taken[site] |= 1 << offset
        if depth:
            ends = chords[face, 0]
            chords[face, 0], chords[face, ends + 1], chords[face, ends + 2] = ends + 2, tip, spot
        depth += 1
        trail[depth, _STEP], trail[depth, _LAST_STEP] = stages[stage], stages[stage + 1]
        trail[depth, _FLOOR], trail[depth, _TIP], trail[depth, _ALIVE], trail[depth, _SEEN] = (
            0,
            out,
            alive,
            seen,
        )


@inline
def _crossed(sides: Array, layers: int, joint: int, one: int, other: int) -> int:
    """The heads that a tail's chord crosses, each with its chord on to the joint."""
    crossed = sides[0, one >> 4] ^ sides[0, other >> 4] ^ -((joint < one) ^ (joint < other))
    for layer in range(1, layers):
        crossed |= sides[layer, one >> 4] ^ sides[layer, other >> 4]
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
