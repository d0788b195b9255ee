"""One run of a solver, on a formula or on a *cube*: the formula with some literals taken to be true."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, count
from typing import IO, TYPE_CHECKING, NamedTuple

from chiro.runtime.errors import Deadline, InputError, RunError, stop_if_abandoned
from chiro.sat.clauses.encoding import Clause
from chiro.sat.solving.sessions import Session

if TYPE_CHECKING:
    from chiro.sat.proofs.checker import Clauses


_TO_COMPLETE = 5_000
"""The conflicts that are spent on extending a relaxation's model to a model of the whole formula."""


class Attempt(NamedTuple):
    answer: bool | None
    model: list[int]
    ids: Sequence[int]
    """The ids of the clauses that the solver was given. Those past the formula's are the unit clauses of the cube."""


@dataclass(frozen=True)
class Problem:
    clauses: Sequence[Clause]
    variables: int
    relaxations: Sequence[set[int]] = ()
    """Sets of variables. The clauses with none of them are tried first: if these have no model, nor has the whole."""
    _ids: dict[int, list[int]] = field(default_factory=dict)
    """For each relaxation that was needed so far, the ids of its clauses, which count from 1."""

    def attempt(
        self, cube: Sequence[int], deadline: Deadline, log: IO[bytes] | None = None, conflicts: int | None = None
    ) -> Attempt:
        """Solves the relaxations and then the whole. The answer is `None` if so many `conflicts` were not enough."""
        units = [[literal] for literal in cube]
        for number, variables in enumerate(self.relaxations):
            if number not in self._ids:
                is_kept = (variables | {-variable for variable in variables}).isdisjoint
                self._ids[number] = list(compress(count(1), map(is_kept, self.clauses)))
            if not (found := self._solved(self._ids[number], units, deadline, log, conflicts)).answer:
                return found
            if model := self._completed(found, cube, deadline):
                return found._replace(model=model)
        return self._solved(range(1, len(self.clauses) + 1), units, deadline, log, conflicts)

    def with_ids(self, ids: Iterable[int]) -> list[Clause]:
        """The formula's clauses with these ids. The ids of a cube's unit clauses are passed over."""
        return [self.clauses[k - 1] for k in ids if k <= len(self.clauses)]

    def write_proof(
        self, cube: Sequence[int], refuted: Attempt, log: IO[bytes], write: Callable[[bytes], object]
    ) -> None:
        """Writes the LRAT proof of an attempt, in blocks of lines, and checks it on the way."""
        from chiro.sat.proofs.checker import Invalid, check_refutation
        from chiro.sat.proofs.lrat import proof_from

        def written(blocks: Iterable[bytes]) -> Iterator[bytes]:
            for block in blocks:
                stop_if_abandoned()
                write(block)
                yield block

        size = len(self.clauses) + len(cube)
        if [] in self.clauses:  # the solver then logs nothing
            blocks: Iterable[bytes] = [f"{size + 1} 0 {self.clauses.index([]) + 1} 0\n".encode()]
        else:
            blocks = proof_from(log, refuted.ids, size)
        try:
            check_refutation(self.arrays.followed_by([[literal] for literal in cube]), written(blocks))
        except (Invalid, InputError):
            raise RunError(
                "the solver's proof is cut short or damaged, so none is written; is the disk full, or the size of files"
                " limited?"
            ) from None

    @cached_property
    def arrays(self) -> "Clauses":
        from chiro.sat.proofs.checker import Clauses

        return Clauses.of(self.clauses, self.variables)

    def _completed(self, relaxed: Attempt, cube: Sequence[int], deadline: Deadline) -> list[int] | None:
        """A model that agrees with that of a relaxation, if one is found with little effort."""
        used = {abs(literal) for clause in self.with_ids(relaxed.ids) for literal in clause}
        units = [[literal] for literal in relaxed.model if abs(literal) in used or literal in cube]
        with Session([*units, *self.clauses], deadline=deadline) as session:
            return session.model(self.variables) if session.solve(conflicts=_TO_COMPLETE) else None

    def _solved(
        self, ids: Sequence[int], units: list[Clause], deadline: Deadline, log: IO[bytes] | None, conflicts: int | None
    ) -> Attempt:
        if log:
            log.seek(0)
            log.truncate()
        with Session(self.with_ids(ids) + units, deadline=deadline, log=log) as session:
            answer, first = session.solve(conflicts=conflicts), len(self.clauses) + 1
            model = session.model(self.variables) if answer else []
        return Attempt(answer, model, [*ids, *range(first, first + len(units))])
