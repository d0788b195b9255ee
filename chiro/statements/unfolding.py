"""Going through a statement as Python would, with literals of a circuit in place of the answers to its words."""

import ast
import inspect
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from chiro.model import upward
from chiro.model.statistics import STATISTICS, require_meaning
from chiro.model.subarrangements import Pattern, Patterns
from chiro.model.vocabulary import Types, Vocabulary, Word
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.statements.circuit import FALSE, TRUE, Circuit, PastTheLimit, too_deep
from chiro.statements.functions import FUNCTIONS
from chiro.statements.operators import BINARY, COMPARISONS, binary, compared, contained, indexed
from chiro.statements.syntax import Definition, Placed, error_at
from chiro.statements.values import (
    Choice,
    Function,
    Generator,
    Item,
    Truth,
    Value,
    Values,
    called,
    in_order,
    is_truth,
    truth_value,
)

WORDS = tuple(name for name in vars(Vocabulary) if not name.startswith("_"))
NAMES = ("bodies", "n", *WORDS, *STATISTICS, *FUNCTIONS)
"""Those that a statement may use without defining them."""

_STEPS_A_WORD, _STEPS_A_TYPE = 5, 100
"""They take as long as so many other steps."""

Scope = dict[str, Value]
_COLLECTIONS = {ast.List: list, ast.Tuple: tuple, ast.Set: frozenset, ast.ListComp: list, ast.SetComp: frozenset}


class _Atoms(Vocabulary[Truth]):
    def __init__(self, circuit: Circuit, names: tuple[int, ...], infinity: str) -> None:
        self._circuit, self._names, self._symbol = circuit, names, infinity
        self._read = cache(partial(upward.parsed_patterns, from_files=False))

    @property
    def _bodies(self) -> tuple[int, ...]:
        return self._names

    @property
    def _infinity(self) -> str:
        return self._symbol

    def _answer(self, word: Word) -> Truth:
        self._circuit.spend(_STEPS_A_TYPE * len(word.triples) if isinstance(word, Types) else _STEPS_A_WORD)
        return Truth(self._circuit.atom(word))

    def _require_plane(self, word: str) -> None:
        if self._symbol != ">":
            raise InputError(f"{word} needs the plane; add --plane, or in Python plane=True or in_plane()")

    def _patterns(self, pattern: Pattern) -> Patterns:
        """A statement stands by itself, and so reads no file."""
        if not isinstance(pattern, str):
            raise InputError(f"a pattern is a text such as 'C64', and this is {called(pattern)}")
        patterns: Patterns = self._read(pattern)
        return patterns


class Unfolding:
    """For bodies with these names, in arrangements with this `infinity_symbol`."""

    def __init__(self, names: tuple[int, ...], infinity: str) -> None:
        self.circuit = Circuit(len(names))
        self.values, self._in_plane, self._depth = Values(self.circuit), infinity == ">", 0
        atoms = _Atoms(self.circuit, names, infinity)
        self._defined: Scope = {"bodies": frozenset(names), "n": len(names)}
        self._defined |= {name: _function(name, partial(call, self.values)) for name, call in FUNCTIONS.items()}
        self._defined |= {name: _function(name, getattr(atoms, name), self._ask) for name in WORDS}

    def define(self, definition: Definition) -> None:
        name, node, _ = definition
        if isinstance(node, ast.Assign):
            self._defined[name] = self.value(node.value, {})
            return
        defaults = [self.value(default, {}) for default in node.args.defaults]
        defaults[:0] = [inspect.Parameter.empty] * (len(node.args.args) - len(defaults))
        signature = inspect.Signature([
            inspect.Parameter(parameter.arg, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=default)
            for parameter, default in zip(node.args.args, defaults, strict=True)
        ])  # fmt: skip

        def call(*given: Value, **named: Value) -> Value:
            (bound := _bound(name, signature, given, named)).apply_defaults()
            scope, (*steps, last) = dict(bound.arguments), map(vars, node.body)
            for step in steps:
                scope[step["targets"][0].id] = self.value(step["value"], scope)
            return self.value(last["value"], scope)

        self._defined[name] = Function(name, call)

    def value(self, node: ast.expr, scope: Scope) -> Value:
        """Errors and faults get the place of the smallest part in which they arise."""
        faults = self.values.faults
        first, self._depth = len(faults), self._depth + 1
        try:
            if self._depth > limits.STATEMENT_DEPTH:
                raise too_deep()
            self.circuit.spend(1)
            found = _RULES[type(node)](self, node, scope)
        except (Placed, PastTheLimit):
            raise
        except InputError as error:
            raise error_at(node, error.cause) from None
        finally:
            self._depth -= 1
        if len(faults) > first:
            for fault in faults[first:]:
                fault.error = fault.error if isinstance(fault.error, Placed) else error_at(node, fault.error.cause)
        return found

    def _name(self, node: ast.Name, scope: Scope) -> Value:
        if node.id in scope:
            return scope[node.id]
        if node.id in self._defined:
            return self._defined[node.id]
        if node.id not in STATISTICS:
            raise InputError(f"`{node.id}` is defined by itself; only a function can be")
        require_meaning([node.id], self._in_plane)
        return self.circuit.statistic(node.id)

    def _unary(self, node: ast.UnaryOp, scope: Scope) -> Value:
        value = self.value(node.operand, scope)
        if isinstance(node.op, ast.Not):
            return truth_value(-self.values.literal(value))
        return binary(self.values, operator.sub if isinstance(node.op, ast.USub) else operator.add, 0, value)

    def _binary(self, node: ast.BinOp, scope: Scope) -> Value:
        return binary(self.values, BINARY[type(node.op)], self.value(node.left, scope), self.value(node.right, scope))

    def _logic(self, node: ast.BoolOp, scope: Scope) -> Value:
        parts = (self.value(part, scope) for part in node.values)
        return self._first_to_decide(parts, len(node.values), 1 if isinstance(node.op, ast.And) else -1)

    def _comparison(self, node: ast.Compare, scope: Scope) -> Value:
        def links() -> Iterator[Value]:
            right = self.value(node.left, scope)
            for relation, part in zip(node.ops, node.comparators, strict=True):
                left, right = right, self.value(part, scope)
                if type(relation) in COMPARISONS:
                    yield truth_value(compared(self.values, COMPARISONS[type(relation)], left, right))
                else:
                    yield truth_value(contained(self.values, left, right) * (1 if isinstance(relation, ast.In) else -1))

        return self._first_to_decide(links(), len(node.ops), 1)

    def _first_to_decide(self, parts: Iterator[Value], count: int, sign: int) -> Value:
        """As `and`, or with the sign -1 as `or`: the value of the first part that decides, or else of the last."""
        values, seen, going = self.values, list[Value](), list[int]()
        while len(seen) < count and FALSE not in going[-1:]:
            first = len(values.faults)
            seen.append(next(parts))
            values.only_if(first, going)
            going.append(sign * values.literal(seen[-1]) if len(seen) < count or is_truth(seen[-1]) else TRUE)
        if all(map(is_truth, seen)):
            return truth_value(sign * self.circuit.all_of(going))
        stops = [*(-literal for literal in going[:-1]), TRUE]
        return values.choice((self.circuit.all_of([*going[:k], stops[k]]), value) for k, value in enumerate(seen))

    def _conditional(self, node: ast.IfExp, scope: Scope) -> Value:
        test = self.values.literal(self.value(node.test, scope))
        ways = (test, node.body), (-test, node.orelse)
        return self.values.choice([(x, self._only_if(x, part, scope)) for x, part in ways if x != FALSE])

    def _only_if(self, literal: int, node: ast.expr, scope: Scope) -> Value:
        first = len(self.values.faults)
        value = self.value(node, scope)
        self.values.only_if(first, [literal])
        return value

    def _display(self, node: ast.List | ast.Tuple | ast.Set, scope: Scope) -> Value:
        return self.values.collection(_COLLECTIONS[type(node)], self._spread(node.elts, scope))

    def _spread(self, parts: Iterable[ast.expr], scope: Scope) -> Iterator[Item]:
        for part in parts:
            if isinstance(part, ast.Starred):
                yield from self.values.items(self.value(part.value, scope))
            else:
                yield TRUE, self.value(part, scope)

    def _comprehension(self, node: ast.ListComp | ast.SetComp | ast.GeneratorExp, scope: Scope) -> Value:
        items = self._loop(node.elt, node.generators, self._items(node.generators[0].iter, scope, TRUE), scope, TRUE)
        return self.values.collection(kind, items) if (kind := _COLLECTIONS.get(type(node))) else Generator(items)

    def _items(self, node: ast.expr, scope: Scope, reached: int) -> Iterable[Item]:
        collection = self._only_if(reached, node, scope)
        try:
            return self.values.items(collection)
        except PastTheLimit:
            raise
        except InputError as error:
            raise error_at(node, error.cause) from None

    def _loop(
        self, item: ast.expr, loops: Sequence[ast.comprehension], items: Iterable[Item], scope: Scope, reached: int
    ) -> Iterator[Item]:
        """The items that some nested loops make, of which the first goes through `items`, and is `reached` or not."""
        values, (loop, *inner) = self.values, loops
        first = len(values.faults)
        for literal, value in items:
            values.only_if(first, [reached])
            first, here, own = len(values.faults), self.circuit.both(reached, literal), dict(scope)
            if here != FALSE:
                self._bind(loop.target, value, own)
                values.only_if(first, [here])
            for test in loop.ifs:
                here = (
                    here if here == FALSE else self.circuit.both(here, values.literal(self._only_if(here, test, own)))
                )
            if here != FALSE and inner:
                yield from self._loop(item, inner, self._items(inner[0].iter, own, here), own, here)
            elif here != FALSE:
                if isinstance(found := self._only_if(here, item, own), Generator):
                    raise error_at(item, "a generator cannot be an item of another; put it into all, any or list(...)")
                yield here, found
            first = len(values.faults)
        values.only_if(first, [reached])

    def _bind(self, target: ast.expr, value: Value, scope: Scope) -> None:
        if isinstance(target, ast.Name):
            scope[target.id] = value
            return
        parts: list[ast.expr] = vars(target)["elts"]
        star = next((k for k, part in enumerate(parts) if isinstance(part, ast.Starred)), None)

        def shared_out(known: Value) -> list[Value]:
            row = [item for _, item in self.values.items(known)]
            if star is not None and (end := star + len(row) - len(parts) + 1) >= star:
                return [*row[:star], row[star:end], *row[end:]]
            if len(row) != len(parts):
                raise error_at(target, f"{len(parts)} names cannot take {len(row)} values")
            return row

        rows = self.values.by_cases(shared_out, value, deep=False)
        for k, part in enumerate(parts):
            own = indexed(self.values, rows, k) if isinstance(rows, Choice) else rows[k]
            self._bind(part.value if isinstance(part, ast.Starred) else part, own, scope)

    def _subscript(self, node: ast.Subscript, scope: Scope) -> Value:
        sequence, index = self.value(node.value, scope), node.slice
        parts = (index.lower, index.upper, index.step) if isinstance(index, ast.Slice) else (index,)
        return indexed(self.values, sequence, *(part and self.value(part, scope) for part in parts))

    def _call(self, node: ast.Call, scope: Scope) -> Value:
        function, given = self.value(node.func, scope), list(self._spread(node.args, scope))
        named = {str(keyword.arg): self.value(keyword.value, scope) for keyword in node.keywords}

        def call(function: Value, given: Sequence[Value]) -> Value:
            if not isinstance(function, Function):
                raise InputError(f"this is {called(function)}, and takes no arguments; drop the brackets")
            return function.call(*given, **named)

        if isinstance(function, Function) and all(literal == TRUE for literal, _ in given):
            return call(function, [argument for _, argument in given])
        return self.values.by_cases(call, function, self.values.collection(list, given), deep=False)

    def _ask(self, word: Callable[..., Truth], *given: Value, **named: Value) -> Value:
        """A set is passed on as a list, in increasing order."""

        def ask(*known: Value) -> Truth:
            row = [in_order(one) if isinstance(one, frozenset) else one for one in known]
            return word(*row[: len(given)], **dict(zip(named, row[len(given) :], strict=True)))

        return self.values.by_cases(ask, *map(self.values.kept, (*given, *named.values())))

    def _misplaced(self, *_: Any) -> Value:
        raise InputError("this can stand only within a list, a call or an index")


_RULES: dict[type[ast.expr], Callable[[Unfolding, Any, Scope], Value]] = {
    ast.Constant: lambda _, node, __: node.value,
    ast.Name: Unfolding._name,
    ast.UnaryOp: Unfolding._unary,
    ast.BinOp: Unfolding._binary,
    ast.BoolOp: Unfolding._logic,
    ast.Compare: Unfolding._comparison,
    ast.IfExp: Unfolding._conditional,
    ast.Subscript: Unfolding._subscript,
    ast.Call: Unfolding._call,
    **dict.fromkeys((ast.List, ast.Tuple, ast.Set), Unfolding._display),
    **dict.fromkeys((ast.ListComp, ast.SetComp, ast.GeneratorExp), Unfolding._comprehension),
    **dict.fromkeys((ast.Starred, ast.Slice), Unfolding._misplaced),
}


def _function(name: str, function: Callable[..., Value], through: Callable[..., Value] = operator.call) -> Function:
    """Its arguments are checked once for each way to pass them."""

    @cache
    def check(count: int, *named: str) -> None:
        _bound(name, inspect.signature(function), [None] * count, dict.fromkeys(named))

    def call(*given: Value, **named: Value) -> Value:
        check(len(given), *named)
        return through(function, *given, **named)

    return Function(name, call)


def _bound(name: str, signature: inspect.Signature, given: Sequence[Value], named: Scope) -> inspect.BoundArguments:
    try:
        return signature.bind(*given, **named)
    except TypeError as error:
        shown = (
            f"*{one.name}"
            if one.kind == one.VAR_POSITIONAL
            else one.name
            if one.default is one.empty
            else f"{one.name}=..."
            for one in signature.parameters.values()
        )
        raise InputError(f"{error}; write {name}({', '.join(shown)})") from None
