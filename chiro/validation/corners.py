"""What polygons of the plane do, told from their corners in exact arithmetic. No arrangement is involved."""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from math import lcm

from chiro.geometry.bodies import Bodies, Polygon

Corner = tuple[int, ...]
Corners = Sequence[Corner]


def polygons_of(family: Bodies) -> list[Corners]:
    """The corners of each body, scaled to whole numbers. The bodies must be disjoint polygons of the affine plane."""
    polygons = [body.corners for body in family if isinstance(body, Polygon)]
    if len(polygons) < len(family) or any(len(corner) != 2 for corners in polygons for corner in corners):
        raise AssertionError(f"{family} are not polygons of the affine plane")
    scale = lcm(*(x.denominator for corners in polygons for corner in corners for x in corner))
    scaled: list[Corners] = [[(int(scale * x), int(scale * y)) for x, y in corners] for corners in polygons]
    if not all(_gap(*two) > 0 for two in combinations(scaled, 2)):
        raise AssertionError(f"{family} are not disjoint")
    return scaled


def _height(p: Corner, q: Corner, r: Corner) -> int:
    """It is positive if r lies on the left of the line from p to q."""
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def _edges(corners: Corners) -> Iterator[tuple[Corner, Corner]]:
    """Of the convex hull, counterclockwise."""
    return ((p, q) for p, q in permutations(set(corners), 2) if all(_height(p, q, r) >= 0 for r in corners))


def _gap(some: Corners, others: Corners) -> int:
    """It is positive if two convex hulls are disjoint, 0 if they touch, and negative if they overlap."""
    return max(
        min(-_height(p, q, r) for r in far) for near, far in ((some, others), (others, some)) for p, q in _edges(near)
    )


def is_separated(polygon: Corners, others: Sequence[Corners]) -> bool:
    """Whether a line parts one polygon from some others. It may touch them."""
    return _gap(polygon, [corner for other in others for corner in other]) >= 0


def depths(polygons: Sequence[Corners]) -> list[int]:
    """For each polygon: negative if it sticks out of the hull of the others, and positive if it is strictly inside."""
    found = []
    for k, polygon in enumerate(polygons):
        rest = [corner for other in (*polygons[:k], *polygons[k + 1 :]) for corner in other]
        found.append(min(_height(p, q, r) for p, q in _edges(rest) for r in polygon))
    return found


def free_bitangents(polygons: Sequence[Corners]) -> int:
    """The segments between two polygons that are tangent to both, and that meet no third one."""
    found = 0
    for one, other in combinations(polygons, 2):
        tangents = [(p, q) for p, q in product(one, other) if all(_is_tangent(p, q, body) for body in (one, other))]
        thirds = [third for third in polygons if third not in (one, other)]
        if len(tangents) != 4 or any(_gap(ends, third) == 0 for ends in tangents for third in thirds):
            raise AssertionError("the polygons are not in general position")
        found += sum(all(_gap(ends, third) > 0 for third in thirds) for ends in tangents)
    return found


def _is_tangent(p: Corner, q: Corner, polygon: Corners) -> bool:
    heights = [_height(p, q, r) for r in polygon]
    return min(heights) == 0 or max(heights) == 0
