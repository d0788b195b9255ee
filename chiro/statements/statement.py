"""A statement, which is an expression with the definitions that it needs, and its circuit for some bodies."""

import ast
import difflib
import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import count
from typing import Any

from chiro.model.cycles import Naming, unchanged
from chiro.model.symmetry import renamings
from chiro.runtime.errors import InputError
from chiro.statements.circuit import Circuit, Node, Number, too_deep
from chiro.statements.syntax import Definition, Placed, as_typed, definition, error_at, free_names, parsed
from chiro.statements.unfolding import NAMES, WORDS, Unfolding
from chiro.statements.values import Fault, Value, called, is_number

_FOREIGN = {
    "true": "True", "false": "False", "N": "n", "order": "n", "names": "bodies", "int": "1 if ... else 0",
    "bool": "... != 0", "frozenset": "set", "exists": "any", "forall": "all",
}  # fmt: skip


@dataclass(frozen=True)
class Statement:
    """Two statements are equal if they differ only in comments, spacing and definitions that they do not use."""

    key: str = field(repr=False)
    """The definitions and the expression, as Python prints them."""
    text: str = field(compare=False)
    """The same as they were typed, but without comments, and with the expression on one line."""
    origin: str = field(compare=False)
    """What a message calls it."""
    definitions: tuple[Definition, ...] = field(compare=False, repr=False)
    """Each comes after those that it uses."""
    expression: ast.expr = field(compare=False, repr=False)

    @classmethod
    def of(cls, expression: ast.expr, known: Mapping[str, Definition], origin: str) -> "Statement":
        needed = needed_by(free_names(expression), known)
        nodes = *(one.node for one in needed), expression
        return cls("\n".join(map(ast.unparse, nodes)), "\n".join(map(as_typed, nodes)), origin, needed, expression)

    @classmethod
    def parse(cls, text: str, origin: str = "the statement") -> "Statement":
        """From the `text` of one."""
        *definitions, last = parsed(text, origin)
        return cls.of(vars(last)["value"], {one.name: one for one in map(definition, definitions)}, origin)

    def __reduce__(self) -> tuple[Any, ...]:
        return Statement.parse, (self.text, self.origin)

    def __str__(self) -> str:
        return self.text

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.key.encode()).hexdigest()[:16]

    def within(self, template: str) -> "Statement":
        """Its expression in place of the `{}` of another, as in `not {}`."""
        return joined([self], template)

    def on(self, names: tuple[int, ...], infinity: str) -> "Unfolded":
        """For bodies with these names, in arrangements with this `infinity_symbol`."""
        return _unfolded(self, self.origin, names, infinity)


def joined(statements: Sequence[Statement], template: str) -> Statement:
    """Their expressions in place of the `{}` of another. A name that two of them define is changed in the later."""
    definitions, expressions, taken = list[str](), [], set[str]()
    words = {word for one in statements for word in re.findall(r"\w+", one.text)}
    for statement in statements:
        text = statement.text
        for name in sorted(taken.intersection(one.name for one in statement.definitions)):
            words.add(new := next(f"{name}_{k}" for k in count(2) if f"{name}_{k}" not in words))
            text = _renamed(text, name, new)
        taken.update(one.name for one in statement.definitions)
        *own, last = text.split("\n")
        definitions += own
        is_bare = template == "{}" or isinstance(statement.expression, ast.Call | ast.Name | ast.Constant)
        expressions.append(last if is_bare else f"({last})")
    origin = statements[0].origin if len(statements) == 1 else "the statement"
    return Statement.parse("\n".join([*definitions, template.format(*expressions)]), origin)


def _renamed(text: str, old: str, new: str) -> str:
    """Everywhere, but in the keywords of the language's own functions."""
    for node in ast.walk(tree := ast.parse(text)):
        is_own_call = isinstance(node, ast.Call) and getattr(node.func, "id", None) not in NAMES
        for part in vars(node)["keywords"] if is_own_call else [] if isinstance(node, ast.keyword) else [node]:
            vars(part).update({key: new for key in ("id", "name", "arg") if vars(part).get(key) == old})
    return ast.unparse(tree)


def needed_by(names: Iterable[ast.Name], known: Mapping[str, Definition]) -> tuple[Definition, ...]:
    """The definitions that some names lead to, each after those that it uses. An unknown name is refused."""
    found, entered, path = list[Definition](), set[str](), [("", iter(names))]
    while path:
        if (name := next(path[-1][1], None)) is None:
            found += [known[done]] if (done := path.pop()[0]) else []
        elif name.id in known and name.id not in entered:
            entered.add(name.id)
            path.append((name.id, iter(known[name.id].uses)))
        elif name.id not in known and name.id not in NAMES:
            raise error_at(name, f"unknown word `{name.id}`; {_remedy(name.id, known)}")
    return tuple(found)


def _remedy(name: str, known: Iterable[str]) -> str:
    if near := _FOREIGN.get(name) or next(iter(difflib.get_close_matches(name, [*NAMES, *known], 1, 0.7)), None):
        return f"did you mean `{near}`?"
    if name[:1] in "CN" and name[1:].isdigit():
        return f"a type stands in quotes, as in has_subarrangement('{name}')"
    return f"define it, as by --let {name}=..., or take one of {', '.join(WORDS)}"


@dataclass(frozen=True, eq=False)
class Unfolded:
    """A statement for some bodies. Its `value` is made of literals of the circuit."""

    statement: Statement
    circuit: Circuit
    value: Value
    faults: list[Fault]
    """Python fails for an arrangement that makes one of their literals true."""
    reversible: bool
    """Whether curves can be reversed, as they can outside the plane."""
    _number: Number | None
    _literal: int | None

    @property
    def is_number(self) -> bool:
        return self._number is not None

    @property
    def number(self) -> Number:
        """Its value, with a truth value as 0 or 1."""
        if self._number is None:
            raise self._is_no("a statistic, which is a number; count with sum(...) or len(...)")
        return self._number

    @property
    def literal(self) -> int:
        """For "it holds". A number holds if it is not 0."""
        if self._literal is None:
            raise self._is_no("true or false; put a collection into all(...) or any(...), and call a function")
        return self._literal

    @cached_property
    def nodes(self) -> dict[int, Node]:
        """Those on which its `number` and its faults depend, in order."""
        return self.circuit.below([*(node for node, _ in self.number.terms), *(fault.literal for fault in self.faults)])

    def is_kept_by(self, naming: Naming) -> bool:
        """Whether the renamed circuit is built as this one is. It may have the same value all the same."""
        return self.circuit.digest(self.number, naming) == self._digest

    @cached_property
    def is_symmetric(self) -> bool:
        return all(map(self.is_kept_by, renamings(self.circuit.order, self.reversible)))

    def require_symmetry(self) -> None:
        if not self.is_symmetric:
            is_oriented = all(map(self.is_kept_by, renamings(self.circuit.order, False)))
            raise InputError(
                f"{self.statement.origin} is not symmetric: as it is written, it changes when the bodies are"
                f" {'reversed' if is_oriented else 'renamed'}, and a class has no names; let the names run through all"
                " bodies, as in any(... for a, b in permutations(bodies, 2)), or in all(...) or sum(...), and write"
                " has_subarrangement for has_type"
            )

    @cached_property
    def _digest(self) -> str:
        return self.circuit.digest(self.number, unchanged(self.circuit.order))

    def _is_no(self, wanted: str) -> InputError:
        return InputError(error_at(self.statement.expression, f"this is {called(self.value)}, and not {wanted}").cause)


@lru_cache(maxsize=32)
def _unfolded(statement: Statement, origin: str, names: tuple[int, ...], infinity: str) -> Unfolded:
    unfolding = Unfolding(names, infinity)
    values = unfolding.values
    try:
        for one in statement.definitions:
            unfolding.define(one)
        value = values.kept(unfolding.value(statement.expression, {}))
        number = values.number(value) if is_number(value) else None
        literal = values.literal(value) if is_number(value) else None
    except RecursionError:
        raise InputError(f"{origin}: {too_deep()}") from None
    except InputError as error:
        raise InputError(error.cause if isinstance(error, Placed) else f"{origin}: {error.cause}") from None
    return Unfolded(statement, unfolding.circuit, value, values.faults, infinity != ">", number, literal)
