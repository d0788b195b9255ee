"""Filters as users give them: ranges as text or numbers, and patterns as types, files or arrangements."""

import os
import re
from collections.abc import Iterable
from typing import Any

from chiro.formats.arrangements.triples import plain, type_name
from chiro.formats.inputs import arrangements_of, records_in
from chiro.formats.plane_notes import PATTERN_LOSES_THE_PLANE, loses_the_plane
from chiro.model.arrangement import Arrangement, ArrangementLike, arrangement_of
from chiro.model.bounds import Bounds, Range
from chiro.model.filters import Filters, Patterns
from chiro.model.statistics import ENCODED, STATISTICS
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import references
from chiro.runtime.errors import InputError
from chiro.runtime.keywords import Keyword
from chiro.runtime.lines import file_name
from chiro.runtime.notes import notes

Pattern = ArrangementLike | os.PathLike[str]
"""A type such as `"C64"`, the path of a file of arrangements, or an arrangement, its text or its triple map."""

_TYPE = re.compile(r"[CN][0-9]+\*?", re.IGNORECASE)

_WHERE = {False: "", True: ", in the plane"}
_EXAMPLES = "3, 3.., ..3 or 3..5"
_PATTERNS = Pattern | Iterable[Pattern]
_FILTERS = (
    *(
        Keyword(name, Range | None, None, f"A range for {row.definition}{_WHERE[row.needs_plane]}: {_EXAMPLES}.")
        for name, row in STATISTICS.items()
    ),
    Keyword(
        "contain", _PATTERNS, (),
        "Patterns that must each occur as a subarrangement. A pattern is a type such as C64, an arrangement, or a file"
        " of arrangements, of which one is enough.",
    ),
    Keyword("avoid", _PATTERNS, (), "Patterns that must not occur."),
)  # fmt: skip

FILTERS = {one.name: one for one in _FILTERS}
DEMANDS = {name: FILTERS[name] for name in (*ENCODED, "contain", "avoid")}
"""The filters that a formula can express."""


def filters_of(**keywords: Any) -> Filters:
    """The `FILTERS` among some keywords."""
    ranges = tuple((name, Bounds.of(keywords[name])) for name in STATISTICS if keywords.get(name) is not None)
    contain, avoid = (tuple(map(patterns_of, _each(keywords.get(name, ())))) for name in ("contain", "avoid"))
    return Filters(ranges, contain, frozenset().union(*avoid))


def _each(given: Pattern | Iterable[Pattern]) -> Iterable[Pattern]:
    return given if isinstance(given, Iterable) and not isinstance(given, str | TripleMap) else [given]


def patterns_of(pattern: Pattern) -> Patterns:
    """The classes that a pattern stands for. A type's name is never taken as a file's."""
    if isinstance(pattern, Arrangement | TripleMap):
        return frozenset({_class_of(arrangement_of(pattern))})
    if not isinstance(pattern, str | os.PathLike):
        raise InputError(f"{pattern!r} is no pattern: give a type such as 'C64', a file or an arrangement")
    if isinstance(pattern, str) and _TYPE.fullmatch(plain(pattern)) and not os.path.exists(pattern):
        pattern = plain(pattern)
    if isinstance(pattern, str) and (
        pattern.upper() in references() or not (pattern == "-" or os.path.exists(pattern))
    ):
        if _TYPE.fullmatch(pattern):
            return patterns_of(Arrangement.trusted(references()[type_name(pattern)]))
        try:
            return patterns_of(Arrangement.parse(pattern))
        except InputError as error:
            raise InputError(f"the pattern {pattern!r} is no type, no file and no arrangement: {error.cause}") from None
    try:
        named = [record._replace(file=file_name(pattern)) for record in records_in(pattern)]
        if any(loses_the_plane(record.value) for record in named):
            notes.warning(f"{file_name(pattern)}: {PATTERN_LOSES_THE_PLANE}")
        if not (found := frozenset(map(_class_of, arrangements_of(named)))):
            raise InputError("no record found")
    except InputError as error:
        raise InputError(f"the pattern in {file_name(pattern)}: {error}") from None
    return found


def _class_of(arrangement: Arrangement) -> Arrangement:
    if arrangement.marked or arrangement.order < 2:
        raise InputError("a pattern needs at least two curves, and can have no mark")
    return arrangement.canonical()
