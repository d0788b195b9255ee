"""The dual of bodies, given in any form."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from chiro.formats.bodies.protocols import Geometry
from chiro.formats.inputs import as_bodies
from chiro.formats.parsing.reading import Reading
from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.model.arrangement import Arrangement
from chiro.runtime.arguments import checked
from chiro.runtime.files import Location


@checked
def dual(
    bodies: Bodies | Location | Iterable[Any] | Mapping[str, Any] | Geometry,
    *,
    mobius: bool = False,
    acyclic: bool = False,
    plane: bool = False,
    format: str | None = None,
    points: int | None = None,
    layers: str | Iterable[str] | None = None,
    marks: bool = False,
) -> Arrangement:
    """The arrangement of the tangents of disjoint discs, convex polygons, segments and points.

    Points give pseudolines, and a line that touches three bodies gives a tie. Raises `InputError` if bodies meet,
    or if a polygon is not convex.

    Args:
        bodies: An array or a list, with rows `(x, y)` for points and `(x, y, r)` for discs, lists of corners for
            polygons, geometries of shapely, or dictionaries as in the JSON format; a data frame with the columns `x`,
            `y` and perhaps `r` and `name`; a collection of shapely or geopandas; a text or a file with one family; or
            an answer of `realize`. A float counts as the decimal that it prints as.
        mobius: Mark the face of the line at infinity.
        acyclic: Mark that face, and the way round it.
        plane: The same as `acyclic`. Questions about sides, orders and hulls need it.
        format: `"b08"` or `"b16"` for a binary file of order types, if its name does not end so; `"polymake"` for
            rows `1 x y`; `"polygons"` for CGAL's; `"discs"` for a text or a file whose lists `[x, y, r]` are no
            homogeneous points.
        points: The number of points in a binary file, if its name does not say.
        layers: Of a drawing of Ipe, take only the layer with this name, or the layers with these.
        marks: Of a drawing of Ipe, take only the marks, as points.

    >>> print(dual([{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}]))
    1: +2 +2 -2 -2; 2: +1 +1 -1 -1
    >>> dual([(0, 0, 0.1), (4, 0, 0.2), (8, 0, 0.3)]).simple
    False
    """
    family = as_bodies(bodies, Reading.of(format, points, layers, marks))
    acyclic |= plane
    return dual_arrangement(replace(family, infinity=">" if acyclic else "*") if mobius or acyclic else family)
