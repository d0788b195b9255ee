"""Every way to thread a new curve through an arrangement.

A depth-first search follows the paths of the atlas and keeps the curve from crossing itself. Inside a face the
curve is a chord, and two chords cross when their ends alternate around the boundary. On an edge that it has
crossed before, it tries each gap between the earlier points. The search keeps its state in arrays and returns
after a batch, so that it runs in constant memory and can be stopped.

A *walk* is a row of `SPAN * gate + offset`, closed by `END`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chiro.enumerate.atlas import Atlas
from chiro.enumerate.cells import FLAGS
from chiro.enumerate.gates import (
    FACE_IN,
    FIRST_FLAG,
    SITE,
    SPAN,
    SPOT_IN,
    SPOT_OUT,
    WAY_IN,
    WAY_OUT,
    WIDTH,
    phase_of,
    position_of,
)
from chiro.enumerate.tables import ABSENT, around, twin
from chiro.jit import Array, count_bits, inline, lean_kernel, lowest_bit

END = -1
BATCH = 4096
_EFFORT = 1 << 22

# The columns of the trail, which has a row for each crossing so far.
_STEP, _LAST_STEP, _FLOOR, _POINT, _TIP, _COST = range(6)


class _Search(NamedTuple):
    depth: Array
    trail: Array
    taken: Array
    """For each site, the offsets of its points, as bits."""
    chords: Array
    """For each face, the number of its chords and then their ends."""
    orbits: Array
    """For each site, a site that stands for its orbit, and the size of the orbit."""
    claims: Array
    """For each orbit, the most points on one of its sites. The cost is what all sites would need to match."""


def walks(atlas: Atlas, curves: int, orbits: Array | None = None, stop: int = 0, rows: int = BATCH) -> Iterator[Array]:
    """The walks of all extensions, in batches. Each batch is overwritten by the next.

    With `orbits` of the edges under a symmetry, only walks that cross all edges of an orbit equally often
    are kept. Those that the symmetry maps to themselves are among them.
    With `stop`, walks are given up after so many crossings, and the stage reached stands in place of `END`.
    """
    sites, longest = 2 * FLAGS * curves, 4 * curves
    search = _Search(
        depth=np.zeros(1, np.int64),
        trail=np.zeros((longest + 1, 6), np.int64),
        taken=np.zeros(sites, np.int64),
        chords=np.zeros((len(atlas.gates), 2 * longest + 3), np.int32),
        orbits=np.zeros((0, 2), np.int64) if orbits is None else orbits,
        claims=np.zeros(sites, np.int8),
    )
    search.trail[0, _LAST_STEP] = atlas.stages[1]
    batch = np.empty((rows, (stop or longest) + 1), np.int32)
    while search.depth[0] >= 0:
        yield batch[: _advance(atlas, search, stop, batch)]


@inline
def is_clear(chords: Array, face: int, one: int, other: int) -> bool:
    """Whether a chord between two spots crosses none of the face's chords."""
    crossed = False
    for end in range(1, chords[face, 0], 2):
        a, b = chords[face, end], chords[face, end + 1]
        crossed |= (a < one) ^ (a < other) ^ (b < one) ^ (b < other)
    return not crossed


@lean_kernel
def _advance(atlas: Atlas, search: _Search, stop: int, batch: Array) -> int:
    gates, stages, steps = atlas.gates, atlas.stages, atlas.steps
    trail, taken, chords, orbits, claims = (search.trail, search.taken, search.chords, search.orbits, search.claims)
    depth, found = search.depth[0], 0
    for _ in range(_EFFORT):
        if depth < 0 or found == len(batch):
            break
        step = trail[depth, _STEP]
        if step == trail[depth, _LAST_STEP]:  # take back the crossing before
            depth -= 1
            if depth >= 0:
                gate, offset = trail[depth, _POINT] >> 6, trail[depth, _POINT] & (SPAN - 1)
                taken[gates[gate, SITE]] ^= 1 << offset
                chords[gates[gate, FACE_IN], 0] -= 2 if depth else 0
                if len(orbits):
                    claims[orbits[gates[gate, SITE], 0]] -= trail[depth + 1, _COST] > trail[depth, _COST]
            continue

        gate, stage, floor = steps[step, 0], steps[step, 1], trail[depth, _FLOOR]
        site, face, start = gates[gate, SITE], gates[gate, FACE_IN], trail[0, _POINT] >> 6
        ceiling = lowest_bit(taken[site] & (-2 << floor))
        offset = (floor + ceiling) >> 1
        if ceiling == SPAN or gates[gate, WAY_IN] == 0:
            trail[depth, _STEP], trail[depth, _FLOOR] = step + 1, 0
        else:
            trail[depth, _FLOOR] = ceiling
        spot, tip = gates[gate, SPOT_IN] + gates[gate, WAY_IN] * offset, trail[depth, _TIP]
        if depth:
            # A vertex is passed once, and nothing lies before the start on its edge.
            if taken[site] and (gates[gate, WAY_IN] == 0 or (site == gates[start, SITE] and floor == 0)):
                continue
            if not is_clear(chords, face, tip, spot):
                continue
        if len(orbits):
            grows = count_bits(taken[site]) == claims[orbits[site, 0]]
            trail[depth + 1, _COST] = trail[depth, _COST] + grows * orbits[site, 1]
            if trail[depth + 1, _COST] >= len(trail):
                continue
            claims[orbits[site, 0]] += grows

        trail[depth, _POINT] = SPAN * gate + offset
        taken[site] |= 1 << offset
        if depth:
            ends = chords[face, 0]
            chords[face, 0], chords[face, ends + 1], chords[face, ends + 2] = ends + 2, tip, spot
        depth += 1
        tip = gates[gate, SPOT_OUT] + gates[gate, WAY_OUT] * offset
        trail[depth, _STEP], trail[depth, _LAST_STEP] = stages[stage], stages[stage + 1]
        trail[depth, _FLOOR], trail[depth, _TIP] = 0, tip
        if depth == stop:
            for k in range(depth):
                batch[found, k] = trail[k, _POINT]
            batch[found, depth], trail[depth, _STEP] = stage, stages[stage + 1]
            found += 1
        elif stages[stage] == stages[stage + 1]:
            start = trail[0, _POINT] >> 6
            home = gates[start, SPOT_IN] + gates[start, WAY_IN] * (SPAN >> 1)
            if is_clear(chords, gates[start, FACE_IN], tip, home):
                for k in range(depth):
                    batch[found, k] = trail[k, _POINT]
                batch[found, depth] = END
                found += 1
    search.depth[0] = depth
    return found


@lean_kernel
def assemble(base: Array, thin: int, atlas: Atlas, walk: Array, spots: Array, child: Array) -> None:
    """Writes the table of the base and the walk's curve, which comes last. `thin` speaks of both.

    `spots` is working space, with four columns for each curve of the base.
    """
    new, gates = len(base), atlas.gates
    laps = 2 if thin >> new & 1 else 1
    length = 0
    while walk[length] != END:
        length += 1
    for crossing in range(4 * new + 4):
        child[new, crossing] = ABSENT
    child[new, 4 * new + 4] = laps * length

    for place in range(length):
        gate, offset = walk[place] >> 6, walk[place] & (SPAN - 1)
        for column in range(FIRST_FLAG, FIRST_FLAG + gates[gate, WIDTH]):
            flag = gates[gate, column]
            curve, phase = flag // FLAGS, phase_of(flag)
            position = position_of(base, flag, gates[gate, WAY_IN] == 0)
            for edge in range(2 if thin >> curve & 1 else 1):  # a pseudoline's other edge is a lap further
                for lap in range(laps):
                    child[new, 4 * curve + ((phase + edge) ^ 2 * lap)] = place + lap * length
                    spots[curve, (phase + edge) ^ 2 * lap] = SPAN * position + offset
                position = around(position - base[curve, 4 * new], 2 * base[curve, 4 * new])

    # The disc is on the walker's right, and all signs change, if the rail meets the phases backwards.
    a, b, c = spots[atlas.rail, 3], spots[atlas.rail, 1], spots[atlas.rail, 2]
    if laps == 1 and (a < b) + (b < c) + (c < a) == 1:
        for curve in range(new):
            for phase in range(2):
                here, there = 4 * curve + phase, 4 * curve + phase + 2
                child[new, here], child[new, there] = child[new, there], child[new, here]
                spots[curve, phase], spots[curve, phase + 2] = spots[curve, phase + 2], spots[curve, phase]

    never = 2 * SPAN * SPAN
    for curve in range(new):
        crossed = child[new, 4 * curve] != ABSENT
        # The spots that make new vertices: those on edges, and one of the two that a new pseudoline ties.
        a = spots[curve, 0] if crossed and spots[curve, 0] & SPAN else never
        b = spots[curve, 1] if crossed and spots[curve, 1] & SPAN else never
        c = spots[curve, 2] if crossed and spots[curve, 2] & SPAN and laps == 1 else never
        d = spots[curve, 3] if crossed and spots[curve, 3] & SPAN and laps == 1 else never
        for crossing in range(4 * new):
            spot = 2 * SPAN * base[curve, crossing]
            child[curve, crossing] = base[curve, crossing] + (a < spot) + (b < spot) + (c < spot) + (d < spot)
        for phase in range(4):
            spot = spots[curve, phase]
            place = ((spot + SPAN) >> 7) + (a < spot) + (b < spot) + (c < spot) + (d < spot)
            child[curve, twin(new, phase)] = place if crossed else ABSENT
        child[curve, 4 * new + 4] = base[curve, 4 * new] + (a < never) + (b < never) + (c < never) + (d < never)
