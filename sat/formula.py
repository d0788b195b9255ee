"""The formula as users hold it. It checks their names and literals, and leaves the clauses to a `Builder`."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations, count, starmap
from typing import Any, Self

from chiro.formats.patterns import DEMANDS, Pattern, patterns_of
from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds, Range
from chiro.model.cycles import crossings_with, curve_of, numbered
from chiro.model.family import FLAGS
from chiro.model.filters import Filters
from chiro.model.plane.vocabulary import Crossing, Question, Vocabulary
from chiro.model.triple_map import TripleMap
from chiro.runtime.arguments import checked, plain, whole, wholes, wrong_type
from chiro.runtime.errors import Deadline, InputError, WrongType
from chiro.runtime.files import whole_file
from chiro.runtime.jobs.runs import Run
from chiro.runtime.keywords import taking
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.notes import notes
from chiro.sat.clause_list import REFUSAL, ClauseList
from chiro.sat.clauses import face_literals
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.dimacs import require_dimacs_name
from chiro.sat.clauses.encoding import Clause, require_memory
from chiro.sat.clauses.meanings import Cuts, Cyclic, Forms, Meaning, Types
from chiro.sat.clauses.symmetry import symmetry_clauses
from chiro.sat.literals import HOW_TO_COMBINE, Computed, Literal
from chiro.sat.satisfiability import Solution, solution, splitting
from chiro.sat.solving.models import verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER, require_solver

_FURTHER_VARIABLES = 100_000
"""Clauses from another program may use so many numbers above the formula's last variable for variables of their own."""


class Formula(Vocabulary[Literal]):
    """Clauses whose models are the arrangements of some named and oriented curves, one model for each.

    `has_line`, `separable` and the other questions about bodies give *literals*, numbers that `~` negates and
    `&` and `|` combine, for clauses of your own. So do `has_type`, `cyclic`, `cuts` and `has_subarrangement`.

    Args:
        curves: The number of double pseudolines, or their names.
        non_simple: Whether three curves may pass through one point.
        plane: The curves are counterclockwise bodies of the plane. Each model is acyclic, with its face at infinity.

    >>> formula = Formula(4)
    >>> formula.add_clause([formula.has_type("C64(1,2,3)")])
    >>> formula.add_clause([~formula.cuts(1, (2, 0), 4)])
    >>> formula.require(digons="..6")
    >>> next(formula.arrangements()).chirotope()[1, 2, 3]
    'C64(1,2,3)'
    """

    _shown: ClauseList | None = None

    @checked
    def __init__(self, curves: int | Iterable[int], *, non_simple: bool = False, plane: bool = False) -> None:
        numbers = wholes(curves) if isinstance(plain(curves), Iterable) else [whole(curves)]
        if min(numbers, default=0) < 0:
            raise InputError("the number of curves, and their names, must be whole numbers")
        if not isinstance(plain(curves), Iterable):
            require_memory(numbers[0], withholding=True)
            numbers = list(numbered(numbers[0]))
        if len(set(numbers)) < len(numbers):
            raise InputError("the curves must have different names")
        self._builder = Builder(tuple(sorted(numbers)), non_simple)
        self._builder.require(plane=plane)

    def __copy__(self) -> Self:
        twin = type(self).__new__(type(self))
        vars(twin).update(self.__getstate__(), _builder=self._builder.copy())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "_shown"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 1.0 holds the parts of the builder in the formula itself.

        Up to version 1.1, the user's clauses and those that break symmetry stood unmarked among the others.
        """
        if "_builder" in state:
            vars(self).update(state)
        else:
            self._builder = Builder.__new__(Builder)
            vars(self._builder).update({name.lstrip("_"): part for name, part in state.items()})
            self._builder.demands = ("unknown, as the formula was pickled by version 1.0",)
        builder = self._builder
        if vars(builder).pop("mentions", None) is not None or "_builder" not in state:
            builder.user.has_lost_some = True
        if vars(builder).pop("symmetry_broken", False):
            own = list(symmetry_clauses(builder.encoding, builder.ties, builder.acyclic))
            builder.symmetry_at = at = next(k for k in count() if builder.clauses[k : k + len(own)] == own)
            del builder.clauses[at : at + len(own)]

    @property
    def names(self) -> tuple[int, ...]:
        """The names of the curves, in increasing order."""
        return self._builder.names

    @property
    def non_simple(self) -> bool:
        """Whether ties are allowed."""
        return self._builder.non_simple

    @property
    def clauses(self) -> Sequence[Clause]:
        """The whole formula. A clause that you append counts as your own, and only such a one can be removed."""
        with self._changing() as builder:
            builder.stop_withholding()
        if self._shown is None:
            self._shown = ClauseList(self._builder, self._append)
        self._shown.refresh()
        return self._shown

    @clauses.setter
    def clauses(self, clauses: Sequence[Clause]) -> None:
        if clauses is not self._shown:  # as it is after `+=`
            raise WrongType(REFUSAL)

    def new_variable(self) -> Literal:
        """A variable with no meaning yet."""
        with self._changing() as builder:
            builder.user.variables[variable := builder.encoding.new_variable()] = None
        return Literal(variable, self)

    def add_clause(self, literals: Iterable[int] | int) -> None:
        """Demands that one of some literals is true.

        Args:
            literals: Literals of this formula, or one.
        """
        known = self._known(literals)
        with self._changing() as builder:
            builder.user.constraints.append((tuple(known), None))
            builder.clauses.append(known)

    def add_count(self, literals: Iterable[int] | int, between: Range) -> None:
        """Demands that the number of true literals lies in a range.

        Args:
            literals: Literals of this formula.
            between: The range, such as `3`, `"3.."`, `"..3"` or `(3, 5)`.
        """
        bounds, known = Bounds.of(between), self._known(literals)
        with self._changing() as builder:
            builder.user.constraints.append((tuple(known), bounds))
            builder.add_count(known, bounds)

    @checked
    def has_type(self, term: str) -> Literal:
        """The literal for "three curves have this type".

        Args:
            term: A term such as `"C07(1,-4,2)"`, or several, which must all hold.
        """
        types = TripleMap.parse(term).types.items()
        with self._changing() as builder:
            holds = builder.encoding.all_of(starmap(builder.has_type, types))
            typed = frozenset((tuple(map(builder.number, names)), kind) for names, kind in types)
            return self._hand_out(Types(typed), holds)

    @checked
    def cyclic(self, curve: int, x: Crossing, y: Crossing, z: Crossing) -> Literal:
        """The literal for "x, y and z are different points of `curve`, in this cyclic order".

        Args:
            curve: The name of a curve.
            x: A crossing on it, as the other curve's name and a phase.
            y: A second crossing.
            z: A third.
        """
        own, encoding = self._builder.number(curve), self._builder.encoding
        points = [self._crossing(own, crossing) for crossing in (x, y, z)]
        if len(set(points)) < 3:
            raise InputError("a cyclic order needs three different crossings")
        with self._changing() as builder:
            tied = (literal for pair in combinations(points, 2) for literal in builder.ties.tied(own, *pair))
            holds = encoding.all_of([encoding.cyclic(own, *points), *(-literal for literal in tied)])
            if not self.non_simple:
                self._hand_out(Cyclic(own, tuple(reversed(points))), -holds)
            return self._hand_out(Cyclic(own, tuple(points)), holds)

    @checked
    def cuts(self, curve: int, crossing: Crossing, body: int) -> Literal:
        """The literal for "a bitangent cuts a body", and does not just touch it.

        Args:
            curve: The name of one of the two bodies that the bitangent touches.
            crossing: The name of the other, and the phase of the bitangent on `curve`.
            body: The name of a third body.
        """
        builder = self._builder
        own, third = builder.number(curve), builder.number(body)
        point = self._crossing(own, crossing)
        if third in (own, curve_of(point)):
            raise InputError("a bitangent can only cut a third body")
        with self._changing():
            tied = (literal for other in crossings_with(third) for literal in builder.ties.tied(own, point, other))
            inside = face_literals.in_strip(builder.encoding, own, point, third)
            holds = builder.encoding.all_of([inside, *(-literal for literal in tied)])
            return self._hand_out(Cuts(own, point, third), holds)

    def has_subarrangement(self, pattern: Pattern, among: Iterable[int] | None = None) -> Literal:
        """The literal for "some curves form an arrangement that is isomorphic to a pattern".

        Args:
            pattern: A type such as `"C64"`, an arrangement, or a file of arrangements, of which one is enough.
            among: The names of the curves that may take part; by default, all.
        """
        builder, patterns, names = self._builder, patterns_of(pattern), wholes(self.names if among is None else among)
        Filters(avoid=patterns).require_infinity(builder.acyclic, builder.acyclic)
        with self._changing():
            ways = map(builder.encoding.all_of, builder.forming(patterns, curves := self._subfamily(names)))
            return self._hand_out(Forms(patterns, curves), builder.encoding.any_of(ways))

    @checked
    @taking(FLAGS["plane"], FLAGS["full"], *DEMANDS.values())
    def require(
        self,
        *,
        acyclic: bool = False,
        given: TripleMap | Arrangement | str | None = None,
        **keywords: Any,
    ) -> None:
        """Adds demands. Each is tested again on every arrangement found.

        Args:
            acyclic: All curves run the same way around some face that lies in every disc.
            **keywords: The other demands.
            given: Triples whose types are fixed.
        """
        with self._changing() as builder:
            builder.require(acyclic=acyclic, given=given, **keywords)

    @checked
    def break_symmetry(self, trust: bool = False) -> None:
        """Keeps only a few namings of each class, and at least one. That makes a no much faster to prove.

        It is sound only if your own clauses treat all curves alike, which is checked whenever the formula is used. If
        they do not, the symmetry is left unbroken, with a note. It is refused beside `given` triples, and must come
        after `require(acyclic=True)`.

        Args:
            trust: Break the symmetry whatever the check finds. The comments of a proof then say so.
        """
        with self._changing() as builder:
            builder.break_symmetry(trust)

    @checked
    def arrangements(
        self, *, seed: int = 0, time_limit: float | None = None, solver: str = DEFAULT_SOLVER
    ) -> Iterator[Arrangement]:
        """The models, lazily, each once and each verified by its faces.

        Args:
            seed: Decides which models come first.
            time_limit: Seconds after which `TimeLimit` is raised.
            solver: The name of one of PySAT's solvers.
        """
        require_solver(solver)
        return lazy_answer(verified_models(self._builder, seed, Deadline(time_limit), solver))

    @checked
    def solve(
        self,
        proof: str | os.PathLike[str] | None = None,
        split: bool = False,
        jobs: int | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        scheduler: str | None = None,
        time_limit: float | None = None,
        *,
        progress: bool = False,
    ) -> Solution:
        """Decides whether there is a model. The answer has the attributes `satisfiable` and `arrangement`.

        Args:
            proof: A folder for the formula and the proof of a no, which `chiro verify` checks.
            split: Cut the question into cubes, for many cores. A checkpoint or a scheduler implies this.
            jobs: The number of processes for the cubes; by default, one for each core.
            checkpoint: A folder in which the run saves its cubes, and from which it resumes.
            scheduler: The address of a Dask scheduler, on whose workers the cubes run.
            time_limit: Seconds after which `TimeLimit` is raised.
            progress: Show a bar for the cubes, if standard error is a terminal.

        >>> formula = Formula(3, plane=True)
        >>> formula.add_clause([~formula.separable([1], [2])])
        >>> formula.solve().satisfiable
        False
        """
        run = splitting(split, Run(jobs, checkpoint, scheduler, progress))
        return solution(self._builder, proof, run, Deadline(time_limit))

    @checked
    def write_dimacs(self, path: str | os.PathLike[str]) -> None:
        """Writes the clauses for another solver, whose answer `chiro decode` reads.

        Args:
            path: The file, which is compressed if its name ends in `.gz`.
        """
        require_dimacs_name(path)
        with self._changing() as builder, whole_file(path) as stream:
            builder.dump(stream, projection=True)

    @checked
    def write_proof(self, folder: str | os.PathLike[str], *, time_limit: float | None = None) -> None:
        """Proves that there is no model, and writes `formula.cnf`, `proof.drat` and `proof.lrat`.

        Raises `InputError`, and writes nothing, if there is a model.

        Args:
            folder: The folder for the files.
            time_limit: Seconds after which `TimeLimit` is raised.
        """
        if self.solve(folder, time_limit=time_limit):
            raise InputError("the formula has a model, so there is no proof; `arrangements` gives the model")

    @contextmanager
    def _changing(self) -> Iterator[Builder]:
        with self._builder.changing():
            yield self._builder
        if self._shown is not None:
            self._shown.follow()

    def _hand_out(self, meaning: Meaning, literal: int) -> Literal:
        return Literal(self._builder.user.hand_out(meaning, literal), self)

    def _answer(self, question: Question) -> Literal:
        with self._changing() as builder:
            return self._hand_out(question, builder.literal(question))

    def _conjunction(self, literals: list[int], sign: int) -> Literal:
        """Of the literals, or with the sign -1 of their negations."""
        parts = sorted({sign * literal for literal in self._known(literals)})
        with self._changing() as builder:
            gate = builder.encoding.all_of(parts)
            if parts[1:]:
                builder.user.gates[gate] = tuple(parts)
        return Literal(gate, self)

    def _require_plane(self, word: str) -> None:
        if not self._builder.acyclic:
            raise InputError(
                f"{word} needs the plane: make the formula with plane=True, or call require(acyclic=True) first"
            )

    def _number(self, name: int) -> int:
        return self._builder.number(name)

    def _append(self, clauses: Iterable[Iterable[int]]) -> None:
        """Adds all the clauses or none. They may bring variables of their own, as those of PySAT's encodings do."""
        rows, last = [_listed(clause) for clause in _listed(clauses)], self._builder.encoding.variables
        plain_ones = (abs(x) for row in rows for x in row if not isinstance(x, Literal) and type(plain(x)) is int)
        further = sorted({int(variable) for variable in plain_ones if last < variable <= last + _FURTHER_VARIABLES})
        with self._changing() as builder:
            builder.encoding.variables = max([last, *further])
            builder.user.variables.update(dict.fromkeys(range(last + 1, builder.encoding.variables + 1)))
            for known in [self._known(row) for row in rows]:
                builder.user.constraints.append((tuple(known), None))
                builder.clauses.append(known)

    def _known(self, literals: Iterable[int] | int) -> Clause:
        """The user's literals as plain numbers. What is no literal of this formula is refused, or gets a note."""
        given = _listed(literals)
        for literal in given:
            if isinstance(literal, bool):
                raise InputError(f"{literal} is no literal, but Python's own truth value: {HOW_TO_COMBINE}")
            owner, number = getattr(literal, "_owner", None), plain(literal)
            if isinstance(owner, Formula) and owner is not self and not self._shares(owner, abs(number)):
                raise InputError(f"the literal {literal} belongs to another formula; ask this formula for it")
            if type(number) is not int or not 0 < abs(number) <= self._builder.encoding.variables:
                raise InputError(f"{literal!r} is no literal of this formula")
            if isinstance(literal, Computed):
                notes.warning(f"arithmetic on a literal gives the number of an unrelated one: {HOW_TO_COMBINE}")
            elif not (isinstance(literal, Literal) or self._builder.user.knows(abs(number))):
                notes.warning(
                    "a clause has a number that this formula has not given out as a literal; on a plain integer or in"
                    " an array, ~ gives such a number, and only a minus negates"
                )
        return list(map(plain, given))

    def _shares(self, other: "Formula", variable: int) -> bool:
        """Whether a variable of another formula has the same meaning here, as it has in a copy."""
        if (self.names, self.non_simple) != (other.names, other.non_simple):
            return False
        return self._builder.is_of_the_axioms(variable) or self._builder.user.agrees_with(other._builder.user, variable)


def _listed(given: Any) -> list[Any]:
    if isinstance(plain(given), int):
        return [given]
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise wrong_type("a list of literals", given)
    return list(given)
