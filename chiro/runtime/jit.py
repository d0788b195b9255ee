"""The decorators of all numba kernels, and the few instructions that Python lacks.

Kernels release the interpreter's lock, and are kept on disk once compiled. They check no bounds and no invariants,
unless `NUMBA_BOUNDSCHECK=1` is set.
"""

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils, event
from numba.extending import intrinsic, register_jitable
from numpy.typing import NDArray

from chiro.runtime.kernel_cache import is_kept, keep_on_disk
from chiro.runtime.notes import notes

CHECKING = bool(numba.config.BOUNDSCHECK)
"""Whether invariants are asserted. numba drops a branch `if CHECKING:` before it compiles what is inside."""

Array = NDArray[Any]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Records = NDArray[np.void]
"""General array types, for use within one function. An array that is passed around has a named type of its own."""

unsigned = np.uint64
"""Marks an index as not negative, so that numba leaves out its test for an index that counts from the end."""

widened = cast(Callable[[Any], int], np.int64)
"""Turns a byte into a signed 64-bit integer. In a kernel `int` leaves it unsigned, so a difference would wrap."""

_STACK_ROOM = 160

Function = TypeVar("Function", bound=Callable[..., Any])


def record(fields: str, kind: type = np.int64, signed: str = "") -> np.dtype[np.void]:
    """The type of an array whose rows have named fields. Unsigned ones, like `unsigned`, make faster indices."""
    return np.dtype([(name, kind) for name in fields.split()] + [(name, np.int32) for name in signed.split()])


def _compiled(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    keep_on_disk(dispatcher, function)
    _compile_once_for_constants(dispatcher)
    return cast(Function, dispatcher)


def _compile_once_for_constants(dispatcher: Any) -> None:
    """numba would compile a kernel anew for each constant with which another kernel calls it."""
    if template := getattr(dispatcher, "get_call_template", None):
        dispatcher.get_call_template = lambda types, named: template(tuple(map(numba.types.unliteral, types)), named)


def kernel(function: Function) -> Function:
    """A function compiled on first use. A call cannot be interrupted, so each must be short."""
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that makes no arrays. It does no reference counting, which would dominate a hot loop."""
    return _compiled(function, _nrt=False)


def float_kernel(function: Function) -> Function:
    """A lean kernel whose floating-point sums may be reordered and vectorized. Its results must be checked exactly."""
    return _compiled(function, _nrt=False, fastmath={"reassoc", "contract", "nsz"})


def inline(function: Function) -> Function:
    """A small part of lean kernels, compiled into each. Called from Python, it is the plain function."""
    return cast(Function, register_jitable(error_model="numpy", _nrt=False, forceinline=True)(function))


def pasted(function: Function) -> Function:
    """A lean kernel whose text is put in place of each call by another kernel.

    Other kernels are compiled once by themselves and again within their callers. This one is compiled only within
    them, which saves time if it is large and has few callers.
    """
    return _compiled(function, _nrt=False, inline="always")


def invariant(function: Function) -> Function:
    """Asserts what must hold of an array. It is called under `if CHECKING:`, and only then is it a lean kernel."""
    return lean_kernel(function) if CHECKING else function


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


@intrinsic  # type: ignore[untyped-decorator]
def on_stack(_: Any, size: Any) -> Any:
    """In a kernel, an array of up to 160 integers on the stack, which lasts until the kernel returns.

    The compiler knows that no other array shares its memory, and may keep it in registers.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, step = context.make_array(signature.return_type)(context, builder), context.get_constant(numba.intp, 8)
        room = context.get_constant(numba.intp, _STACK_ROOM)  # a check of bounds sees no more than there is
        length = builder.select(builder.icmp_signed("<", arguments[0], room), arguments[0], room)
        data = cgutils.alloca_once(builder, context.get_value_type(numba.int64), _STACK_ROOM)
        context.populate_array(array, data=data, shape=[length], strides=[step], itemsize=step, meminfo=None)
        return array._getvalue()

    return numba.int64[::1](numba.intp), generate


class _Announcer(event.Listener):  # type: ignore[misc]
    """Says once for each package that some of its kernels were not in the cache.

    A package names their work in `KERNELS_FOR`. The kernels that another one calls are compiled as a part of that.
    """

    def __init__(self) -> None:
        self._told, self._depth = set[str](), 0  # numba compiles under a lock

    def on_start(self, started: Any) -> None:
        function, self._depth = started.data["dispatcher"].py_func, self._depth + 1
        home = str(function.__module__).split(".")  # a user's may have None
        packages = (sys.modules.get(".".join(home[:end])) for end in range(len(home), 1, -1) if home[0] == "chiro")
        work = next(filter(None, (getattr(package, "KERNELS_FOR", None) for package in packages)), None)
        if work and self._depth == 1 and work not in self._told:
            self._told.add(work)
            remedy = "`chiro compile` does all ahead" if is_kept(function) else "to keep them, set NUMBA_CACHE_DIR"
            notes.info(f"compiling kernels for {work}, from {home[-1]}.{function.__name__} on; {remedy}")

    def on_end(self, _: Any) -> None:
        self._depth -= 1


event.register("numba:compile", _Announcer())
