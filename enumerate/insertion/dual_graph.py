"""The dual graph of an arrangement, lifted to the sphere that covers the projective plane.

Its nodes are the faces of the sphere, two for each face of the plane. An *arc* leads from a face to the next, across
an edge or, where ties are allowed, straight through a vertex. A new curve is a closed walk in this graph.

To tell whether the curve crosses itself, its points need coordinates. A point of an edge has an *offset* between 0
and `SPAN`. The boundaries of all faces of the plane are laid end to end on one axis, with a stretch of length `SPAN`
for each side of an edge. So each point has two *positions* on that axis, one for the face on either side.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.representation.bits import has
from chiro.enumerate.representation.faces import (
    FLAGS,
    across,
    find_turns,
    flag_curve,
    flag_edge,
    flag_forward,
    flag_strip,
    turned_back,
)
from chiro.enumerate.representation.tables import ABSENT, PHASES, Table, length_of
from chiro.runtime.jit import CHECKING, inline, invariant, kernel

SPAN = 64
"""Each new point of an edge halves a gap between earlier ones. A curve crosses an edge at most four times, and 64 can
be halved six times. The offsets that are taken fit in one word."""

SITES = 2 * FLAGS
"""Room for the sites of one curve. A *site* is a vertex or an edge: see `site_of`."""

Arcs = NDArray[np.int64]
"""A row for each arc, in the order of the nodes that they leave. For each there is one back through the same site.

                    |
    SOURCE  o-------+------>o  TARGET
    FACE_IN         |          FACE_OUT
                   SITE
"""

# The columns of an arc. It comes from the face FACE_IN of the plane, where its point has the position
# POSITION_IN + SLOPE_IN * offset. The slope is 1 or -1 on an edge, and 0 at a vertex. Likewise on the way out.
FACE_IN, POSITION_IN, SLOPE_IN, FACE_OUT, POSITION_OUT, SLOPE_OUT = range(6)
SITE = 6  # what it crosses
SOURCE, TARGET = 7, 8  # its nodes: twice the face, plus one for the second copy on the sphere
CROSSINGS = 9  # those that it makes, as a set, as the new curve sees them if its disc is on its left
WIDTH = 10  # how many edges it would cross on passing close by: one, or the curves through the vertex
FIRST_FLAG = 11  # from here on, a flag on each of these edges, on the side that it comes from


@inline
def half_steps(table: Table, flag: int, at_vertex: bool) -> int:
    """Where on its curve an arc crosses a flag: `2 e + 1` on its edge `e`, or `2 v` at the vertex `v` behind it."""
    if not at_vertex:
        return 2 * flag_edge(flag) + 1
    vertex = flag_edge(flag) + 1 - flag_forward(flag)
    return 0 if vertex == length_of(table, flag_curve(flag)) else 2 * vertex


@inline
def site_of(table: Table, pseudoline_mask: int, curve: int, halves: int) -> int:
    """The site at so many `half_steps` along a curve. It is the same on both laps of a pseudoline."""
    return SITES * curve + (halves % length_of(table, curve) if has(pseudoline_mask, curve) else halves)


@inline
def phase_across(flag: int) -> int:
    """The phase of a curve that crosses a flag's edge from the flag's face, with its own disc on the left.

    It leaves the strip if it comes from there, and the sign is plus if the old curve runs with the flag.
    """
    return flag_strip(flag) + 2 * (1 - flag_forward(flag))


@kernel
def dual_arcs(table: Table, pseudoline_mask: int, ties: bool) -> Arcs:
    curves = len(table)
    turns = np.full(FLAGS * curves, ABSENT, np.int16)
    find_turns(table, pseudoline_mask, turns)

    # Walk around each face. For each flag, note its node, the positions of its edge, and that of the vertex ahead.
    node = np.full(len(turns), ABSENT)
    position, slope, corner = np.empty_like(node), np.empty_like(node), np.empty_like(node)
    by_node = np.empty_like(node)
    faces = flags = 0
    for first in range(len(turns)):
        if turns[first] == ABSENT or node[first] != ABSENT:
            continue
        flag, size = first, 0
        while node[flag] == ABSENT:
            back, stretch = turned_back(flag), flags // 2 + size
            node[flag], node[back] = 2 * faces, 2 * faces + 1
            position[flag] = position[back] = SPAN * (stretch if flag_forward(flag) else stretch + 1)
            slope[flag] = slope[back] = 1 if flag_forward(flag) else -1
            corner[flag], corner[back] = SPAN * (stretch + 1), SPAN * stretch
            by_node[flags + size] = flag
            flag, size = turns[flag], size + 1
        for k in range(flags, flags + size):
            by_node[k + size] = turned_back(by_node[k])
        faces, flags = faces + 1, flags + 2 * size

    # Each flag gives an arc across its edge, and with ties one through the vertex ahead.
    kinds = 2 if ties else 1
    arcs = np.zeros((kinds * flags, FIRST_FLAG + curves), np.int64)
    for number in range(len(arcs)):
        arc, before, at_vertex = arcs[number], by_node[number // kinds], number % kinds == 1
        after, met = before, 0
        arc[SITE] = SITES * curves  # a vertex lies on several curves, and the least of its sites names it
        while at_vertex or not met:  # at a vertex, half a turn about it
            flag = turns[after] if at_vertex else before
            curve = flag_curve(flag)
            if has(met, curve):
                break
            met |= 1 << curve
            arc[FIRST_FLAG + arc[WIDTH]] = flag
            arc[WIDTH] += 1
            phases = 0b11 if has(pseudoline_mask, curve) else 0b1  # a strip of no width is entered and left at once
            arc[CROSSINGS] |= phases << (PHASES * curve + phase_across(flag))
            arc[SITE] = min(arc[SITE], site_of(table, pseudoline_mask, curve, half_steps(table, flag, at_vertex)))
            after = across(table, pseudoline_mask, flag)
        arc[SOURCE], arc[TARGET] = node[before], node[after]
        for column, flag in ((FACE_IN, before), (FACE_OUT, after)):
            arc[column] = node[flag] // 2
            arc[column + 1] = corner[flag] if at_vertex else position[flag]
            arc[column + 2] = 0 if at_vertex else slope[flag]
    if CHECKING:
        check_arcs(arcs)
    return arcs


@invariant
def check_arcs(arcs: Arcs) -> None:
    node = 0
    for arc in arcs:
        assert node <= arc[SOURCE] <= node + 1, "the arcs are in the order of their nodes"
        node, has_way_back = arc[SOURCE], False
        assert arc[FACE_IN] == node // 2 and arc[FACE_OUT] == arc[TARGET] // 2, "a node is a copy of its face"
        on_edge = arc[SITE] % 2  # as in `half_steps`
        assert abs(arc[SLOPE_IN]) == abs(arc[SLOPE_OUT]) == on_edge, "there is a slope just on an edge"
        assert arc[CROSSINGS] != 0 and (arc[WIDTH] == 1) == on_edge, "an arc crosses one curve, or more at a vertex"
        for back in arcs:
            has_way_back |= back[SOURCE] == arc[TARGET] and back[TARGET] == node and back[SITE] == arc[SITE]
        assert has_way_back, "each arc has a way back"
