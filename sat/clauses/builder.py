"""A formula under construction: the axioms for some named curves, and the demands on their models."""

import copy
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import chain
from operator import attrgetter
from typing import IO, Any

from pysat.card import CardEnc, EncType

from chiro.formats.inputs import given_triples
from chiro.formats.patterns import filters_of
from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.cycles import crossing_on, curve_of
from chiro.model.filters import Filters, Patterns
from chiro.model.plane.vocabulary import Line, OnHull, Question, unknown_name
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import TripleType, all_types, type_of
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.notes import notes
from chiro.sat.clauses import axioms, face_literals, lemmas
from chiro.sat.clauses.axioms import AXIOMS
from chiro.sat.clauses.dimacs import deciding_variables, dump_clauses, heading
from chiro.sat.clauses.encoding import Clause, Encoding, flat, require_memory
from chiro.sat.clauses.meanings import Typed
from chiro.sat.clauses.plane import Plane
from chiro.sat.clauses.statistics import ENCODINGS
from chiro.sat.clauses.subarrangements import occurrences
from chiro.sat.clauses.symmetry import Constraint, Invariance, UserClauses, symmetry_clauses
from chiro.sat.clauses.ties import TIE_AXIOMS, Ties, resolved
from chiro.sat.interrupts import interrupted_afterwards

Test = Callable[[Arrangement], bool]
Lemmas = Callable[[Encoding], Iterator[Clause]]

AXIOM_NAMES = [axiom.__name__ for axiom in (*AXIOMS, *TIE_AXIOMS)]
"""Those that a formula can be built `without`."""

WITHHOLDING_FROM = 13
"""The order from which clauses are lazy. Below it, all are built in a second, and help with hard questions."""

_UNSOUND = "symmetry cannot be broken beside given triples, which single out some curves"
_NOTES = {
    Invariance.FAILS: "symmetry is left unbroken, since your clauses, as they are written, do not treat all curves"
    " alike; if you know that their meaning does, insist by break_symmetry(trust=True)",
    Invariance.HIDDEN: "symmetry is broken, and a no holds only if your clauses treat all curves alike; variables of"
    " your own kept chiro from checking that",
}


class Builder:
    """The clauses, in `encoding`, and for each demand a test that every model must pass, `with_infinity`.

    It is built within a `deadline`, and perhaps `without` the axioms of these names. From `withholding_from` curves on,
    Order and Surface are `withheld` from the clauses until these are asked for whole.
    """

    is_withholding = acyclic = in_plane = has_given = is_trusted = False
    symmetry_at: int | None = None
    """Where the clauses that break symmetry go, if asked for. They are kept apart, since they may become unsound."""
    lemmas_added: frozenset[Lemmas] = frozenset()
    demands: tuple[str, ...] = ()
    """In words, for the comments of a file."""
    changes = 0
    """It grows with each change by the user, so that a listing can tell that it has fallen behind."""
    taken_back = 0
    _axioms = _axiom_variables = 0
    """How many of the first clauses, and of the first variables, are known to be those of the axioms."""
    _judged = (-1, Invariance.HOLDS)
    """The number of the user's clauses when they were last compared with their images, and the result."""

    def __init__(
        self,
        names: tuple[int, ...],
        non_simple: bool = False,
        deadline: Deadline | None = None,
        without: Sequence[str] = (),
        withholding_from: int = WITHHOLDING_FROM,
    ) -> None:
        self.is_withholding = len(names) >= withholding_from and not without
        require_memory(len(names), 4 if non_simple else 1, self.is_withholding)
        self.names, self.non_simple = names, non_simple
        self.encoding = Encoding(len(names), deadline)
        self.ties = Ties(self.encoding, non_simple)
        self.tests: list[Test] = []
        for axiom in (axioms.phases, axioms.triple) if self.is_withholding else AXIOMS:
            if axiom.__name__ not in without:
                axiom(self.encoding)
        for tie_axiom in TIE_AXIOMS if non_simple else ():
            if tie_axiom.__name__ not in without:
                tie_axiom(self.ties)
        self._axioms, self._axiom_variables = len(self.clauses), self.encoding.variables

    def copy(self) -> "Builder":
        """One that can grow apart from this. The clauses themselves are shared, since none is ever changed."""
        twin = copy.copy(self)
        twin.encoding, twin.ties, twin.user = self.encoding.copy(), copy.copy(self.ties), self.user.copy()
        twin.ties.encoding, twin.tests, twin.meanings = twin.encoding, list(self.tests), dict(self.meanings)
        return twin

    @contextmanager
    def changing(self) -> Iterator[None]:
        """The block takes effect wholly, or, if it raises, not at all."""
        growing = [*self.encoding.growing(), *self.user.growing(), self.tests, self.meanings]
        state, variables, sizes = dict(vars(self)), self.encoding.variables, list(map(len, growing))
        try:
            yield
        except BaseException:
            self.__dict__, self.encoding.variables = state, variables
            for part, size in zip(growing, sizes, strict=True):
                while len(part) > size:
                    part.popitem() if isinstance(part, dict) else part.pop()
            raise
        self.changes += sizes != list(map(len, growing)) or state != vars(self)

    def take_back(self, clauses: Sequence[Clause]) -> bool:
        """Removes some clauses, if the user has added them all."""
        if Counter[Constraint]((tuple(clause), None) for clause in clauses) - Counter(self.user.constraints):
            return False
        for clause in clauses:
            self.user.constraints.remove((tuple(clause), None))
            del self.clauses[place := next(k for k in reversed(range(len(self.clauses))) if self.clauses[k] == clause)]
            if self.symmetry_at is not None and place < self.symmetry_at:
                self.symmetry_at -= 1
        self.changes, self.taken_back, self._judged = self.changes + 1, self.taken_back + 1, (-1, self._judged[1])
        return True

    def whole(self) -> list[Clause]:
        """All clauses, which from now on include those that were withheld."""
        self.stop_withholding()
        if symmetry := self.symmetry():
            return [*self.clauses[: self.symmetry_at], *symmetry, *self.clauses[self.symmetry_at :]]
        return self.clauses

    def stop_withholding(self) -> None:
        if self.is_withholding:
            require_memory(len(self.names), 4 if self.non_simple else 1)
            for curve in range(len(self.names)):
                self.encoding.clauses += chain.from_iterable(axioms.transitivity(self.encoding, curve))
            axioms.surface(self.encoding)
            self.is_withholding = False

    def relaxations(self) -> Iterator[set[int]]:
        """Sets of variables whose clauses a solver should first try to do without, the largest set first."""
        are_others = any(words.split()[0] not in ("acyclic", "hull") for words in self.demands) or self.non_simple
        if set(map(type, self.user.literals)) == {OnHull} and self.lemmas_added and not are_others:
            yield lemmas.not_of_hulls(self.encoding)
        if self.lemmas_added and (unused := lemmas.only_in_surface(self.encoding, self.clauses[self._axioms :])):
            yield unused

    @property
    def clauses(self) -> list[Clause]:
        return self.encoding.clauses

    def is_of_the_axioms(self, variable: int) -> bool:
        return variable <= self._axiom_variables

    def number(self, name: int) -> int:
        """The number of the curve with this name."""
        if name not in self.names:
            raise unknown_name(name, self.names)
        return self.names.index(name)

    def has_type(self, names: Sequence[int], kind: TripleType) -> int:
        """The literal for "the curves with these three names, in increasing order, have this type"."""
        i, j, k = map(self.number, names)
        if not (self.non_simple or kind.cycles.simple):
            raise InputError(f"{kind.term(names)} has a tie, and the formula is for simple arrangements")
        return self.encoding.all_of(self.type_literals((i, j, k), kind))

    @cached_property
    def meanings(self) -> dict[Question, int]:
        """The literal of each question that was asked. Every arrangement found is asked these again."""
        return {}

    @cached_property
    def user(self) -> UserClauses:
        return UserClauses(len(self.names))

    def literal(self, question: Question) -> int:
        if question not in self.meanings:
            self._add_lemmas(lemmas.of_the_plane)
            if isinstance(question, OnHull):
                self._add_lemmas(lemmas.of_hulls)
            self.meanings[question] = Plane(self.encoding, self.ties).literal(question)
        return self.meanings[question]

    def type_literals(self, curves: tuple[int, int, int], kind: TripleType) -> list[int]:
        """Literals that all hold just when the curves with these numbers have this type."""
        literals = [
            self.encoding.follows(curves[i], crossing_on(curves, x), crossing_on(curves, y)) for i, x, y in _gaps(kind)
        ]
        return [*literals, *self.ties.of_type(curves, kind)]

    def add_count(self, literals: list[int], bounds: Bounds) -> None:
        """Demands that the number of true literals lies within bounds."""
        if bounds.least > len(literals):
            self.clauses.append([])
            return
        if bounds.least > 0:
            self._add_cardinality(CardEnc.atleast, literals, bounds.least)
        if bounds.most is not None and bounds.most < len(literals):
            self._add_cardinality(CardEnc.atmost, literals, bounds.most)

    def require(
        self, *, acyclic: bool = False, plane: bool = False, full: bool = False,
        given: TripleMap | Arrangement | str | None = None, **demands: Any,
    ) -> None:  # fmt: skip
        """Adds demands, as `Formula.require` describes them."""
        encoding, ties, acyclic = self.encoding, self.ties, acyclic or plane
        wanted = filters_of(**demands)
        wanted.require_infinity(self.acyclic or acyclic, self.acyclic or acyclic)
        if self.symmetry_at is not None and given is not None:
            raise InputError(_UNSOUND)
        if self.symmetry_at is not None and acyclic > self.acyclic:
            raise InputError("ask for acyclic arrangements before breaking symmetry, which has reversed some curves")
        self.acyclic, self.has_given = self.acyclic or acyclic, self.has_given or given is not None
        self.in_plane |= plane
        if acyclic:
            self._demand(
                ["acyclic"], attrgetter("acyclic"), lambda: [list(face_literals.outer_edges(encoding, ties, True))]
            )
        if plane:
            self._add_lemmas(lemmas.of_the_plane)
        if full:
            outer = face_literals.outer_edges(encoding, ties, False)
            self._demand(["full"], attrgetter("full"), lambda: [[-edge] for edge in outer])
        if given is not None:
            types = given_triples(given, self.in_plane).types.items()
            self._demand(
                [f"given {kind.term(triple)}" for triple, kind in sorted(types)],
                partial(_has_types, tuple((tuple(map(self.number, triple)), kind) for triple, kind in types)),
                lambda: [[self.has_type(triple, kind)] for triple, kind in types],
            )
        for name, bounds in wanted.ranges:
            self._bound(name, bounds)
        if filters := replace(wanted, ranges=()):
            words = [f"contain {' or '.join(_spelt(patterns))}" for patterns in filters.contain]
            words += [f"avoid {pattern}" for pattern in _spelt(filters.avoid)]
            self._demand(words, filters.passes, lambda: self._filtering(filters))

    def with_infinity(self, arrangement: Arrangement) -> Arrangement:
        """A model as the member of its family, which is acyclic or projective."""
        return replace(arrangement, infinity=frozenset(), directed=True) if self.acyclic else arrangement

    def forming(self, patterns: Patterns, among: Sequence[int]) -> Iterator[list[int]]:
        """For each way in which some of these curves can form one of the patterns, literals that hold just then."""
        for pattern in sorted(patterns, key=str):
            for labelling in occurrences(pattern, among, self.non_simple):
                self.encoding.deadline.check()
                if len(labelling) == 1:
                    yield self.type_literals(*labelling[0])
                else:
                    yield [self.encoding.all_of(self.type_literals(*typed)) for typed in labelling]

    def break_symmetry(self, trust: bool = False) -> None:
        if self.has_given:
            raise InputError(_UNSOUND)
        list(symmetry_clauses(self.encoding, self.ties, self.acyclic))  # defines their variables
        self.is_trusted |= trust
        if self.symmetry_at is None:
            self.symmetry_at = len(self.clauses)

    def symmetry(self) -> list[Clause]:
        """The clauses that break symmetry, if that was asked for and is not known to be unsound."""
        if self.symmetry_at is None or (self._invariance() == Invariance.FAILS and not self.is_trusted):
            return []
        is_of_lines = not self.non_simple and any(isinstance(question, Line) for question in self.meanings)
        return list(symmetry_clauses(self.encoding, self.ties, self.acyclic, 2 * is_of_lines))

    def dump(self, stream: IO[bytes], projection: bool = False) -> None:
        """Writes all clauses as DIMACS, perhaps with the `projection` that a model counter needs."""
        comments = [
            *heading(self.names, self.non_simple, self.in_plane),
            *(f"demand: {one}" for one in self.demands or ["none"]),
        ]
        if self.lemmas_added:
            comments.append("Some clauses are lemmas of the plane, which follow from the axioms.")
        if self.user:
            comments.append("The user has added clauses, which these comments do not describe.")
        if self.symmetry():
            comments.append("Some clauses break symmetry: they keep only a few namings of each class.")
            comments += [self._soundness()] if self.user else []
        shown = deciding_variables(len(self.names), self.non_simple) if projection else None
        dump_clauses(stream, self.whole(), self.encoding.variables, comments, shown)

    def _invariance(self) -> Invariance:
        """Whether the user's clauses treat all curves alike. It is found anew after each change, with a note if not."""
        if self._judged[0] != (state := len(self.user.constraints)):
            before, self._judged = self._judged[1], (state, self.user.invariance(not self.acyclic))
            if self._judged[1] != before and self._judged[1] in _NOTES and not self.is_trusted:
                notes.warning(_NOTES[self._judged[1]])
        return self._judged[1]

    def _soundness(self) -> str:
        if self._invariance() == Invariance.HOLDS:
            return "That is sound: the user's clauses were checked to treat all curves alike."
        cause = "the user insists on it" if self.is_trusted else "the user's own variables hide it"
        return f"Unchecked: that is sound only if the user's clauses treat all curves alike, and {cause}."

    def _add_lemmas(self, some: Lemmas) -> None:
        if self.acyclic and some not in self.lemmas_added and len(self.names) <= lemmas.MOST_BODIES:
            self.encoding.clauses += list(some(self.encoding))
            self.lemmas_added |= {some}

    def _add_cardinality(self, encode: Callable[..., CardEnc], literals: list[int], bound: int) -> None:
        """By PySAT's modulo totalizer, after Ogawa, Liu, Hasegawa, Koshimura and Fujita (2013)."""
        with interrupted_afterwards():
            found = encode(literals, bound, top_id=self.encoding.variables, encoding=EncType.kmtotalizer)
        self.encoding.clauses += found.clauses
        self.encoding.variables = max(self.encoding.variables, found.nv)

    def _demand(self, words: list[str], test: Test, clauses: Callable[[], Iterable[Clause]]) -> None:
        self.demands += tuple(words)
        self.tests.append(test)
        if len(self.names) > 2:
            self.encoding.clauses += list(clauses())
        elif not test(self.with_infinity(Arrangement.trusted(all_types()[0].cycles.on(range(len(self.names)))))):
            self.clauses.append([])  # two curves lie in only one way

    def _bound(self, name: str, bounds: Bounds) -> None:
        def counted() -> list[Clause]:
            literals, times = ENCODINGS[name](self.encoding, self.ties)
            self.add_count(list(literals), Bounds(times * bounds.least, bounds.most and times * bounds.most))
            return []

        self._demand([f"{name} {bounds}"], Filters(((name, bounds),)).passes, counted)

    def _filtering(self, filters: Filters) -> Iterator[Clause]:
        curves = range(len(self.names))
        for patterns in filters.contain:
            yield list(map(self.encoding.all_of, self.forming(patterns, curves)))
        for literals in self.forming(filters.avoid, curves):
            yield [-literal for literal in literals]


def _has_types(types: Iterable[Typed], arrangement: Arrangement) -> bool:
    return all(type_of(arrangement, *curves) is kind for curves, kind in types)


def _spelt(patterns: Patterns) -> list[str]:
    """Each as the name of its type if it has one, and else as its side cycles."""
    return sorted(
        type_of(one, 0, 1, 2).name if one.order == 3 and not one.pseudolines and one.infinity is None else f"({one})"
        for one in patterns
    )


@cache
def _gaps(kind: TripleType) -> list[tuple[int, int, int]]:
    """Statements `follows` that fix a type's simple cycles: wherever one curve's crossing follows the other's."""
    cycles = [flat(cycle) for cycle in resolved(kind)[0].cycles]
    return [
        (curve, next(x for x in (*order[:k][::-1], *order[::-1]) if curve_of(x) != curve_of(y)), y)
        for curve, order in enumerate(cycles)
        for k, y in enumerate(order)
    ]
