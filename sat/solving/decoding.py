"""From another solver's answers to arrangements, and to what may be missing from them."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from chiro.formats.plane_notes import WITHOUT_THEIR_FACE
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import InputError, TimeLimit
from chiro.runtime.files import Location
from chiro.runtime.lines import Line, Lines, file_lines, file_name
from chiro.runtime.notes import notes
from chiro.sat.clauses.dimacs import Header, deciding_variables, numbers_in, read_clauses, read_header
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.clauses.ties import Ties
from chiro.sat.solving.sessions import Session

Model = set[int]
"""The literals that are true."""

_GIVEN_UP = ("UNKNOWN", "INDET", "INDETERMINATE", "C UNKNOWN")
_STATED_COUNT = re.compile(r"(?:SOLUTIONS|P?MC|C S (?:EXACT|APPROX) \w+ INT|C +MODELS *:) +([0-9]{1,1000})")


@dataclass(frozen=True)
class Decoded(Sequence[Arrangement]):
    """The arrangements of a solver's models, as a sequence. If it is empty, the solver has said that there is none."""

    arrangements: list[Arrangement]
    """Each once, verified against the clauses and by its faces."""
    gaps: list[InputError | TimeLimit]
    """The reasons, if any, for which the solver's list may lack some. Each is also given as a note."""

    def __len__(self) -> int:
        return len(self.arrangements)

    def __getitem__(self, index: Any) -> Any:
        return self.arrangements[index]


@dataclass
class _Answer:
    """What one file holds, in the format of the SAT competitions, of MiniSat, PicoSAT or clasp. A 0 ends a model."""

    name: str
    models: list[Model] = field(default_factory=list)
    gaps: list[InputError | TimeLimit] = field(default_factory=list)
    settled: int | None = None
    """The number of models before the solver's last word on whether there are more."""

    def read(self, lines: Iterable[Line], variables: int) -> None:
        model: Model | None = None
        promised = None  # the line of a yes whose model has not begun
        announced = 0  # the models that belong to a yes so far; clasp says its yes after them
        for number, text in lines:
            status = text.upper().removeprefix("S ").strip()
            if stated := _STATED_COUNT.fullmatch(status):
                self._close(number, int(stated[1]))
                model = promised = None
            elif status in ("SAT", "SATISFIABLE"):
                self._tell_if_unkept(promised)
                model, promised = None, number if len(self.models) == announced else None
                announced = len(self.models)
            elif status in ("UNSAT", "UNSATISFIABLE", *_GIVEN_UP):
                self._close(number, is_undecided=status in _GIVEN_UP)
                model = None
            elif not status.startswith("C"):
                for literal in numbers_in(status.removeprefix("V").strip(), number):
                    if model is None:
                        self.models.append(model := set())
                        announced += promised is not None
                    if abs(literal) > variables or -literal in model:
                        raise InputError(f"the literal {literal} cannot belong to a model of this formula", number)
                    if literal:
                        model.add(literal)
                    model, promised = model if literal else None, None
        self._tell_if_unkept(promised)
        if not (self.models or self.gaps) and self.settled is None:
            raise InputError("no solver's answer found: expected `s SATISFIABLE` and lines that start with `v`")
        if len(self.models) > (self.settled or 1):
            notes.warning(f"{self.name}: the solver does not say that these are all models, so there may be more")

    def _close(self, line: int, stated: int | None = None, is_undecided: bool = False) -> None:
        listed, self.settled = len(self.models) - (self.settled or 0), len(self.models)
        if is_undecided:
            after = f" after {listed:,} {'model' if listed == 1 else 'models'}; there may be more" if listed else ""
            self.gaps.append(TimeLimit(f"{self.name}: the solver left the formula undecided{after}"))
        elif stated not in (None, listed):
            self._refuse(f"the solver reports {stated:,} models and lists {f'{listed:,}' if listed else 'none'}", line)

    def _tell_if_unkept(self, promised: int | None) -> None:
        if promised is not None:
            self._refuse("the solver reports a model here and does not list it", promised)

    def _refuse(self, cause: str, line: int) -> None:
        self.gaps.append(InputError(f"{self.name}: {InputError(cause, line)}"))


@checked
def decode(formula: Location, models: Location | Iterable[Location], *, plane: bool = False) -> Decoded:
    """The arrangements in another solver's answer to a formula from `Formula.write_dimacs`.

    If there is none because the solver gave up, it raises `TimeLimit`.

    Args:
        formula: The file of the formula.
        models: The file with the solver's answer, or several.
        plane: Give each arrangement its face at infinity, as if the formula had been made with `plane=True`.
    """
    paths = [models] if isinstance(models, str | os.PathLike) or not isinstance(models, Iterable) else list(models)
    if not (paths and all(isinstance(path, str | os.PathLike) for path in paths)):
        raise wrong_type("the path of a solver's answer, or a list of paths", models)
    lines, answers = iter(Lines(file_lines(formula))), [_Answer(file_name(path)) for path in paths]
    with _naming(formula):
        header = read_header(lines)
    for path, answer in zip(paths, answers, strict=True):
        with _naming(path):
            answer.read(Lines(file_lines(path)), header.variables)
    listed = [model for answer in answers for model in answer.models]
    if listed:
        with _naming(formula):
            _require_models(read_clauses(lines, header), header, listed)
    found = list(dict.fromkeys(_arrangements(header, listed)))
    if plane or header.plane:
        found = [one.in_plane() for one in found]
    elif found and header.acyclic:
        notes.warning(WITHOUT_THEIR_FACE)
    if len(found) < len(listed):
        notes.warning(f"the {len(listed):,} models are of {len(found):,} different arrangements; each is given once")
    gaps = sorted((gap for answer in answers for gap in answer.gaps), key=lambda gap: isinstance(gap, InputError))
    for gap in gaps if found else gaps[:-1]:
        notes.warning(str(gap))
    if gaps and not found:
        raise gaps[-1]
    return Decoded(found, gaps)


@contextmanager
def _naming(path: Location) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{file_name(path)}: {error}") from None


def _require_models(clauses: Iterable[tuple[int, Clause]], header: Header, models: list[Model]) -> None:
    """A model must satisfy each clause. One that has only the deciding variables must extend to one that does."""
    deciding = set(deciding_variables(len(header.names), header.ties))
    variables = [set(map(abs, model)) for model in models]
    projected = [k for k, own in enumerate(variables) if own == deciding and len(own) < header.variables]
    if projected:
        clauses = list(clauses)
        with Session([clause for _, clause in clauses]) as session:
            for k in projected:
                if not session.solve(sorted(models[k])):
                    raise InputError(f"model {k + 1} is the projection of no model of this formula")
                models[k] = set(session.model(header.variables))
    making_true: Counter[int] = Counter()  # a set of models is a number, with a bit for each
    for bit, model in enumerate(models):
        making_true.update(dict.fromkeys(model, 1 << bit))
    for number, clause in clauses:
        failing = (1 << len(models)) - 1
        for literal in clause:
            failing &= ~making_true[literal]
        if failing:
            which = f"model {failing.bit_length()}" if models[1:] else "the model"
            raise InputError(f"{which} does not satisfy this clause; is it whole, and for this formula?", number)
    if not all(deciding <= own for own in variables):
        notes.warning("a model leaves some variables open; they are taken as false, so there may be more arrangements")


def _arrangements(header: Header, models: list[Model]) -> Iterator[Arrangement]:
    encoding = Encoding(len(header.names) if models else 0)
    ties = Ties(encoding, header.ties)
    for true in models:
        model = [variable if variable in true else -variable for variable in range(1, encoding.variables + 1)]
        yield Arrangement.verified(SideCycles(header.names, ties.cycles(encoding.orders(model), model)))
