"""Selecting among given arrangements, one by one or, in a long file, by the compiled reader."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from chiro.formats.inputs import as_arrangement, as_subject, in_plane, names_a_file, records_in
from chiro.formats.parsing.record import Record
from chiro.formats.patterns import FILTERS, filters_by
from chiro.formats.plane_notes import BODIES_LOSE_THE_PLANE, TAKEN_AS_PROJECTIVE, lacks_its_plane, loses_the_plane
from chiro.formats.subjects import Found, records
from chiro.geometry.bodies import Bodies
from chiro.model.arrangement import Arrangement, ArrangementLike
from chiro.model.statistics import meaningful, require_meaning
from chiro.model.subarrangements import infinity_symbol
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location
from chiro.runtime.keywords import taking
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.lines import text_lines
from chiro.runtime.notes import notes
from chiro.statements.filters import Filters
from chiro.streams.compiled_reader import CompiledReader

if TYPE_CHECKING:
    from chiro.streams.simple_records import SimpleRecords


class Selector:
    """It is shown the records in turn, gives back those that pass, and keeps their table."""

    def __init__(self, filters: Filters, unique: bool, by: tuple[str, ...]) -> None:
        self._filters, self._unique, self._by = filters, unique, by
        self._asked = {*by, *dict(filters.ranges)}
        self._owes_a_note = unique or "automorphisms" in self._asked
        self._seen: set[str] = set()
        self._table: Counter[tuple[int, ...]] = Counter()

    @property
    def takes_compiled(self) -> bool:
        """Whether the question has a meaning for the compiled reader's records, which are projective."""
        needs_face = any(map(infinity_symbol, self._filters.patterns))
        return self._asked.issubset(meaningful(in_plane=False)) and not (needs_face or self._filters.where)

    def passes(self, arrangement: Arrangement) -> bool:
        require_meaning(self._by, arrangement.directed)
        if self._owes_a_note and lacks_its_plane(arrangement):
            self._note_the_plane()
        if not self._filters.passes(arrangement) or (self._unique and not self._is_new(str(arrangement.canonical()))):
            return False
        self._table[tuple(self._filters.statistic(arrangement, name) for name in self._by)] += 1
        return True

    def passing(self, compiled: "SimpleRecords") -> "SimpleRecords":
        if self._owes_a_note and compiled.has_acyclic():
            self._note_the_plane()
        compiled, values = compiled.passing(self._filters, self._by)
        if self._unique:
            rows = [row for row, canonical in enumerate(compiled.canonical()) if self._is_new(canonical)]
            compiled, values = compiled.only(rows), [values[row] for row in rows]
        self._table.update(map(tuple, values if self._by else ()))
        return compiled

    def rows(self) -> list[dict[str, int]]:
        return [dict(zip(self._by, values, strict=True), arrangements=n) for values, n in sorted(self._table.items())]

    def _is_new(self, canonical: str) -> bool:
        known = len(self._seen)
        self._seen.add(canonical)
        return len(self._seen) > known

    def _note_the_plane(self) -> None:
        self._owes_a_note = False
        notes.warning(TAKEN_AS_PROJECTIVE)


@checked
@taking(*FILTERS.values())
def select(
    source: Location | Iterable[ArrangementLike],
    *,
    unique: bool = False,
    by: str | Iterable[str] = (),
    plane: bool = False,
    keep_bodies: bool = False,
    **keywords: Any,
) -> Iterator[Arrangement | Bodies] | list[dict[str, int]]:
    """Those of some arrangements that pass the filters, lazily and in their order; or, with `by`, their table.

    Args:
        source: A file or a text in any format, or some arrangements, triple maps or families of bodies.
        **keywords: The filters.
        unique: Only the first of each isomorphism class.
        by: Names of statistics, which `let` may define. The result is then a list, with a row for each combination of
            their values.
        plane: Give each acyclic record its face at infinity, and refuse any other. Bodies keep their own plane.
        keep_bodies: Give the families of bodies that pass, and not their duals. Any other record is refused.

    >>> from chiro import arrangements
    >>> [one.triangles for one in select(arrangements(3), digons=6)]
    [4]
    >>> select(arrangements(3), digons="4..", by="digons")
    [{'digons': 4, 'arrangements': 1}, {'digons': 6, 'arrangements': 1}]
    """
    filters, names = filters_by(by, **keywords)
    selector = Selector(filters, unique, names)
    found = _records(
        source, keep_bodies, CompiledReader(None) if selector.takes_compiled and not (plane or keep_bodies) else None
    )
    passing = _passing(
        selector, (record.then(in_plane) for record in found) if plane else found, bool(names), keep_bodies
    )
    if not names:
        return lazy_answer(passing)
    for _ in passing:
        pass
    return selector.rows()


def require_bodies(found: Found) -> Bodies:
    if not isinstance(found, Bodies):
        raise InputError("this record has no bodies to keep; `realize` finds some")
    return found


def _records(source: Any, bodies_first: bool, reader: CompiledReader | None) -> Iterator[Record[Found]]:
    if isinstance(source, os.PathLike) or (isinstance(source, str) and names_a_file(source)):
        return records_in(source, reader=reader, bodies_first=bodies_first)
    if isinstance(source, str):
        return records(text_lines(source), reader=reader, bodies_first=bodies_first)
    if isinstance(source, Found) or not isinstance(source, Iterable):
        raise wrong_type("a file, a text or a list of arrangements", source)
    return (Record(None, one if isinstance(one, Found) else as_subject(one)) for one in source)


def _passing(
    selector: Selector, found: Iterable[Record[Any]], only_counts: bool, keep_bodies: bool
) -> Iterator[Arrangement | Bodies]:
    told: set[str | None] = set()
    for record in found:
        if loses_the_plane(record.value):
            record = record._replace(note=record.note or BODIES_LOSE_THE_PLANE)
        value = record._replace(note=None if record.note in told else record.note).unpacked()
        told.add(record.note)
        if isinstance(value, Found):
            quiet = record._replace(note=None)
            kept: Record[Any] = quiet.then(require_bodies) if keep_bodies else quiet.then(as_arrangement)
            if selector.passes(kept.then(as_arrangement).unpacked()):
                yield kept.unpacked()
        elif (some := selector.passing(value)) and not only_counts:
            yield from map(Arrangement.parse, some.lines("cycles").decode().splitlines())
