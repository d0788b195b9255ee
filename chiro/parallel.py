"""Running units of work on several cores, with results in order and progress on the terminal."""

import logging
import os
import queue
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, Generic, TypeVar

from chiro import __version__
from chiro.errors import InputError

Unit = TypeVar("Unit")
Result = TypeVar("Result")
_Pieces = queue.Queue[tuple[Result] | BaseException | None]


def cores(jobs: int | None = None) -> int:
    """The number of workers: `jobs`, within reason, or the cores that this process may use."""
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs is not None and jobs < 1:
        raise InputError("the number of jobs must be at least 1")
    return min(jobs or available, 8 * available)


def in_order(submit: Callable[[Unit], Callable[[], Result]], units: Iterable[Unit], window: int) -> Iterator[Result]:
    """The results of the units, with at most `window` submitted and not yet handed on."""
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


def on_threads(
    work: Callable[[Unit], Result], units: Iterable[Unit], jobs: int | None, ahead: int = 2
) -> Iterator[Result]:
    """For kernels, which release the interpreter's lock. The main thread only waits, so Ctrl-C reaches it."""
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(cores(jobs))
    try:
        yield from in_order(lambda unit: pool.submit(work, unit).result, units, ahead * cores(jobs))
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
    for worker in workers:
        worker.start()
    try:
        yield from in_order(submit, units, 3 * len(workers))
    finally:
        abandoned.set()
        for _ in workers:
            tasks.put(None)


def on_cluster(work: Callable[[Unit], Result], units: Iterable[Unit], address: str, ahead: int) -> Iterator[Result]:
    """On the workers of a Dask scheduler, which runs a unit again if its worker is lost."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('a scheduler needs Dask; install it with: pip install ".[cluster]"') from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        if not client.nthreads():
            logging.getLogger("chiro").info("waiting for a worker to join the scheduler")
            client.wait_for_workers(1)
        task = partial(_in_version, __version__, work)
        window = ahead * sum(client.nthreads().values())
        yield from in_order(lambda unit: client.submit(task, _Sealed(unit), pure=False).result, units, window)


@dataclass
class _Sealed(Generic[Unit]):
    """Keeps Dask from looking for tasks inside a unit."""

    unit: Unit


def _in_version(version: str, work: Callable[[Unit], Result], sealed: _Sealed[Unit]) -> Result:
    if version != __version__:
        raise InputError(f"a worker runs chiro {__version__}, and this is {version}")
    return work(sealed.unit)


def on_processes(work: Callable[[Unit], Result], units: Iterable[Unit], jobs: int | None) -> Iterator[Result]:
    """For Python code and solvers. `work` must be importable. The workers end when the iteration does."""
    if cores(jobs) == 1:
        yield from map(work, units)
        return
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(cores(jobs), initializer=_leave_ctrl_c_to_the_parent)
    try:
        yield from in_order(lambda unit: pool.submit(work, unit).result, units, 8 * cores(jobs))
    finally:
        pool.shutdown(kill_workers=True)


def _leave_ctrl_c_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def with_progress(items: Iterable[Result], total: int | None, label: str | None, done: int = 0) -> Iterable[Result]:
    """The items, with a bar and the time left if there is a `label` and standard error is a terminal."""
    if label is None:
        return items
    from tqdm import tqdm

    bar: Any = tqdm(items, label, total, leave=False, disable=None, initial=done, delay=1, smoothing=0.02)
    return bar  # type: ignore[no-any-return]
