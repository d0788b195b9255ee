"""Processes as workers, for Python code and solvers, which hold the interpreter's lock."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from chiro.runtime.errors import RunError
from chiro.runtime.jobs.workers import Result, Unit, Workers
from chiro.runtime.machine import cores

_work: Callable[[Any], Any]
"""In a worker, what it does to each unit."""


@contextmanager
def processes(work: Callable[[Unit], Result], jobs: int | None) -> Iterator[Workers[Unit, Result]]:
    """Each gets the work once, as a pickle, and ends with the block. A single worker is this process itself."""

    def at_once(unit: Unit) -> Future[Result]:
        future = Future[Result]()
        future.set_result(work(unit))
        return future

    def submit(unit: Unit) -> object:
        with _ctrl_c_held_back():
            return pool.submit(_do, unit)

    if cores(jobs) == 1:
        yield Workers(1, at_once, Future.result, reads_ahead=False)
        return
    from loky import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(cores(jobs), initializer=_start, initargs=(os.getpid(), pickle.dumps(work)))
    try:
        yield Workers(cores(jobs), submit, Future.result)
    except BrokenProcessPool:
        raise RunError("a worker process was killed, perhaps for lack of memory") from None
    finally:
        pool.shutdown(kill_workers=True)


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process that is started here inherits the mask, and so is deaf to Ctrl-C from its first instruction."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # on starting, it would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(parent: int, work: bytes) -> None:
    """Makes a worker leave Ctrl-C to its parent, and end with the parent even if that is killed outright."""
    global _work

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()
    _work = pickle.loads(work)


def _do(unit: object) -> Any:
    return _work(unit)
