"""Running units of work on several cores, with results in order and progress on the terminal."""

import os
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from chiro.errors import InputError

Unit = TypeVar("Unit")
Result = TypeVar("Result")


def cores(jobs: int | None = None) -> int:
    """The number of workers: `jobs`, or the cores that this process may use."""
    if jobs is not None:
        if jobs < 1:
            raise InputError("the number of jobs must be at least 1")
        return jobs
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_order(
    submit: Callable[[Unit], Callable[[], Result]], units: Iterable[Unit], window: int
) -> Iterator[Result]:
    """The results of the units, with at most `window` submitted and not yet handed on."""
    units = iter(units)
    waiting = deque(map(submit, islice(units, window)))
    while waiting:
        result = waiting.popleft()()
        waiting.extend(map(submit, islice(units, 1)))
        yield result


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


def with_progress(
    items: Iterable[Result], total: int | None, label: str | None, done: int = 0
) -> Iterable[Result]:
    """The items, with a bar and the time left if there is a `label` and standard error is a terminal."""
    if label is None:
        return items
    from tqdm import tqdm

    bar: Any = tqdm(items, label, total, leave=False, disable=None, initial=done, delay=1, smoothing=0.02)
    return bar  # type: ignore[no-any-return]
