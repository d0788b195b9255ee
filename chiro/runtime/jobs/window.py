"""Results in the order of their units, with only a few units under way at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from chiro.runtime.errors import InputError

Unit = TypeVar("Unit")
Result = TypeVar("Result")


def in_order(submit: Callable[[Unit], Callable[[], Result]], units: Iterable[Unit], window: int) -> Iterator[Result]:
    """The results of the units, with at most `window` submitted and not yet handed on.

    `submit` starts a unit, and gives the function that waits for its result.
    """
    waiting: deque[Callable[[], Result]] = deque()
    units = iter(units)
    while True:
        try:
            waiting.extend(map(submit, islice(units, window - len(waiting))))
        except InputError:  # the units are being read from a file: those before still get their answers
            yield from (result() for result in waiting)
            raise
        if not waiting:
            return
        yield waiting.popleft()()
