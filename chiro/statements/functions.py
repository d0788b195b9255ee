"""The functions of the language that are Python's own, on values that may depend on the bodies."""

import itertools
import operator
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import comb, perm, prod

from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.statements.circuit import FALSE, TRUE
from chiro.statements.operators import binary, compared
from chiro.statements.values import (
    Choice,
    Fault,
    Generator,
    Item,
    Value,
    Values,
    called,
    is_number,
    kind_of,
    number_value,
    truth_value,
)

_NO_DEFAULT = object()


def _all(values: Values, iterable: Value, sign: int = 1) -> Value:
    """With the sign -1, `any`. Python stops at the first item that decides, and meets no fault beyond it."""
    going, first = list[int](), len(values.faults)
    for literal, item in values.items(iterable):
        values.only_if(first, going)
        going.append(-values.circuit.both(literal, -sign * values.literal(item)))
        if going[-1] == FALSE:
            return sign < 0
        first = len(values.faults)
    values.only_if(first, going)
    return truth_value(sign * values.circuit.all_of(going))


def _implies(values: Values, a: Value, b: Value) -> Value:
    return truth_value(-values.circuit.both(values.literal(a), -values.literal(b)))


def _sum(values: Values, iterable: Value, start: Value = 0) -> Value:
    items = itertools.chain([(TRUE, start)], values.items(iterable))
    numbers = [values.number(item if x == TRUE else Choice([(x, item)])) for x, item in items]
    return number_value(values.circuit.total((number, 1) for number in numbers))


def _extreme(values: Values, best: Callable[..., Value], given: tuple[Value, ...], default: Value) -> Value:
    """The greatest is at least `v` if any is, and the least if all are."""
    circuit = values.circuit
    some = values.collection(list, values.items(given[0] if len(given) == 1 else given))
    items = list(values.items(some))
    is_there = circuit.any_of(literal for literal, _ in items)
    empty = InputError(f"{best.__name__} of nothing has no value; give it one, as in {best.__name__}(..., default=0)")
    if default is _NO_DEFAULT and is_there != TRUE:
        if is_there == FALSE:
            raise empty
        values.faults.append(Fault(-is_there, empty))
    if is_there == FALSE:
        return default
    if values.is_known(some) or not all(is_number(item) for _, item in items):
        found = values.by_cases(lambda known: best(known, default=items[0][1]), some)
    else:
        numbers = [(literal, values.number(item)) for literal, item in items]
        least, *others = sorted({value for _, number in numbers for value in circuit.values(number)})
        sign = 1 if best is max else -1
        circuit.spend(len(others) * len(numbers))
        steps = [
            (value, sign * circuit.any_of([circuit.both(x, sign * circuit.at_least(one, value)) for x, one in numbers]))
            for value in others
        ]
        found = number_value(circuit.stepped(least, steps))
    return found if default is _NO_DEFAULT else values.choice([(is_there, found), (-is_there, default)])


def _len(values: Values, collection: Value) -> Value:
    if kind_of(collection) is Generator:
        raise InputError("a generator has no length; write sum(1 for ...), or put it into list(...)")
    if isinstance(collection, list | tuple | range | frozenset):
        return len(collection)
    return number_value(values.circuit.total([(values.circuit.counted(x), 1) for x, _ in values.items(collection)]))


def _abs(values: Values, number: Value) -> Value:
    negated, is_negative = binary(values, operator.sub, 0, number), compared(values, operator.lt, number, 0)
    return values.choice([(is_negative, negated), (-is_negative, binary(values, operator.add, 0, number))])


def _sorted(values: Values, iterable: Value, *, reverse: Value = False) -> Value:
    def ordered(backward: bool, some: Value) -> Value:
        items = list(values.items(some))
        if values.is_known([item for _, item in items]) and not any(isinstance(one, frozenset) for _, one in items):
            return values.collection(list, sorted(items, key=operator.itemgetter(1), reverse=backward))
        return values.by_cases(partial(sorted, reverse=backward), values.collection(list, items))

    kept = values.kept(iterable)
    return values.by_cases(lambda backward: values.for_each_choice(partial(ordered, backward), kept), reverse)


def _range(values: Values, *bounds: Value) -> Value:
    return values.by_cases(range, *bounds)


def _tuples(values: Values, rows: Iterable[Iterable[Item]], count: int, size: int) -> Generator:
    """So many tuples of one size. Each is there if all of its items are."""
    values.circuit.spend(count + size)

    def joined(row: Iterable[Item]) -> Item:
        row = list(row)
        literals = [literal for literal, _ in row if literal != TRUE]
        values.circuit.spend(size // _SMALL)
        return values.circuit.all_of(literals) if literals else TRUE, tuple(item for _, item in row)

    return Generator(item for item in map(joined, rows) if item[0] != FALSE)


_SMALL = 16
"""A tuple of fewer items is made in one step."""


def _selections(values: Values, iterable: Value, size: Value, is_ordered: bool) -> Value:
    def of_size(some: Value, size: int) -> Generator:
        items = list(values.items(some))
        if size < 0:
            raise InputError(f"the size {size} is negative")
        size = min(size, len(items) + 1)
        ways = size if is_ordered else min(size, len(items) - size)  # there are at least 2 ** (ways - 1)
        values.circuit.spend(limits.STATEMENT_STEPS if size <= len(items) and ways > 64 else 0)
        count, rows = (perm, itertools.permutations) if is_ordered else (comb, itertools.combinations)
        return _tuples(values, rows(items, size), count(len(items), size), size)

    some = values.kept(iterable)
    if size is None:
        return values.by_cases(lambda known: of_size(known, _len(values, known)), some, deep=False)
    if not is_number(size):
        raise InputError(f"expected a size after the collection, found {called(size)}")
    return values.by_cases(lambda k: values.for_each_choice(lambda one: of_size(one, k), some), size)


def _product(values: Values, *iterables: Value, repeat: Value = 1) -> Value:
    def of(times: int, *some: Value) -> Generator:
        values.circuit.spend(max(times, 0) * len(some))
        factors = [list(values.items(one)) for one in some]
        values.circuit.spend(limits.STATEMENT_STEPS if (once := prod(map(len, factors))) > 1 and times > 64 else 0)
        return _tuples(values, itertools.product(*factors, repeat=times), once**times, times * len(some))

    kept = list(map(values.kept, iterables))
    return values.by_cases(lambda times: values.for_each_choice(partial(of, times), *kept), repeat)


def _in_turn(values: Values, function: Callable[..., Iterator[Value]], *iterables: Value) -> Value:
    """For a function to which the places of the items matter."""

    def of(*known: Value) -> Generator:
        rows = list(function(*([item for _, item in values.items(some)] for some in known)))
        return Generator((TRUE, row) for row in rows)

    return values.by_cases(of, *map(values.kept, iterables), deep=False)


def _reversed(values: Values, sequence: Value) -> Value:
    if kind_of(sequence) in (frozenset, Generator):
        raise InputError(f"{called(sequence)} cannot be reversed; put it into sorted(...) or list(...)")
    return values.for_each_choice(lambda some: Generator(reversed(list(values.items(some)))), sequence)


def _enumerate(values: Values, iterable: Value, start: Value = 0) -> Value:
    some = values.kept(iterable)
    return values.by_cases(lambda first: _in_turn(values, partial(enumerate, start=first), some), start)


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "all": lambda values, iterable: _all(values, iterable),
    "any": lambda values, iterable: _all(values, iterable, -1),
    "implies": _implies,
    "sum": _sum,
    "min": lambda values, first, *others, default=_NO_DEFAULT: _extreme(values, min, (first, *others), default),
    "max": lambda values, first, *others, default=_NO_DEFAULT: _extreme(values, max, (first, *others), default),
    "abs": _abs,
    "len": _len,
    "set": lambda values, iterable=(): values.collection(frozenset, values.items(iterable)),
    "list": lambda values, iterable=(): values.listed(list, iterable),
    "tuple": lambda values, iterable=(): values.listed(tuple, iterable),
    "sorted": _sorted,
    "reversed": _reversed,
    "range": _range,
    "combinations": lambda values, iterable, r: _selections(values, iterable, r, False),
    "permutations": lambda values, iterable, r=None: _selections(values, iterable, r, True),
    "product": _product,
    "pairwise": lambda values, iterable: _in_turn(values, itertools.pairwise, iterable),
    "zip": lambda values, *iterables: _in_turn(values, zip, *iterables),
    "enumerate": _enumerate,
}
"""Each takes the `Values` first."""
