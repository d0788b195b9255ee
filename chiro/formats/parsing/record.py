"""A record: one value of a file, or the reason why it is none. A bad record costs only itself."""

from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Generic, NamedTuple, TypeVar

from chiro.runtime.errors import InputError, place
from chiro.runtime.notes import notes

Value = TypeVar("Value")
Result = TypeVar("Result")


class Record(NamedTuple, Generic[Value]):
    line: int | None
    """Where it starts, or `None` for a fault of the file as a whole."""
    value: Value | InputError
    note: str | None = None
    """Something that the user should know about how it was read."""
    file: str = ""

    def then(self, work: Callable[[Value], Result]) -> "Record[Result]":
        """The record after some work on its value, or with the error that the work raised."""
        try:
            result = self.value if isinstance(self.value, InputError) else work(self.value)
        except InputError as error:
            return Record(self.line, error.at(self.line), self.note, self.file)
        return Record(self.line, result, self.note, self.file)

    def unpacked(self) -> Value:
        """The value, for a caller in Python: an error is raised, and a note is logged."""
        if self.note:
            notes.warning(f"{f'{self.file}: ' if self.file else ''}{place(self.line)}{self.note}")
        if isinstance(self.value, InputError):
            raise self.value
        return self.value


def joined(*remarks: str | bool | None) -> str | None:
    """One note of those remarks that are given."""
    return "; ".join(remark for remark in remarks if isinstance(remark, str)) or None


def noted(found: Iterator[Record[Value]], note: str | None) -> Iterator[Record[Value]]:
    """The records, with one more remark on the first."""
    if note is None:
        return found
    return chain((first._replace(note=joined(note, first.note)) for first in islice(found, 1)), found)


def only_one(found: Iterator[Record[Value]], what: str) -> Value:
    if (record := next(found, None)) is None:
        raise InputError(f"the text holds no {what}")
    value = record.unpacked()
    if second := next(found, None):
        raise InputError(f"a second {what} starts here, where one was expected", second.line)
    return value
