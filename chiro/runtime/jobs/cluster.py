"""The workers of a Dask scheduler, which runs a unit again if its worker is lost.

Dask is handed only bytes and a function of the standard library. So the scheduler needs no chiro, and a worker that
cannot import it reports an error, where it would otherwise die and leave the client waiting. Each unit carries a
digest of chiro's source, so that a worker with other code is refused even if it joins late.

The work, which may hold a large formula, is left with the scheduler, and each worker fetches it once. Dask does not
stop a task that runs, so a long unit looks now and then whether it has been cancelled.
"""

import pickle
import secrets
import threading
import time
import warnings
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from chiro.runtime.digests import package_digest
from chiro.runtime.errors import InputError, RunError, abandoned_when
from chiro.runtime.jobs.workers import Result, Unit, Workers
from chiro.runtime.notes import EACH_TIME, notes

_PATIENCE = 10
"""Seconds to wait for a connection."""

_LONGEST_SILENCE = 60
"""Seconds after which a scheduler that does not answer counts as lost."""

_LOOK_EVERY = 2
"""Seconds without a result, after which the scheduler is asked for its workers."""

_ASK_EVERY, _PAUSE = 1, 0.02
"""A unit asks after so many seconds whether it is cancelled, and first pauses, so that its worker can hear the news."""

_FETCHING = threading.Lock()

_SAME_CHIRO = "install this version of chiro on every node"


@contextmanager
def cluster(work: Callable[[Unit], Result], address: str) -> Iterator[Workers[Unit, Result]]:
    """The threads that the scheduler's workers have at the start."""
    with _connected(address) as client:
        watch = _Watch(client)
        while not (threads := watch.threads()):
            time.sleep(0.2)
        _compare_versions(client)
        client.set_metadata(key := f"chiro-{secrets.token_hex(16)}", zlib.compress(pickle.dumps(work), 1))

        def submit(unit: Unit) -> object:
            call = _Call(package_digest(), key, pickle.dumps(unit))
            return client.submit(pickle.loads, pickle.dumps(call), pure=False)

        try:
            yield Workers(threads, submit, watch.result, watch.now_and_then)
        finally:
            with suppress(Exception):  # the scheduler may be lost
                client.sync(client.scheduler.set_metadata, keys=[key], value=None, callback_timeout=_LOOK_EVERY)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client, KilledWorker
        from distributed.versions import VersionMismatchWarning
    except ImportError:
        raise InputError('a scheduler needs Dask; install it with: pip install ".[cluster]"') from None
    warnings.filterwarnings("ignore", category=VersionMismatchWarning)  # `_compare_versions` says it in a line
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError, AssertionError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    try:
        yield client
    except KilledWorker:
        raise RunError("one unit of work lost its worker again and again, perhaps for lack of memory") from None
    except Exception as error:
        if isinstance(error, OSError | CancelledError) or client.status != "running":
            raise RunError(f"the scheduler at {address} is lost") from None
        raise
    finally:
        with suppress(Exception):
            client.close(timeout=2)


def _compare_versions(client: Any) -> None:
    found = client.get_versions(check=False)
    nodes = [found["scheduler"], *found["workers"].values()]
    for name in ("python", "distributed"):
        own = found["client"]["packages"][name]
        if others := {str(node["packages"].get(name)) for node in nodes} - {own}:
            notes.warning(f"the cluster has {name} {min(others)}, and this machine {own}; Dask may fail on that")


class _Watch:
    """Waits for results, and meanwhile says if there is no worker left to give them."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._idle, self._looked = False, time.monotonic()

    def threads(self) -> int:
        threads = sum(self._client.sync(self._client.scheduler.ncores, callback_timeout=_LONGEST_SILENCE).values())
        if not threads and not self._idle:
            notes.warning("the scheduler has no worker; waiting for one to join, and Ctrl-C stops", extra=EACH_TIME)
        self._idle, self._looked = not threads, time.monotonic()
        return threads

    def now_and_then(self) -> None:
        if time.monotonic() > self._looked + _LOOK_EVERY:
            self.threads()

    def result(self, future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_LOOK_EVERY)
            except TimeoutError:
                self.threads()
            except ImportError as error:
                raise InputError(f"a worker lacks chiro, or has another version ({error}); {_SAME_CHIRO}") from None


@dataclass
class _Call:
    """To unpickle it is to make the call."""

    digest: str
    key: str
    unit: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (self.digest, self.key, self.unit)


def _on_worker(digest: str, key: str, unit: bytes) -> Any:
    if digest != package_digest():
        raise InputError(f"a worker has another version of chiro; {_SAME_CHIRO}")
    from distributed import get_worker

    worker, asked = get_worker(), time.monotonic()
    task = worker.state.tasks[worker.get_current_task()]

    def is_cancelled() -> bool:
        nonlocal asked
        if time.monotonic() > asked + _ASK_EVERY:
            time.sleep(_PAUSE)  # a solver holds the interpreter's lock, which the worker's event loop needs
            asked = time.monotonic()
        return bool(task.state == "cancelled")

    with _FETCHING:
        work = _fetched(key)
    with abandoned_when(is_cancelled):
        return work(pickle.loads(unit))


@lru_cache(2)
def _fetched(key: str) -> Any:
    from distributed import get_worker
    from distributed.utils import sync

    if (packed := sync(get_worker().loop, get_worker().scheduler.get_metadata, keys=[key], default=None)) is None:
        raise RunError("the run has ended")
    return pickle.loads(zlib.decompress(packed))
