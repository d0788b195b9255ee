"""Shrinking knots to ties, which halves the unknowns, and opening the ties again once there are bodies.

A *knot* is three to five curves with one crossing for each pair, such that on each curve these crossings are
consecutive, and all of them lie in a disc. Bodies for the shrunk arrangement have one corner each on a tied line. To
lift these corners off the line by tiny heights opens the tie, and up to five points in a row can be lifted in every
way. `docs/realizability.md` has the proof.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product
from math import comb

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import linprog

from chiro.geometry.bodies import Bodies, Polygon, ray
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import Vector, cross, integers
from chiro.model.cycles import SideCycles, curve_of, has_minus, normal, phase_of, twin
from chiro.model.faces import outer_edges
from chiro.realization.polygons.rounding import directions, on_grid, through
from chiro.runtime.errors import Deadline, InputError

Knot = frozenset[tuple[int, int]]
"""Its vertices, each as its lesser curve and the crossing there."""

_SIZES = (5, 4, 3)


def knots(cycles: SideCycles) -> Iterator[Knot]:
    """The knots of a simple arrangement of double pseudolines, the largest first."""
    for size in _SIZES:
        windows = defaultdict[frozenset[int], defaultdict[int, list[Knot]]](lambda: defaultdict(list))
        for curve, cycle in enumerate(cycles.cycles):
            for start in range(len(cycle)):
                run = [crossing for (crossing,) in (cycle * 2)[start : start + size - 1]]
                if len(curves := frozenset({curve, *map(curve_of, run)})) == size:
                    windows[curves][curve].append(frozenset(_vertex(curve, crossing) for crossing in run))
        for on_each in windows.values():
            for choice in product(*on_each.values()) if len(on_each) == size else ():
                if len(knot := Knot().union(*choice)) == comb(size, 2) and _lies_in_a_disc(knot):
                    yield knot


def sparing_infinity(cycles: SideCycles, some: Iterable[Knot]) -> list[Knot]:
    """Those that can be shrunk in the plane, since they leave out some vertex of the face at infinity."""
    hull = {_vertex(curve, cycles.cycles[curve][edge][0]) for face, curve, edge in outer_edges(cycles) if not face}
    return [knot for knot in some if not hull <= knot]


def _vertex(curve: int, crossing: int) -> tuple[int, int]:
    return min((curve, crossing), (curve_of(crossing), twin(curve, crossing)))


def _lies_in_a_disc(knot: Knot) -> bool:
    """Whether the curves have signs that are equal just at the crossings of phases 0 and 3."""
    least = min(knot)[0]
    is_plus = {least: True} | {curve_of(c): phase_of(c) in (0, 3) for curve, c in knot if curve == least}
    return all((is_plus[curve] == is_plus[curve_of(c)]) == (phase_of(c) in (0, 3)) for curve, c in knot)


def disjoint_ones(some: Iterable[Knot]) -> list[Knot]:
    """Each knot that has no vertex in common with one taken before."""
    taken, used = [], set[tuple[int, int]]()
    for knot in some:
        if used.isdisjoint(knot):
            taken.append(knot)
            used |= knot
    return taken


def shrunk(cycles: SideCycles, some: list[Knot]) -> SideCycles:
    """The cycles with each of some disjoint knots as one vertex."""
    owner, result = {vertex: knot for knot in some for vertex in knot}, []
    for curve, cycle in enumerate(cycles.cycles):
        vertices = defaultdict[object, list[int]](list)
        for (crossing,) in cycle:
            vertices[owner.get(_vertex(curve, crossing), crossing)].append(crossing)
        result.append(normal(vertices.values()))
    return SideCycles(cycles.names, tuple(result), infinity=cycles.infinity, directed=cycles.directed)


def opened(tied: Bodies, cycles: SideCycles, some: list[Knot], deadline: Deadline) -> Bodies | None:
    """Polygons for the cycles, from polygons for the shrunk ones that have a corner for each vertex, in its order."""
    places = shrunk(cycles, some).places
    corners = [[ray(corner) for corner in body.corners] for body in tied if isinstance(body, Polygon)]
    lifted, lines, conditions = list[tuple[int, int]](), [], []
    for knot in some:
        touched = {i: places[i][c] for pair in sorted(knot) for i, c in (pair, (curve_of(pair[1]), twin(*pair)))}
        points = {curve: corners[curve][place] for curve, place in touched.items()}
        line = cross(*list(points.values())[:2])
        lifted += touched.items()
        lines += [line] * len(touched)
        conditions.append(list(_conditions_on_heights(cycles, knot, points, line)))
    matrix = block_diag(*conditions)
    heights = linprog(np.zeros(len(lifted)), A_ub=-matrix, b_ub=-np.ones(len(matrix)), bounds=(None, None)).x
    if heights is None:
        return None
    shifts = heights[:, None] / abs(heights).max() * directions(lines)
    for halvings in range(4, 200, 2):
        deadline.check()
        moved: list[list[Vector | list[int]]] = [list(own) for own in corners]
        for (curve, place), shift in zip(lifted, shifts.tolist(), strict=True):
            corner = corners[curve][place]
            scale = Fraction(max(map(abs, corner)), 2 ** (halvings + 40))
            moved[curve][place] = integers([x + scale * round(2**40 * s) for x, s in zip(corner, shift, strict=True)])
        try:
            trial = replace(tied, bodies=tuple(map(through, moved)))
            if dual_arrangement(trial).cycles == cycles.cycles:
                return trial
        except InputError:  # a body has a dent, or meets another
            continue
    return None


def _conditions_on_heights(
    cycles: SideCycles, knot: Knot, points: dict[int, Vector], line: Vector
) -> Iterator[list[float]]:
    """For each three curves, a linear form in the heights that must be positive: the determinant of their corners.

    The tangent from corner `p` to `q` is `cross(p, q)` at phases 0 and 1, and else its negative. Two tangents at `p`
    come in the order in which their cross product is a positive multiple of `p`.
    """
    scaled = {curve: np.array(on_grid(point, 2**50)) / 2**50 for curve, point in points.items()}
    (up,), crossing = directions([line]), {(curve, curve_of(c)): c for curve, c in knot}
    for i, j, k in combinations(sorted(points), 3):
        first, second = crossing[i, j], crossing[i, k]
        is_in_order = (cycles.places[i][second] - cycles.places[i][first]) % len(cycles.cycles[i]) < len(points) - 1
        sign = 1 if is_in_order == (has_minus(first) == has_minus(second)) else -1
        form = {a: sign * np.cross(scaled[b], scaled[c]) @ up for a, b, c in ((i, j, k), (j, k, i), (k, i, j))}
        yield [form.get(curve, 0) / max(map(abs, form.values())) for curve in points]
