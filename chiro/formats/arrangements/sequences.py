"""Local sequences of pseudolines: `[[2,3,4],[1,3,4],[1,2,4],[1,2,3]]`.

Draw a circle around all crossings. The lines count from 1 in the order in which they start on it, and row `i` names
those that cross line `i`, in order. An inner list is a multiple point. From its start, line `i` meets a later line `j`
as `+j`, and an earlier one as `-j`. The lines may also count from 0, as in Sage.
"""

import json
from dataclasses import replace
from functools import cmp_to_key
from itertools import chain

from chiro.formats.parsing.nested import Nested, flat
from chiro.model.cycles import SideCycles, crossings_with, curve_of, has_minus, two_laps
from chiro.model.faces import outer_edges
from chiro.model.oriented_matroids import SignMap
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

Rows = list[list[int | list[int]]]


def look_like(rows: list[Nested]) -> bool:
    """Whether lists are meant as local sequences: if they are sound ones, or too long to be points."""
    if not rows or not all(isinstance(row, list) for row in rows):
        return False
    named = [flat(row) for row in rows]
    if len(rows) > 4:
        return 2 * sum(len(row) == len(rows) - 1 for row in named) > len(rows)
    first = first_name(rows)
    names = [str(first + k) for k in range(len(rows))]
    return all(sorted(row) == sorted(set(names) - {name}) for name, row in zip(names, named, strict=True))


def first_name(rows: list[Nested]) -> int:
    """0 or 1, whichever more of the rows agree with, so that a slip is reported as one."""
    names = flat(rows)
    return int(names.count("0") <= names.count(str(len(rows))))


def cycles_of(rows: list[Nested]) -> SideCycles:
    """The side cycles, which may still lie on any surface."""
    if len(rows) > limits.CURVES:
        raise InputError(f"an arrangement may have at most {limits.CURVES} curves")
    first = first_name(rows)
    names = tuple(range(first, first + len(rows)))
    curves, cycles = {str(name): curve for curve, name in enumerate(names)}, []
    for curve, (own, row) in enumerate(zip(names, rows, strict=True)):
        if isinstance(row, str) or not all(vertices := list(map(flat, row))):
            raise InputError(f"row {own} must be a list of lines and of multiple points")
        due = curves.keys() - {str(own)}
        for name in chain.from_iterable(vertices):
            if name not in due:
                is_other = curves.get(name, curve) != curve
                why = "twice" if is_other else f"which is no other line of {first} to {names[-1]}"
                raise InputError(f"row {own} names {quoted(name)}, {why}")
            due.remove(name)
        if due:
            raise InputError(f"row {own} lacks line {min(map(int, due))}; every two lines must cross")
        lap = [[c for name in vertex for c in _crossings(curve, curves[name])] for vertex in vertices]
        cycles.append(two_laps(lap))
    return SideCycles(names, tuple(cycles), frozenset(curves.values()))


def _crossings(curve: int, other: int) -> range:
    return crossings_with(other)[:2] if other > curve else crossings_with(other)[2:]


def keeps_labels(cycles: SideCycles) -> bool:
    """Whether the pseudolines are numbered and oriented as local sequences must have them."""
    return not cycles.infinity and _rows(cycles) is not None


def sequences_text(cycles: SideCycles) -> str:
    if cycles.marked or len(cycles.pseudolines) < cycles.order:
        raise InputError("local sequences describe pseudolines only, and here are double pseudolines")
    if (rows := _rows(cycles if keeps_labels(cycles) else _swept(cycles))) is None:
        raise AssertionError(f"the sweep of {cycles} is no wiring diagram")
    return json.dumps(rows, separators=(",", ":"))


def _rows(cycles: SideCycles) -> Rows | None:
    """On each pseudoline, the lap that meets the later ones with a plus and the earlier ones with a minus."""
    rows: Rows = []
    for curve, cycle in enumerate(cycles.cycles):
        fits = [all(has_minus(c) == (curve_of(c) < curve) for c in vertex) for vertex in cycle]
        start = next((k for k in range(len(fits)) if fits[k] and not fits[k - 1]), 0)
        places = [(start + k) % len(cycle) for k in range(len(cycle) // 2)]
        if not all(fits[place] for place in places):
            return None
        vertices = (sorted({curve_of(c) + 1 for c in cycle[place]}) for place in places)
        rows.append([lines if lines[1:] else lines[0] for lines in vertices])
    return rows


def _swept(cycles: SideCycles) -> SideCycles:
    """The lines, read as points of the plane, in the order of their angles from one on the hull, the nearer first."""
    face, pivot, _ = next(edge for edge in outer_edges(cycles) if cycles.infinity in (None, edge[0]))
    plain = replace(cycles, infinity=None, directed=False)
    plane = plain.renamed(tuple(2 * curve + (curve in face) for curve in cycles.curves), tuple(cycles.curves))
    if plane.order < 3:
        return plane
    if (sign := SignMap.of(plane)).doubled():
        raise InputError("pseudolines that all pass through one point cannot be renumbered for local sequences")

    def compare(j: int, k: int) -> int:
        aside = next(curve for curve in plane.curves if sign(pivot, j, curve))
        return -(sign(pivot, j, k) or sign(aside, pivot, j) * sign(aside, j, k))

    order = [pivot, *sorted(set(plane.curves) - {pivot}, key=cmp_to_key(compare))]
    return plane.renamed(tuple(2 * order.index(curve) for curve in plane.curves))
