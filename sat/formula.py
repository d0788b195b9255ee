"""The axioms for a number of curves, and all that a user may ask of their models."""

import logging
import os
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, count
from typing import IO, Any

from pysat.card import CardEnc, EncType

from chiro.arrangement import Arrangement
from chiro.bounds import Bounds, Range
from chiro.cycles import SideCycles
from chiro.errors import Deadline, InputError
from chiro.faces import fault
from chiro.formats.files import whole_file
from chiro.formats.triples import type_name
from chiro.sat import properties
from chiro.sat.axioms import AXIOMS
from chiro.sat.dimacs import dump
from chiro.sat.encoding import Clause, Encoding, flat, require_memory
from chiro.sat.solving import DEFAULT_SOLVER, Session
from chiro.sat.ties import TIE_AXIOMS, Ties, resolved
from chiro.triple_map import TripleMap
from chiro.triple_types import TripleType, all_types, type_of

Crossing = tuple[int, int]
"""The name of the other curve, and the phase."""

_VARIED = 16
"""How many arrangements get a random start of their own. Later ones are whatever the solver finds next."""


class Formula:
    """Clauses whose models are the arrangements of some named and oriented curves, one model for each.

    `curves` is their number, or their names. `has_type`, `cyclic` and `cuts` give literals, numbers that a minus
    negates, for clauses of your own.

    >>> formula = Formula(4)
    >>> formula.add_clause([formula.has_type("C64(1,2,3)")])
    >>> formula.add_clause([-formula.cuts(1, (2, 0), 4)])
    >>> formula.require(digons="..6")
    >>> next(formula.arrangements()).chirotope()[1, 2, 3]
    'C64(1,2,3)'
    """

    def __init__(self, curves: int | Iterable[int], *, non_simple: bool = False) -> None:
        if isinstance(curves, int):
            require_memory(max(curves, 0))
        names = range(1, curves + 1) if isinstance(curves, int) else list(curves)
        if any(type(n) is not int or n < 0 for n in [*names, curves if isinstance(curves, int) else 0]):
            raise InputError("the number of curves, and their names, must be whole numbers")
        if len(set(names)) < len(names):
            raise InputError("the curves must have different names")
        self._start(tuple(sorted(names)), non_simple, (*AXIOMS, *TIE_AXIOMS), Deadline())

    @classmethod
    def _made(
        cls, names: tuple[int, ...], ties: bool, deadline: Deadline | None = None, without: Sequence[str] = ()
    ) -> "Formula":
        """A formula built within a deadline, perhaps `without` the axioms of these names."""
        formula = cls.__new__(cls)
        axioms = [axiom for axiom in (*AXIOMS, *TIE_AXIOMS) if axiom.__name__ not in without]
        formula._start(names, ties, axioms, deadline or Deadline())
        return formula

    def _start(self, names: tuple[int, ...], ties: bool, axioms: Sequence[Any], deadline: Deadline) -> None:
        require_memory(len(names), 4 if ties else 1)
        self.names, self.non_simple = names, ties
        self._encoding = Encoding(len(names), deadline)
        self._ties = Ties(self._encoding, ties)
        self._tests: list[Callable[[Arrangement], bool]] = []
        for axiom in axioms:
            if axiom in AXIOMS:
                axiom(self._encoding)
            elif ties:
                axiom(self._ties)

    @property
    def clauses(self) -> Sequence[Clause]:
        return self._encoding.clauses

    def new_variable(self) -> int:
        """A variable with no meaning yet."""
        return self._encoding.new_variable()

    def add_clause(self, literals: Iterable[int]) -> None:
        """Demands that one of the literals is true."""
        self._encoding.clauses.append(self._known(literals))

    def add_count(self, literals: Iterable[int], between: Range) -> None:
        """Demands that the number of true literals lies in a range: `3`, `"3.."`, `"..3"`, `(3, 5)`."""
        known, bounds, encoding = self._known(literals), Bounds.of(between), self._encoding
        if bounds.least > len(known):
            encoding.clauses.append([])
            return
        limits = [(CardEnc.atleast, bounds.least)] * (bounds.least > 0)
        if bounds.most is not None and bounds.most < len(known):
            limits.append((CardEnc.atmost, bounds.most))
        for encode, bound in limits:
            found = encode(known, bound, top_id=encoding.variables, encoding=EncType.kmtotalizer)
            encoding.clauses += found.clauses
            encoding.variables = max(encoding.variables, found.nv)

    def has_type(self, term: str) -> int:
        """The literal for a term such as `"C07(1,-4,2)"`."""
        triples = TripleMap.parse(term)
        return self._encoding.all_of(self._has_type(triple, kind) for triple, kind in triples.types.items())

    def cyclic(self, curve: int, x: Crossing, y: Crossing, z: Crossing) -> int:
        """The literal for "x, y and z are different points of `curve`, in this cyclic order".

        A crossing is the other curve's name and a phase.
        """
        own = self._number(curve)
        points = [self._crossing(own, crossing) for crossing in (x, y, z)]
        if len(set(points)) < 3:
            raise InputError("a cyclic order needs three different crossings")
        tied = (literal for pair in combinations(points, 2) for literal in self._ties.tied(own, *pair))
        return self._encoding.all_of([self._encoding.cyclic(own, *points), *(-literal for literal in tied)])

    def cuts(self, curve: int, crossing: Crossing, body: int) -> int:
        """The literal for "the bitangent at this crossing of `curve` cuts `body`", and does not just touch it."""
        own, third = self._number(curve), self._number(body)
        point = self._crossing(own, crossing)
        if third in (own, point >> 2):
            raise InputError("a bitangent can only cut a third body")
        tied = (literal for phase in range(4) for literal in self._ties.tied(own, point, 4 * third + phase))
        inside = properties.in_strip(self._encoding, own, point, third)
        return self._encoding.all_of([inside, *(-literal for literal in tied)])

    def require(
        self,
        *,
        acyclic: bool = False,
        full: bool = False,
        given: TripleMap | Arrangement | str | None = None,
        digons: Range | None = None,
        triangles: Range | None = None,
        transversals: Range | None = None,
        avoid: Iterable[str] | str = (),
    ) -> None:
        """Adds demands, as `generate` takes them. Each is tested again on every arrangement found."""
        encoding, ties = self._encoding, self._ties
        if acyclic:
            self._demand(lambda a: a.acyclic, lambda: [list(properties.outer_edges(encoding, ties, True))])
        if full:
            self._demand(lambda a: a.full, lambda: [[-e] for e in properties.outer_edges(encoding, ties, False)])
        if given is not None:
            types = as_map(given).types.items()
            self._demand(
                lambda a: all(type_of(a, *map(self._number, triple)) is kind for triple, kind in types),
                lambda: [[self._has_type(triple, kind)] for triple, kind in types],
            )
        for name, wanted in (("digons", digons), ("triangles", triangles), ("transversals", transversals)):
            if wanted is not None:
                self._bound(name, Bounds.of(wanted))
        if avoided := {type_name(name) for name in ([avoid] if isinstance(avoid, str) else avoid)}:
            self._demand(
                lambda a: all(kind.name not in avoided for kind in a.chirotope().types.values()),
                lambda: self._avoiding(avoided),
            )

    def arrangements(
        self, *, seed: int = 0, time_limit: float | None = None, solver: str = DEFAULT_SOLVER
    ) -> Iterator[Arrangement]:
        """The models, lazily, each once and each verified by its faces. Raises `TimeLimit`."""
        return self._arrangements(random.Random(seed), Deadline(time_limit), solver)

    def write_dimacs(self, path: str | os.PathLike[str]) -> None:
        """Writes the clauses for another solver, whose answer `chiro decode` reads."""
        with whole_file(path) as stream:
            self._dump(stream)

    def _dump(self, stream: IO[bytes]) -> None:
        dump(stream, self._encoding, self.names, self.non_simple)

    def _arrangements(self, chance: random.Random | None, deadline: Deadline, solver: str) -> Iterator[Arrangement]:
        with Session(self._encoding.clauses, solver, deadline) as session:
            for number in count():
                varied = chance is not None and number < _VARIED and self._solve_at_random(session, chance)
                if not (varied or session.solve()):
                    return
                model = session.model(self._encoding.variables)
                orders = self._encoding.orders(model)
                session.add([-literal for literal in self._identifying(orders, model)])
                if arrangement := self._verified(orders, model):
                    yield arrangement

    def _solve_at_random(self, session: Session, chance: random.Random) -> bool:
        """Looks for a model with random types on some triples, giving up those that stand in the way."""
        wishes: list[int] = []
        covered: set[tuple[int, int]] = set()
        triples = list(combinations(self.names, 3))
        for triple in chance.sample(triples, len(triples)):
            if covered.isdisjoint(pairs := set(combinations(triple, 2))) and len(wishes) < len(self.names):
                covered |= pairs
                wishes.append(self._has_type(triple, chance.choice(all_types(self.non_simple))))
        while wishes:
            if (answer := session.solve(wishes, conflicts=2000)) is None:
                del wishes[len(wishes) // 2 :]
            elif answer:
                return True
            elif core := session.core():
                wishes.remove(max(core, key=wishes.index))
            else:
                break
        return False

    def _identifying(self, orders: list[list[int]], model: Sequence[int]) -> list[int]:
        """Literals that only this arrangement makes true."""
        literals = [literal for curve, order in enumerate(orders) for literal in self._encoding.in_order(curve, order)]
        return literals + [model[variable - 1] for variable in self._ties.variables.values()]

    def _found_by(self, session: Session) -> Arrangement | None:
        model = session.model(self._encoding.variables)
        return self._verified(self._encoding.orders(model), model)

    def _verified(self, orders: list[list[int]], model: Sequence[int]) -> Arrangement | None:
        cycles = SideCycles(self.names, self._ties.cycles(orders, model))
        reason = fault(cycles)
        if reason is None and all(test(Arrangement.trusted(cycles)) for test in self._tests):
            return Arrangement.trusted(cycles)
        logging.getLogger("chiro").warning("a model was excluded: %s", reason or "it lacks a property asked for")
        return None

    def _demand(self, test: Callable[[Arrangement], bool], clauses: Callable[[], Iterable[Clause]]) -> None:
        self._tests.append(test)
        if len(self.names) > 2:
            self._encoding.clauses += list(clauses())
        elif not test(Arrangement.trusted(all_types()[0].cycles.on(range(len(self.names))))):  # the only one
            self._encoding.clauses.append([])

    def _bound(self, name: str, bounds: Bounds) -> None:
        def counted() -> list[Clause]:
            if name == "transversals":
                twice = 2 * bounds.least, None if bounds.most is None else 2 * bounds.most
                self.add_count(properties.transversal_turns(self._encoding), twice)
            else:
                require_memory(len(self.names), (1 if name == "digons" else 4) * (4 if self.non_simple else 1))
                literals = properties.small_faces(self._encoding, self._ties, 2 if name == "digons" else 3)
                self.add_count(literals, (bounds.least, bounds.most))
            return []

        self._demand(lambda arrangement: getattr(arrangement, name) in bounds, counted)

    def _avoiding(self, avoided: set[str]) -> Iterator[Clause]:
        kinds = [kind for kind in all_types(self.non_simple) if kind.name in avoided]
        for curves in combinations(range(len(self.names)), 3):
            for kind in kinds:
                yield [-literal for literal in self._type_literals(curves, kind)]

    def _has_type(self, names: Sequence[int], kind: TripleType) -> int:
        i, j, k = map(self._number, names)
        if not (self.non_simple or kind.cycles.simple):
            raise InputError(f"{kind.term(names)} has a tie, and the formula is for simple arrangements")
        return self._encoding.all_of(self._type_literals((i, j, k), kind))

    def _type_literals(self, curves: tuple[int, int, int], kind: TripleType) -> list[int]:
        literals = [
            self._encoding.follows(curves[i], 4 * curves[x >> 2] + x % 4, 4 * curves[y >> 2] + y % 4)
            for i, x, y in _gaps(kind)
        ]
        return [*literals, *self._ties.of_type(curves, kind)]

    def _number(self, name: int) -> int:
        if name not in self.names:
            raise InputError(f"no curve is named {name!r}")
        return self.names.index(name)

    def _crossing(self, curve: int, crossing: Crossing) -> int:
        other, phase = self._number(crossing[0]), crossing[1]
        if other == curve or phase not in range(4):
            raise InputError(f"{crossing!r} is no crossing: it needs another curve and a phase from 0 to 3")
        return 4 * other + phase

    def _known(self, literals: Iterable[int]) -> Clause:
        known = list(literals)
        for literal in known:
            if type(literal) is not int or not 0 < abs(literal) <= self._encoding.variables:
                raise InputError(f"{literal!r} is no literal of this formula")
        return known


@cache
def _gaps(kind: TripleType) -> list[tuple[int, int, int]]:
    """Statements `follows` that fix a type's simple cycles: wherever one curve's crossing follows the other's."""
    cycles = [flat(cycle) for cycle in resolved(kind)[0].cycles]
    return [
        (curve, next(x for x in (*order[:k][::-1], *order[::-1]) if x >> 2 != y >> 2), y)
        for curve, order in enumerate(cycles)
        for k, y in enumerate(order)
    ]


def as_map(given: TripleMap | Arrangement | str) -> TripleMap:
    if isinstance(given, str):
        return TripleMap.parse(given)
    return given if isinstance(given, TripleMap) else given.chirotope()
