"""The engine for one arrangement. It asks only the words that the value needs, each once."""

from chiro.model.arrangement import Arrangement
from chiro.model.statistics import statistic
from chiro.model.subarrangements import infinity_symbol
from chiro.model.vocabulary import Word
from chiro.runtime.errors import InputError
from chiro.statements.circuit import All, AtLeast, Number, Terms
from chiro.statements.statement import Statement, Unfolded
from chiro.statements.values import Choice, Fault, Filtered, Function, Truth, Value


def unfolded_for(statement: Statement, arrangement: Arrangement) -> Unfolded:
    return statement.on(arrangement.names[: arrangement.order], infinity_symbol(arrangement))


def value_of(statement: Statement, arrangement: Arrangement) -> Value:
    unfolded = unfolded_for(statement, arrangement)
    found = Evaluation(unfolded, arrangement).value(unfolded.value)
    return set(found) if isinstance(found, frozenset) else found


def holds(statement: Statement, arrangement: Arrangement) -> bool:
    unfolded = unfolded_for(statement, arrangement)
    return Evaluation(unfolded, arrangement).truth(unfolded.literal)


def number_of(statement: Statement, arrangement: Arrangement) -> int:
    unfolded = unfolded_for(statement, arrangement)
    return Evaluation(unfolded, arrangement).number(unfolded.number)


def failure(fault: Fault, arrangement: Arrangement) -> InputError:
    return InputError(f"{fault.error.cause}; this happens for the arrangement {arrangement}")


class Evaluation:
    """It raises an `InputError` if Python would fail on this arrangement."""

    def __init__(self, unfolded: Unfolded, arrangement: Arrangement) -> None:
        self._circuit, self._arrangement = unfolded.circuit, arrangement
        self._values: dict[int, int] = {}
        for fault in unfolded.faults:
            if self.truth(fault.literal):
                raise failure(fault, arrangement)

    def truth(self, literal: int) -> bool:
        return self._of_node(abs(literal)) == (literal > 0)

    def number(self, number: Number) -> int:
        return number.constant + self._sum(number.terms)

    def value(self, value: Value) -> Value:
        match value:
            case Truth(literal):
                return self.truth(literal)
            case Number():
                return self.number(value)
            case Choice(cases):
                return self.value(next(case for literal, case in cases if self.truth(literal)))
            case Filtered(kind, items):
                return kind(self.value(item) for literal, item in items if self.truth(literal))
            case list() | tuple():
                return type(value)(map(self.value, value))
            case Function(name):
                raise InputError(f"{name} is a function, and has no value; give it its arguments, as in {name}(...)")
        return value

    def _sum(self, terms: Terms) -> int:
        return sum(weight * self._of_node(node) for node, weight in terms)

    def _of_node(self, number: int) -> int:
        if number not in self._values:
            match node := self._circuit.nodes[number]:
                case All(parts):
                    value = int(all(map(self.truth, sorted(parts, key=abs))))
                case AtLeast(terms, bound):
                    value = int(self._sum(terms) >= bound)
                case _:
                    if (value := int(self._of_atom(node))) > self._circuit.most(number):
                        raise AssertionError(f"{self._arrangement} has more {node} than the table of statistics allows")
            self._values[number] = value
        return self._values[number]

    def _of_atom(self, atom: Word | str) -> int:
        return statistic(self._arrangement, atom) if isinstance(atom, str) else self._arrangement.decide(atom)
