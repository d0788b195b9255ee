"""Units of work on threads, for kernels, which release the interpreter's lock.

The main thread only waits, so Ctrl-C reaches it.
"""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from chiro.runtime.errors import RunError
from chiro.runtime.jobs.window import Result, Unit, in_order
from chiro.runtime.machine import cores

_Pieces = queue.Queue[tuple[Result] | BaseException | None]


def on_threads(
    work: Callable[[Unit], Result], units: Iterable[Unit], jobs: int | None, ahead: int = 2
) -> Iterator[Result]:
    """The result of each unit. Each thread may be `ahead` units in front of the reader."""
    from concurrent.futures import ThreadPoolExecutor

    def submit(unit: Unit) -> Callable[[], Result]:
        with _starting_threads():
            return pool.submit(work, unit).result

    pool = ThreadPoolExecutor(cores(jobs))
    try:
        yield from in_order(submit, units, ahead * cores(jobs))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def streams_on_threads(
    work: Callable[[Unit], Iterable[Result]], units: Iterable[Unit], jobs: int | None, backlog: int
) -> Iterator[Iterator[Result]]:
    """For each unit, the pieces that it yields. A worker waits once `backlog` of its pieces are unread."""
    abandoned = threading.Event()
    tasks: queue.SimpleQueue[tuple[Unit, _Pieces[Result]] | None] = queue.SimpleQueue()

    def put(pieces: _Pieces[Result], piece: tuple[Result] | BaseException | None) -> bool:
        while not abandoned.is_set():
            with suppress(queue.Full):
                pieces.put(piece, timeout=0.2)
                return True
        return False

    def serve() -> None:
        while (task := tasks.get()) and not abandoned.is_set():
            unit, pieces = task
            try:
                all(put(pieces, (piece,)) for piece in work(unit))
                put(pieces, None)
            except BaseException as error:
                put(pieces, error)

    def drain(pieces: _Pieces[Result]) -> Iterator[Result]:
        while piece := pieces.get():
            if isinstance(piece, BaseException):
                raise piece
            yield piece[0]

    def submit(unit: Unit) -> Callable[[], Iterator[Result]]:
        pieces: _Pieces[Result] = queue.Queue(backlog)
        tasks.put((unit, pieces))
        return partial(drain, pieces)

    # Daemons, so that a stream which is never read to its end cannot keep Python from exiting.
    workers = [threading.Thread(target=serve, daemon=True) for _ in range(cores(jobs))]
    try:
        with _starting_threads():
            for worker in workers:
                worker.start()
        yield from in_order(submit, units, 3 * len(workers))
    finally:
        abandoned.set()
        for _ in workers:
            tasks.put(None)


@contextmanager
def _starting_threads() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise RunError(f"the system allows no more threads ({error}); ask for fewer jobs") from None
