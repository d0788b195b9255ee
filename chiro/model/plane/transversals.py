"""The order in which the lines of a face in every strip meet the bodies: its *geometric permutation*.

Direct such a line, and take a point of each body on it, as a vector. For two bodies, the *sign* says whether the second
vector lies ahead of the first, within half a turn. These signs are the same for all lines of the face, and the side
cycles show them. A tangent of curve `i` that cuts `j` has it ahead after phase 0, and behind after phase 2. For two
other bodies, roll the tangent on until it is about to leave one of them. It then touches that one too, and still cuts
or touches the other.
"""

from collections.abc import Sequence
from functools import cmp_to_key, partial
from typing import NamedTuple

from chiro.model.cycles import SideCycles, crossings_with, has_minus, phase_of, twin
from chiro.model.faces import Face, faces, transversal_faces


class Component(NamedTuple):
    """A face in every strip."""

    permutation: tuple[int, ...]
    """The names of the bodies, as `least_turn` writes them."""
    face: Face


def components(cycles: SideCycles, among: list[Face] | None = None) -> list[Component]:
    """By increasing permutation. The cycles must have two curves or more, and no mark. `among` are their faces."""
    found = []
    for face in transversal_faces(cycles, among or faces(cycles)):
        order = _met_from(cycles, face[0].curve, face[0].edge)
        found.append(Component(least_turn([cycles.names[k] for k in order], cycles.infinity is None), face))
    return sorted(found)


def least_turn(names: Sequence[int], cyclic: bool) -> tuple[int, ...]:
    """The least way to write an order up to reversal, and if it is `cyclic` up to rotation too."""
    starts = range(len(names) if cyclic else 1)
    return min((*way[start:], *way[:start]) for way in (names, names[::-1]) for start in starts)


def last_crossing(cycles: SideCycles, curve: int, other: int, place: int) -> int:
    """The last crossing with a double pseudoline, at or before a place on a curve."""
    places, length = cycles.places[curve], len(cycles.cycles[curve])
    return min(crossings_with(other), key=lambda crossing: (place - places[crossing]) % length)


def sign_along(cycles: SideCycles, curve: int, edge: int, j: int, k: int) -> int:
    """1 if the tangents of an edge have body `k` ahead of `j`, and else -1. Each is cut, or is the curve's own body."""
    if j == curve:
        return -1 if has_minus(last_crossing(cycles, curve, k, edge)) else 1
    if k == curve:
        return -sign_along(cycles, curve, edge, k, j)
    places, length = cycles.places[curve], len(cycles.cycles[curve])
    leaving, staying = (last_crossing(cycles, curve, body, edge) + 1 for body in (j, k))
    if (places[leaving] - edge - 1) % length > (places[staying] - edge - 1) % length:
        return -sign_along(cycles, curve, edge, k, j)
    there = last_crossing(cycles, j, k, cycles.places[j][twin(curve, leaving)])
    return 1 if has_minus(there) == (phase_of(leaving) == 1) else -1  # at phase 1, j directs the tangent the other way


def _met_from(cycles: SideCycles, curve: int, edge: int) -> list[int]:
    """The curves in the order of a line beside an edge: from the line at infinity, or else from the edge's own body."""
    sign = partial(sign_along, cycles, curve, edge)
    if cycles.infinity is None:
        way = {other: 1 if other == curve else sign(curve, other) for other in cycles.curves}
    else:
        way = {other: -1 if other in cycles.infinity else 1 for other in cycles.curves}

    def compare(j: int, k: int) -> int:
        return -sign(j, k) * way[j] * way[k]

    return sorted(cycles.curves, key=cmp_to_key(compare))
