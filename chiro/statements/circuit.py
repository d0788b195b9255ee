"""A statement without its loops: atoms, gates and counts, each stored once.

The nodes are numbered from 1, and each comes after its parts. A *literal* is the number of a node, with a minus for its
negation. "Or" is "not all not".
"""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple

from chiro.model.cycles import Naming, numbered, unchanged
from chiro.model.statistics import STATISTICS
from chiro.model.vocabulary import Word
from chiro.runtime import limits
from chiro.runtime.errors import InputError

TRUE, FALSE = 1, -1

Terms = tuple[tuple[int, int], ...]
"""A weighted sum, as pairs of a node and its weight. A truth value counts as 0 or 1."""


class All(NamedTuple):
    parts: frozenset[int]


class AtLeast(NamedTuple):
    terms: Terms
    bound: int


Node = Word | str | All | AtLeast
"""The atoms are the words, and the statistics by their names. A statistic is a number, and so stands only in a sum."""


@dataclass(frozen=True)
class Number:
    """A whole number that may depend on the bodies."""

    constant: int
    terms: Terms = ()
    steps: tuple[tuple[int, int], ...] = ()
    """If they are known: each value but the least, in order, with the literal for "it is at least that"."""


class PastTheLimit(InputError):
    """A statement is too large, whatever the bodies are."""


def too_deep() -> PastTheLimit:
    return PastTheLimit(
        f"the limit is {limits.STATEMENT_DEPTH} parts within each other, with those of the definitions; write a long"
        " chain as sum, all or any, and let each recursion end"
    )


def bounded(number: int) -> int:
    if abs(number) > limits.STATEMENT_NUMBER:
        raise PastTheLimit(f"the limit for the size of a number is {limits.STATEMENT_NUMBER:,}")
    return number


class Circuit:
    """For so many bodies. It counts the steps in which it is built."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.nodes: dict[int, Node] = {TRUE: All(frozenset())}
        self._numbers: dict[Node, int] = {}
        self._depths = {TRUE: 0}
        self._left, self._unchanged = limits.STATEMENT_STEPS, unchanged(order)

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise PastTheLimit(
                f"for {self.order} bodies, the statement unfolds in more steps than the limit of"
                f" {limits.STATEMENT_STEPS:,}; take fewer bodies, or loop over less"
            )

    def atom(self, word: Word) -> int:
        return self._stored(word.renamed(self._unchanged), ())

    def statistic(self, name: str) -> Number:
        return Number(0, ((self._stored(name, ()), 1),))

    def all_of(self, literals: Iterable[int]) -> int:
        """Conjunctions within it are opened, so that it does not matter how they were nested."""
        parts: set[int] = set()
        for literal in literals:
            node = self.nodes.get(literal)
            parts.update(inner := node.parts if isinstance(node, All) else (literal,))
            self.spend(len(inner))
        for part in parts:
            if -part in parts or (isinstance(node := self.nodes.get(-part), All) and node.parts <= parts):
                return FALSE
        if len(parts) < 2:
            return min(parts, default=TRUE)
        return self._stored(All(frozenset(parts)), parts)

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def both(self, one: int, other: int) -> int:
        return one if other == TRUE else other if one == TRUE else self.all_of((one, other))

    def counted(self, literal: int) -> Number:
        """A truth value as 0 or 1."""
        if abs(literal) == TRUE:
            return Number(int(literal == TRUE))
        return Number(0, ((literal, 1),)) if literal > 0 else Number(1, ((-literal, -1),))

    def total(self, weighted: Iterable[tuple[Number, int]]) -> Number:
        constant, weights = 0, Counter[int]()
        for number, weight in weighted:
            self.spend(len(number.terms))
            constant += weight * number.constant
            for node, own in number.terms:
                weights[node] += weight * own
        terms = tuple(sorted(term for term in weights.items() if term[1]))
        bounded(abs(constant) + sum(abs(weight) * self.most(node) for node, weight in terms))
        return Number(constant, terms)

    def product(self, one: Number, other: Number) -> Number:
        parts = [(one, other.constant), (other, one.constant), (Number(one.constant), -other.constant)]
        if one.terms and other.terms:
            first, second = self._in_truth_values(one), self._in_truth_values(other)
            self.spend(len(first) * len(second))
            parts += [(self.counted(self.both(x, y)), u * v) for x, u in first for y, v in second]
        return self.total(parts)

    def stepped(self, least: int, steps: Sequence[tuple[int, int]]) -> Number:
        """The number with these `Number.steps`."""
        values = [least, *(value for value, _ in steps)]
        rises = ((self.counted(literal), value - values[k]) for k, (value, literal) in enumerate(steps))
        found = self.total([(Number(least), 1), *rises])
        return Number(found.constant, found.terms, ((least, TRUE), *steps))

    def at_least(self, number: Number, bound: int) -> int:
        if number.steps:
            return next((literal for value, literal in number.steps if value >= bound), FALSE)
        self.spend(len(number.terms))
        if not number.terms:
            return TRUE if number.constant >= bound else FALSE
        if all(weight < 0 for _, weight in number.terms):
            return -self.at_least(self.total([(number, -1)]), 1 - bound)
        unit = gcd(*(weight for _, weight in number.terms))
        terms, bound = (
            tuple((node, weight // unit) for node, weight in number.terms),
            -((number.constant - bound) // unit),
        )
        if any(isinstance(self.nodes[node], str) for node, _ in terms):
            if bound <= 0 and all(weight > 0 for _, weight in terms):
                return TRUE
        else:
            weights = {node if weight > 0 else -node: abs(weight) for node, weight in terms}
            needed, lightest = bound - sum(min(weight, 0) for _, weight in terms), min(weights.values())
            if needed <= lightest:
                return TRUE if needed <= 0 else self.any_of(weights)
            if (spare := sum(weights.values()) - needed) < lightest:
                return FALSE if spare < 0 else self.all_of(weights)
        return self._stored(AtLeast(terms, bound), [node for node, _ in terms])

    def values(self, number: Number) -> list[int]:
        """In order, all values that a number has if its terms are independent."""
        if number.steps:
            return [value for value, _ in number.steps]
        found = {number.constant}
        for (weight, most), times in Counter((weight, self.most(node)) for node, weight in number.terms).items():
            self.spend(len(found) * most * times)
            found = {value + weight * k for value in found for k in range(most * times + 1)}
        return sorted(found)

    def most(self, node: int) -> int:
        return STATISTICS[name].most(self.order) if isinstance(name := self.nodes[node], str) else 1

    def parts(self, node: int) -> list[int]:
        """The literals on which a node depends: it can only gain if one of them does."""
        match self.nodes[node]:
            case All(parts):
                return sorted(parts)
            case AtLeast(terms, _):
                return [part if weight > 0 else -part for part, weight in terms]
        return []

    def wanted(self, literals: Iterable[int]) -> set[int]:
        """The literals whose truth helps these to be true. A node may be wanted, unwanted, both or neither."""
        waiting = list(found := set(literals))
        for literal in waiting:
            new = {part if literal > 0 else -part for part in self.parts(abs(literal))} - found
            found |= new
            waiting += new
        return found

    def below(self, literals: Iterable[int]) -> dict[int, Node]:
        """The nodes on which these depend, themselves included, in order."""
        return {node: self.nodes[node] for node in sorted(set(map(abs, self.wanted(literals))))}

    def digest(self, number: Number, naming: Naming) -> str:
        """It is the same for two numbers, after their namings, just if they are built alike from the same atoms."""
        names, digests = numbered(self.order), dict[int, str]()

        def of_sum(terms: Terms, rest: int) -> str:
            return f"{rest} {sorted((digests[node], weight) for node, weight in terms)}"

        for number_of_node, node in self.below(node for node, _ in number.terms).items():
            match node:
                case All(parts):
                    text = str(sorted((digests[abs(part)], part > 0) for part in parts))
                case AtLeast(terms, bound):
                    text = of_sum(terms, bound)
                case _:
                    text = node if isinstance(node, str) else node.renamed(naming).text(names)
            digests[number_of_node] = hashlib.sha256(text.encode()).hexdigest()
        return hashlib.sha256(of_sum(number.terms, number.constant).encode()).hexdigest()

    def _in_truth_values(self, number: Number) -> list[tuple[int, int]]:
        """Its terms as literals with weights. A statistic is the number of the bounds 1, 2, ... that it reaches."""
        return [
            (self.at_least(Number(0, ((node, 1),)), bound), weight)
            for node, weight in number.terms
            for bound in range(1, self.most(node) + 1)
        ]

    def _stored(self, node: Node, parts: Iterable[int]) -> int:
        if (number := self._numbers.get(node)) is None:
            number = self._numbers[node] = len(self.nodes) + 1
            self.nodes[number], self._depths[number] = node, 1 + max((self._depths[abs(k)] for k in parts), default=0)
            if self._depths[number] > limits.STATEMENT_DEPTH:
                raise too_deep()
        return number
