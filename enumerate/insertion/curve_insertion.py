"""Every way to insert a new curve into an arrangement.

A depth-first search follows the paths of the automaton, and keeps the curve from crossing itself. Inside a face the
curve is a *chord*, and two chords cross when their ends alternate around the boundary. On an edge that it has
crossed before, it tries each gap between the earlier points. The search keeps its state in arrays and returns
after a batch, so that it runs in constant memory and can be stopped.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.crossing_automaton import ARC, NEXT_STATE, Automaton
from chiro.enumerate.insertion.dual_graph import (
    FACE_IN,
    FACE_OUT,
    POSITION_IN,
    POSITION_OUT,
    SITE,
    SITES,
    SLOPE_IN,
    SLOPE_OUT,
    SOURCE,
    SPAN,
    TARGET,
    Arcs,
)
from chiro.enumerate.representation.bits import BitSets, above
from chiro.enumerate.representation.tables import PHASES
from chiro.runtime.jit import (
    CHECKING,
    Bytes,
    Integers,
    Records,
    count_bits,
    inline,
    invariant,
    kernel,
    lean_kernel,
    lowest_bit,
    record,
    unsigned,
)

END = -1
BATCH = 4096
"""The most paths in a batch."""

Path = NDArray[np.int32]
"""The points of a new curve in order, each an arc and an offset (see `point_at`), and then `END`.

Each arc leaves the node that the one before has reached, and the last leads back to the face of the first.
No two chords cross.
"""

Paths = NDArray[np.int32]
"""`[number]` is a `Path`."""

ORBIT, ORBIT_COST = range(2)

SiteOrbits = NDArray[np.int64]
"""`[site]` has one that stands for its `ORBIT` under a symmetry, and the crossings that a point on each makes."""

_CHECKED = 256
"""About so many paths of a batch are checked, evenly spread. A base of order 5 has many millions."""

_EFFORT = 1 << 22
"""The steps after which the search returns even with nothing found, so that it can be stopped."""

_NO_CHORD = 0

_OFFSET_BITS = SPAN.bit_length() - 1
"""In a hot loop we shift. Python's `//` and `%` round downwards, which costs several instructions more."""

_STEP = record("point site face position_in position_out first last", np.uint32, signed="slope_in slope_out")
"""A transition with all that the search asks of it: its arc, and the transitions out of the state that it leads to."""

_MARKER = record("step last floor point tip position older cost", np.uint32)
"""Where the search stands at one depth: the step that it tries and the end of those to try, the lower end of the next
gap, the point chosen, the two ends of the chord that leads there, and the depth of the chord before it in that face."""


class _Search(NamedTuple):
    depth: Integers
    trail: Records
    taken: BitSets
    """For each site, the set of the offsets of its points."""
    newest: Bytes
    """For each face, the depth of its last chord."""
    orbits: SiteOrbits
    claims: NDArray[np.int8]
    """For each orbit, the most points on one of its sites. The `cost` is the crossings that all would need to match."""


def paths(
    automaton: Automaton, curves: int, orbits: SiteOrbits | None = None, stop: int = 0, rows: int = BATCH
) -> Iterator[Paths]:
    """The paths of all extensions of so many curves, in batches. Each batch is overwritten by the next.

    With `orbits` of the sites under a symmetry, only paths that cross all sites of an orbit equally often
    are kept. Those that the symmetry maps to themselves are among them.
    With `stop`, paths are given up after so many points, and the last transition stands in place of `END`.
    """
    sites, longest = SITES * curves, PHASES * curves
    search = _Search(
        depth=np.zeros(1, np.int64),
        trail=np.zeros(longest + 1, _MARKER),
        taken=np.zeros(sites, np.int64),
        newest=np.zeros(len(automaton.arcs), np.uint8),  # there are fewer faces than arcs
        orbits=np.zeros((0, 2), np.int64) if orbits is None else orbits,
        claims=np.zeros(sites, np.int8),
    )
    search.trail["last"][0], steps = automaton.firsts[1], _steps(automaton)
    batch = np.empty((rows, (stop or longest) + 1), np.int32)
    while search.depth[0] >= 0:
        found = batch[: _advance(steps, search, stop, batch)]
        if CHECKING and not stop:
            for path in found[:: 1 + len(found) // _CHECKED]:
                check_path(automaton.arcs, path)
        yield found


@inline
def point_at(arc: int, offset: int) -> int:
    return SPAN * arc + offset


@inline
def arc_of(point: int) -> int:
    return point >> _OFFSET_BITS


@inline
def offset_of(point: int) -> int:
    return point & (SPAN - 1)


@inline
def alternate(a: int, b: int, one: int, other: int) -> bool:
    """Whether the chords `a b` and `one other` cross: just one end of the first lies between those of the second.

    A chord of another face has both its ends on one side of both.
    """
    return (a < one) ^ (a < other) ^ (b < one) ^ (b < other)


@kernel
def _steps(automaton: Automaton) -> Records:
    steps = np.empty(len(automaton.transitions), _STEP)
    for number in range(len(steps)):
        step, state = steps[number], automaton.transitions[number, NEXT_STATE]
        arc = automaton.arcs[automaton.transitions[number, ARC]]
        step.point, step.site, step.face = point_at(automaton.transitions[number, ARC], 0), arc[SITE], arc[FACE_IN]
        step.position_in, step.slope_in = arc[POSITION_IN], arc[SLOPE_IN]
        step.position_out, step.slope_out = arc[POSITION_OUT], arc[SLOPE_OUT]
        step.first, step.last = automaton.firsts[state], automaton.firsts[state + 1]
    return steps


@inline
def _is_clear(trail: Records, chord: int, one: int, other: int) -> bool:
    """Whether a chord between two positions crosses none of those in a face, given the newest of them."""
    crossed = False
    while chord != _NO_CHORD:
        marker = trail[unsigned(chord)]
        crossed, chord = crossed | alternate(marker.tip, marker.position, one, other), marker.older
    return not crossed


@lean_kernel
def _advance(steps: Records, search: _Search, stop: int, batch: Paths) -> int:
    trail, taken, newest, orbits, claims = search.trail, search.taken, search.newest, search.orbits, search.claims
    depth, found = search.depth[0], 0
    here = trail[depth]
    number, last, floor, tip = int(here.step), int(here.last), int(here.floor), int(here.tip)
    start = steps[trail[0].step]
    for _ in range(_EFFORT):
        if number == last:  # all is tried at this depth: take back the point before
            depth -= 1
            if depth < 0:
                break
            here = trail[unsigned(depth)]
            number, last, floor, tip = int(here.step), int(here.last), int(here.floor), int(here.tip)
            step = steps[unsigned(number)]
            taken[step.site] ^= 1 << offset_of(here.point)
            newest[step.face] = here.older
            if len(orbits):
                claims[orbits[step.site, ORBIT]] -= trail[depth + 1].cost > here.cost
            number += floor == 0
            continue

        # Try the middle of the next gap. After the last gap comes the next step.
        step = steps[unsigned(number)]
        points = taken[step.site]
        ceiling = lowest_bit(above(points, floor))  # SPAN if there is no point above
        offset = (floor + ceiling) >> 1
        position = step.position_in + step.slope_in * offset
        start = step if depth == 0 else start
        # A vertex is passed once, and nothing lies before the start on its edge.
        fits = (points == 0) | ((step.slope_in != 0) & ((step.site != start.site) | (floor != 0)))
        floor = 0 if step.slope_in == 0 else offset_of(ceiling)
        fits &= _is_clear(trail, newest[step.face], tip, position)
        if len(orbits) and fits:
            grows = count_bits(points) == claims[orbits[step.site, ORBIT]]
            trail[depth + 1].cost = here.cost + (orbits[step.site, ORBIT_COST] if grows else 0)
            fits = trail[depth + 1].cost < len(trail)  # no more crossings than a curve has
            claims[orbits[step.site, ORBIT]] += grows & fits
        if not fits:
            number += floor == 0
            continue

        here.step, here.last, here.floor, here.point = number, last, floor, step.point + offset
        here.tip, here.position, here.older = tip, position, newest[step.face]
        taken[step.site], newest[step.face] = points | 1 << offset, depth  # the first point has no chord before it
        depth += 1
        here = trail[unsigned(depth)]
        number, last, floor = int(step.first), int(step.last), 0
        tip = step.position_out + step.slope_out * offset
        if depth == stop or number == last:  # at an end, the last chord leads back to the start
            if stop or _is_clear(trail, newest[start.face], tip, trail[0].position):
                for k in range(depth):
                    batch[unsigned(found), k] = trail[k].point
                batch[unsigned(found), unsigned(depth)] = trail[unsigned(depth - 1)].step if stop else END
                found += 1
            number = last
            if found == len(batch):
                break
    if depth >= 0:
        here.step, here.last, here.floor, here.tip = number, last, floor, tip
    search.depth[0] = depth
    return found


@invariant
def check_path(arcs: Arcs, path: Path) -> None:
    length = 0
    while length < len(path) and path[length] != END:
        assert offset_of(path[length]) > 0, "a point lies inside its edge"
        length += 1
    assert length < len(path), "a path has an end"
    for k in range(length):
        before, arc = arcs[arc_of(path[(k - 1) % length])], arcs[arc_of(path[k])]
        assert before[TARGET] == arc[SOURCE] or (k == 0 and before[FACE_OUT] == arc[FACE_IN]), "a path is a closed walk"
    for k in range(length):
        face, a, b = _chord_between(arcs, path[(k - 1) % length], path[k])
        for earlier in range(k):
            other_face, one, other = _chord_between(arcs, path[(earlier - 1) % length], path[earlier])
            assert face != other_face or not alternate(a, b, one, other), "a curve does not cross itself"


@inline
def _chord_between(arcs: Arcs, before: int, point: int) -> tuple[int, int, int]:
    """The face between two consecutive points, and their positions on its boundary."""
    out_of, into = arcs[arc_of(before)], arcs[arc_of(point)]
    tail = out_of[POSITION_OUT] + out_of[SLOPE_OUT] * offset_of(before)
    return into[FACE_IN], tail, into[POSITION_IN] + into[SLOPE_IN] * offset_of(point)
