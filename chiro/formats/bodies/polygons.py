"""Polygons as CGAL writes them: the number of corners, and then the corners, on the same line or on one each."""

from collections.abc import Iterator

from chiro.formats.bodies.values import parse_bodies
from chiro.formats.parsing.record import Record
from chiro.geometry.bodies import Bodies, Point, Polygon
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Lines, quoted

MAY_BE_POLYGONS = (
    "each block is read as a set of points, but these may be CGAL's polygons; --from polygons reads them as one family"
)


def family(lines: Lines) -> Iterator[Record[Bodies]]:
    """All blocks together. One of two corners is a segment, and one of a single corner is a point."""
    blocks: list[tuple[int, int, list[list[str]]]] = []
    while lines.peek():
        number, text = lines.take()
        if not (words := text.strip(" ,;").split()):
            continue
        if not blocks or len(blocks[-1][2]) == blocks[-1][1]:
            if not (words[0].isdecimal() and len(words[0]) < 9 and int(words[0]) and len(words) % 2):
                raise InputError(f"expected the number of a polygon's corners, found {quoted(text)}", number)
            blocks.append((number, int(words.pop(0)), []))
        start, size, corners = blocks[-1]
        if len(words) % 2 or (corners and words[2:]) or len(corners) + len(words) // 2 > size:
            cause = f"expected corner {len(corners) + 1} of the {size} that line {start} announces, as x y"
            raise InputError(f"{cause}, found {quoted(text)}", number)
        corners += [words[k : k + 2] for k in range(0, len(words), 2)]
        if len(blocks) > limits.CURVES:
            raise InputError(f"a family may have at most {limits.CURVES} bodies", number)
    for start, size, corners in blocks:
        try:
            if len(corners) < size:
                raise InputError(f"this line announces {size} corners, and {len(corners)} follow")
            parse_bodies([corners])
        except InputError as error:
            raise InputError(error.cause.removeprefix("body 1: "), start) from None
    if blocks:
        yield Record(blocks[0][0], *parse_bodies([corners for _, _, corners in blocks]))


def is_polygon(found: Bodies) -> bool:
    """Whether these are points that run round a convex polygon."""
    corners = tuple(body.coordinates for body in found if isinstance(body, Point))
    try:
        return len(corners) == len(found) and bool(Polygon(corners))
    except InputError:
        return False
