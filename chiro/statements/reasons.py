"""Why a statement has its value for one arrangement: a few atoms whose values decide it."""

from collections.abc import Callable
from functools import cache

from chiro.model.arrangement import Arrangement
from chiro.model.vocabulary import Word
from chiro.statements.circuit import All, AtLeast, Number
from chiro.statements.evaluation import Evaluation, unfolded_for
from chiro.statements.statement import Statement

Reasons = dict[Word | str, int]
"""Some words and statistics, with their values."""


def reasons(statement: Statement, arrangement: Arrangement, cost: Callable[[Reasons], int]) -> Reasons:
    """Where one of several parts is enough, the cheapest is taken. A sum needs only as many as reach its bound."""
    unfolded = unfolded_for(statement, arrangement)
    circuit, evaluation = unfolded.circuit, Evaluation(unfolded, arrangement)

    def value(node: int) -> int:
        return evaluation.number(Number(0, ((node, 1),)))

    @cache
    def of(number: int) -> Reasons:
        match node := circuit.nodes[number]:
            case All(parts) if value(number):
                needed = [abs(part) for part in sorted(parts, key=abs)]
            case All(parts):
                failing = [abs(part) for part in sorted(parts, key=abs) if not evaluation.truth(part)]
                return min(map(of, failing), key=cost)
            case AtLeast(terms, bound):
                way, needed = 1 if value(number) else -1, []
                spare = way * (evaluation.number(Number(-bound, terms))) - (way < 0)
                for part, weight in sorted(terms, key=lambda term: cost(of(term[0])), reverse=True):
                    loss = abs(weight) * (value(part) if way * weight > 0 else circuit.most(part) - value(part))
                    if loss <= spare:
                        spare -= loss
                    else:
                        needed.insert(0, part)
            case _:
                return {node: value(number)}
        return {atom: found for part in needed for atom, found in of(part).items()}

    return {atom: found for node, _ in unfolded.number.terms for atom, found in of(node).items()}
