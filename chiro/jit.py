"""The decorator of all numba kernels.

Kernels release the interpreter's lock, and are kept on disk once compiled. numba's own cache notices a change
only in a kernel's own file, and raises if it has nowhere to write; here the cache is keyed by all files that
hold kernels, and is done without when it must be.
"""

import hashlib
import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event
from numba.extending import intrinsic
from numpy.typing import NDArray

Array = NDArray[Any]
unsigned = np.uint64
"""In a kernel, an index that is not negative, which spares the test for one that counts from the end."""

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _fingerprint(folder: Path) -> str:
    """A digest of the files with kernels in one folder. Kernels call no kernel outside their folder."""
    sources = (path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(b"".join(source for source in sources if b"chiro.jit" in source)).hexdigest()


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = _fingerprint(Path(function.__code__.co_filename).parent)
        self._cache_file = caching.IndexDataCacheFile(self._cache_path, self._impl.filename_base, stamp)
        self._cache_file._version += stamp  # compared before the index is unpacked, which may name old types

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged cache is a miss
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, data)


def _compiled(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError, OSError):  # no folder can be written
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """A function compiled on first use. A call cannot be interrupted, so each must be short."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. It does no reference counting, which would dominate a hot loop."""
    return _compiled(function, _nrt=False)


def inline(function: Function) -> Function:
    """A small part of lean kernels, compiled into each."""
    return _compiled(function, _nrt=False, forceinline=True)


@intrinsic  # type: ignore[untyped-decorator]
def count_bits(_: Any, value: Any) -> Any:
    """In a kernel, the number of ones in a 64-bit integer."""
    return numba.int64(value), lambda _context, builder, _signature, arguments: builder.ctpop(arguments[0])


@intrinsic  # type: ignore[untyped-decorator]
def lowest_bit(_: Any, value: Any) -> Any:
    """In a kernel, the place of the lowest one in a 64-bit integer, or 64."""

    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(value), generate


class _Announcer(event.Listener):  # type: ignore[misc]
    """Logs once that a kernel was not in the cache. The command line shows this as a note."""

    def __init__(self) -> None:
        self._first = threading.Lock()

    def on_start(self, started: Any) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("chiro.")
        if ours and self._first.acquire(blocking=False):
            logging.getLogger("chiro").info("compiling the kernels; later runs start at once")

    def on_end(self, _: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
