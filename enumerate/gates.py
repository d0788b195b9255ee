"""The ways from one face into another.

A new curve is a walk on the sphere that covers the projective plane. It goes from face to face through
*gates*: across an edge or, where ties are allowed, straight through a vertex.
"""

import numpy as np

from chiro.enumerate.cells import FLAGS, across, find_turns
from chiro.enumerate.tables import ABSENT
from chiro.jit import Array, inline, kernel

SPAN = 64
"""The points of an edge lie at the offsets from 0 to `SPAN`, exclusive."""

# The columns of a gate. On each side it has a face of the plane, and a spot on that face's boundary, which
# is `spot + way * offset`; `way` is 0 at a vertex. The boundaries of the faces are laid end to end.
FACE_IN, SPOT_IN, WAY_IN, FACE_OUT, SPOT_OUT, WAY_OUT = range(6)
SITE = 6  # the edge or vertex: 2 * FLAGS * curve + 2 * vertex, plus 1 for the edge that leaves that vertex
SOURCE, TARGET = 7, 8  # the faces on the sphere: twice the face, plus one for its second copy
CROSSINGS = 9  # as bits, as the new curve sees them if its disc is on its left
WIDTH = 10  # how many edges it crosses on passing close by; their flags follow
FIRST_FLAG = 11


@inline
def site_of(table: Array, thin: int, curve: int, position: int) -> int:
    """The site at a position, twice a vertex or one more for an edge, the same on both laps of a pseudoline."""
    length = table[curve, 4 * len(table)]
    return int(2 * FLAGS * curve + (position % length if thin >> curve & 1 else position))


@inline
def position_of(table: Array, flag: int, at_vertex: bool) -> int:
    """Where on its curve a gate crosses a flag: on its edge, or at the vertex behind it."""
    edge = flag % FLAGS >> 2
    if not at_vertex:
        return 2 * edge + 1
    return 0 if edge + 1 - (flag & 1) == table[flag // FLAGS, 4 * len(table)] else 2 * (edge + 1 - (flag & 1))


@inline
def phase_of(flag: int) -> int:
    """The phase of a curve that crosses a flag's edge from the flag's face, with its own disc on the left."""
    return (flag >> 1 & 1) + 2 * (1 - (flag & 1))


@kernel
def find_gates(table: Array, thin: int, ties: bool) -> Array:
    """All gates, in the order of the faces that they leave."""
    curves = len(table)
    turns = np.full(FLAGS * curves, ABSENT, np.int16)
    find_turns(table, thin, turns)
    face = np.full(len(turns), ABSENT)
    spot, way, corner = np.empty_like(face), np.empty_like(face), np.empty_like(face)
    by_face = np.empty_like(face)
    faces = flags = 0
    for first in range(len(turns)):
        if turns[first] == ABSENT or face[first] != ABSENT:
            continue
        flag, size = first, 0
        while face[flag] == ABSENT:
            side = flags // 2 + size
            face[flag], face[flag ^ 1] = 2 * faces, 2 * faces + 1
            spot[flag] = spot[flag ^ 1] = SPAN * (side + 1 - (flag & 1))
            way[flag] = way[flag ^ 1] = 2 * (flag & 1) - 1
            corner[flag], corner[flag ^ 1] = SPAN * (side + 1), SPAN * side
            by_face[flags + size] = flag
            flag, size = turns[flag], size + 1
        for k in range(flags, flags + size):
            by_face[k + size] = by_face[k] ^ 1
        faces, flags = faces + 1, flags + 2 * size

    kinds = 2 if ties else 1
    gates = np.zeros((kinds * flags, FIRST_FLAG + curves), np.int64)
    for number in range(len(gates)):
        gate, before, at_vertex = gates[number], by_face[number // kinds], number % kinds == 1
        after, met = before, 0
        gate[SITE] = 2 * len(turns)
        while at_vertex or not met:  # at a vertex, half a turn about it
            flag = turns[after] if at_vertex else before
            curve = flag // FLAGS
            if met >> curve & 1:
                break
            met |= 1 << curve
            gate[FIRST_FLAG + gate[WIDTH]] = flag
            gate[WIDTH] += 1
            gate[CROSSINGS] |= (3 if thin >> curve & 1 else 1) << (4 * curve + phase_of(flag))
            gate[SITE] = min(gate[SITE], site_of(table, thin, curve, position_of(table, flag, at_vertex)))
            after = across(table, thin, flag)
        gate[SOURCE], gate[TARGET] = face[before], face[after]
        for column, flag in ((FACE_IN, before), (FACE_OUT, after)):
            gate[column] = face[flag] >> 1
            gate[column + 1] = corner[flag] if at_vertex else spot[flag]
            gate[column + 2] = 0 if at_vertex else way[flag]
    return gates
