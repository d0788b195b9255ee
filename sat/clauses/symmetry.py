"""Breaking symmetry: clauses that keep few namings of each class, and the check that it is sound to add them.

The idea is that of Crawford, Ginsberg, Luks and Roy (1996). Take any curve as the first, and any crossing on it at
which we enter a strip. Name and orient the other curves as we meet them from there, each when we first enter its strip,
so that this crossing has phase 0. Crossings that are tied may come in either order.

In an acyclic arrangement no curve may be reversed. There, take a body on the hull as the first, and start from an edge
on the hull. On it the last phase of every other curve is 3, so each is met first at phase 0.
Where the question is about lines, it is about twice as fast to name the bodies after the first two by phase 2 instead.

This is sound if all demands treat the curves alike. The user's own clauses do so if each generator of the group of
renamings carries them to themselves. They are compared as they are written, so two forms of one demand may be taken for
different demands, but never the reverse.
"""

import copy
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import Any

from chiro.model.bounds import Bounds
from chiro.model.cycles import Naming, crossings_with
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.clauses.meanings import Meaning, after
from chiro.sat.clauses.ties import Ties


def symmetry_clauses(encoding: Encoding, ties: Ties, acyclic: bool, phase: int = 0) -> Iterator[Clause]:
    """A `phase` other than 0 needs an acyclic formula without ties."""
    start = crossings_with(1)[0]
    entries = [crossings_with(curve)[0] for curve in range(2, encoding.order)]
    for entry in entries:
        is_first = encoding.follows(0, entry + 3, start) if acyclic else encoding.cyclic(0, start, entry, entry + 2)
        yield [is_first, *ties.tied(0, start, entry)]
    for entry, later in pairwise(entries):
        is_earlier = encoding.cyclic(0, start, entry + phase, later + phase)
        yield [is_earlier, *ties.tied(0, start, entry), *ties.tied(0, entry, later)]


Constraint = tuple[tuple[int, ...], Bounds | None]
"""Some literals, and how many of them must be true. `None` makes it a clause."""


class Invariance(Enum):
    HOLDS = auto()
    FAILS = auto()
    HIDDEN = auto()
    """The user's own variables would have to be renamed too, and no way was found to do so, or to rule it out."""


class UserClauses:
    def __init__(self, order: int) -> None:
        self._unchanged = tuple(range(0, 2 * order, 2))
        self.literals: dict[Meaning, int] = {}
        self.variables: dict[int, None] = {}
        self.gates: dict[int, tuple[int, ...]] = {}
        """The variables that `&` and `|` have defined, each with the literals whose conjunction it is."""
        self.given_out: dict[int, Meaning] = {}
        """The variable of each of the `literals`, with a meaning that it or its negation has."""
        self.constraints: list[Constraint] = []
        self.has_lost_some = False
        """A formula that an earlier release has pickled does not tell which of its clauses are the user's."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 1.2 lacks some parts."""
        given_out = {abs(literal): meaning for meaning, literal in state["literals"].items()}
        vars(self).update({"gates": {}, "given_out": given_out} | state, variables=dict.fromkeys(state["variables"]))

    def copy(self) -> "UserClauses":
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(part) for name, part in vars(self).items()})
        return twin

    def growing(self) -> list[list[Any] | dict[Any, Any]]:
        return [self.literals, self.variables, self.gates, self.given_out, self.constraints]

    def knows(self, variable: int) -> bool:
        return variable in self.given_out or variable in self.variables or variable in self.gates

    def agrees_with(self, other: "UserClauses", variable: int) -> bool:
        """Whether a variable that the other has given out stands for the same here."""
        waiting, seen = [variable], {variable}
        for one in waiting:
            if (meaning := other.given_out.get(one)) is not None:
                agrees = self.literals.get(meaning) == other.literals[meaning]
            elif (parts := other.gates.get(one)) is not None:
                agrees = self.gates.get(one) == parts
                waiting += (new := set(map(abs, parts)) - seen)
                seen |= new
            else:
                agrees = one in self.variables
            if not agrees:
                return False
        return True

    def __bool__(self) -> bool:
        return self.has_lost_some or bool(self.constraints)

    def hand_out(self, meaning: Meaning, literal: int) -> int:
        self.literals.setdefault(meaning, literal)
        self.given_out.setdefault(abs(literal), meaning)
        return literal

    def invariance(self, reversible: bool) -> Invariance:
        """Under all renamings, and if `reversible`, under the reversal of curves too."""
        if not self.constraints:
            return Invariance.HIDDEN if self.has_lost_some else Invariance.HOLDS
        literals = {after(self._unchanged, meaning): literal for meaning, literal in self.literals.items()}
        meanings = {literal: meaning for meaning, literal in reversed(self.literals.items())}
        try:
            constraints, own = self._without_gates()
        except RecursionError:  # hundreds of gates, each within the next
            return Invariance.FAILS
        used = {abs(literal) for some, _ in constraints for literal in some} - own

        def renamed(naming: Naming) -> set[Constraint]:
            image = {}
            for variable in used:
                sign = 1 if variable in meanings else -1
                image[variable] = sign * literals[after(naming, meanings[sign * variable])]
            return _substituted(constraints, image)

        try:
            given = renamed(self._unchanged)
            found = {_compared(given, renamed(naming), own) for naming in self._generators(reversible)}
        except KeyError:  # a literal has no known meaning, or its image was never asked for
            return Invariance.FAILS
        if Invariance.FAILS in found:
            return Invariance.FAILS
        return Invariance.HIDDEN if self.has_lost_some or Invariance.HIDDEN in found else Invariance.HOLDS

    def _without_gates(self) -> tuple[list[Constraint], set[int]]:
        """The constraints and the user's own variables, where a gate counts as such a variable with its definition.

        Nested conjunctions are flattened first, so that the order in which they were built does not matter.
        """
        gates = {gate: parts for gate, parts in self.gates.items() if gate not in self.given_out}
        flat: dict[frozenset[int], int] = {}
        image: dict[int, int] = {}

        def flattened(literal: int) -> int:
            if (gate := abs(literal)) in gates and gate not in image:
                waiting, parts = [gate], set[int]()
                for part in waiting:
                    waiting += [one for one in gates.get(part, ()) if one not in parts]
                    parts.update(gates.get(part, ()))
                image[gate] = flat.setdefault(frozenset(flattened(one) for one in parts if one not in gates), gate)
            return image.get(gate, gate) * (1 if literal > 0 else -1)

        constraints = [(tuple(map(flattened, some)), bounds) for some, bounds in self.constraints]
        for parts, gate in flat.items():
            constraints += [((gate, *(-part for part in parts)), None), *(((-gate, part), None) for part in parts)]
        return constraints, {*self.variables, *flat.values()}

    def _generators(self, reversible: bool) -> Iterator[Naming]:
        """An exchange of two curves, a rotation of all, and perhaps the reversal of one."""
        same = self._unchanged
        yield (*same[:2][::-1], *same[2:])
        yield (*same[1:], *same[:1])
        if reversible and same:
            yield (1, *same[1:])


def _substituted(constraints: Iterable[Constraint], image: dict[int, int]) -> set[Constraint]:
    """In a normal form. A literal that is repeated matters in a count, and not in a clause."""
    image = image | {-variable: -literal for variable, literal in image.items()}
    mapped = (([image.get(literal, literal) for literal in some], bounds) for some, bounds in constraints)
    return {(tuple(sorted(set(some) if bounds is None else some)), bounds) for some, bounds in mapped}


def _compared(one: set[Constraint], other: set[Constraint], own: Collection[int]) -> Invariance:
    """Whether some renaming of the `own` variables makes the two sets equal."""
    if one == other:
        return Invariance.HOLDS
    (looks, colours), (other_looks, other_colours) = _coloured(one, own), _coloured(other, own)
    if looks != other_looks:
        return Invariance.FAILS
    alike = zip(sorted(own, key=colours.__getitem__), sorted(own, key=other_colours.__getitem__), strict=True)
    return Invariance.HOLDS if _substituted(one, dict(alike)) == other else Invariance.HIDDEN


def _coloured(constraints: set[Constraint], own: Collection[int]) -> tuple[Counter[int], dict[int, int]]:
    """Colour refinement, after Weisfeiler and Leman (1968): a hash for each constraint and each `own` variable, which
    does not depend on the numbers of the own variables."""
    colours = dict.fromkeys(own, 0)
    while True:
        looks, seen = Counter[int](), defaultdict(list)
        for some, bounds in constraints:
            parts = sorted((abs(x) in colours, x > 0, colours.get(abs(x), abs(x))) for x in some)
            looks[look := hash((bounds, *parts))] += 1
            for literal in some:
                seen[abs(literal)].append((literal > 0, look))
        refined = {variable: hash((colour, *sorted(seen[variable]))) for variable, colour in colours.items()}
        if len(set(refined.values())) == len(set(colours.values())):
            return looks, refined
        colours = refined
