"""What a new curve does to the *outer* faces, those that lie in every disc, told arc by arc.

On the sphere the new curve bounds a disc. Each copy of an outer face that the curve enters leaves one piece in
that disc, which is an outer face of the extension. If it enters neither, the face stays outer just when one copy
lies in the disc: when a path from one copy to the other crosses the curve an odd number of times.

So three bits tell the fate of each outer face. They lie in three fields of one word of *effects*.
"""

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.dual_graph import FIRST_FLAG, SOURCE, Arcs
from chiro.enumerate.representation.faces import (
    EDGES,
    FLAGS,
    Turns,
    across,
    find_regions,
    find_turns,
    flag_curve,
    flag_edge,
    flag_strip,
    strips_of,
    turned_back,
)
from chiro.enumerate.representation.tables import ABSENT, Table
from chiro.runtime.jit import Integers, kernel

FIELD = 16
"""Room for the outer faces, of which five curves have at most 11."""

FIRST_COPY, SECOND_COPY, PATH_CROSSED = 0, FIELD, 2 * FIELD
EFFECTS = 3 * FIELD
FLIPS, SETS = range(2)

Effects = NDArray[np.int64]
"""`[arc]` has the effects that it `FLIPS`, all in the field `PATH_CROSSED`, and those that it `SETS`, in the others."""


@kernel
def effects_on_outer_faces(table: Table, arcs: Arcs, wanted: bool) -> tuple[Effects, int]:
    """The effects, and the number of outer faces. There are none unless they are `wanted`."""
    effects, faces = np.zeros((len(arcs), 2), np.int64), 0
    if not wanted:
        return effects, faces
    turns, regions = np.empty(FLAGS * len(table), np.int16), np.empty((len(table), EDGES), np.int64)
    find_turns(table, 0, turns)
    for curve in range(len(table)):
        find_regions(table, curve, regions[curve])
    for arc in range(len(arcs)):
        flag, face = arcs[arc, FIRST_FLAG], arcs[arc, SOURCE] // 2
        if effects[arc, SETS] or flag_strip(flag) or strips_of(regions[flag_curve(flag), flag_edge(flag)]):
            continue  # the face is done, or lies in a strip
        assert faces < FIELD, "too many outer faces for a word of effects"
        on_path = _path_to_opposite(table, turns, flag)
        for other in range(len(arcs)):
            effects[other, FLIPS] |= on_path[arcs[other, FIRST_FLAG]] << (PATH_CROSSED + faces)
            if arcs[other, SOURCE] // 2 == face:
                effects[other, SETS] = 1 << ((SECOND_COPY if arcs[other, SOURCE] % 2 else FIRST_COPY) + faces)
        faces += 1
    return effects, faces


@kernel
def _path_to_opposite(table: Table, turns: Turns, corner: int) -> Integers:
    """The flags on a path of edges from the vertex ahead of a flag to the opposite vertex of the sphere."""
    came_from, queue = np.full(len(turns), ABSENT), np.empty(len(turns), np.int64)  # each flag is queued once
    came_from[corner], queue[0] = corner, corner
    goal, done, waiting = turned_back(turns[corner]), 0, 1
    while came_from[goal] == ABSENT:
        flag, done = queue[done], done + 1
        for reached in (np.int64(turns[flag]), across(table, 0, turns[flag])):  # along an edge, or about the vertex
            if came_from[reached] == ABSENT:
                came_from[reached], queue[waiting] = flag, reached
                waiting += 1
    on_path = np.zeros(len(turns), np.int64)
    while goal != corner:
        if goal == turns[came_from[goal]]:
            on_path[goal] ^= 1
            on_path[across(table, 0, goal)] ^= 1
        goal = came_from[goal]
    return on_path
