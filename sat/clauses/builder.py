"""The clauses of a formula as they are collected: the axioms, and then whatever defines or demands a literal."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain

from pysat.card import CardEnc, EncType

from chiro.model.bounds import Bounds
from chiro.model.cycles import crossing_on, curve_of
from chiro.model.triple_types import TripleType
from chiro.model.vocabulary import Word, number_of
from chiro.runtime.errors import Deadline, InputError
from chiro.sat.clauses import axioms, lemmas
from chiro.sat.clauses.axioms import AXIOMS
from chiro.sat.clauses.encoding import Clause, Encoding, flat, require_memory
from chiro.sat.clauses.ties import TIE_AXIOMS, Ties, resolved
from chiro.sat.interrupts import interrupted_afterwards

AXIOM_NAMES = [axiom.__name__ for axiom in (*AXIOMS, *TIE_AXIOMS)]
"""Those that a formula can be built `without`."""

WITHHOLDING_FROM = 13
"""The order from which clauses are lazy. Below it, all are built in a second, and help with hard questions."""


class Builder:
    """It works within a `deadline`, and perhaps `without` the axioms of these names. From `withholding_from` curves on,
    Order and Surface are *withheld* from the clauses until these are asked for whole.
    """

    def __init__(
        self,
        names: tuple[int, ...],
        non_simple: bool = False,
        deadline: Deadline | None = None,
        without: Sequence[str] = (),
        withholding_from: int = WITHHOLDING_FROM,
    ) -> None:
        self.is_withholding = len(names) >= withholding_from and not without
        if set(without) != set(AXIOM_NAMES):
            require_memory(len(names), 4 if non_simple else 1, self.is_withholding)
        self.names, self.non_simple = names, non_simple
        self.encoding = Encoding(len(names), deadline)
        self.ties = Ties(self.encoding, non_simple)
        self.is_acyclic = False
        """Whether the clauses demand that, so that the lemmas of the plane follow from them."""
        self.lemmas_added: list[str] = []
        self.literals: dict[Word, int] = {}
        """Those that have been defined."""
        for axiom in (axioms.phases, axioms.triple) if self.is_withholding else AXIOMS:
            if axiom.__name__ not in without:
                axiom(self.encoding)
        for tie_axiom in TIE_AXIOMS if non_simple else ():
            if tie_axiom.__name__ not in without:
                tie_axiom(self.ties)
        self.axiom_clauses, self.axiom_variables = len(self.clauses), self.encoding.variables
        """How many of the first clauses, and of the first variables, are known to be those of the axioms."""

    @property
    def clauses(self) -> list[Clause]:
        return self.encoding.clauses

    def stop_withholding(self) -> None:
        if self.is_withholding:
            require_memory(len(self.names), 4 if self.non_simple else 1)
            for curve in range(len(self.names)):
                self.encoding.clauses += chain.from_iterable(axioms.transitivity(self.encoding, curve))
            axioms.surface(self.encoding)
            self.is_withholding = False

    def add_lemmas(self, some: lemmas.Lemmas) -> None:
        """Once, and only where they hold and help."""
        if self.is_acyclic and some.__name__ not in self.lemmas_added and len(self.names) <= lemmas.MOST_BODIES:
            self.encoding.clauses += list(some(self.encoding))
            self.lemmas_added.append(some.__name__)

    def add_count(self, literals: list[int], bounds: Bounds) -> None:
        """Demands that the number of true literals lies within bounds."""
        if bounds.least > len(literals):
            self.clauses.append([])
            return
        if bounds.least > 0:
            self._add_cardinality(CardEnc.atleast, literals, bounds.least)
        if bounds.most is not None and bounds.most < len(literals):
            self._add_cardinality(CardEnc.atmost, literals, bounds.most)

    def has_type(self, names: Sequence[int], kind: TripleType) -> int:
        """The literal for "the curves with these three names, in increasing order, have this type"."""
        curves = [number_of(name, self.names) for name in names]
        if not (self.non_simple or kind.cycles.simple):
            raise InputError(f"{kind.term(names)} has a tie, and the formula is for simple arrangements")
        return self.encoding.all_of(self.type_literals(curves, kind))

    def type_literals(self, curves: Sequence[int], kind: TripleType) -> list[int]:
        """Literals that all hold just when the curves with these numbers have this type."""
        i, j, k = curves
        literals = [
            self.encoding.follows(curves[own], crossing_on(curves, x), crossing_on(curves, y))
            for own, x, y in _gaps(kind)
        ]
        return [*literals, *self.ties.of_type((i, j, k), kind)]

    def _add_cardinality(self, encode: Callable[..., CardEnc], literals: list[int], bound: int) -> None:
        """By PySAT's modulo totalizer, after Ogawa, Liu, Hasegawa, Koshimura and Fujita (2013)."""
        with interrupted_afterwards():
            found = encode(literals, bound, top_id=self.encoding.variables, encoding=EncType.kmtotalizer)
        self.encoding.clauses += found.clauses
        self.encoding.variables = max(self.encoding.variables, found.nv)


@cache
def _gaps(kind: TripleType) -> list[tuple[int, int, int]]:
    """Statements `follows` that fix a type's simple cycles: wherever one curve's crossing follows the other's."""
    cycles = [flat(cycle) for cycle in resolved(kind)[0].cycles]
    return [
        (curve, next(x for x in (*order[:k][::-1], *order[::-1]) if curve_of(x) != curve_of(y)), y)
        for curve, order in enumerate(cycles)
        for k, y in enumerate(order)
    ]
