"""Filters as users give them: ranges as text or numbers, patterns as types, files or arrangements, and statements."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from chiro.formats.arrangements.triples import plain, type_name
from chiro.formats.inputs import arrangements_of, records_in
from chiro.formats.plane_notes import PATTERN_LOSES_THE_PLANE, loses_the_plane
from chiro.model.arrangement import Arrangement, arrangement_of
from chiro.model.bounds import Bounds, Range
from chiro.model.statistics import ENCODED, STATISTICS, statistics_named
from chiro.model.subarrangements import Pattern, Patterns
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import references
from chiro.runtime.errors import InputError
from chiro.runtime.keywords import Keyword
from chiro.runtime.lines import file_name
from chiro.runtime.notes import notes
from chiro.statements.filters import Filters
from chiro.statements.reading import Given, Let, Text

_TYPE = re.compile(r"[CN][0-9]+\*?", re.IGNORECASE)

_NO_FILE = "no type and no arrangement (a statement reads no file, but --contain does)"
_TAKEN = "arrangements", "chirotopes", "shard", "family", "cycles", "phases", "arrangement"
"""The names of the other columns of a table, and of the other parts of a batch."""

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
    Keyword(
        "where", Text | Iterable[Text] | None, None,
        "Statements that must hold, or their files. One is: all(has_transversal(S) for S in combinations(bodies, 3))",
    ),
    Keyword(
        "let", Let, None,
        "Definitions for the statements, such as k=3, which overrule their own. One whose value is a number is a"
        " statistic.",
    ),
)  # fmt: skip

FILTERS = {one.name: one for one in _FILTERS}
DEMANDS = {name: FILTERS[name] for name in (*ENCODED, "contain", "avoid", "where", "let")}
"""The filters that a formula can express."""


def filters_of(**keywords: Any) -> Filters:
    """The `FILTERS` among some keywords."""
    return filters_by((), **keywords)[0]


def filters_by(by: str | Iterable[str], **keywords: Any) -> tuple[Filters, tuple[str, ...]]:
    """Likewise, with the names of some statistics, which the filters may define."""
    return filters_with(Given(keywords.get("where"), keywords.get("let")), by, keywords)


def filters_with(given: Given, by: str | Iterable[str], keywords: Mapping[str, Any]) -> tuple[Filters, tuple[str, ...]]:
    """Likewise, once the statements and the definitions have been read."""
    ranges = tuple((name, Bounds.of(keywords[name])) for name in STATISTICS if keywords.get(name) is not None)
    contain, avoid = (tuple(map(patterns_of, _each(keywords.get(name, ())))) for name in ("contain", "avoid"))
    names = statistics_named(by, given.names)
    if taken := [name for name in names if name in _TAKEN]:
        raise InputError(
            f"`{taken[0]}` is the name of another part of the result; give the statistic a name of its own"
        )
    own = tuple((name, given.defined(name)) for name in names if name not in STATISTICS)
    given.note_the_unused()
    return Filters(ranges, contain, frozenset().union(*avoid), tuple(given.statements), own), names


def _each(given: Pattern | Iterable[Pattern]) -> Iterable[Pattern]:
    return given if isinstance(given, Iterable) and not isinstance(given, str | TripleMap) else [given]


def patterns_of(pattern: Pattern, from_files: bool = True) -> Patterns:
    """The classes that a pattern stands for. A type's name is never taken as a file's."""
    if isinstance(pattern, Arrangement | TripleMap):
        return frozenset({_class_of(arrangement_of(pattern))})
    if not isinstance(pattern, str | os.PathLike):
        raise InputError(f"{pattern!r} is no pattern: give a type such as 'C64', a file or an arrangement")
    is_file = from_files and (pattern == "-" or os.path.exists(pattern))
    if isinstance(pattern, str) and _TYPE.fullmatch(plain(pattern)) and not is_file:
        pattern = plain(pattern)
    if isinstance(pattern, str) and (pattern.upper() in references() or not is_file):
        if _TYPE.fullmatch(pattern):
            return patterns_of(Arrangement.trusted(references()[type_name(pattern)]))
        try:
            return patterns_of(Arrangement.parse(pattern))
        except InputError as error:
            kinds = "no type, no file and no arrangement" if from_files else _NO_FILE
            raise InputError(f"the pattern {pattern!r} is {kinds}: {error.cause}") from None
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
