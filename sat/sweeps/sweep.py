"""Variables and clauses that hold for all disjoint convex bodies of which no line touches three.

Project the bodies on an axis that turns counterclockwise. The shadow of body `i` has the lower *end* `2 i` and the
upper end `2 i + 1`. In a whole turn, each end *rises* just once above each end of another body, when the axis is
perpendicular to a bitangent. Half a turn later, the same bitangent gives the `opposite` rise. This is the double
permutation sequence of Goodman and Pollack (2008).

The variables say, for two rises, whether the second comes *soon* after the first: within half a turn. Bitangents that
are parallel may be taken in any order.
"""

from collections.abc import Iterable
from itertools import combinations, permutations, product

from chiro.runtime.errors import Deadline

Rise = tuple[int, int]
"""The end that rises, and the one that it passes."""

START = 1, 3
"""The half turn in which the bitangents are put in order begins with this rise."""


def body(end: int) -> int:
    return end // 2


def is_upper(end: int) -> bool:
    return end % 2 == 1


def opposite(rise: Rise) -> Rise:
    return rise[1] ^ 1, rise[0] ^ 1


def rises_among(bodies: Iterable[int]) -> list[Rise]:
    ends = sorted(end for one in bodies for end in (2 * one, 2 * one + 1))
    return [(a, b) for a, b in permutations(ends, 2) if body(a) != body(b)]


class Sweep:
    def __init__(self, order: int, deadline: Deadline) -> None:
        self.order, self.deadline = order, deadline
        self.variables, self.true = 1, 1
        self.clauses: list[list[int]] = [[self.true]]
        self._gates: dict[object, int] = {}

        self.bitangents = [(a, b) for a, b in rises_among(range(order)) if a < b]
        """One of the two rises of each."""
        self.soon: dict[tuple[Rise, Rise], int] = {}
        for e, f in product(self.bitangents, repeat=2):
            x = self.true if e == f else self.new_variable() if e < f else -self.soon[f, e]
            self.soon[e, f] = self.soon[opposite(e), opposite(f)] = x
            self.soon[e, opposite(f)] = self.soon[opposite(e), f] = -x
        self.first = {two: self.new_variable() for two in combinations(self.bitangents, 2)}
        """Of two bitangents, the first is met first from the `START` on."""

        self._shadows_pass_right_through()
        self._bitangents_are_in_order()
        self._two_ends_agree_on_a_third()

    def _shadows_pass_right_through(self) -> None:
        """Disjoint bodies: once a shadow has entered another from below, it leaves it above within half a turn."""
        for i, j in combinations(range(self.order), 2):
            enters, leaves = (2 * i + 1, 2 * j), (2 * i, 2 * j + 1)
            for between in (2 * i, 2 * j), (2 * i + 1, 2 * j + 1):
                self.clauses += [[self.soon[enters, between]], [self.soon[between, leaves]]]
            self.clauses.append([self.soon[enters, leaves]])

    def _bitangents_are_in_order(self) -> None:
        """Of `first`, which is `soon` for the two rises that come soon after the start.

        It is demanded only among the bitangents of any four bodies, and that includes any three that share a body.
        """
        for (e, f), first in self.first.items():
            x, y, z = self.soon[START, e], self.soon[START, f], self.soon[e, f]
            self.clauses += [[r * x, s * y, t * z, -r * s * t * first] for r, s, t in product((1, -1), repeat=3)]
        bodies = {e: 1 << body(e[0]) | 1 << body(e[1]) for e in self.bitangents}
        for number, e in enumerate(self.bitangents):
            self.deadline.check()
            for f, g in combinations(self.bitangents[number + 1 :], 2):
                if (bodies[e] | bodies[f] | bodies[g]).bit_count() <= 4:
                    x, y, z = self.first[e, f], self.first[f, g], -self.first[e, g]
                    self.clauses += [[x, y, z], [-x, -y, -z]]

    def _two_ends_agree_on_a_third(self) -> None:
        """When two ends meet, an end of a third body is below both of them, or above both."""
        for e, c in product(self.bitangents, range(2 * self.order)):
            if body(c) not in map(body, e):
                x, y = (self.is_below(e, c, own) for own in e)
                self.clauses += [[x, -y], [-x, y]]

    def name_the_bodies(self, for_lines: bool) -> None:
        """For a symmetric question: start at a bitangent of the hull, with the upper ends of bodies 0 and 1 on top.

        The others are named by their upper ends there, from the top. Or, which is faster `for_lines`, in the order in
        which the upper end of body 0 next rises above their lower ends.
        """
        for k in range(2, self.order):
            self.clauses.append([self.is_below(START, 2 * k + 1, 3)])
        for i, j in combinations(range(2, self.order), 2):
            by_lower, by_upper = (START, (1, 2 * i), (1, 2 * j)), (START, 2 * j + 1, 2 * i + 1)
            self.clauses.append([self.in_turn(*by_lower) if for_lines else self.is_below(*by_upper)])

    def is_below(self, at: Rise, end: int, other: int) -> int:
        """An end is below another from the rise of that one until its own."""
        return self.in_turn((other, end), at, (end, other))

    def in_turn(self, e: Rise, f: Rise, g: Rise) -> int:
        """Three rises come in this cyclic order. Then at least two of the steps between them are under half a turn."""
        steps = tuple(sorted((self.soon[e, f], self.soon[f, g], self.soon[g, e])))
        if (negated := tuple(sorted(-step for step in steps))) in self._gates:
            return -self._gates[negated]
        if steps not in self._gates:
            gate = self._gates[steps] = self.new_variable()
            for x, y in combinations(steps, 2):
                self.clauses += [[-x, -y, gate], [x, y, -gate]]
        return self._gates[steps]

    def of_four_bodies(self) -> set[int]:
        """The variables that compare two bitangents with no body in common. Many proofs need none of them."""
        far = [(e, f) for e, f in self.first if len({*map(body, (*e, *f))}) == 4 and START not in (e, f)]
        return {table[two] for two in far for table in (self.first, self.soon)}

    def new_variable(self) -> int:
        self.variables += 1
        return self.variables

    def all_of(self, literals: Iterable[int]) -> int:
        parts = frozenset(literals) - {self.true}
        if -self.true in parts or len(parts) < 2:
            return -self.true if -self.true in parts else min(parts, default=self.true)
        if parts not in self._gates:
            gate = self._gates[parts] = self.new_variable()
            self.clauses += [[gate, *sorted(-part for part in parts)], *([-gate, part] for part in sorted(parts))]
        return self._gates[parts]

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)
