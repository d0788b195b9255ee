"""Counting the simple extensions by a double pseudoline without visiting them, 64 at a time.

The first half of a new curve is its *head*, and the rest its *tail*. Heads that reach the same state of the
automaton have the same candidate tails. So we gather a *bundle* of up to 64, as the bits of a word, and search for
tails once, carrying the set of heads that the tail has not crossed. At the end we count bits.

Heads and tails share one scale. On each edge, the up to four points of a head are moved to the offsets 16, 32, 48 and
64, and a tail picks a *gap* between these, which suits the heads that have enough points there. A head's chords in a
face are spread over *layers*. For each layer and each gap on the boundary, `sides` holds the heads whose chord
has that gap on its far side: a tail's chord crosses those heads for which its two ends differ.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.counting.outer_faces import (
    EFFECTS,
    FIRST_COPY,
    FLIPS,
    PATH_CROSSED,
    SECOND_COPY,
    SETS,
    Effects,
    effects_on_outer_faces,
)
from chiro.enumerate.insertion.crossing_automaton import ARC, NEXT_STATE, Automaton, crossing_automaton
from chiro.enumerate.insertion.curve_insertion import alternate, arc_of, offset_of, paths
from chiro.enumerate.insertion.dual_graph import (
    FACE_IN,
    POSITION_IN,
    POSITION_OUT,
    SITE,
    SITES,
    SLOPE_IN,
    SLOPE_OUT,
    SPAN,
)
from chiro.enumerate.representation.bits import EVERYTHING, WORD, BitSets, above, all_if, below, has, without_lowest
from chiro.enumerate.representation.faces import FLAGS_OF_AN_EDGE
from chiro.enumerate.representation.tables import PHASES, Table
from chiro.runtime.jit import Integers, Records, count_bits, inline, kernel, lean_kernel, lowest_bit, record, unsigned

_GAP = SPAN // PHASES
"""The width of a gap. Where a head has a point, the tail has at most three, and 16 can be halved four times."""

_HEAD_OFFSETS = 1 << _GAP | 1 << 2 * _GAP | 1 << 3 * _GAP
_GAPS = 8
"""Room for the five gaps of an edge. As each edge has two sides, it also has so many of the gaps on all boundaries."""

_CURVES, _FULL, _OUTER = range(3)

_Heads = NDArray[np.int32]
"""`Paths` that stop halfway. The last column has the transition taken last, and later the state that it leads to."""

_ARC = record("edge face position_in slope_in position_out slope_out flips sets")
_POINT = record("arc state offset depth alive effects faces edges")
"""A tail's last point. `faces` and `edges` hold those that the tail has used, each as the bit `_slot`."""
_CHORD = record("edge offset position_in position_out")


class NewCurves(NamedTuple):
    curves: int
    """The unoriented curves that can be added."""
    full: int
    """Those that leave no face in every disc."""
    outer_faces: int
    """The faces in every disc, over all extensions."""


class _Bundle(NamedTuple):
    """Up to 64 heads. All entries are sets of them."""

    sides: BitSets
    """By layer and gap. In layer 0, the heads whose last point comes before the gap."""
    tip_sides: BitSets
    """By layer, the side of each head's own last point."""
    gaps: BitSets
    """By edge and gap, the heads that have that gap."""
    effects: BitSets
    """For each effect on the outer faces, the heads that have it."""


class _Scratch(NamedTuple):
    stack: Records
    tail: Records
    taken: BitSets
    """For each edge, the offsets of one head's points."""
    chords_in: Integers
    """For each face, the number of one head's chords."""
    tips: Integers
    """For each head, the gap after its last point."""


def count_new_curves(table: Table, with_outer_faces: bool = False) -> NewCurves:
    """The extensions of a simple arrangement of double pseudolines. The last two counts need asking for."""
    curves, automaton = len(table), crossing_automaton(table)
    totals = np.zeros(3, np.int64)
    effects, outer = effects_on_outer_faces(table, automaton.arcs, with_outer_faces)
    for heads in paths(automaton, curves, stop=2 * curves, rows=min(16**curves, 1 << 21)):
        _count_tails(automaton, curves, heads, effects, outer, totals)
    return NewCurves(*totals.tolist())


@inline
def _slot(number: int) -> int:
    """The bit that stands for a face or an edge. Two may share one, which costs only a test that was not needed."""
    return number % WORD


@inline
def _gap_at(position: int) -> int:
    return position // _GAP


@kernel
def _count_tails(
    automaton: Automaton, curves: int, heads: _Heads, effects: Effects, outer: int, totals: Integers
) -> None:
    stop, arcs = heads.shape[1] - 1, np.empty(len(automaton.arcs), _ARC)
    for number, row in enumerate(automaton.arcs):
        arc = arcs[number]
        arc.edge = row[SITE] // SITES * PHASES * (curves - 1) + row[SITE] % SITES // 2  # counted through all curves
        arc.face, arc.flips, arc.sets = row[FACE_IN], effects[number, FLIPS], effects[number, SETS]
        arc.position_in, arc.slope_in = row[POSITION_IN], row[SLOPE_IN]
        arc.position_out, arc.slope_out = row[POSITION_OUT], row[SLOPE_OUT]
    edges = len(arcs) // FLAGS_OF_AN_EDGE
    bundle = _Bundle(
        np.zeros((stop + 1, _GAPS * edges + 1), np.int64),  # a head has fewer chords than points
        np.zeros(stop + 1, np.int64),
        np.zeros(_GAPS * edges, np.int64),
        np.zeros(EFFECTS, np.int64),
    )
    scratch = _Scratch(
        np.empty(stop * len(arcs) * _GAPS, _POINT),  # for each point of a tail, every arc with every gap
        np.empty(PHASES * curves, _CHORD),
        np.zeros(edges, np.int64),
        np.zeros(edges, np.int64),  # there are fewer faces than edges
        np.zeros(WORD, np.int64),
    )
    ends = np.zeros(len(automaton.firsts), np.int64)  # a counting sort by state
    for head in range(len(heads)):
        heads[head, stop] = automaton.transitions[heads[head, stop], NEXT_STATE]
        ends[heads[head, stop] + 1] += 1
    for state in range(1, len(ends)):
        ends[state] += ends[state - 1]
    by_state = np.empty(len(heads), np.int64)
    for head in range(len(heads)):
        by_state[ends[heads[head, stop]]] = head
        ends[heads[head, stop]] += 1
    for state in range(1, len(ends)):
        for first in range(ends[state - 1], ends[state], WORD):
            chosen = by_state[first : min(first + WORD, ends[state])]
            layers = _gather(arcs, heads, chosen, outer, bundle, scratch)
            start = arc_of(heads[chosen[0], 0])
            _search_tails(automaton, arcs, start, state, len(chosen), layers, bundle, outer, scratch, totals)


@lean_kernel
def _gather(arcs: Records, heads: _Heads, chosen: Integers, outer: int, bundle: _Bundle, scratch: _Scratch) -> int:
    """Makes the chosen heads the bundle, and gives the number of layers that they take."""
    sides, gaps, taken, chords_in = bundle.sides, bundle.gaps, scratch.taken, scratch.chords_in
    stop, layers = heads.shape[1] - 1, 1
    for gap in range(len(gaps)):
        gaps[gap] = all_if(gap % _GAPS == 0)  # every head has the first gap of an edge
    for gap in range(sides.shape[1]):
        sides[0, gap] = 0
    for effect in range(EFFECTS if outer else 0):
        bundle.effects[effect] = 0

    # At first, `sides` gets a head's bit only at the two ends of each chord.
    for number in range(len(chosen)):
        head, bit, tip, effects = heads[chosen[number]], 1 << number, 0, 0
        for k in range(stop):
            taken[unsigned(arcs[unsigned(arc_of(head[k]))].edge)] |= 1 << offset_of(head[k])
        for k in range(stop):
            arc = arcs[unsigned(arc_of(head[k]))]
            rank = count_bits(taken[unsigned(arc.edge)] & below(offset_of(head[k]))) + 1
            gaps[unsigned(_GAPS * arc.edge + rank)] |= bit
            if k:
                layer = chords_in[unsigned(arc.face)] = chords_in[unsigned(arc.face)] + 1
                if layer == layers:
                    layers += 1
                    for gap in range(sides.shape[1]):
                        sides[layer, gap] = 0
                sides[unsigned(layer), unsigned(tip)] ^= bit
                sides[unsigned(layer), unsigned(_gap_at(arc.position_in) + arc.slope_in * rank)] ^= bit
            tip = _gap_at(arc.position_out) + arc.slope_out * rank
            effects = (effects ^ arc.flips) | arc.sets
        for k in range(stop):
            arc = arcs[unsigned(arc_of(head[k]))]
            taken[unsigned(arc.edge)] = chords_in[unsigned(arc.face)] = 0
        sides[0, tip] ^= bit
        scratch.tips[number] = tip
        while effects:
            bundle.effects[lowest_bit(effects)] |= bit
            effects = without_lowest(effects)

    # A running sum modulo 2 then sets it on all gaps between the two ends.
    for layer in range(layers):
        side = 0
        for gap in range(sides.shape[1]):
            side ^= sides[layer, gap]
            sides[layer, gap] = side
        side = 0
        for number in range(len(chosen)):
            side |= sides[layer, scratch.tips[number]] & (1 << number)
        bundle.tip_sides[layer] = side
    return layers


@lean_kernel
def _search_tails(
    automaton: Automaton, arcs: Records, start: int, state: int, size: int, layers: int, bundle: _Bundle, outer: int,
    scratch: _Scratch, totals: Integers,
) -> None:  # fmt: skip
    """A depth-first search. A point is pushed whatever it meets, and stays only if some head is alive."""
    firsts, transitions, stack, tail = automaton.firsts, automaton.transitions, scratch.stack, scratch.tail
    sides, gaps = bundle.sides, bundle.gaps
    gaps[_GAPS * arcs[start].edge] = 0  # nothing lies before the start on its edge
    home = arcs[start].position_in + _GAP * arcs[start].slope_in
    top = depth = tip = joint = effects = faces = edges = 0
    alive = EVERYTHING if size == WORD else below(size)
    while True:
        first, last = firsts[unsigned(state)], firsts[unsigned(state + 1)]
        if first == last and _misses_tail(tail, depth, tip, home):
            _add_up(alive & ~_crossed(sides, layers, joint, tip, home), effects, bundle.effects, outer, totals)
        for transition in range(first, last):
            number = transitions[unsigned(transition), ARC]
            arc, taken, floor = arcs[unsigned(number)], _HEAD_OFFSETS, 0
            for k in range(depth if has(edges, _slot(arc.edge)) else 0):
                taken |= (tail[k].edge == arc.edge) << tail[k].offset
            while True:
                ceiling = lowest_bit(above(taken, floor))
                offset = (floor + ceiling) // 2
                position = arc.position_in + arc.slope_in * offset
                left = alive & gaps[unsigned(_GAPS * arc.edge + _gap_at(floor))]
                if depth:
                    left &= ~_crossed(sides, layers, joint, tip, position)
                else:  # the chord from each head's last point
                    for layer in range(1, layers):
                        left &= ~(bundle.tip_sides[layer] ^ sides[layer, _gap_at(position)])
                if has(faces, _slot(arc.face)):
                    left &= all_if(_misses_tail(tail, depth, tip, position))
                point = stack[unsigned(top)]
                point.arc, point.state = number, transitions[unsigned(transition), NEXT_STATE]
                point.offset, point.depth, point.alive = offset, depth, left
                point.effects, point.faces, point.edges = effects, faces, edges
                top, floor = top + (left != 0), ceiling
                goes_on = (floor < _GAP) | (alive & gaps[unsigned(_GAPS * arc.edge + _gap_at(floor))] != 0)
                if not goes_on or floor == SPAN:
                    break
        if not top:
            return
        top -= 1
        point = stack[unsigned(top)]
        arc, newest = arcs[unsigned(point.arc)], tail[unsigned(point.depth)]
        state, depth, alive, effects = point.state, point.depth + 1, point.alive, (point.effects ^ arc.flips) | arc.sets
        faces, edges = point.faces | (depth > 1) << _slot(arc.face), point.edges | 1 << _slot(arc.edge)
        tip = arc.position_out + arc.slope_out * point.offset
        newest.edge, newest.offset = arc.edge, point.offset
        newest.position_in, newest.position_out = arc.position_in + arc.slope_in * point.offset, tip
        joint = tail[0].position_in


@inline
def _misses_tail(tail: Records, depth: int, one: int, other: int) -> bool:
    """Whether a chord crosses none of the tail's own."""
    crossed = False
    for k in range(1, depth):
        crossed |= alternate(tail[unsigned(k - 1)].position_out, tail[unsigned(k)].position_in, one, other)
    return not crossed


@inline
def _crossed(sides: BitSets, layers: int, joint: int, one: int, other: int) -> int:
    """The heads that a tail's chord crosses, each with its chord on to the joint, the tail's first point."""
    a, b = unsigned(_gap_at(one)), unsigned(_gap_at(other))
    crossed = sides[0, a] ^ sides[0, b] ^ all_if((joint < one) ^ (joint < other))
    for layer in range(1, layers):
        crossed |= sides[unsigned(layer), a] ^ sides[unsigned(layer), b]
    return int(crossed)


@inline
def _add_up(alive: int, of_tail: int, of_heads: BitSets, outer: int, totals: Integers) -> None:
    """Counts the curves of one tail, and their outer faces, from the effects of the tail and of each head."""
    totals[_CURVES] += count_bits(alive)
    full = alive
    for face in range(outer):
        one = of_heads[FIRST_COPY + face] | all_if(has(of_tail, FIRST_COPY + face))
        other = of_heads[SECOND_COPY + face] | all_if(has(of_tail, SECOND_COPY + face))
        in_disc = ~(one | other) & (of_heads[PATH_CROSSED + face] ^ all_if(has(of_tail, PATH_CROSSED + face)))
        totals[_OUTER] += count_bits(alive & one) + count_bits(alive & other) + count_bits(alive & in_disc)
        full &= ~(one | other | in_disc)
    totals[_FULL] += count_bits(full)
