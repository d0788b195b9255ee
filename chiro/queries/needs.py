"""What a statement needs of some bodies in the plane, for the search that moves them.

The solver's encoding defines each word, by "and" and "or", from the cyclic orders of crossings. These definitions are
read here, without the axioms, which real bodies meet anyway.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from chiro.model.vocabulary import Word
from chiro.realization.placing.needs import Draft, Needs
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import AXIOM_NAMES, Builder
from chiro.sat.clauses.face_literals import in_strip
from chiro.sat.clauses.meanings import Cuts, Cyclic, Stated
from chiro.sat.clauses.statistics import ENCODINGS
from chiro.sat.clauses.user_clauses import UserClauses
from chiro.sat.clauses.words import LITERALS
from chiro.statements.circuit import All, AtLeast
from chiro.statements.statement import Statement, Unfolded


class _Unknown(Exception):
    """A literal has no meaning for bodies."""


def needs_of(
    statement: Statement, names: tuple[int, ...], user: UserClauses | None, deadline: Deadline
) -> Needs | None:
    """That it holds, and the user's clauses too, with no ties. There are none if these have variables of their own."""
    if len(names) < 3 or (user is not None and user.has_lost_some):
        return None
    reader, unfolded = _Reader(names, deadline), statement.on(names, ">")
    try:
        parts = [reader.of_node(unfolded, unfolded.literal), *(reader.of_constraints(user) if user else ())]
    except (_Unknown, RecursionError):
        return None
    reader.draft.all_of(parts)
    return reader.draft.finished()


class _Reader:
    """Its methods give the node of the draft for a literal."""

    def __init__(self, names: tuple[int, ...], deadline: Deadline) -> None:
        self.draft, self._clauses = Draft(), Builder(names, deadline=deadline, without=AXIOM_NAMES)
        self._encoding, self._definitions = self._clauses.encoding, dict[int, tuple[int, ...] | frozenset[int]]()
        self.of_node, self._of_literal = cache(self._from_circuit), cache(self._from_encoding)

    def of_constraints(self, user: UserClauses) -> Iterable[int]:
        @cache
        def of(literal: int) -> int:
            if (meaning := user.given_out.get(abs(literal))) is None:
                if abs(literal) not in user.gates:
                    raise _Unknown
                return self._gate(literal, (of(part if literal > 0 else -part) for part in user.gates[abs(literal)]))
            sign = 1 if user.literals[meaning] == literal else -1
            match meaning:
                case Stated():
                    return self.of_node(meaning.unfolded, sign * meaning.unfolded.literal)
                case Cyclic(curve, crossings):
                    return self._of_literal(sign * self._encoding.cyclic(curve, *crossings))
                case Cuts(curve, crossing, body):
                    return self._of_literal(sign * in_strip(self._encoding, curve, crossing, body))
            return self._of_word(meaning, sign)

        for literals, bounds in user.constraints:
            yield self.draft.at_least(bounds.least if bounds else 1, [(of(literal), 1) for literal in literals])
            if bounds and bounds.most is not None:
                yield self.draft.at_least(len(literals) - bounds.most, [(of(-literal), 1) for literal in literals])

    def _from_circuit(self, unfolded: Unfolded, literal: int) -> int:
        sign = 1 if literal > 0 else -1
        match node := unfolded.circuit.nodes[abs(literal)]:
            case All(parts):
                return self._gate(literal, (self.of_node(unfolded, sign * part) for part in sorted(parts)))
            case AtLeast(terms, bound):
                return self._sum(
                    unfolded, [(k, sign * weight) for k, weight in terms], bound if sign > 0 else 1 - bound
                )
        assert isinstance(node, Word)
        return self._of_word(node, sign)

    def _sum(self, unfolded: Unfolded, terms: Sequence[tuple[int, int]], bound: int) -> int:
        """A statistic counts some literals, of which it may take two to make one. So all weights are doubled."""
        weighted, bound = [], 2 * bound
        for node, weight in terms:
            sign = 1 if weight > 0 else -1
            if isinstance(name := unfolded.circuit.nodes[node], str):
                literals, times = ENCODINGS[name](self._encoding, self._clauses.ties)
                own = [(self._of_literal(sign * literal), 2 * abs(weight) // times) for literal in list(literals)]
            else:
                own = [(self.of_node(unfolded, sign * node), 2 * abs(weight))]
            weighted += own
            bound += sum(size for _, size in own) * (weight < 0)
        return self.draft.at_least(bound, weighted)

    def _of_word(self, word: Word, sign: int) -> int:
        return self._of_literal(sign * LITERALS[type(word)].literal(self._clauses, word))

    def _from_encoding(self, literal: int) -> int:
        if abs(literal) not in self._definitions:
            self._definitions |= self._encoding.definitions(after=len(self._definitions))
        if isinstance(parts := self._definitions[abs(literal)], frozenset):
            return self._gate(literal, (self._of_literal(x if literal > 0 else -x) for x in sorted(parts)))
        return self.draft.order(parts[0], *parts[1:][:: 1 if literal > 0 else -1])

    def _gate(self, literal: int, parts: Iterable[int]) -> int:
        """For a conjunction, or for its negation, whose parts have been negated."""
        return self.draft.all_of(parts) if literal > 0 else self.draft.any_of(parts)
