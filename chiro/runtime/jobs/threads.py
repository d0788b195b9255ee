"""Threads as workers, for kernels, which release the interpreter's lock.

The main thread only waits, so Ctrl-C reaches it. The threads are daemons, so a result that is never read cannot keep
Python from exiting.
"""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from chiro.runtime.errors import RunError, abandoned_when, stop_if_abandoned
from chiro.runtime.jobs.workers import Result, Unit, Workers
from chiro.runtime.machine import cores

_BACKLOG = 64
"""A thread waits while this many of the pieces that it has made are unread."""

Pipe = queue.Queue[tuple[Any] | None]
"""The pieces of one unit, each in a tuple, and then `None`."""


@contextmanager
def threads(work: Callable[[Unit], Result], jobs: int | None) -> Iterator[Workers[Unit, Result]]:
    tasks: queue.SimpleQueue[tuple[Unit, Future[Result]] | None] = queue.SimpleQueue()
    size, is_over = cores(jobs), threading.Event()

    def serve() -> None:
        with abandoned_when(is_over.is_set):
            while (task := tasks.get()) and not is_over.is_set():
                unit, future = task
                try:
                    future.set_result(work(unit))
                except BaseException as error:
                    future.set_exception(error)

    def submit(unit: Unit) -> Future[Result]:
        tasks.put((unit, future := Future[Result]()))
        return future

    try:
        try:
            for _ in range(size):
                threading.Thread(target=serve, daemon=True).start()
        except RuntimeError as error:
            raise RunError(f"the system allows no more threads ({error}); ask for fewer jobs") from None
        yield Workers(size, submit, Future.result)
    finally:
        is_over.set()
        for _ in range(size):
            tasks.put(None)


@contextmanager
def streaming_threads(
    work: Callable[[Unit], Iterable[Result]], jobs: int | None
) -> Iterator[Workers[Unit, Iterable[Result]]]:
    """For work that yields pieces. The reader gets each piece while the thread makes the next."""

    def put(pipe: Pipe, piece: tuple[Result] | None) -> None:
        while True:
            stop_if_abandoned()
            with suppress(queue.Full):
                return pipe.put(piece, timeout=0.2)

    def fill(task: tuple[Unit, Pipe]) -> None:
        unit, pipe = task
        try:
            for piece in work(unit):
                put(pipe, (piece,))
        finally:
            put(pipe, None)

    def drain(pipe: Pipe, filling: Future[None]) -> Iterator[Result]:
        yield from (piece for (piece,) in iter(pipe.get, None))
        filling.result()

    def submit(unit: Unit) -> Iterator[Result]:
        return drain(pipe := Pipe(_BACKLOG), fillers.submit((unit, pipe)))

    with threads(fill, jobs) as fillers:
        yield Workers(fillers.size, submit, iter)
