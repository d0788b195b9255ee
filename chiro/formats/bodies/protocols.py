"""Bodies in the objects of other libraries, which are known by what they offer, and never imported.

A *geometry* has a `__geo_interface__`, as in shapely and geopandas, or is the dictionary that this gives. Geometries
and `frames` are turned into the plain values that `values` reads.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, Protocol

from chiro.formats.bodies.frames import Frame, Index, discs_in, frame_of, frame_of_rows, headings_of
from chiro.formats.bodies.numbers import is_body_name
from chiro.formats.bodies.values import entry_of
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
    return bool(_geometry(given)) or headings_of(given) is not None


def plain_values(given: Any) -> tuple[Any, str | None]:
    """The same family in lists and dictionaries, with a note on what is passed over."""
    headings, geometry = headings_of(given), _geometry(given)
    if headings is not None and ("geometry" in headings or not geometry):
        return _of_frame(frame_of(given, headings))
    if geometry:
        members = _parts(geometry)
        labels = [member["id"] for member in members if isinstance(member, Mapping) and "id" in member]
        return _named(*_of_geometries(members), Index.of(given) if hasattr(given, "index") else Index(labels))
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | set | frozenset):
        members = list(islice(given, limits.CURVES + 1))
        if frame := frame_of_rows(members):
            return _of_frame(Frame(frame.columns, Index.of(given)))
        return _named(*_of_geometries(members), Index.of(given))
    return given, None


def is_one_body(given: Any) -> bool:
    """Whether this is a geometry, and no collection."""
    found = _geometry(given)
    return found is not None and found["type"] not in _PARTS and not found["type"].startswith("Multi")


def _of_frame(frame: Frame) -> tuple[list[Any], str | None]:
    if "geometry" not in frame.columns:
        entries, notes = discs_in(frame)
        return _named(entries, joined(*notes), frame.index)
    rows = (dict(zip(frame.columns, cells, strict=True)) for cells in zip(*frame.columns.values(), strict=True))
    features = [{"type": "Feature", "geometry": row.pop("geometry"), "properties": row} for row in rows]
    return _named(*_of_geometries(features), frame.index)


def _named(members: list[Any], note: str | None, index: Index) -> tuple[list[Any], str | None]:
    if not index.labels:
        return members, note
    entries, unused = index.naming([dict(entry_of(number, one)) for number, one in enumerate(members, start=1)])
    return entries, joined(note, unused)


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
        name = {"name": properties.pop("name")} if is_body_name(properties.get("name")) else {}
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
