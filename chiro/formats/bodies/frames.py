"""Bodies in named columns: a *frame* of pandas, polars or pyarrow, or whatever such a frame is turned into.

The libraries are known by what they offer, and never imported. An *index* labels the rows.
"""

from collections.abc import Iterable, Mapping, Sized
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from chiro.formats.bodies.cells import Row, role_of
from chiro.formats.bodies.rows import columns_of
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted

_UNUSED_INDEX = "the index is not used, and the bodies are numbered from 1; an index called name names them"


class Index(NamedTuple):
    labels: list[Any]
    title: object = None

    @classmethod
    def of(cls, given: Any) -> "Index":
        """That of a frame or a series, or the keys of a dictionary. Anything else has none."""
        index = given if isinstance(given, Mapping) else getattr(given, "index", None)
        if not isinstance(index, Iterable):
            return cls([])
        return cls(list(islice(index, limits.CURVES + 1)), None if index is given else getattr(index, "name", None))

    def naming(self, entries: list[dict[str, Any]]) -> tuple[list[dict[str, Any]], str | None]:
        """The bodies, named by this index if it is called so and they have no names yet, and a note if it is unused."""
        is_name = role_of(str(self.title)) == "name"
        if any("name" in entry for entry in entries):
            differs = is_name and [str(entry.get("name")) for entry in entries] != list(map(str, self.labels))
            return entries, "the index is not used, since a column names the bodies" if differs else None
        if is_name and any(str(label)[:1].isdigit() for label in self.labels):
            return [{"name": label, **entry} for label, entry in zip(self.labels, entries, strict=True)], None
        is_plain = self.title is None and list(map(str, self.labels)) == list(map(str, range(len(self.labels))))
        return entries, None if is_plain else _UNUSED_INDEX


@dataclass(frozen=True)
class Frame:
    columns: dict[Any, list[Any]]
    index: Index


def headings_of(given: Any) -> list[Any] | None:
    """The names of the columns, if this is a frame, a dictionary of columns, or an array with named fields."""
    if isinstance(given, Mapping):
        has_columns = _has_axes(given) or ("geometry" in given and not isinstance(given.get("type"), str))
        return list(given) if has_columns and "bodies" not in given else None
    if remedy := next((name for name in ("collect", "compute") if hasattr(type(given), name)), None):
        raise InputError(f"this {type(given).__name__} is lazy; give what its method {remedy}() returns")
    if _has_axes(fields := getattr(getattr(given, "dtype", None), "names", None) or ()):
        return list(fields)
    columns = getattr(given, "column_names", None) or getattr(given, "columns", None)
    return list(columns) if isinstance(columns, Iterable) else None  # a matrix of Sage has a method of that name


def frame_of(given: Any, headings: list[Any]) -> Frame:
    if repeated := [heading for heading in headings if headings.count(heading) > 1]:
        raise InputError(f"two columns are named {quoted(str(repeated[0]))}")
    try:
        columns = {heading: given[heading] for heading in headings}
    except (TypeError, LookupError) as error:
        raise InputError(f"this {type(given).__name__} does not give its columns by name: {error}") from None
    index, *others = [one for one in map(Index.of, columns.values()) if one.labels] or [Index([])]
    for heading, column in columns.items():
        if isinstance(column, Mapping) and column.keys() == set(index.labels):
            columns[heading] = [column[label] for label in index.labels]
        elif others and isinstance(given, Mapping) and Index.of(column).labels not in ([], index.labels):
            raise InputError(f"the rows of the column {quoted(str(heading))} are not labelled as those of the first")
    cells = {heading: _cells(heading, column) for heading, column in columns.items()}
    if len(set(map(len, cells.values()))) > 1:
        raise InputError("the columns differ in length")
    return Frame(cells, index)


def frame_of_rows(rows: list[Any]) -> Frame | None:
    """If each row names its x and y, as those of `itertuples`, `iterrows` and `to_dict("records")` do."""
    named = list(map(_named_cells, rows))
    if not (named and all(map(_has_axes, named))):
        if any(map(_has_axes, named)):
            raise InputError("some rows name their x and y, and some do not")
        return None
    headings = dict.fromkeys(heading for row in named for heading in row)
    return Frame({heading: [row.get(heading, "") for row in named] for heading in headings}, Index([]))


def discs_in(frame: Frame) -> tuple[list[dict[str, Any]], list[str]]:
    """The columns are found by their names, as in a table. Columns that are only numbered are x, y and a radius."""
    headings = list(frame.columns)
    if headings == list(range(len(headings))):
        headings = ["x", "y", "r", *headings[3:]][: len(headings)]
    rows = [Row(0, list(map(str, cells))) for cells in zip(*frame.columns.values(), strict=True)]
    try:
        places, notes = columns_of(Row(0, list(map(str, headings))), rows, ",")
    except InputError as error:
        raise InputError(error.cause) from None  # there are no lines
    kind, axes = ("disc", "xyr") if "r" in places else ("point", "xy")
    names = [{"name": cells[places["name"]]} if "name" in places else {} for _, cells in rows]
    shapes = [{kind: [cells[places[axis]] for axis in axes]} for _, cells in rows]
    return [name | shape for name, shape in zip(names, shapes, strict=True)], notes


def _has_axes(headings: Iterable[Any]) -> bool:
    return {"x", "y"} <= {role_of(str(heading)) for heading in headings}


def _named_cells(row: Any) -> dict[Any, Any]:
    if fields := getattr(row, "_fields", None) or getattr(getattr(row, "dtype", None), "names", None):
        return dict(zip(fields, row, strict=False))
    return dict(row) if hasattr(row, "keys") else {}


def _cells(heading: Any, column: Any) -> list[Any]:
    """Through numpy, a short float prints with its own few digits."""
    if isinstance(column, str | set | frozenset) or not isinstance(column, Iterable):
        raise InputError(f"the column {quoted(str(heading))} must be a list")
    if isinstance(column, Sized) and len(column) > limits.CURVES:
        raise InputError(f"a family may have at most {limits.CURVES} bodies")
    return list(islice(column.__array__() if hasattr(column, "__array__") else column, limits.CURVES + 1))
