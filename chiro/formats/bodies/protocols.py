"""Bodies in the objects of other libraries, which are known by what they offer, and never imported.

A *frame* has named columns, as in pandas and polars. A *geometry* has a `__geo_interface__`, as in shapely and
geopandas, or is the dictionary that this gives. Both are turned into the plain values that `values` reads.
"""

from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any, Protocol

from chiro.formats.bodies.cells import Row, role_of
from chiro.formats.bodies.rows import columns_of
from chiro.formats.parsing.record import joined
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

Entry = dict[str, Any]

_PARTS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Mapping[str, Any]: ...


def is_foreign(given: Any) -> bool:
    """Whether this is a frame or a geometry."""
    return bool(_geometry(given)) or _is_frame(given)


def plain_values(given: Any) -> tuple[Any, str | None]:
    """The same family in lists and dictionaries, with a note on what is passed over."""
    if geometry := _geometry(given):
        return _of_geometries(_parts(geometry))
    if _is_frame(given):
        headings = given if isinstance(given, Mapping) else getattr(given, "column_names", given.columns)
        return _of_frame(list(headings), given)
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | set | frozenset):
        return _of_geometries(given)
    return given, None


def _is_frame(given: Any) -> bool:
    if isinstance(given, Mapping):
        return "bodies" not in given and {"x", "y"} <= {role_of(str(key)) for key in given}
    return isinstance(getattr(given, "columns", None), Iterable)  # a matrix of Sage has a method of that name


def is_one_body(given: Any) -> bool:
    """Whether this is a geometry, and no collection."""
    found = _geometry(given)
    return found is not None and found["type"] not in _PARTS and not found["type"].startswith("Multi")


def _of_frame(headings: list[Any], frame: Any) -> tuple[list[Any], str | None]:
    """The columns are found by their names, as in a table. Columns that are only numbered are x, y and a radius."""
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"two columns are named {quoted(str(repeated[0]))}")
    if "geometry" in headings:
        others = [heading for heading in headings if heading != "geometry"]
        return _of_geometries(
            {"type": "Feature", "geometry": geometry, "properties": dict(zip(others, values, strict=True))}
            for geometry, *values in zip(*(frame[heading] for heading in ("geometry", *others)), strict=True)
        )
    columns, index = [_cells(heading, frame[heading]) for heading in headings], getattr(frame, "index", ())
    if len(set(map(len, columns))) > 1:
        raise InputError("the columns differ in length")
    if headings == list(range(len(headings))):
        headings = ["x", "y", "r", *headings[3:]][: len(headings)]
    labels, title = list(index) if isinstance(index, Iterable) else [], getattr(index, "name", None)
    is_plain = labels == list(range(len(labels))) and title is None
    if is_name := role_of(str(title)) == "name":
        headings, columns = [*headings, "name"], [*columns, list(map(str, labels))]
    rows = [Row(0, list(cells)) for cells in zip(*columns, strict=True)]
    try:
        places, notes = columns_of(Row(0, list(map(str, headings))), rows, ",")
    except InputError as error:
        raise InputError(error.cause) from None  # there are no lines
    if not (is_plain or is_name or "name" in places):
        notes.append("the index is not used, and the bodies are numbered from 1; an index called name names them")
    kind, axes = ("disc", "xyr") if "r" in places else ("point", "xy")
    names = [{"name": cells[places["name"]]} if "name" in places else {} for _, cells in rows]
    entries = [name | {kind: [row.cells[places[axis]] for axis in axes]} for name, row in zip(names, rows, strict=True)]
    return entries, joined(*notes)


def _cells(heading: Any, column: Any) -> list[str]:
    """Through numpy, a short float prints with its own few digits."""
    if isinstance(column, str) or not isinstance(column, Iterable):
        raise InputError(f"the column {quoted(str(heading))} must be a list")
    if isinstance(column, Sized) and len(column) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies")
    return list(map(str, column.__array__() if hasattr(column, "__array__") else column))


def _geometry(given: Any) -> Mapping[str, Any] | None:
    found = getattr(given, "__geo_interface__", given)
    is_typed = isinstance(found, Mapping) and isinstance(found.get("type"), str)
    return found if is_typed and "bodies" not in found else None


def _parts(geometry: Mapping[str, Any]) -> list[Any]:
    """The members of a collection. Any other geometry is a family of one."""
    if (kind := geometry["type"]).startswith("Multi"):
        return [{"type": kind.removeprefix("Multi"), "coordinates": part} for part in geometry.get("coordinates", ())]
    return list(geometry.get(_PARTS[kind], ())) if kind in _PARTS else [geometry]


def _of_geometries(members: Iterable[Any]) -> tuple[list[Any], str | None]:
    """Members that are no geometries stay as they are."""
    entries, unused = [], dict[str, None]()
    for number, member in zip(range(1, limits.CURVES + 2), members, strict=False):
        if not (geometry := _geometry(member)):
            entries.append(member)
            continue
        properties = dict(geometry.get("properties") or {})
        name = {"name": properties.pop("name")} if str(properties.get("name")).isdecimal() else {}
        unused |= dict.fromkeys(properties)
        try:
            entries.append(name | _entry(geometry.get("geometry") if geometry["type"] == "Feature" else geometry))
        except InputError as error:
            raise InputError(f"body {name.get('name', number)}: {error.cause}") from None
        except (TypeError, ValueError):
            raise InputError(f"body {number}: this {geometry['type']} has no proper coordinates") from None
    return entries, joined(*(f"the property {quoted(str(key))} is not used" for key in unused))


def _entry(geometry: Any) -> Entry:
    if not (found := _geometry(geometry)):
        raise InputError(f"expected a geometry, found {quoted(str(geometry))}")
    if not (parts := _parts(found)):
        raise InputError("it is empty")
    if parts[1:]:
        raise InputError(f"a {found['type']} of {len(parts)} parts is no convex body; give its parts one by one")
    if parts[0] is not found:
        return _entry(parts[0])
    kind, coordinates = found["type"], list(found.get("coordinates", ()))
    if not coordinates:
        raise InputError("it is empty")
    if kind == "Point":
        return {"point": next(_in_the_plane([coordinates]))}
    if kind == "Polygon" and coordinates[1:]:
        raise InputError("a polygon with a hole is not convex")
    corners = list(_in_the_plane(coordinates[0] if kind == "Polygon" else coordinates))
    if kind == "Polygon" or (kind in ("LineString", "LinearRing") and len(corners) > 3 and corners[0] == corners[-1]):
        return {"polygon": corners}
    if kind != "LineString" or len(corners) != 2:
        raise InputError(f"this {kind} is no point, segment or polygon")
    return {"segment": corners}


def _in_the_plane(points: Iterable[Any]) -> Iterator[list[Any]]:
    """A third coordinate is a height here, and must not pass for a homogeneous one."""
    for point in map(list, points):
        if len(point) != 2:
            raise InputError(f"a point has {len(point)} coordinates, and chiro takes only x and y")
        yield point
