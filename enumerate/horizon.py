"""What a new curve does to the faces that lie in every disc, told gate by gate.

On the sphere the new curve bounds a disc. Each copy of such a face that the curve enters leaves one piece in
that disc, which is a face in every disc of the extension. If it enters neither, the face stays such a face
just when one copy lies in the disc: when a path from one copy to the other crosses the curve an odd number
of times.
"""

import numpy as np

from chiro.enumerate.cells import FLAGS, STRIDE, across, find_regions, find_turns
from chiro.enumerate.gates import FIRST_FLAG, SOURCE
from chiro.enumerate.tables import ABSENT
from chiro.jit import Array, kernel

FIELD = 16
"""The most faces in every disc that five curves or fewer can have is 11."""


@kernel
def effects_on_outer_faces(table: Array, gates: Array, wanted: bool) -> tuple[Array, int]:
    """For each gate, the bits that it flips and those that it sets; and the number of faces.

    There are three fields with a bit for each face: first copy entered, second copy entered, path crossed.
    """
    effects, faces = np.zeros((len(gates), 2), np.int64), 0
    if not wanted:
        return effects, faces
    turns, regions = np.empty(FLAGS * len(table), np.int16), np.empty((len(table), STRIDE), np.int64)
    find_turns(table, 0, turns)
    for curve in range(len(table)):
        find_regions(table, curve, regions[curve])
    for gate in range(len(gates)):
        corner, face = gates[gate, FIRST_FLAG], gates[gate, SOURCE] >> 1
        if effects[gate, 1] or corner & 2 or regions[corner // FLAGS, corner % FLAGS >> 2] & 0xFFFF:
            continue
        on_path = _path_to_opposite(table, turns, corner)
        for other in range(len(gates)):
            effects[other, 0] |= on_path[gates[other, FIRST_FLAG]] << (2 * FIELD + faces)
            if gates[other, SOURCE] >> 1 == face:
                effects[other, 1] = 1 << (FIELD * (gates[other, SOURCE] & 1) + faces)
        faces += 1
    return effects, faces


@kernel
def _path_to_opposite(table: Array, turns: Array, corner: int) -> Array:
    """The flags on a path of edges from the vertex ahead of a flag to the opposite vertex of the sphere."""
    came_from, queue = np.full(len(turns), ABSENT), np.empty(len(turns), np.int64)
    came_from[corner], queue[0] = corner, corner
    goal, done, waiting = turns[corner] ^ 1, 0, 1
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
