"""The engine for clauses: a literal for each node of a statement's circuit, defined by an equivalence."""

from collections import defaultdict
from collections.abc import Sequence

from chiro.model.statistics import ENCODED
from chiro.model.vocabulary import Word
from chiro.runtime.errors import InputError
from chiro.sat.clauses import counters
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.counters import Counter
from chiro.sat.clauses.statistics import ENCODINGS
from chiro.sat.clauses.words import literal_of
from chiro.statements.circuit import All, AtLeast, Terms
from chiro.statements.statement import Unfolded


def require_encoding(unfolded: Unfolded) -> None:
    for name in unfolded.nodes.values():
        if isinstance(name, str) and name not in ENCODED:
            raise InputError(
                f"{unfolded.statement.origin}: the solver has no clauses for {name}; `count` and `enumerate` take it,"
                " and `select` finds it among the models"
            )


def literals_of(builder: Builder, unfolded: Unfolded, roots: Sequence[int], are_demanded: bool) -> list[int]:
    """The formula's literals for some of the circuit. If these `are_demanded`, it is known which atoms are wanted."""
    return _Clauses(builder, unfolded, roots, are_demanded).of(roots)


class _Clauses:
    def __init__(self, builder: Builder, unfolded: Unfolded, roots: Sequence[int], are_demanded: bool) -> None:
        self._ties, self._encoding, self._circuit = builder.ties, builder.encoding, unfolded.circuit
        wanted = self._circuit.wanted([*roots, *(() if are_demanded else (-root for root in roots))])
        self._literals: dict[int, int] = {}
        self._bounds: dict[Terms, list[int]] = defaultdict(list)
        self._counters: dict[Terms, tuple[Counter, int, int]] = {}
        self._statistics: dict[int, Counter] = {}
        nodes = self._circuit.below(roots)
        for node in nodes.values():
            if isinstance(node, AtLeast):
                self._bounds[node.terms].append(node.bound)
        for number, node in nodes.items():
            self._encoding.deadline.check()
            if isinstance(node, All):
                self._literals[number] = self._encoding.all_of(self.of(list(node.parts)))
            elif isinstance(node, AtLeast):
                self._literals[number] = self._at_least(*node)
            elif isinstance(node, Word):
                self._literals[number] = literal_of(builder, node, is_only_wanted=-number not in wanted)

    def of(self, literals: Sequence[int]) -> list[int]:
        return [self._literals[literal] if literal > 0 else -self._literals[-literal] for literal in literals]

    def _at_least(self, terms: Terms, bound: int) -> int:
        if terms not in self._counters:
            self._counters[terms] = self._counted(terms)
        counter, sign, least = self._counters[terms]
        return sign * counters.at_least(self._encoding, counter, (bound if sign > 0 else 1 - bound) - least)

    def _counted(self, terms: Terms) -> tuple[Counter, int, int]:
        """A counter for all bounds on a sum, with a sign and a number: it counts the sum times the one, less the other.

        A counter's size grows with its cap, so the sum is counted from the nearer end.
        """
        bounds, (node, _) = self._bounds[terms], terms[0]
        if not terms[1:]:  # a statistic by itself
            return self._statistic(node, max(bounds)), 1, 0
        parts = []
        for node, weight in terms:
            if node not in self._literals and node not in self._statistics:
                self._statistics[node] = self._statistic(node, self._circuit.most(node))
            own = self._statistics[node] if node in self._statistics else [(1, self._literals[node])]
            parts.append(([(abs(weight) * value, literal) for value, literal in own], weight))
        least, most = (sum(s * own[-1][0] for own, weight in parts if own and s * weight > 0) for s in (-1, 1))
        sign = 1 if max(bounds) - least <= most - min(bounds) + 1 else -1
        cap = max(bounds) - least if sign > 0 else most - min(bounds) + 1
        added = [own if sign * weight > 0 else counters.complement(own) for own, weight in parts]
        return counters.total(self._encoding, added, max(cap, 1)), sign, least if sign > 0 else -most

    def _statistic(self, node: int, cap: int) -> Counter:
        literals, times = ENCODINGS[str(self._circuit.nodes[node])](self._encoding, self._ties)
        counter = counters.total(self._encoding, [[(1, literal)] for literal in literals], times * max(cap, 1))
        return [(value // times, literal) for value, literal in counter if value % times == 0]
