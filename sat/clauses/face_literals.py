"""Literals for the faces of an arrangement: its digons, triangles, transversals and faces in every disc."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

from chiro.model.cycles import SideCycles, crossing_on, crossings_with, curve_of, is_leaving, twin
from chiro.model.faces import faces
from chiro.model.flags import fan
from chiro.model.triple_types import all_types
from chiro.sat.clauses.encoding import Encoding
from chiro.sat.clauses.ties import Ties

Edge = tuple[int, int, int, bool]
"""An edge of a face: its curve, the crossings at its tail and its head, and whether the face is on the strip side."""


def in_strip(encoding: Encoding, curve: int, crossing: int, other: int) -> int:
    """The literal for "this crossing on `curve` lies in the strip of `other`": the bitangent cuts that body."""
    return encoding.any_of(encoding.follows(curve, 4 * other + phase, crossing) for phase in (0, 2))


def _third_curves(encoding: Encoding, curve: int, crossing: int) -> list[int]:
    return [other for other in range(encoding.order) if other not in (curve, curve_of(crossing))]


@cache
def _shapes(size: int) -> list[list[Edge]]:
    """The faces with this many edges, on as many different curves, that two or three curves can have."""
    shapes = set()
    small: list[SideCycles] = [kind.cycles.on(range(size)) for kind in all_types()[: 1 if size == 2 else None]]
    for cycles in small:
        for face in (face for face in faces(cycles) if len(face) == len({flag.curve for flag in face}) == size):
            turns = [fan(cycles, flag)[0] for flag in face]
            edges = []
            for k, flag in enumerate(face):
                start, end = twin(face[k - 1].curve, turns[k - 1]), turns[k]
                edges.append((flag.curve, *((start, end) if flag.forward else (end, start)), flag.strip))
            shapes.add(tuple(sorted(edges)))
    return [list(shape) for shape in sorted(shapes)]


def small_faces(encoding: Encoding, ties: Ties, size: int) -> Iterator[int]:
    """A literal for each possible digon or triangle, true if it is a face."""
    for curves in combinations(range(encoding.order), size):
        encoding.deadline.check()
        for shape in _shapes(size):
            yield encoding.all_of(
                _is_edge(encoding, ties, (curves[i], crossing_on(curves, x), crossing_on(curves, y), strip))
                for i, x, y, strip in shape
            )


def _is_edge(encoding: Encoding, ties: Ties, edge: Edge) -> int:
    """The arc does not shrink, no crossing lies inside it, and no curve enters the face at one of its ends."""
    curve, tail, head, strip = edge
    obstacles = list(ties.joined(curve, tail, head))
    for other in encoding.crossings[curve]:
        if other not in (tail, head):
            at_an_end = ties.joined(curve, tail, other) + ties.joined(curve, other, head)
            obstacles.append(encoding.all_of([encoding.cyclic(curve, tail, other, head), *(-t for t in at_an_end)]))
    for end in (tail, head):
        for side, variable in ties.at(curve, end):
            met_first = (side.tail == end) == (side.tail_first_in_disc != strip)
            if met_first == (end == tail):
                obstacles.append(variable)
    return -encoding.any_of(obstacles)


def transversal_turns(encoding: Encoding) -> Iterator[int]:
    """Literals of which exactly two are true for each face that lies in every strip.

    Going around that face, a transversal rolls on one body after another, and its point of contact runs twice
    along the line. So it passes body 0 twice: by rolling on it, which is an edge of curve 0, or by jumping over it
    at a vertex, whose two curves then see body 0 on different sides. Narrowing the strips keeps these faces,
    so ties change nothing.
    """
    for curve in range(encoding.order):
        for crossing in (c for c in encoding.crossings[curve] if curve_of(c) > curve):
            inside = [in_strip(encoding, curve, crossing, other) for other in _third_curves(encoding, curve, crossing)]
            if curve:
                here = encoding.follows(curve, 0, crossing)
                there = encoding.follows(curve_of(crossing), 0, twin(curve, crossing))
                jump = encoding.any_of([encoding.all_of([here, -there]), encoding.all_of([-here, there])])
                yield encoding.all_of([jump, *inside])
            elif not is_leaving(crossing):
                yield encoding.all_of(inside)


def in_all_strips(encoding: Encoding, among: Sequence[int], phases: Sequence[int] = range(4)) -> Iterator[int]:
    """A literal for each vertex of two of these curves: it lies in the strips of the others, so on a face in all."""
    for curve, other in combinations(among, 2):
        for crossing in (crossings_with(other)[phase] for phase in phases):
            yield encoding.all_of(in_strip(encoding, curve, crossing, k) for k in among if k not in (curve, other))


def outer_edges(encoding: Encoding, ties: Ties, acyclic: bool) -> Iterator[int]:
    """A literal for each edge that may have a face in every disc beside it; if `acyclic`, one that all run around."""
    for curve in range(encoding.order):
        yield from outer_edges_of(encoding, ties, curve, range(encoding.order), acyclic)


def outer_edges_of(encoding: Encoding, ties: Ties, curve: int, among: Sequence[int], acyclic: bool) -> Iterator[int]:
    """As `outer_edges`, on one curve of a subarrangement. Each edge is known by the crossing at its tail."""
    others = [other for other in among if other != curve]
    for tail in (crossings_with(other)[phase] for other in others for phase in ((3,) if acyclic else (1, 3))):
        outside = [
            encoding.follows(curve, 4 * other + 3, tail) if acyclic else -in_strip(encoding, curve, tail, other)
            for other in others
            if other != curve_of(tail)
        ]
        shrinks = [v for side, v in ties.at(curve, tail) if side.tail == tail and curve_of(side.head) in others]
        yield encoding.all_of([*outside, *(-variable for variable in shrinks)])
