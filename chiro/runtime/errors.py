"""The ways in which a job ends without an answer."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class RecordNumber(int):
    """A place in a binary file, which has no lines."""


def place(line: int | None) -> str:
    """The start of a message about a line."""
    return "" if line is None else f"{'record' if isinstance(line, RecordNumber) else 'line'} {line}: "


class InputError(ValueError):
    """The input or the request is at fault. `cause` says how, and `line` where, if it came from a text."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause, line)
        self.cause = cause
        self.line = line

    def __str__(self) -> str:
        return place(self.line) + self.cause

    def at(self, line: int | None) -> "InputError":
        """The same error, placed at a line unless it has one already."""
        return InputError(self.cause, self.line or line)


class WrongType(InputError, TypeError):
    """An argument of a public function is of the wrong type."""


class TimeLimit(Exception):
    """The time limit was reached, and the question is undecided."""


class RunError(RuntimeError):
    """Something outside chiro has cut a run short, such as a killed worker or a lost scheduler."""


_is_abandoned = ContextVar[Callable[[], bool]]("is_abandoned", default=lambda: False)


@contextmanager
def abandoned_when(condition: Callable[[], bool]) -> Iterator[None]:
    """For a worker. Once the condition holds, no one waits for its result, and it stops at its next check."""
    token = _is_abandoned.set(condition)
    try:
        yield
    finally:
        _is_abandoned.reset(token)


def stop_if_abandoned() -> None:
    if _is_abandoned.get()():
        raise RunError("the run has ended")


def require_seed_and_time(seed: int, time_limit: float | None) -> None:
    if seed < 0 or not (time_limit is None or time_limit >= 0):
        raise InputError("the seed and the time limit must not be negative")


class Deadline:
    """A time limit that started when it was made. `None` seconds is no limit. Abandoned work stops at a check too."""

    meanwhile: Callable[[float], None] | None = None
    """Other work that shares the time. A solver calls it after each slice with no answer, with the size of that slice,
    where the usual one has the size 1."""

    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = seconds
        self._start = time.monotonic()

    @property
    def left(self) -> float:
        return float("inf") if self.seconds is None else self._start + self.seconds - time.monotonic()

    def check(self) -> None:
        stop_if_abandoned()
        if self.left <= 0:
            raise TimeLimit(f"undecided within the time limit of {self.seconds:g} s")
