"""Ctrl-C during a call of PySAT, whose own handler is unsafe."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import pysolvers
from pysat.solvers import MainThread


@contextmanager
def interrupted_afterwards() -> Iterator[None]:
    """For a short call of PySAT: Ctrl-C takes effect when it returns.

    PySAT's own handler jumps out of whatever C code is running. If that is `malloc`, its lock stays held, and the
    process hangs. PySAT installs the handler only on the main thread, so we make its test for that fail.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    check, MainThread.check = MainThread.check, lambda: False
    try:
        yield
    finally:
        MainThread.check = check


@contextmanager
def interrupted_at_once() -> Iterator[None]:
    """For a call too long to wait for. PySAT jumps out of its handler with the signal blocked; this unblocks it."""
    try:
        yield
    except pysolvers.error:
        if threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, signal.getsignal(signal.SIGINT) or signal.default_int_handler)
            if hasattr(signal, "pthread_sigmask"):
                signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})
        raise KeyboardInterrupt from None
