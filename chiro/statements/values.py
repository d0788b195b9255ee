"""The values that the parts of a statement have while it is unfolded.

A value is *known* if it does not depend on the bodies, and is then Python's own: a number, a truth value, a text, a
list, a tuple, a range or a frozen set. The others are made of literals of the circuit. Most operations on these have a
rule of their own. Any other is done *by cases*: once for each way in which its arguments can turn out.

Python may fail in some cases only, as in `6 // hull`. Such a case is kept as a `Fault`, which is raised for the
arrangements that have it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, pairwise, product
from math import prod
from typing import Any

from chiro.runtime.errors import InputError
from chiro.statements.circuit import FALSE, TRUE, Circuit, Number, PastTheLimit

Value = Any

Item = tuple[int, Value]
"""A literal, and a value that counts only if that is true."""


@dataclass(frozen=True)
class Truth:
    literal: int


@dataclass(frozen=True, eq=False)
class Choice:
    """One of several values. No two of their literals are true together."""

    cases: list[Item]


@dataclass(frozen=True, eq=False)
class Filtered:
    """A list, a tuple or a set, some of whose items may be missing. Those of a set are known, and in order."""

    kind: type
    items: list[Item]


@dataclass(eq=False)
class Generator:
    """Items that are made as they are asked for. Python would find none the second time, and so that is refused."""

    items: Iterator[Item] | None


@dataclass(frozen=True, eq=False)
class Function:
    name: str
    call: Callable[..., Value]


@dataclass
class Fault:
    literal: int
    error: InputError


SEQUENCES = list, tuple, range
_COLLECTIONS = *SEQUENCES, frozenset
_PYTHON_ERRORS = TypeError, ValueError, ZeroDivisionError, IndexError, OverflowError
_CALLED = {
    bool: "a truth value", Truth: "a truth value", int: "a number", Number: "a number", str: "a text", list: "a list",
    tuple: "a tuple", range: "a range", frozenset: "a set", Generator: "a generator", Function: "a function",
    type(None): "None",
}  # fmt: skip


def kind_of(value: Value) -> type:
    """The type that Python would give it. That of a choice is the one of its first case."""
    if isinstance(value, Choice):
        return kind_of(value.cases[0][1])
    return value.kind if isinstance(value, Filtered) else type(value)


def called(value: Value) -> str:
    return _CALLED[kind_of(value)]


def is_truth(value: Value) -> bool:
    return isinstance(value, bool | Truth)


def is_number(value: Value) -> bool:
    if isinstance(value, Choice):
        return all(is_number(case) for _, case in value.cases)
    return isinstance(value, int | Truth | Number)


def truth_value(literal: int) -> Value:
    return literal == TRUE if abs(literal) == TRUE else Truth(literal)


def number_value(number: Number) -> Value:
    return number if number.terms else number.constant


def in_order(members: Iterable[Value]) -> list[Value]:
    """The members of a set, as it is gone through."""

    def key(member: Value) -> tuple[Any, ...]:
        if isinstance(member, _COLLECTIONS):
            return 1, list(map(key, in_order(member) if isinstance(member, frozenset) else member))
        return (0, member) if isinstance(member, int) else (2, str(member))

    return sorted(members, key=key)


def as_python(function: Callable[..., Value], *arguments: Value) -> Value:
    """Where Python fails, the statement is at fault."""
    try:
        return function(*arguments)
    except InputError:
        raise
    except _PYTHON_ERRORS as error:
        raise InputError(str(error).replace("frozenset", "set")) from None


class Values:
    """What all operations share: the circuit, the faults so far, and the ways from one kind of value to another."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.faults: list[Fault] = []

    def only_if(self, first: int, literals: Iterable[int]) -> None:
        """Python meets the faults from the `first` on only if all of these are true."""
        if len(self.faults) > first:
            reached = self.circuit.all_of(literals)
            faults = (Fault(self.circuit.both(one.literal, reached), one.error) for one in self.faults[first:])
            self.faults[first:] = [fault for fault in faults if fault.literal != FALSE]

    def literal(self, value: Value) -> int:
        """For "Python takes it for true"."""
        match value:
            case Truth(literal):
                return literal
            case Number():
                return self.circuit.any_of([self.circuit.at_least(value, 1), -self.circuit.at_least(value, 0)])
            case Choice(cases):
                return self.circuit.any_of([self.circuit.both(literal, self.literal(case)) for literal, case in cases])
            case Filtered(_, items):
                return self.circuit.any_of(literal for literal, _ in items)
            case Generator():
                raise InputError("Python takes every generator for true; put it into all(...) or any(...)")
            case Function(name):
                raise InputError(f"Python takes every function for true; give it its arguments, as in {name}(...)")
        return TRUE if value else FALSE

    def number(self, value: Value) -> Number:
        circuit = self.circuit
        match value:
            case int():
                return Number(int(value))
            case Number():
                return value
            case Truth(literal):
                return circuit.counted(literal)
            case Choice(cases):
                return circuit.total([(circuit.product(circuit.counted(x), self.number(case)), 1) for x, case in cases])
        raise InputError(f"expected a number, found {called(value)}")

    def items(self, value: Value) -> Iterable[Item]:
        """What a loop over it meets."""
        if isinstance(value, _COLLECTIONS):
            self.circuit.spend(len(value))
            return ((TRUE, item) for item in (in_order(value) if isinstance(value, frozenset) else value))
        if isinstance(value, Filtered):
            self.circuit.spend(len(value.items))
            return value.items
        if isinstance(value, Choice):
            return self._items_of_each(value)
        if not isinstance(value, Generator):
            remedy = "; write range(...) for the numbers below it, or [...] for it alone" if is_number(value) else ""
            raise InputError(f"expected a collection to go through, found {called(value)}{remedy}")
        items, value.items = value.items, None
        if items is None:
            raise InputError("this generator is used up, and Python would find it empty; keep its items by list(...)")
        return items

    def collection(self, kind: type, items: Iterable[Item]) -> Value:
        present = [item for item in items if item[0] != FALSE]
        if any(kind_of(item) is Generator for _, item in present):
            raise InputError("a generator cannot be an item of a collection; put it into list(...)")
        if kind is frozenset:
            ways: dict[Value, list[int]] = {}
            for literal, item in present:
                for case, member in self.cases(item):
                    as_python(ways.setdefault, member, []).append(self.circuit.both(literal, case))
            present = [(self.circuit.any_of(ways[member]), member) for member in in_order(ways)]
        if all(literal == TRUE for literal, _ in present):
            return kind(item for _, item in present)
        return Filtered(kind, present)

    def listed(self, kind: type, iterable: Value) -> Value:
        return self.for_each_choice(lambda some: self.collection(kind, self.items(some)), iterable)

    def kept(self, value: Value) -> Value:
        """A value that can be used twice: a generator as a list, and all else as it is."""
        return self.listed(list, value) if kind_of(value) is Generator else value

    def choice(self, cases: Iterable[Item]) -> Value:
        flat: list[Item] = []
        for literal, value in cases:
            inner = value.cases if isinstance(value, Choice) else [(TRUE, value)]
            flat += [(both, case) for own, case in inner if (both := self.circuit.both(literal, own)) != FALSE]
        if all(is_truth(case) for _, case in flat):
            return truth_value(self.literal(Choice(flat)))
        if all(type(case) is int for _, case in flat):
            ways: dict[int, list[int]] = {}
            for literal, case in flat:
                ways.setdefault(case, []).append(literal)
            flat = [(self.circuit.any_of(literals), case) for case, literals in ways.items()]
        return Choice(flat) if flat[1:] else flat[0][1]

    def is_known(self, value: Value) -> bool:
        if isinstance(value, _COLLECTIONS):
            self.circuit.spend(len(value))
            return all(type(item) is int or self.is_known(item) for item in value)
        return isinstance(value, int | str | None)

    def cases(self, value: Value, deep: bool = True) -> list[Item]:
        """The ways in which it can turn out. They are known, or if not `deep`, all but their items are."""
        circuit = self.circuit
        found: list[Item]
        match value:
            case Truth(literal):
                return [(literal, True), (-literal, False)]
            case Number():
                values = circuit.values(value)
                reached = pairwise([TRUE, *(circuit.at_least(value, least) for least in values[1:]), FALSE])
                found = [(circuit.both(this, -more), one) for (this, more), one in zip(reached, values, strict=True)]
            case Choice(cases):
                found = [(circuit.both(x, y), one) for x, case in cases for y, one in self.cases(case, deep)]
            case Filtered(kind, items):
                there = [self.cases(truth_value(literal)) for literal, _ in items]
                some = ((x, kind(compress((item for _, item in items), row))) for x, row in self._rows(there))
                found = self.cases(Choice(list(some)), deep)
            case list() | tuple() if deep and not self.is_known(value):
                found = [(x, type(value)(row)) for x, row in self._rows([self.cases(item) for item in value])]
            case Generator() | Function() if deep:
                raise InputError(f"{called(value)} cannot stand here; a generator needs list(...) around it")
            case _:
                return [(TRUE, value)]
        return [case for case in found if case[0] != FALSE]

    def by_cases(self, function: Callable[..., Value], *arguments: Value, deep: bool = True) -> Value:
        return self._for_each(function, [self.cases(argument, deep) for argument in arguments])

    def for_each_choice(self, function: Callable[..., Value], *arguments: Value) -> Value:
        """The function is given no `Choice`."""
        return self._for_each(function, [one.cases if isinstance(one, Choice) else [(TRUE, one)] for one in arguments])

    def _for_each(self, function: Callable[..., Value], cases: list[list[Item]]) -> Value:
        if all(len(some) == 1 for some in cases):
            return as_python(function, *(some[0][1] for some in cases))
        results, errors = [], []
        for literal, row in self._rows(cases):
            first = len(self.faults)
            try:
                results.append((literal, as_python(function, *row)))
            except PastTheLimit:
                raise
            except InputError as error:
                errors.append(error)
                self.faults.append(Fault(TRUE, error))
            self.only_if(first, [literal])
        if errors and not results:
            raise errors[0]
        return self.choice(results)

    def _rows(self, cases: Sequence[list[Item]]) -> Iterator[tuple[int, list[Value]]]:
        """One case from each list, in all ways."""
        self.circuit.spend(prod(map(len, cases)) * len(cases))
        for row in product(*cases):
            if (literal := self.circuit.all_of(literal for literal, _ in row)) != FALSE:
                yield literal, [value for _, value in row]

    def _items_of_each(self, choice: Choice) -> Iterator[Item]:
        for literal, case in choice.cases:
            first = len(self.faults)
            for own, item in self.items(case):
                self.only_if(first, [literal])
                yield self.circuit.both(literal, own), item
                first = len(self.faults)
            self.only_if(first, [literal])
