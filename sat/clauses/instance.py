"""A question for the solver: the axioms for some named curves, the demands, the user's clauses, and broken symmetry."""

import copy
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar

from chiro.formats.inputs import given_triples
from chiro.formats.patterns import filters_of
from chiro.model.arrangement import Arrangement
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import all_types
from chiro.model.vocabulary import Line, Transversal, Word, number_of
from chiro.runtime.errors import InputError
from chiro.sat.clauses import lemmas
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.demands import Acyclic, Demand, Full, Subjects, Triples, Where, demands_of, subjects_of
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.clauses.meanings import Stated
from chiro.sat.clauses.symmetry import Breaking, symmetry_clauses
from chiro.sat.clauses.user_clauses import Constraint, Invariance, UserClauses
from chiro.statements.evaluation import holds
from chiro.statements.filters import Filters

Part = TypeVar("Part")

Step = Demand | str
"""Something that adds clauses: a demand, or one of "plane", "break symmetry" and "whole"."""

VERSION = 1
"""It must grow whenever the same steps come to give other clauses, or else the claims of stored proofs would fail."""

_UNSOUND = "symmetry cannot be broken beside given triples, which single out some curves"


class Instance:
    def __init__(self, builder: Builder) -> None:
        self.builder, self.user, self.breaking = builder, UserClauses(len(builder.names)), Breaking()
        self.steps: list[Step] = []
        self.in_plane = self.has_lost_steps = False
        """An earlier version's pickle does not tell how its clauses were made."""
        self.changes = self.taken_back = 0
        """These grow with the user's changes, so that a listing can tell that it has fallen behind."""

    @property
    def encoding(self) -> Encoding:
        return self.builder.encoding

    @property
    def demands(self) -> list[Demand]:
        return [step for step in self.steps if isinstance(step, Demand)]

    def require(
        self, *, acyclic: bool = False, plane: bool = False, full: bool = False,
        given: TripleMap | Arrangement | str | None = None, filters: Filters | None = None, **keywords: Any,
    ) -> None:  # fmt: skip
        """Adds demands, as `Formula.require` describes them. The `filters` are its keywords, if they have been read."""
        builder, acyclic, filters = self.builder, acyclic or plane, filters or filters_of(**keywords)
        if self.breaking.at is not None and given is not None:
            raise InputError(_UNSOUND)
        if self.breaking.at is not None and acyclic > builder.is_acyclic:
            raise InputError("ask for acyclic arrangements before breaking symmetry, which has reversed some curves")
        builder.is_acyclic |= acyclic
        last = demands_of(filters, builder)
        if acyclic:
            self.add(Acyclic())
        if plane:
            self.keep_the_plane()
        if full:
            self.add(Full())
        if given is not None:
            triples = given_triples(given, self.in_plane)
            for name in (name for triple in triples.types for name in triple):
                number_of(name, builder.names)
            self.add(Triples(triples))
        for demand in last:
            self.add(demand)

    def keep_the_plane(self) -> None:
        self.in_plane = True
        self.steps.append("plane")
        self.builder.add_lemmas(lemmas.of_the_plane)

    def add(self, demand: Demand) -> None:
        self.steps.append(demand)
        if (only := self.only_arrangement()) is None:
            self.encoding.clauses += list(demand.clauses(self.builder))
        elif not demand.holds(only):
            self.encoding.clauses.append([])

    def only_arrangement(self) -> Arrangement | None:
        """Up to two curves lie in only one way, which is tested in place of any clauses."""
        if len(names := self.builder.names) > 2:
            return None
        cycles = replace(all_types()[0].cycles.on(range(len(names))), names=names)
        return self.with_infinity(Arrangement.trusted(cycles))

    def with_infinity(self, arrangement: Arrangement) -> Arrangement:
        """A model as the member of its family, which is acyclic or projective."""
        return replace(arrangement, infinity=frozenset(), directed=True) if self.builder.is_acyclic else arrangement

    def admits(self, arrangement: Arrangement, model: Sequence[int]) -> bool:
        """Whether a model's arrangement meets the demands. The literals that the user holds are tested too."""
        found = self.with_infinity(arrangement)
        if not all(demand.holds(found) for demand in self.demands):
            return False
        for meaning, literal in self.user.literals.items():
            if isinstance(meaning, Word | Stated):
                value = found.decide(meaning) if isinstance(meaning, Word) else holds(meaning.statement, found)
                if value != (model[abs(literal) - 1] == literal):
                    raise AssertionError(f"the literal of {meaning} has the wrong value in the model {found}")
        return True

    @property
    def statements(self) -> list[Where]:
        return [demand for demand in self.demands if isinstance(demand, Where)]

    @property
    def subjects(self) -> Subjects:
        """Of the demands, and of the literals that the user holds."""
        held = (subjects_of(one.unfolded) if isinstance(one, Stated) else {type(one)} for one in self.user.literals)
        return set().union(*held, *(demand.subjects(self.builder) for demand in self.demands))

    def break_symmetry(self, trust: bool = False) -> None:
        if any(isinstance(demand, Triples) for demand in self.demands):
            raise InputError(_UNSOUND)
        list(symmetry_clauses(self.encoding, self.builder.ties, self.builder.is_acyclic))  # defines their variables
        self.steps.append("break symmetry")
        self.breaking.is_trusted |= trust
        if self.breaking.at is None:
            self.breaking.at = len(self.encoding.clauses)

    def invariance(self) -> Invariance:
        """Whether the statements and the user's clauses treat all curves alike."""
        if not all(one.unfolded(self.builder).is_symmetric for one in self.statements):
            return Invariance.FAILS
        return self.user.invariance(not self.builder.is_acyclic)

    def symmetry(self) -> list[Clause]:
        """The clauses that break symmetry, if that was asked for and is not known to be unsound."""
        builder, state = self.builder, (len(self.user.constraints), len(self.steps), self.taken_back)
        if not self.breaking.is_allowed(state, self.invariance):
            return []
        return list(symmetry_clauses(self.encoding, builder.ties, builder.is_acyclic, self.naming_phase))

    @property
    def naming_phase(self) -> int:
        """The phase by which the curves are put in order, if symmetry is broken."""
        stated = {subject for one in self.statements for subject in one.subjects(self.builder)}
        is_of_lines = self.builder.is_acyclic and (Line in self.subjects or Transversal in stated)
        return 2 if is_of_lines and not self.builder.non_simple else 0

    def whole(self) -> list[Clause]:
        """All clauses, which from now on include those that were withheld."""
        self.stop_withholding()
        clauses, at = self.encoding.clauses, self.breaking.at
        return [*clauses[:at], *symmetry, *clauses[at:]] if (symmetry := self.symmetry()) else clauses

    def stop_withholding(self) -> None:
        if self.builder.is_withholding:
            self.builder.stop_withholding()
            self.steps.append("whole")

    def take_back(self, removed: Sequence[Clause]) -> bool:
        """Removes some clauses, if the user has added them all."""
        if Counter[Constraint]((tuple(clause), None) for clause in removed) - Counter(self.user.constraints):
            return False
        clauses = self.encoding.clauses
        for clause in removed:
            self.user.constraints.remove((tuple(clause), None))
            del clauses[place := next(k for k in reversed(range(len(clauses))) if clauses[k] == clause)]
            if self.breaking.at is not None and place < self.breaking.at:
                self.breaking.at -= 1
        self.changes, self.taken_back = self.changes + 1, self.taken_back + 1
        return True

    def copy(self) -> "Instance":
        """One that can grow apart from this. The clauses themselves are shared, since none is ever changed."""
        twin, builder, encoding, user, breaking = map(_copied, self._parts)
        builder.encoding, builder.ties = encoding, copy.copy(builder.ties)
        twin.builder, twin.user, twin.breaking, builder.ties.encoding = builder, user, breaking, encoding
        found: Instance = twin
        return found

    @contextmanager
    def changing(self) -> Iterator[None]:
        """The block takes effect wholly, or, if it raises, not at all. Lists and dictionaries only grow within it."""
        states = [dict(vars(part)) for part in self._parts]
        growing = [value for state in states for value in state.values() if isinstance(value, list | dict)]
        sizes = list(map(len, growing))
        try:
            yield
        except BaseException:
            for part, state in zip(self._parts, states, strict=True):
                part.__dict__ = state
            for value, size in zip(growing, sizes, strict=True):
                while len(value) > size:
                    value.popitem() if isinstance(value, dict) else value.pop()
            raise
        self.changes += sizes != list(map(len, growing)) or states != list(map(vars, self._parts))

    @property
    def _parts(self) -> list[Any]:
        return [self, self.builder, self.encoding, self.user, self.breaking]


def _copied(part: Part) -> Part:
    twin = object.__new__(type(part))
    vars(twin).update({name: copy.copy(x) if isinstance(x, list | dict) else x for name, x in vars(part).items()})
    return twin
