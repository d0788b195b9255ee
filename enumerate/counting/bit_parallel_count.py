"""Counting the simple extensions by a double pseudoline without visiting them, up to 256 at a time.

The first half of a new curve is its *head*, and the rest its *tail*. Heads that reach the same state of the automaton
have the same candidate tails. So we gather them in a bundle (see `bundles`), and search for tails once, carrying the
set of heads that are *alive*: those that the tail has not crossed. At the end we count its members.

On each edge the tail picks a gap. A head with no point there is *idle*: all gaps are alike to it. Such heads go along
with the first gap that suits one of the others, so that they do not make a branch of their own.
"""

from typing import Any, NamedTuple

import numpy as np

from chiro.enumerate.counting.bundles import (
    GAP,
    TIP,
    Bundle,
    Heads,
    crossed,
    gap_at,
    gather,
    having,
    new_bundle,
    passages_of,
)
from chiro.enumerate.counting.outer_faces import FIRST_COPY, PATH_CROSSED, SECOND_COPY, Effects, effects_on_outer_faces
from chiro.enumerate.insertion.crossing_automaton import NEXT_STATE, Automaton, crossing_automaton
from chiro.enumerate.insertion.curve_insertion import alternate, arc_of, paths
from chiro.enumerate.insertion.dual_graph import SPAN
from chiro.enumerate.representation.bits import BitSets, above, below, has, without_lowest
from chiro.enumerate.representation.tables import PHASES, Table
from chiro.runtime.jit import Integers, Records, inline, kernel, lean_kernel, lowest_bit, record, unsigned, widened
from chiro.runtime.wide import WIDE, WORDS, Wide, WideSets, everything_if, has_any, load, size_of, store

_HEAD_OFFSETS = 1 << GAP | 1 << 2 * GAP | 1 << 3 * GAP
_NO_GAP = -1
_CURVES, _FULL, _OUTER = range(3)

_STEP = record("arc edge face position_in position_out first last", np.uint32, signed="slope_in slope_out")
"""A transition with all that the search asks of it: its passage, and the transitions that may follow."""

_CHOICE = record("step offset depth effects")
"""A point with which a tail may go on, and what the tail before it does to the outer faces."""

_POINT = record("edge face offset position_in position_out", np.uint32)
"""A point of a tail. The chord that leads to it lies in the `face`."""


class NewCurves(NamedTuple):
    curves: int
    """The unoriented curves that can be added."""
    full: int
    """Those that leave no face in every disc."""
    outer_faces: int
    """The faces in every disc, over all extensions."""


class _Search(NamedTuple):
    passages: Records
    steps: Records
    choices: Records
    """A stack."""
    alive: WideSets
    """For each choice, the heads that it suits."""
    tail: Records
    """By depth. Beyond the present depth lie the points of earlier tails."""
    on_edge: BitSets
    """For each edge, the depths at which `tail` has a point there."""
    in_face: BitSets
    """For each face, those at which it has a chord there."""


def count_new_curves(table: Table, with_outer_faces: bool = False) -> NewCurves:
    """The extensions of a simple arrangement of double pseudolines. The last two counts need asking for."""
    curves, automaton = len(table), crossing_automaton(table)
    totals = np.zeros(3, np.int64)
    effects, outer = effects_on_outer_faces(table, automaton.arcs, with_outer_faces)
    for heads in paths(automaton, curves, stop=2 * curves, rows=min(16**curves, 1 << 21)):
        _count_tails(automaton, curves, heads, effects, outer, totals)
    return NewCurves(*totals.tolist())


@kernel
def _count_tails(
    automaton: Automaton, curves: int, heads: Heads, effects: Effects, outer: int, totals: Integers
) -> None:
    stop, passages = heads.shape[1] - 1, passages_of(automaton.arcs, curves, effects)
    bundle, search = new_bundle(passages, stop), _new_search(automaton, passages, curves, stop)
    ends = np.zeros(len(automaton.firsts), np.int64)  # a counting sort by the state that each head reaches
    for head in range(len(heads)):
        ends[automaton.transitions[heads[head, stop], NEXT_STATE] + 1] += 1
    for state in range(1, len(ends)):
        ends[state] += ends[state - 1]
    by_state = np.empty(len(heads), np.int64)
    for head in range(len(heads)):
        state = automaton.transitions[heads[head, stop], NEXT_STATE]
        by_state[ends[state]] = head
        ends[state] += 1
    for state in range(1, len(ends)):
        for first in range(ends[state - 1], ends[state], WIDE):
            layers = gather(bundle, passages, heads, by_state[first : min(first + WIDE, ends[state])])
            head = by_state[first]
            _search_tails(search, bundle, layers, arc_of(heads[head, 0]), heads[head, stop], outer, totals)


@kernel
def _new_search(automaton: Automaton, passages: Records, curves: int, stop: int) -> _Search:
    steps, most = np.empty(len(automaton.transitions), _STEP), 0
    for number, (arc, state) in enumerate(automaton.transitions):
        step, passage = steps[number], passages[arc]
        step.arc, step.edge, step.face = arc, passage.edge, passage.face
        step.position_in, step.slope_in = passage.position_in, passage.slope_in
        step.position_out, step.slope_out = passage.position_out, passage.slope_out
        step.first, step.last = automaton.firsts[state], automaton.firsts[state + 1]
        most = max(most, automaton.firsts[state + 1] - automaton.firsts[state])
    points = PHASES * curves - stop
    room = points * most * 2 * PHASES  # for each point of a tail, every step with every offset
    choices, alive, tail = np.empty(room, _CHOICE), np.empty((room, WORDS), np.int64), np.zeros(points, _POINT)
    on_edge, in_face = np.zeros(len(passages), np.int64), np.zeros(len(passages), np.int64)
    return _Search(passages, steps, choices, alive, tail, on_edge, in_face)


@lean_kernel
def _search_tails(
    search: _Search, bundle: Bundle, layers: int, first_arc: int, last_step: int, outer: int, totals: Integers
) -> None:
    """A depth-first search. A choice is pushed whatever it meets, and stays only if some head is alive."""
    start, before = search.passages[first_arc], search.steps[last_step]
    home, tip, alive = start.position_in + GAP * start.slope_in, TIP, load(bundle.members, 0)
    top = depth = effects = 0
    while True:
        if before.first == before.last:
            closed = alive & _clear(search, bundle, layers, depth, start.face, tip, home)
            _add_up(closed, effects, bundle.effects, outer, totals)
        for number in range(before.first, before.last):
            step = search.steps[number]
            taken, own_gap = _on_edge(search, depth, step.edge)
            busy = alive & having(bundle, step.edge, 1)
            idle, in_gap, floor, is_last = alive ^ busy, busy & having(bundle, step.edge, 0), 0, False
            while not is_last:
                ceiling = lowest_bit(above(taken, floor))
                offset = (floor + ceiling) >> 1
                clear = _clear(search, bundle, layers, depth, step.face, tip, step.position_in + step.slope_in * offset)
                left, in_gap = in_gap & clear, busy & having(bundle, step.edge, gap_at(ceiling))
                is_last = (not has_any(in_gap)) & (gap_at(ceiling) > own_gap) | (ceiling == SPAN)
                if own_gap == _NO_GAP:
                    joining = idle & everything_if(is_last | has_any(left))
                    idle ^= joining
                else:  # the idle heads stay in the gap that they took before
                    joining = idle & everything_if(gap_at(floor) == own_gap)
                left |= joining & clear
                choice = search.choices[unsigned(top)]
                choice.step, choice.offset, choice.depth, choice.effects = number, offset, depth, effects
                store(search.alive, top, left)
                top, floor = top + has_any(left), ceiling
        if not top:
            return
        top -= 1
        choice, alive = search.choices[unsigned(top)], load(search.alive, top)
        before, depth = search.steps[unsigned(choice.step)], choice.depth + 1
        tip, passage = _go_on(search, choice), search.passages[before.arc]
        effects = (choice.effects ^ passage.flips) | passage.sets


@inline
def _go_on(search: _Search, choice: Any) -> int:
    """Makes a choice the tail's last point, and gives its position in the next face."""
    step, point, depth = search.steps[unsigned(choice.step)], search.tail[unsigned(choice.depth)], 1 << choice.depth
    search.on_edge[point.edge] &= ~depth
    search.in_face[point.face] &= ~depth
    search.on_edge[step.edge] |= depth
    search.in_face[step.face] |= depth
    point.edge, point.face, point.offset = step.edge, step.face, choice.offset
    point.position_in = step.position_in + step.slope_in * choice.offset
    point.position_out = step.position_out + step.slope_out * choice.offset
    return widened(point.position_out)


@inline
def _on_edge(search: _Search, depth: int, edge: int) -> tuple[int, int]:
    """The offsets that bound the places for a new point, and the gap of one of the tail's points there, if any."""
    taken, gap, points = _HEAD_OFFSETS, _NO_GAP, search.on_edge[edge] & below(depth)
    while points:
        offset, points = search.tail[unsigned(lowest_bit(points))].offset, without_lowest(points)
        taken, gap = taken | 1 << offset, gap_at(offset)
    return taken, gap


@inline
def _clear(search: _Search, bundle: Bundle, layers: int, depth: int, face: int, one: int, other: int) -> Wide:
    """The heads with which the tail may take the chord between two positions: none, if it would cross itself."""
    tail, crosses_itself = search.tail, False
    chords = above(search.in_face[unsigned(face)] & below(depth), 0)  # the first chord is each head's own
    while chords:
        k, chords = lowest_bit(chords), without_lowest(chords)
        crosses_itself |= alternate(tail[unsigned(k - 1)].position_out, tail[unsigned(k)].position_in, one, other)
    heads: Wide = everything_if(not crosses_itself)
    return heads & ~crossed(bundle, layers, tail[0].position_in, one, other)


@inline
def _add_up(alive: Wide, of_tail: int, of_heads: WideSets, outer: int, totals: Integers) -> None:
    """Counts the curves of one tail, and their outer faces, from the effects of the tail and of each head."""
    totals[_CURVES] += size_of(alive)
    full = alive
    for face in range(outer):
        one = load(of_heads, FIRST_COPY + face) | everything_if(has(of_tail, FIRST_COPY + face))
        other = load(of_heads, SECOND_COPY + face) | everything_if(has(of_tail, SECOND_COPY + face))
        odd = load(of_heads, PATH_CROSSED + face) ^ everything_if(has(of_tail, PATH_CROSSED + face))
        in_disc = odd & ~(one | other)
        totals[_OUTER] += size_of(alive & one) + size_of(alive & other) + size_of(alive & in_disc)
        full &= ~(one | other | in_disc)
    totals[_FULL] += size_of(full)
