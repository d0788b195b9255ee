"""The lines of the plane, read from the side cycles of an acyclic arrangement.

An edge of curve `i` stands for tangents of body `i`, directed so that the body is on their left. The last phase of each
other curve says where that body lies:

    last phase    0            1          2             3
    the body is   cut, ahead   right      cut, behind   left

To *cut* a body is to meet its interior, which a point does not have, and sides are strict. So a line keeps what it does
when it is moved a little, and the lines that do one thing form whole faces. Each face has an edge. Hence it is enough
to try the tangents, moved a little into their body or away from it, and their reverses. Ties need no care.
"""

from bisect import insort
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cmp_to_key, partial
from itertools import combinations, pairwise

from chiro.model.cycles import SideCycles, curve_of, has_minus, is_leaving, twin
from chiro.model.faces import outer_edges, regions
from chiro.model.plane.transversals import last_crossing, sign_along


def has_line(
    cycles: SideCycles, left: Collection[int], right: Collection[int], cutting: Sequence[int], ordered: bool
) -> bool:
    """Whether a directed line has some bodies on its left and some on its right, and cuts some, perhaps in order."""
    among = sorted({*left, *right, *cutting})
    if not cycles.pseudolines.isdisjoint(cutting):
        return False
    if len(among) < 2:
        return True
    part = cycles.on(among)
    left, right, cutting = ([among.index(curve) for curve in some] for some in (left, right, cutting))
    return any(_tangents(part, right, cutting, ordered)) or any(_tangents(part, left, cutting[::-1], ordered))


def _tangents(cycles: SideCycles, right: Collection[int], cutting: Sequence[int], ordered: bool) -> Iterator[bool]:
    """For each tangent that has these sides once it is moved, and all other bodies on its left: is the order right?"""
    for curve in set(cycles.curves).difference(right):
        cut, on_the_right = _bits(set(cutting) - {curve}), _bits(right)
        for edge, region in enumerate(regions(cycles, curve)):
            if region.strips == cut and region.against & ~cut == on_the_right:
                yield not ordered or all(sign_along(cycles, curve, edge, j, k) > 0 for j, k in pairwise(cutting))


def _bits(curves: Iterable[int]) -> int:
    return sum(1 << curve for curve in curves)


def hull(cycles: SideCycles) -> set[int]:
    """The bodies that have a tangent with all others strictly on its left."""
    if len(cycles.cycles) < 2:
        return set(cycles.curves)
    return {curve for face, curve, _ in outer_edges(cycles) if not face}


def is_free(cycles: SideCycles, curve: int, crossing: int) -> bool:
    """A body lies between the two points of contact if, from each, it lies on the side of the other."""
    other = curve_of(crossing)

    def is_cut_towards(own: int, end: int, body: int) -> bool:
        place = cycles.places[own][end]
        last = last_crossing(cycles, own, body, place)
        return not is_leaving(last) and cycles.places[own][last] != place and has_minus(last) == has_minus(end)

    bodies = (body for body in cycles.curves if body not in (curve, other) and body not in cycles.pseudolines)
    return not any(
        is_cut_towards(curve, crossing, body) and is_cut_towards(other, twin(curve, crossing), body) for body in bodies
    )


def bitangents(cycles: SideCycles) -> Iterator[tuple[int, int]]:
    """Each common tangent of each two bodies once, as a curve and a crossing. At a point, two phases are one line."""
    for i, j in combinations(cycles.curves, 2):
        for phase in (0, 1, 2, 3):
            if not ((i in cycles.pseudolines and has_minus(phase)) or (j in cycles.pseudolines and is_leaving(phase))):
                yield i, 4 * j + phase


def free_bitangents(cycles: SideCycles) -> list[tuple[int, int]]:
    return [bitangent for bitangent in bitangents(cycles) if is_free(cycles, *bitangent)]


def lines_of_sight(cycles: SideCycles) -> set[frozenset[int]]:
    """The pairs of bodies that some line cuts, while it meets no other between them.

    Move such a line until it is about to lose this. It then touches one of the two, or a body between them.
    The pairs are kept with the cycles, since most users ask for many.
    """
    if "_lines_of_sight" not in vars(cycles):
        vars(cycles)["_lines_of_sight"] = _lines_of_sight(cycles)
    pairs: set[frozenset[int]] = vars(cycles)["_lines_of_sight"]
    return pairs


def _lines_of_sight(cycles: SideCycles) -> set[frozenset[int]]:
    found = set()
    for curve in cycles.curves:
        for behind, ahead in _neighbours(cycles, curve):
            own = None if curve in cycles.pseudolines else curve
            found |= {(behind, own), (own, ahead), (behind, ahead)}
    return {frozenset((i, j)) for i, j in found if i is not None and j is not None}


def line_of_sight(cycles: SideCycles, one: int, other: int) -> tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...]]:
    """For two bodies that see each other: those on the left and on the right of such a line, and those that it cuts."""
    for curve in cycles.curves:
        for edge, (region, beside) in enumerate(zip(regions(cycles, curve), _neighbours(cycles, curve), strict=True)):
            if {one, other} <= {curve, *beside}:
                cut = [k for k in cycles.curves if region.strips >> k & 1 or (k == curve and k in (one, other))]
                right = [k for k in cycles.curves if (region.against & ~region.strips) >> k & 1]
                left = [k for k in cycles.curves if k not in (*cut, *right)]
                return (
                    tuple(left),
                    tuple(right),
                    tuple(sorted(cut, key=cmp_to_key(partial(_compare, cycles, curve, edge)))),
                )
    raise ValueError("the bodies do not see each other")


def _neighbours(cycles: SideCycles, curve: int) -> Iterator[tuple[int | None, int | None]]:
    """For each edge, the bodies that its tangents cut just before and just after their own."""
    met, strips = [curve], 0  # in the order of the tangent, which they keep while it turns
    for edge, region in enumerate(regions(cycles, curve)):
        order = cmp_to_key(partial(_compare, cycles, curve, edge))
        met = [body for body in met if body == curve or region.strips >> body & 1]
        for body in map(curve_of, cycles.cycles[curve][edge]) if edge else cycles.curves:
            if (region.strips & ~strips) >> body & 1:
                insort(met, body, key=order)
        strips, own = region.strips, met.index(curve)
        yield met[own - 1] if own else None, met[own + 1] if met[own + 1 :] else None


def _compare(cycles: SideCycles, curve: int, edge: int, j: int, k: int) -> int:
    return -sign_along(cycles, curve, edge, j, k)
