"""Answers that are found one at a time. Python takes any generator for true, as if it said "there is one"."""

from collections.abc import Generator, Iterator
from typing import Any, TypeVar, cast

from chiro.runtime.notes import notes

Item = TypeVar("Item")


class _LazyAnswer(Generator[Item, Any, Any]):
    def __init__(self, items: Generator[Item, Any, Any]) -> None:
        self._items = items

    def __bool__(self) -> bool:
        notes.warning(
            "Python takes a lazy answer for true, even if it is empty; to ask whether there is an arrangement, write"
            " any(answer) or next(answer, None)"
        )
        return True

    def __iter__(self) -> Generator[Item, Any, Any]:
        return self._items

    def send(self, value: Any) -> Item:
        return self._items.send(value)

    def throw(self, *error: Any) -> Item:
        return self._items.throw(*error)


def lazy_answer(items: Iterator[Item]) -> Iterator[Item]:
    """The same generator, which gives a note if its truth value is taken."""
    return _LazyAnswer(cast(Generator[Item, Any, Any], items))
