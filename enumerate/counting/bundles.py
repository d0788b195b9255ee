"""Up to 256 beginnings of new curves, laid out so that one chord can be tried against all of them at once.

The first half of a new curve is its *head*. A *bundle* holds heads that reach the same state of the automaton, each as
one member of a wide set.

All heads share one scale. On each edge, the up to four points of a head are moved to the offsets 16, 32, 48 and 64.
Before each of these lies a *gap*. A head with `k` points on the edge *has* the gaps from 0 to `k`.

    offset   0        16        32        48        64
             +--------o---------o------------------+        a head with two points on this edge
    gap          0         1         2

A head's chords in a face are spread over *layers*. For each layer and each gap on the boundary, `sides` holds the heads
whose chord has that gap on its far side. So another chord crosses those heads for which its two ends differ.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.counting.outer_faces import EFFECTS, FLIPS, SETS, Effects
from chiro.enumerate.insertion.curve_insertion import arc_of, offset_of
from chiro.enumerate.insertion.dual_graph import (
    FACE_IN,
    FACE_OUT,
    POSITION_IN,
    POSITION_OUT,
    SITE,
    SITES,
    SLOPE_IN,
    SLOPE_OUT,
    SPAN,
    Arcs,
)
from chiro.enumerate.representation.bits import BitSets, below, without_lowest
from chiro.enumerate.representation.faces import FLAGS_OF_AN_EDGE
from chiro.enumerate.representation.tables import PHASES
from chiro.runtime.jit import Integers, Records, count_bits, inline, kernel, lean_kernel, lowest_bit, record, unsigned
from chiro.runtime.wide import WORDS, Wide, WideSets, everything_if, load, store, toggle

GAP = SPAN // PHASES
"""The width of a gap. Where a head has a point, its tail has at most three, and 16 can be halved four times."""

_GAP_BITS, _GAPS_OF_AN_EDGE = GAP.bit_length() - 1, PHASES + 1

TIP = 0
"""This position lies in no face. It stands for each head's own last point, its *tip*."""

Heads = NDArray[np.int32]
"""`Paths` that stop halfway."""

PASSAGE = record("flips sets", signed="edge face face_out position_in position_out slope_in slope_out")
"""An arc. Its edge is counted through all curves. Each face is moved one gap further along the axis than the one
before, which leaves room for `TIP`, and for a point at the very end of a face."""


class Bundle(NamedTuple):
    members: WideSets
    """Its one row has all heads."""
    sides: WideSets
    """By layer and gap, see `_row`. In layer 0, the heads whose tip lies before the gap, in the face of the tips."""
    gaps: int
    """The number of gaps on the whole axis."""
    having: WideSets
    """By edge and gap, see `having`."""
    effects: WideSets
    """For each effect on the outer faces, the heads that have it."""
    first_gaps: Integers
    """The gaps of face `f` are those from `[f]` up to `[f + 1]`."""
    layers_in: Integers
    """For each face, the last layer in use. Beyond it, `sides` is empty."""
    taken: BitSets
    """For each edge, the offsets of one head's points."""
    chords_in: Integers
    """For each face, the number of one head's chords."""


@inline
def gap_at(position: int) -> int:
    return position >> _GAP_BITS


@kernel
def passages_of(arcs: Arcs, curves: int, effects: Effects) -> Records:
    passages = np.empty(len(arcs), PASSAGE)
    for number, arc in enumerate(arcs):
        passage = passages[number]
        passage.edge = arc[SITE] // SITES * PHASES * (curves - 1) + arc[SITE] % SITES // 2
        passage.face, passage.face_out = arc[FACE_IN], arc[FACE_OUT]
        passage.position_in, passage.slope_in = arc[POSITION_IN] + GAP * (arc[FACE_IN] + 1), arc[SLOPE_IN]
        passage.position_out, passage.slope_out = arc[POSITION_OUT] + GAP * (arc[FACE_OUT] + 1), arc[SLOPE_OUT]
        passage.flips, passage.sets = effects[number, FLIPS], effects[number, SETS]
    return passages


@kernel
def new_bundle(passages: Records, points: int) -> Bundle:
    """An empty one, for heads of so many `points`. They have fewer chords than that."""
    edges, faces = len(passages) // FLAGS_OF_AN_EDGE, passages[-1].face + 1
    first_gaps = np.ones(faces + 1, np.int64)
    for number in range(len(passages)):  # two arcs leave a face through each of its sides, which has four gaps
        first_gaps[passages[number].face + 1] = PHASES * (number + 1) // 2 + passages[number].face + 2
    return Bundle(
        np.zeros((1, WORDS), np.int64),
        np.zeros((points * first_gaps[faces], WORDS), np.int64),
        first_gaps[faces],
        np.zeros((edges * _GAPS_OF_AN_EDGE, WORDS), np.int64),
        np.zeros((EFFECTS, WORDS), np.int64),
        first_gaps,
        np.zeros(faces, np.int64),
        np.zeros(edges, np.int64),
        np.zeros(faces, np.int64),
    )


@inline
def _row(bundle: Bundle, layer: int, gap: int) -> int:
    return layer * bundle.gaps + gap


@inline
def having(bundle: Bundle, edge: int, gap: int) -> Wide:
    """The heads that have this gap of an edge."""
    heads: Wide = load(bundle.having, _GAPS_OF_AN_EDGE * edge + gap)
    return heads


@inline
def crossed(bundle: Bundle, layers: int, joint: int, one: int, other: int) -> Wide:
    """The heads that the chord between two positions crosses. Each head goes on from its tip to the `joint`.

    The chord from `TIP` is that last chord itself.
    """
    sides, a, b = bundle.sides, gap_at(one), gap_at(other)
    heads: Wide = load(sides, a) ^ load(sides, b) ^ everything_if((joint < one) ^ (joint < other))
    heads &= everything_if(one != TIP)
    while layers:  # as a set, since the compiler would unroll a counted loop, which is too short for that
        layer, layers = lowest_bit(layers), without_lowest(layers)
        heads |= load(sides, _row(bundle, layer, a)) ^ load(sides, _row(bundle, layer, b))
    return heads


@lean_kernel
def gather(bundle: Bundle, passages: Records, heads: Heads, chosen: Integers) -> int:
    """Makes the chosen heads the bundle, and gives the set of the layers that their chords take."""
    _empty(bundle)
    for member in range(len(chosen)):
        _enter(bundle, passages, heads[unsigned(chosen[member])], member)
    first, last = passages[arc_of(heads[chosen[0], 0])], passages[arc_of(heads[chosen[0], -2])]
    store(bundle.having, _GAPS_OF_AN_EDGE * first.edge, everything_if(False))  # nothing lies before the start
    layers = 0
    for face in range(len(bundle.layers_in)):
        for layer in range(1, bundle.layers_in[face] + 1):
            layers |= 1 << layer
            _fill(bundle, layer, face)
    for layer in range(1, count_bits(layers) + 1):
        at_tip = everything_if(False)
        for gap in range(bundle.first_gaps[last.face_out], bundle.first_gaps[last.face_out + 1]):
            at_tip |= load(bundle.sides, _row(bundle, layer, gap)) & load(bundle.sides, _row(bundle, 0, gap))
        store(bundle.sides, _row(bundle, layer, TIP), at_tip)
    _fill(bundle, 0, last.face_out)
    return layers


@inline
def _empty(bundle: Bundle) -> None:
    nobody = everything_if(False)
    store(bundle.members, 0, nobody)
    for edge in range(len(bundle.taken)):
        for gap in range(_GAPS_OF_AN_EDGE):
            store(bundle.having, _GAPS_OF_AN_EDGE * edge + gap, everything_if(gap == 0))
    for effect in range(EFFECTS):
        store(bundle.effects, effect, nobody)
    for face in range(len(bundle.layers_in)):
        for layer in range(bundle.layers_in[face] + 1):
            for gap in range(bundle.first_gaps[face], bundle.first_gaps[face + 1]):
                store(bundle.sides, _row(bundle, layer, gap), nobody)
        bundle.layers_in[face] = 0


@inline
def _enter(bundle: Bundle, passages: Records, head: Heads, member: int) -> None:
    """Enters a head in `sides` only at the ends of its chords, and at its tip."""
    sides, taken, chords_in, points = bundle.sides, bundle.taken, bundle.chords_in, len(head) - 1
    for k in range(points):
        taken[unsigned(passages[unsigned(arc_of(head[k]))].edge)] |= 1 << offset_of(head[k])
    tip = effects = 0
    for k in range(points):
        passage = passages[unsigned(arc_of(head[k]))]
        rank, face = count_bits(taken[unsigned(passage.edge)] & below(offset_of(head[k]))) + 1, unsigned(passage.face)
        toggle(bundle.having, _GAPS_OF_AN_EDGE * passage.edge + rank, member)
        if k:
            layer = chords_in[face] = chords_in[face] + 1
            bundle.layers_in[face] = max(bundle.layers_in[face], layer)
            toggle(sides, _row(bundle, layer, tip), member)
            toggle(sides, _row(bundle, layer, gap_at(passage.position_in) + passage.slope_in * rank), member)
        tip = gap_at(passage.position_out) + passage.slope_out * rank
        effects = (effects ^ passage.flips) | passage.sets
    for k in range(points):
        passage = passages[unsigned(arc_of(head[k]))]
        taken[unsigned(passage.edge)] = chords_in[unsigned(passage.face)] = 0
    toggle(sides, _row(bundle, 0, tip), member)
    toggle(bundle.members, 0, member)
    while effects:
        toggle(bundle.effects, lowest_bit(effects), member)
        effects = without_lowest(effects)


@inline
def _fill(bundle: Bundle, layer: int, face: int) -> None:
    """A running sum modulo 2 enters each head on all gaps between the two ends of its chord."""
    side = everything_if(False)
    for gap in range(bundle.first_gaps[face], bundle.first_gaps[face + 1]):
        side ^= load(bundle.sides, _row(bundle, layer, gap))
        store(bundle.sides, _row(bundle, layer, gap), side)
