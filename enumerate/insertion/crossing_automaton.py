"""Where a new curve may go, if it were free to cross itself.

With each old curve the new one must make its four crossings in the order of their phases; a pseudoline makes
two, and ends opposite to where it began. So a *state* is a node of the dual graph and the set of crossings made.
The states from which the curve can still close up form a small acyclic automaton, whose paths include every
extension.

Each curve is to be found once. It starts at its first point along one old curve, the *reference*, in the direction
and on the copy of the sphere that give this crossing phase 0.

A set of crossings is a word with four bits for each old curve, so one operation serves all curves at once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.dual_graph import (
    CROSSINGS,
    FIRST_FLAG,
    SITES,
    SLOPE_IN,
    SOURCE,
    TARGET,
    WIDTH,
    Arcs,
    dual_arcs,
    half_steps,
    phase_across,
    site_of,
)
from chiro.enumerate.representation.bits import below, has
from chiro.enumerate.representation.faces import flag_curve
from chiro.enumerate.representation.tables import MOST_CURVES, PHASES, Table
from chiro.runtime.jit import CHECKING, Booleans, inline, kernel, unsigned

NO_HOST = -1
ARC, NEXT_STATE = range(2)

Transitions = NDArray[np.int32]
"""A row for each transition: the `ARC` that it takes, and the `NEXT_STATE`.

The arc leaves the node of its state, makes only new crossings, and leads to a state from which the curve can close up.
"""

Firsts = NDArray[np.int32]
"""The transitions out of state `s` are those from `[s]` up to `[s + 1]`.

State 0 is before the start. A state that is reached and has no transition is an end, where all crossings are made.
"""

_PHASE_0 = sum(1 << PHASES * curve for curve in range(MOST_CURVES))
_PHASES_0_1, _PHASES_0_1_2, _ALL_PHASES = 0b0011 * _PHASE_0, 0b0111 * _PHASE_0, 0b1111
_NODE, _MADE, _OLDER = range(3)

_SPREAD = 0x1E3779B97F4A7C15
"""The high bits of a product with this odd number depend on all bits of the other factor."""


class Automaton(NamedTuple):
    arcs: Arcs
    firsts: Firsts
    transitions: Transitions
    reference: int


def crossing_automaton(table: Table, pseudoline_mask: int = 0, ties: bool = False, host: int = NO_HOST) -> Automaton:
    """The automaton for a new curve: a pseudoline if the mask holds it, and a mark if it has a `host`."""
    assert 2 <= len(table) < MOST_CURVES
    arcs, reference = dual_arcs(table, pseudoline_mask, ties), 1 if host == 0 else 0
    spared, room = 0 if host == NO_HOST else _ALL_PHASES << PHASES * host, 1 << 14
    while True:
        firsts, transitions, ends = _explore(table, pseudoline_mask, arcs, reference, spared, room)
        if len(firsts):
            automaton = Automaton(arcs, *_without_dead_ends(firsts, transitions, ends), reference)
            if CHECKING:
                check_automaton(automaton)
            return automaton
        room *= 4


@inline
def _both_laps(made: int, pseudoline: bool) -> int:
    """The crossings made, and for a pseudoline those of its second lap too, which are two phases on."""
    return made | (made & _PHASES_0_1) << 2 | (made >> 2) & _PHASES_0_1 if pseudoline else made


@inline
def _next_phases(crossings: int) -> int:
    """`next_phase` of each crossing: phases 0 to 2 move up one bit, and phase 3 down three."""
    return (crossings & _PHASES_0_1_2) << 1 | (crossings >> 3) & _PHASE_0


@inline
def _curves_begun(made: int) -> int:
    """All four crossings with each curve that has been crossed: its bits are folded into one, and spread again."""
    return _ALL_PHASES * ((made | made >> 1 | made >> 2 | made >> 3) & _PHASE_0)


@inline
def _may_follow(made: int, crossings: int, pseudoline: bool) -> bool:
    """Whether each of the crossings is new, and the first with its curve or the next in phase."""
    return not crossings & (_both_laps(made, pseudoline) | _curves_begun(made) & ~_next_phases(made | crossings))


@kernel
def _explore(
    table: Table, pseudoline_mask: int, arcs: Arcs, reference: int, spared: int, room: int
) -> tuple[Firsts, Transitions, Booleans]:
    """The `firsts`, the `transitions` and the ends, breadth first from each start, or none if there is no `room`.

    The `spared` crossings count as made from the start.
    """
    pseudoline, everything = has(pseudoline_mask, len(table)), below(PHASES * len(table))
    leaving = np.zeros(arcs[-1, SOURCE] + 2, np.int64)  # the first arc out of each node
    on_reference = np.full(len(arcs), SITES * (reference + 1))  # an arc's site there, or a number beyond all
    # The room is checked before each state, which has fewer transitions than there are arcs, as has state 0.
    transitions, count = np.empty((room + 2 * len(arcs), 2), np.int32), 0
    for arc in range(len(arcs)):
        leaving[arcs[arc, SOURCE] + 1] = arc + 1
        for flag in arcs[arc, FIRST_FLAG : FIRST_FLAG + arcs[arc, WIDTH]]:
            if flag_curve(flag) == reference and not arcs[arc, CROSSINGS] & spared:
                halves = half_steps(table, flag, arcs[arc, SLOPE_IN] == 0)
                on_reference[arc] = site_of(table, pseudoline_mask, reference, halves)
                if phase_across(flag) == 0 and on_reference[arc] == SITES * reference + halves:  # the first lap
                    transitions[count, ARC], count = arc, count + 1

    # Each state but 0 is made by a transition. They are found again by hashing: `newest` has the last state
    # with each hash, and _OLDER the one before. Those before `oldest` belong to an earlier start, and do not count.
    states, firsts = np.empty((len(transitions), 3), np.int64), np.zeros(len(transitions), np.int32)
    newest, closes = np.zeros(room // 4, np.int32), np.zeros(len(transitions), np.bool_)
    state = known = 1
    for opening in range(count):
        start, oldest = transitions[opening, ARC], known
        states[known, _NODE], states[known, _MADE] = arcs[start, TARGET], arcs[start, CROSSINGS] | spared
        transitions[opening, NEXT_STATE], known = known, known + 1
        home = arcs[start, SOURCE] ^ pseudoline  # for a pseudoline, the other copy of that face
        while state < known:
            if count >= room:
                return firsts[:0], transitions, closes
            node, made = states[state, _NODE], states[state, _MADE]
            firsts[state], closes[state] = count, node == home and _both_laps(made, pseudoline) == everything
            for arc in range(leaving[node], leaving[node + 1]):
                crossings = arcs[unsigned(arc), CROSSINGS]
                if (on_reference[unsigned(arc)] < on_reference[start]) | (not _may_follow(made, crossings, pseudoline)):
                    continue
                target, after = arcs[unsigned(arc), TARGET], made | crossings
                slot = unsigned(((after * _SPREAD >> 40) + target) & (len(newest) - 1))  # the length is a power of two
                reached = newest[slot]
                while reached >= oldest and (states[reached, _MADE] != after or states[reached, _NODE] != target):
                    reached = states[reached, _OLDER]
                if reached < oldest:
                    states[known, _NODE], states[known, _MADE], states[known, _OLDER] = target, after, newest[slot]
                    reached = newest[slot] = known
                    known += 1
                transitions[count, ARC], transitions[count, NEXT_STATE], count = arc, reached, count + 1
            state += 1
    firsts[known] = count
    return firsts[: known + 1], transitions, closes


@kernel
def _without_dead_ends(firsts: Firsts, transitions: Transitions, closes: Booleans) -> tuple[Firsts, Transitions]:
    """Keeps the transitions to states from which the curve can close up. At first, `closes` marks the ends."""
    growing = True
    while growing:
        growing = False
        for state in range(len(firsts) - 2, -1, -1):
            can_close = closes[state]
            for transition in range(firsts[state], firsts[state + 1]):
                can_close |= closes[unsigned(transitions[unsigned(transition), NEXT_STATE])]
            growing |= can_close != closes[state]
            closes[state] = can_close
    kept_firsts, kept = np.zeros(len(firsts), np.int32), 0
    for state in range(len(firsts) - 1):
        for transition in range(firsts[state], firsts[state + 1]):
            arc, reached = transitions[transition, ARC], transitions[transition, NEXT_STATE]
            transitions[kept, ARC], transitions[kept, NEXT_STATE] = arc, reached
            kept += closes[reached]
        kept_firsts[state + 1] = kept
    return kept_firsts, transitions[:kept]


def check_automaton(automaton: Automaton) -> None:
    firsts, (numbers, after) = automaton.firsts, automaton.transitions.T
    arcs, degrees = automaton.arcs[numbers], np.diff(firsts)
    assert firsts[0] == 0 and firsts[-1] == len(arcs) and (degrees >= 0).all(), "each transition leaves one state"
    before, (node, made) = np.repeat(np.arange(len(degrees)), degrees), np.zeros((2, len(degrees)), np.int64)
    node[after] = arcs[:, TARGET]
    assert (node[after] == arcs[:, TARGET]).all(), "a state has one node"
    assert (node[before] == arcs[:, SOURCE])[before > 0].all(), "an arc leaves the node of its state"
    for _ in range(PHASES * (automaton.arcs.shape[1] - FIRST_FLAG)):  # no path has more arcs than crossings
        made[after] = made[before] | arcs[:, CROSSINGS]
    assert (made[after] ^ made[before] == arcs[:, CROSSINGS]).all(), "an arc makes only new crossings"
    assert len(set(np.bitwise_count(made[after[degrees[after] == 0]]))) <= 1, "at an end, all crossings are made"
