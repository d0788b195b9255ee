"""The formula as users hold it. It checks their names and literals, and leaves the rest to an `Instance`."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from typing import Any, Self

from chiro.formats.patterns import DEMANDS
from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds, Range
from chiro.model.cycles import crossings_with, curve_of, numbered
from chiro.model.family import FLAGS
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import TripleType
from chiro.model.vocabulary import Crossing, Curves, Vocabulary, Word
from chiro.runtime.arguments import checked, plain, whole, wholes, wrong_type
from chiro.runtime.errors import Deadline, InputError, WrongType
from chiro.runtime.files import whole_file
from chiro.runtime.jobs.runs import Run
from chiro.runtime.keywords import taking
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.notes import notes
from chiro.sat import stored
from chiro.sat.clause_list import REFUSAL, ClauseList
from chiro.sat.clauses import face_literals
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.circuits import literals_of, require_encoding
from chiro.sat.clauses.dimacs import require_dimacs_name
from chiro.sat.clauses.encoding import Clause, Encoding, require_memory
from chiro.sat.clauses.export import dump
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.meanings import Cuts, Cyclic, Meaning, Stated
from chiro.sat.clauses.words import literal_of
from chiro.sat.literals import HOW_TO_COMBINE, Computed, Literal
from chiro.sat.satisfiability import Solution, solution, splitting
from chiro.sat.solving.models import verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER, require_solver
from chiro.statements.evaluation import holds
from chiro.statements.reading import Let, Text, statement_of
from chiro.statements.values import is_truth

_FURTHER_VARIABLES = 100_000
"""Clauses from another program may use so many numbers above the formula's last variable for variables of their own."""


class Formula(Vocabulary[Literal]):
    """Clauses whose models are the arrangements of some named and oriented curves, one model for each.

    `has_line`, `separable` and the other questions about bodies give *literals*, numbers that `~` negates and
    `&` and `|` combine, for clauses of your own. So do `cyclic`, `cuts`, and `evaluate` for a whole statement.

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
        self._instance = Instance(Builder(tuple(sorted(numbers)), non_simple))
        self._instance.require(plane=plane)

    def __copy__(self) -> Self:
        twin = type(self).__new__(type(self))
        vars(twin).update(self._attributes, _instance=self._instance.copy())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return self._attributes | {"_state": stored.state_of(self._instance)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle of version 1.1 or 1.2 holds a builder, and one of 1.0 holds its parts in the formula itself."""
        if "_state" in state:
            self._instance = stored.instance_of(state.pop("_state"))
        elif "_builder" in state:
            old = vars(state.pop("_builder"))
            self._instance = stored.migrated(old, "mentions" not in old)
        else:
            self._instance = stored.migrated({name.lstrip("_"): state.pop(name) for name in list(state)}, False)
        vars(self).update(state)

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
        with self._changing() as instance:
            instance.stop_withholding()
        if self._shown is None:
            self._shown = ClauseList(self._instance, self._append)
        self._shown.refresh()
        return self._shown

    @clauses.setter
    def clauses(self, clauses: Sequence[Clause]) -> None:
        if clauses is not self._shown:  # as it is after `+=`
            raise WrongType(REFUSAL)

    def new_variable(self) -> Literal:
        """A variable with no meaning yet."""
        with self._changing() as instance:
            instance.user.variables[variable := instance.encoding.new_variable()] = None
        return Literal(variable, self)

    def add_clause(self, literals: Iterable[int] | int) -> None:
        """Demands that one of some literals is true.

        Args:
            literals: Literals of this formula, or one.
        """
        known = self._known(literals)
        with self._changing() as instance:
            instance.user.constraints.append((tuple(known), None))
            instance.builder.clauses.append(known)

    def add_count(self, literals: Iterable[int] | int, between: Range) -> None:
        """Demands that the number of true literals lies in a range.

        Args:
            literals: Literals of this formula.
            between: The range, such as `3`, `"3.."`, `"..3"` or `(3, 5)`.
        """
        bounds, known = Bounds.of(between), self._known(literals)
        with self._changing() as instance:
            instance.user.constraints.append((tuple(known), bounds))
            instance.builder.add_count(known, bounds)

    def evaluate(self, statement: Text, let: Let = None) -> Literal:
        """The literal for "a statement is true".

        Args:
            statement: Its text, or a file that holds it. Its value must be a truth value.
            let: Definitions by name, which overrule those of the statement.

        >>> formula = Formula(4, plane=True)
        >>> formula.add_clause(~formula.evaluate("sum(sees(1, a) for a in bodies - {1}) >= k", let={"k": 2}))
        >>> next(formula.arrangements()).visibility_graph().degree(1)
        1
        """
        stated = Stated.of(statement_of(statement, let), self.names, self._infinity)
        if not is_truth((unfolded := stated.unfolded).value):
            raise InputError(f"{stated.statement.origin} is a number, and has no literal; compare it, as by >= 1")
        require_encoding(unfolded)
        if stated in self._instance.user.literals:
            return Literal(self._instance.user.literals[stated], self)
        with self._changing() as instance:
            if (only := instance.only_arrangement()) is not None:
                return self._hand_out(stated, self._encoding.all_of(()) * (1 if holds(stated.statement, only) else -1))
            roots = [unfolded.literal, *(-fault.literal for fault in unfolded.faults)]
            literals = literals_of(instance.builder, unfolded, roots, are_demanded=False)
            return self._hand_out(stated, self._encoding.all_of(literals))

    @checked
    def cyclic(self, curve: int, x: Crossing, y: Crossing, z: Crossing) -> Literal:
        """The literal for "x, y and z are different points of `curve`, in this cyclic order".

        Args:
            curve: The name of a curve.
            x: A crossing on it, as the other curve's name and a phase.
            y: A second crossing.
            z: A third.
        """
        own, encoding = self._number(curve), self._encoding
        points = [self._crossing(own, crossing) for crossing in (x, y, z)]
        if len(set(points)) < 3:
            raise InputError("a cyclic order needs three different crossings")
        with self._changing():
            ties = self._builder.ties
            tied = (literal for pair in combinations(points, 2) for literal in ties.tied(own, *pair))
            is_so = encoding.all_of([encoding.cyclic(own, *points), *(-literal for literal in tied)])
            if not self.non_simple:
                self._hand_out(Cyclic(own, tuple(reversed(points))), -is_so)
            return self._hand_out(Cyclic(own, tuple(points)), is_so)

    @checked
    def cuts(self, curve: int, crossing: Crossing, body: int) -> Literal:
        """The literal for "a bitangent cuts a body", and does not just touch it.

        Args:
            curve: The name of one of the two bodies that the bitangent touches.
            crossing: The name of the other, and the phase of the bitangent on `curve`.
            body: The name of a third body.
        """
        own, third, encoding = self._number(curve), self._number(body), self._encoding
        point = self._crossing(own, crossing)
        if third in (own, curve_of(point)):
            raise InputError("a bitangent can only cut a third body")
        with self._changing():
            ties = self._builder.ties
            tied = (literal for other in crossings_with(third) for literal in ties.tied(own, point, other))
            inside = face_literals.in_strip(encoding, own, point, third)
            is_so = encoding.all_of([inside, *(-literal for literal in tied)])
            return self._hand_out(Cuts(own, point, third), is_so)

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
        with self._changing() as instance:
            instance.require(acyclic=acyclic, given=given, **keywords)

    @checked
    def break_symmetry(self, trust: bool = False) -> None:
        """Keeps only a few namings of each class, and at least one. That makes a no much faster to prove.

        It is sound only if your own clauses treat all curves alike, which is checked whenever the formula is used. If
        they do not, the symmetry is left unbroken, with a note. It is refused beside `given` triples, and must come
        after `require(acyclic=True)`.

        Args:
            trust: Break the symmetry whatever the check finds. The comments of a proof then say so.
        """
        with self._changing() as instance:
            instance.break_symmetry(trust)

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
        return lazy_answer(verified_models(self._instance, seed, Deadline(time_limit), solver))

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
        return solution(self._instance, proof, run, Deadline(time_limit))

    @checked
    def write_dimacs(self, path: str | os.PathLike[str]) -> None:
        """Writes the clauses for another solver, whose answer `chiro decode` reads.

        Args:
            path: The file, which is compressed if its name ends in `.gz`.
        """
        require_dimacs_name(path)
        with self._changing() as instance, whole_file(path) as stream:
            dump(instance, stream, projection=True)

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

    @property
    def _attributes(self) -> dict[str, Any]:
        """Those that a user has set."""
        return {name: part for name, part in vars(self).items() if name not in ("_shown", "_instance")}

    @property
    def _builder(self) -> Builder:
        return self._instance.builder

    @property
    def _encoding(self) -> Encoding:
        return self._instance.encoding

    @property
    def _bodies(self) -> tuple[int, ...]:
        return self.names

    @property
    def _infinity(self) -> str:
        return ">" if self._builder.is_acyclic else ""

    @contextmanager
    def _changing(self) -> Iterator[Instance]:
        with self._instance.changing():
            yield self._instance
        if self._shown is not None:
            self._shown.follow()

    def _hand_out(self, meaning: Meaning, literal: int) -> Literal:
        return Literal(self._instance.user.hand_out(meaning, literal), self)

    def _answer(self, word: Word) -> Literal:
        with self._changing():
            return self._hand_out(word, literal_of(self._builder, word))

    def _types(self, triples: list[tuple[Curves, TripleType]]) -> Literal:
        """The variables are made in the order of the terms, and a tie that no model can have is refused."""
        with self._changing():
            for curves, kind in triples:
                self._builder.has_type([self.names[curve] for curve in curves], kind)
            return super()._types(triples)

    def _conjunction(self, literals: list[int], sign: int) -> Literal:
        """Of the literals, or with the sign -1 of their negations."""
        parts = sorted({sign * literal for literal in self._known(literals)})
        with self._changing() as instance:
            gate = instance.encoding.all_of(parts)
            if parts[1:]:
                instance.user.gates[gate] = tuple(parts)
        return Literal(gate, self)

    def _require_plane(self, word: str) -> None:
        if not self._builder.is_acyclic:
            raise InputError(
                f"{word} needs the plane: make the formula with plane=True, or call require(acyclic=True) first"
            )

    def _append(self, clauses: Iterable[Iterable[int]]) -> None:
        """Adds all the clauses or none. They may bring variables of their own, as those of PySAT's encodings do."""
        rows, last = [_listed(clause) for clause in _listed(clauses)], self._encoding.variables
        plain_ones = (abs(x) for row in rows for x in row if not isinstance(x, Literal) and type(plain(x)) is int)
        further = sorted({int(variable) for variable in plain_ones if last < variable <= last + _FURTHER_VARIABLES})
        with self._changing() as instance:
            instance.encoding.variables = max([last, *further])
            instance.user.variables.update(dict.fromkeys(range(last + 1, instance.encoding.variables + 1)))
            for known in [self._known(row) for row in rows]:
                instance.user.constraints.append((tuple(known), None))
                instance.builder.clauses.append(known)

    def _known(self, literals: Iterable[int] | int) -> Clause:
        """The user's literals as plain numbers. What is no literal of this formula is refused, or gets a note."""
        given = _listed(literals)
        for literal in given:
            if isinstance(literal, bool):
                raise InputError(f"{literal} is no literal, but Python's own truth value: {HOW_TO_COMBINE}")
            owner, number = getattr(literal, "_owner", None), plain(literal)
            if isinstance(owner, Formula) and owner is not self and not self._shares(owner, abs(number)):
                raise InputError(f"the literal {literal} belongs to another formula; ask this formula for it")
            if type(number) is not int or not 0 < abs(number) <= self._encoding.variables:
                raise InputError(f"{literal!r} is no literal of this formula")
            if isinstance(literal, Computed):
                notes.warning(f"arithmetic on a literal gives the number of an unrelated one: {HOW_TO_COMBINE}")
            elif not (isinstance(literal, Literal) or self._instance.user.knows(abs(number))):
                notes.warning(
                    "a clause has a number that this formula has not given out as a literal; on a plain integer or in"
                    " an array, ~ gives such a number, and only a minus negates"
                )
        return list(map(plain, given))

    def _shares(self, other: "Formula", variable: int) -> bool:
        """Whether a variable of another formula has the same meaning here, as it has in a copy."""
        if (self.names, self.non_simple) != (other.names, other.non_simple):
            return False
        is_of_the_axioms = variable <= self._builder.axiom_variables
        return is_of_the_axioms or self._instance.user.agrees_with(other._instance.user, variable)


def _listed(given: Any) -> list[Any]:
    if isinstance(plain(given), int):
        return [given]
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise wrong_type("a list of literals", given)
    return list(given)


def instance_of(formula: Formula) -> Instance:
    """For those parts of chiro that search beside the solver. They must not change it."""
    return formula._instance
