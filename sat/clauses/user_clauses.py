"""The user's own clauses, and whether they treat all curves alike, so that it is sound to break symmetry.

They do if each generator of the group of renamings carries them to themselves. They are compared as they are written,
so two forms of one demand may be taken for different demands, but never the reverse.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from enum import Enum, auto

from chiro.model.bounds import Bounds
from chiro.model.cycles import Naming, unchanged
from chiro.model.symmetry import renamings
from chiro.sat.clauses.meanings import Meaning

Constraint = tuple[tuple[int, ...], Bounds | None]
"""Some literals, and how many of them must be true. `None` makes it a clause."""


class Invariance(Enum):
    HOLDS = auto()
    FAILS = auto()
    HIDDEN = auto()
    """The user's own variables would have to be renamed too, and no way was found to do so, or to rule it out."""


class UserClauses:
    def __init__(self, order: int) -> None:
        self._unchanged = unchanged(order)
        self.literals: dict[Meaning, int] = {}
        self.variables: dict[int, None] = {}
        self.gates: dict[int, tuple[int, ...]] = {}
        """The variables that `&` and `|` have defined, each with the literals whose conjunction it is."""
        self.given_out: dict[int, Meaning] = {}
        """The variable of each of the `literals`, with a meaning that it or its negation has."""
        self.constraints: list[Constraint] = []
        self.has_lost_some = False
        """A formula that an earlier release has pickled does not tell which of its clauses are the user's."""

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
        literals = {meaning.renamed(self._unchanged): literal for meaning, literal in self.literals.items()}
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
                image[variable] = sign * literals[meanings[sign * variable].renamed(naming)]
            return _substituted(constraints, image)

        try:
            given = renamed(self._unchanged)
            generators = renamings(len(self._unchanged), reversible)
            found = {_compared(given, renamed(naming), own) for naming in generators}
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
