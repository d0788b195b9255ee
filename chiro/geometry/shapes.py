"""The shapes that may be asked of bodies in the plane, and the exact test of each. A point passes for any shape."""

from fractions import Fraction

from chiro.geometry.bodies import Bodies, Body, Disc, Point, Polygon, Segment, side_of_infinity
from chiro.runtime.errors import InputError

POLYGONS = "polygons"

SHAPES: dict[str, type[Disc | Polygon | Segment]] = {
    POLYGONS: Polygon,
    "triangles": Polygon,
    "segments": Segment,
    "discs": Disc,
    "unit-discs": Disc,
    "translates": Polygon,
}
"""Unit discs have one radius, of any size. Translates are those of one convex polygon."""


def require_shape(shape: object, in_plane: bool = True) -> None:
    if not isinstance(shape, str) or shape not in SHAPES:
        raise InputError(f"unknown shape {shape!r}; the shapes are {', '.join(SHAPES)}")
    if shape != POLYGONS and not in_plane:
        raise InputError(f"the shape {shape} needs the plane; add --plane, or plane=True")


def named_shape(shape: str, family: Bodies | None) -> dict[str, str]:
    """The key of a record. It has none if it has no bodies, and no shape was asked for."""
    return {"shape": shape} if family or shape != POLYGONS else {}


def fault_of_shape(family: Bodies, shape: str) -> str | None:
    """Why the bodies are not of this shape, if they are not."""
    bodies = {name: body for name, body in zip(family.names, family, strict=True) if not isinstance(body, Point)}
    for name, body in zip(family.names, family, strict=True):
        if shape != POLYGONS and side_of_infinity(body) != 1:
            return f"body {name} is no counterclockwise body of the plane, as {shape} are"
    for name, body in bodies.items():
        if not isinstance(body, SHAPES[shape]):
            return f"body {name} is a {type(body).__name__.lower()}, and the shape is {shape}"
        if shape == "triangles" and isinstance(body, Polygon) and len(body.rays) > 3:
            return f"body {name} has {len(body.rays)} corners, and the shape is {shape}"
        if shape in ("unit-discs", "translates") and _form(body) != _form(bodies[min(bodies)]):
            return f"body {name} is no translate of body {min(bodies)}, and the shape is {shape}"
    return None


def _form(body: Body) -> object:
    """What a translation keeps of a body."""
    if isinstance(body, Disc):
        return body.radius
    corners = sorted((Fraction(x, w), Fraction(y, w)) for x, y, w in body.rays)
    return [(x - corners[0][0], y - corners[0][1]) for x, y in corners]
