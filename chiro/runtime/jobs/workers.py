"""What threads, processes and a cluster have in common: they take units of work, a few at a time, and give results."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Generic, NamedTuple, TypeVar

from chiro.runtime.errors import Deadline, InputError

Unit = TypeVar("Unit")
Result = TypeVar("Result")

_GLANCE = 0.02
"""Seconds between two looks at the units under way."""


class Workers(NamedTuple, Generic[Unit, Result]):
    """`size` workers that all do the same work. `submit` starts a unit and gives its future, for `result` to await."""

    size: int
    submit: Callable[[Unit], Any]
    result: Callable[[Any], Result]
    watch: Callable[[], object] = lambda: None
    """Called while waiting, so that a cluster can tell the user if its workers are gone."""
    reads_ahead: bool = True
    """False if the reader's own process does the work, so that a unit taken early would only delay a result."""

    def in_order(self, units: Iterable[Unit], ahead: int) -> Iterator[Result]:
        """The result of each unit. For each worker, `ahead` units may be submitted before the reader asks for them."""
        waiting, units, window = deque[Any](), iter(units), ahead * self.size if self.reads_ahead else 1
        while True:
            try:
                waiting.extend(map(self.submit, islice(units, window - len(waiting))))
            except InputError:  # the units are being read from a file: those before still get their answers
                yield from map(self.result, waiting)
                raise
            if not waiting:
                return
            yield self.result(waiting.popleft())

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
