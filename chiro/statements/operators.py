"""Arithmetic, comparisons and indices, on values that may depend on the bodies."""

import ast
import operator
from collections.abc import Callable
from functools import partial

from chiro.runtime.errors import InputError
from chiro.statements.circuit import FALSE, TRUE, Circuit, Number, bounded
from chiro.statements.values import (
    SEQUENCES,
    Choice,
    Value,
    Values,
    as_python,
    called,
    is_number,
    is_truth,
    kind_of,
    number_value,
    truth_value,
)

Operation = Callable[[Value, Value], Value]

BINARY: dict[type[ast.AST], Operation] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod, ast.BitAnd: operator.and_, ast.BitOr: operator.or_, ast.BitXor: operator.xor,
}  # fmt: skip
COMPARISONS: dict[type[ast.AST], Operation] = {
    ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}  # fmt: skip

_GATES: dict[Operation, Callable[[Circuit, int, int], int]] = {
    operator.and_: lambda circuit, x, y: circuit.both(x, y),
    operator.or_: lambda circuit, x, y: -circuit.both(-x, -y),
    operator.sub: lambda circuit, x, y: circuit.both(x, -y),
    operator.xor: lambda circuit, x, y: circuit.any_of([circuit.both(x, -y), circuit.both(-x, y)]),
}
"""Whether something is in the result, from whether it is in two sets. All but the difference serve truth values too."""


def binary(values: Values, operation: Operation, one: Value, other: Value) -> Value:
    circuit, kinds = values.circuit, {kind_of(one), kind_of(other)}
    if isinstance(one, int) and isinstance(other, int):
        return bounded(as_python(operation, one, other))
    if is_number(one) and is_number(other):
        if operation is operator.mul:
            return number_value(circuit.product(values.number(one), values.number(other)))
        if operation in (operator.add, operator.sub):
            return number_value(circuit.total([(values.number(one), 1), (values.number(other), operation(0, 1))]))
        if is_truth(one) and is_truth(other) and operation in _GATES:
            return truth_value(_GATES[operation](circuit, values.literal(one), values.literal(other)))
        return values.by_cases(operation, one, other)
    if isinstance(one, Choice) or isinstance(other, Choice):
        return values.for_each_choice(partial(binary, values, operation), one, other)
    if kinds == {frozenset} and operation in _GATES:
        if isinstance(one, frozenset) and isinstance(other, frozenset):
            circuit.spend(len(one) + len(other))
            return operation(one, other)
        inside = ((_GATES[operation](circuit, x, y), member) for member, x, y in _members(values, one, other))
        return values.collection(frozenset, inside)
    if kinds in ({list}, {tuple}) and operation is operator.add:
        return values.collection(kind_of(one), [*values.items(one), *values.items(other)])
    if kinds & {list, tuple} and operation is operator.mul and (is_number(one) or is_number(other)):
        return values.by_cases(
            partial(_repeated, circuit), *((other, one) if is_number(one) else (one, other)), deep=False
        )
    remedy = "; sets take -, & and |, as in bodies - {a} or bodies - set(S), and two lists take +"
    raise InputError(f"this does not combine {called(one)} with {called(other)}{remedy if kinds != {str} else ''}")


def _repeated(circuit: Circuit, some: list[Value], times: int) -> list[Value]:
    circuit.spend(len(some) * max(times, 0))
    return some * times


def _members(values: Values, one: Value, other: Value) -> list[tuple[Value, int, int]]:
    """All that may be in one of two sets, each with its literals for being in the first and in the second."""
    first, second = ({member: literal for literal, member in values.items(some)} for some in (one, other))
    return [(member, first.get(member, FALSE), second.get(member, FALSE)) for member in first | second]


def compared(values: Values, operation: Operation, one: Value, other: Value) -> int:
    circuit = values.circuit
    if isinstance(one, int) and isinstance(other, int):
        return TRUE if operation(one, other) else FALSE
    if isinstance(one, Choice) or isinstance(other, Choice):
        return values.literal(
            values.for_each_choice(lambda *two: truth_value(compared(values, operation, *two)), one, other)
        )
    if is_number(one) and is_number(other):
        if isinstance(one, int):
            one, other, operation = other, one, _SWAPPED.get(operation, operation)
        if not isinstance(other, int):
            one, other = binary(values, operator.sub, one, other), 0
        number: Number = values.number(one)
        at_least, at_most = circuit.at_least(number, other), -circuit.at_least(number, other + 1)
    elif kind_of(one) is kind_of(other) is frozenset:
        members = _members(values, one, other)
        at_least = circuit.all_of([-circuit.both(y, -x) for _, x, y in members])
        at_most = circuit.all_of([-circuit.both(x, -y) for _, x, y in members])
        if operation in (operator.gt, operator.lt):
            return circuit.both(at_least, -at_most) if operation is operator.gt else circuit.both(at_most, -at_least)
    else:
        return values.literal(values.by_cases(operation, one, other))
    if operation in (operator.eq, operator.ne):
        return circuit.both(at_least, at_most) * (1 if operation is operator.eq else -1)
    return {operator.ge: at_least, operator.le: at_most, operator.gt: -at_most, operator.lt: -at_least}[operation]


_SWAPPED: dict[Operation, Operation] = {
    operator.lt: operator.gt, operator.gt: operator.lt, operator.le: operator.ge, operator.ge: operator.le,
}  # fmt: skip


def contained(values: Values, member: Value, collection: Value) -> int:
    if isinstance(member, int) and values.is_known(collection) and isinstance(collection, (*SEQUENCES, frozenset)):
        return TRUE if member in collection else FALSE
    items = values.items(collection)
    return values.circuit.any_of(
        [values.circuit.both(x, compared(values, operator.eq, member, item)) for x, item in items]
    )


def indexed(values: Values, sequence: Value, *bounds: Value) -> Value:
    """By one index, or by the three parts of a slice."""

    def part(known: Value, *where: int) -> Value:
        if not isinstance(known, SEQUENCES):
            remedy = "; sorted(...) has" if isinstance(known, frozenset) else "; a list has"
            raise InputError(f"{called(known)} has no indices{remedy}")
        if not where[1:]:
            return known[where[0]]
        values.circuit.spend(len(found := known[slice(*where)]))
        return found

    return values.by_cases(part, sequence, *bounds, deep=False)
