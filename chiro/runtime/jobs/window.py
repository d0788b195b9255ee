"""Results in the order of their units, or as they come, with only a few units under way at a time."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from chiro.runtime.errors import Deadline, InputError

Unit = TypeVar("Unit")
Result = TypeVar("Result")

_GLANCE = 0.02
"""Seconds between two looks at the units under way."""


class Workers(NamedTuple, Generic[Unit, Result]):
    """So many processes, or threads of a cluster. `submit` starts a unit, and gives a future with a method `done`."""

    size: int
    submit: Callable[[Unit], Any]
    result: Callable[[Any], Result]
    watch: Callable[[], object] = lambda: None
    """To be called while waiting. It tells if the workers are gone."""

    def in_order(self, units: Iterable[Unit], ahead: int) -> Iterator[Result]:
        """The result of each unit. Each worker may be `ahead` units in front."""
        return in_order(lambda unit: partial(self.result, self.submit(unit)), units, ahead * self.size)

    def as_they_end(self, take: Callable[[], Unit | None], deadline: Deadline) -> Iterator[tuple[Unit, Result]]:
        """Units with their results, for work that gives rise to more. `take` gives a unit, if one is waiting now."""
        running: list[tuple[Unit, Any]] = []
        while True:
            while len(running) < self.size and (unit := take()) is not None:
                running.append((unit, self.submit(unit)))
            if not running:
                return
            while (ended := next((k for k, (_, future) in enumerate(running) if future.done()), None)) is None:
                deadline.check()
                self.watch()
                time.sleep(_GLANCE)
            unit, future = running.pop(ended)
            yield unit, self.result(future)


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
