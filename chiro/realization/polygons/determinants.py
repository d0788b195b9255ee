"""What the corners of polygons must keep as they move, so that the dual stays: the signs of some determinants.

Each bitangent joins two corners. It stays one while their neighbours stay on their sides of it. The bitangents at one
corner keep their order, and those of a tie stay one line. Corners are numbered through all bodies.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from chiro.geometry.bitangents import bitangents
from chiro.geometry.bodies import Bodies, Disc
from chiro.geometry.exact import Vector, cross, dot
from chiro.model.cycles import SideCycles, curve_of, has_minus, phase_of

Triple = tuple[int, int, int]


class Determinants(NamedTuple):
    turns: list[Triple]
    """Three corners in a row of one body. Their determinant is positive."""
    others: list[Triple]
    """These are positive too, or 0 where a bitangent runs along a side."""
    ties: list[tuple[int, ...]]
    """For each line that touches three bodies or more, the corners on it."""

    def allow(self, rays: Sequence[Vector]) -> bool:
        """Whether no determinant is negative with the corners at these rays. It is quicker to tell than the dual."""
        return all(dot(cross(rays[p], rays[q]), rays[r]) >= 0 for p, q, r in (*self.turns, *self.others))


def shapes_of(family: Bodies) -> list[Sequence[Vector]]:
    return [body.rays for body in family if not isinstance(body, Disc)]


def determinants(family: Bodies, cycles: SideCycles) -> Determinants:
    shapes, found = shapes_of(family), Determinants([], [], [])
    firsts, rays = [0, *accumulate(map(len, shapes))], [ray for shape in shapes for ray in shape]

    def corner(curve: int, number: int) -> int:
        return firsts[curve] + number % len(shapes[curve])

    def keep(sign: int, p: int, q: int, r: int) -> None:
        if len({p, q, r}) == 3:
            found.others.append((p, q, r) if sign > 0 else (q, p, r))

    for i, cycle in enumerate(cycles.cycles):
        for k in range(len(shapes[i]) if len(shapes[i]) > 1 else 0):
            found.turns.append((corner(i, k - 1), corner(i, k), corner(i, k + 1)))
        lines = {j: bitangents(family.bodies[i], body) for j, body in enumerate(family) if j != i}
        touches = []
        for vertex in cycle:
            line, way = lines[curve_of(vertex[0])][phase_of(vertex[0])], -1 if has_minus(vertex[0]) else 1
            k, *places = ([line.side(p) for p in shapes[j]].index(0) for j in (i, *map(curve_of, vertex)))
            own, theirs = corner(i, k), list(map(corner, map(curve_of, vertex), places))
            touches.append((own, theirs[0], way))
            for neighbour in (k - 1, k + 1):
                keep(way, own, theirs[0], corner(i, neighbour))
            if theirs[1:] and (tie := tuple(sorted({own, *theirs}))) not in found.ties:
                found.ties.append(tie)
        for (p, q, way), (same, r, other_way) in zip(touches, touches[1:] + touches[:1], strict=True):
            if p == same and dot(cross(rays[p], rays[q]), rays[r]):
                keep(way * other_way, p, q, r)
    return found
