"""Sets of 256 members, as one vector of the processor. They exist only inside kernels.

A *wide* set has the operators `&`, `|`, `^` and `~`, as a word has. In an array it is a row of `WORDS` words, from
which `load` takes it, and into which `store` puts it. Where the processor's vectors are shorter, LLVM uses several.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

WORDS = 4
WIDE = 64 * WORDS

Wide = int
"""To the type checker, a wide set is a long integer."""

WideSets = NDArray[np.int64]
"""Each row has the `WORDS` words of one set."""

_ARRAY, _WORD = numba.int64[:, ::1], ir.IntType(64)
_VECTOR, _INTEGER = ir.VectorType(_WORD, WORDS), ir.IntType(WIDE)
_NONE, _ALL = ir.Constant(_VECTOR, [0] * WORDS), ir.Constant(_VECTOR, [-1] * WORDS)


class _Type(numba.types.Type):  # type: ignore[misc]
    pass


_WIDE = _Type("wide")
register_model(_Type)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _define(symbols: list[Any], operands: int, instruction: Callable[..., Any]) -> None:
    def typer(a: Any, b: Any = _WIDE) -> _Type | None:
        return _WIDE if a == b == _WIDE else None

    for symbol in symbols:
        type_callable(symbol)(lambda _: typer)
        lower_builtin(symbol, *[_Type] * operands)(lambda _, builder, _signature, sets: instruction(builder, *sets))


_define([operator.and_, operator.iand], 2, ir.IRBuilder.and_)
_define([operator.or_, operator.ior], 2, ir.IRBuilder.or_)
_define([operator.xor, operator.ixor], 2, ir.IRBuilder.xor)
_define([operator.invert], 1, lambda builder, members: builder.xor(members, _ALL))


@intrinsic  # type: ignore[untyped-decorator]
def everything_if(_: Any, condition: Any) -> Any:
    """The set of all, or else the empty one."""
    return _WIDE(numba.boolean), lambda _context, builder, _signature, given: builder.select(given[0], _ALL, _NONE)


@intrinsic  # type: ignore[untyped-decorator]
def has_any(_: Any, members: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        return builder.icmp_unsigned("!=", builder.bitcast(given[0], _INTEGER), _INTEGER(0))

    return numba.boolean(_WIDE), generate


@intrinsic  # type: ignore[untyped-decorator]
def size_of(_: Any, members: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, given: Any) -> Any:
        return builder.trunc(builder.ctpop(builder.bitcast(given[0], _INTEGER)), _WORD)

    return numba.int64(_WIDE), generate


def _address(context: Any, builder: Any, signature: Any, given: Any) -> Any:
    sets = context.make_array(signature.args[0])(context, builder, given[0])
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, given[1], builder.extract_value(sets.shape, 0))
    return builder.gep(builder.bitcast(sets.data, _VECTOR.as_pointer()), [given[1]])


@intrinsic  # type: ignore[untyped-decorator]
def load(_: Any, sets: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        return builder.load(_address(context, builder, signature, given), align=8)

    return _WIDE(_ARRAY, numba.int64), generate


@intrinsic  # type: ignore[untyped-decorator]
def store(_: Any, sets: Any, row: Any, members: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        builder.store(given[2], _address(context, builder, signature, given), align=8)

    return numba.none(_ARRAY, numba.int64, _WIDE), generate


@intrinsic  # type: ignore[untyped-decorator]
def toggle(_: Any, sets: Any, row: Any, member: Any) -> Any:
    """Adds a member to a set in an array, or removes it if it is there."""

    def generate(context: Any, builder: Any, signature: Any, given: Any) -> None:
        words = builder.bitcast(_address(context, builder, signature, given), _WORD.as_pointer())
        word = builder.gep(words, [builder.udiv(given[2], _WORD(64))])
        builder.store(builder.xor(builder.load(word), builder.shl(_WORD(1), builder.urem(given[2], _WORD(64)))), word)

    return numba.none(_ARRAY, numba.int64, numba.int64), generate
