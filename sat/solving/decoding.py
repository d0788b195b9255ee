"""From another solver's answers to arrangements, and to what may be missing from them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from chiro.formats.plane_notes import WITHOUT_THEIR_FACE
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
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


class Decoded(NamedTuple):
    arrangements: list[Arrangement]
    """Each once, verified against the clauses and by its faces."""
    gaps: list[InputError | TimeLimit]
    """Why there may be others."""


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


def decode(cnf: Location, paths: Sequence[Location], plane: bool = False) -> Decoded:
    """The arrangements of the models in some files. With no arrangement and no gap, the solver has said no."""
    lines, answers = iter(Lines(file_lines(cnf))), [_Answer(file_name(path)) for path in paths]
    with _naming(cnf):
        header = read_header(lines)
    for path, answer in zip(paths, answers, strict=True):
        with _naming(path):
            answer.read(Lines(file_lines(path)), header.variables)
    models = [model for answer in answers for model in answer.models]
    if models:
        with _naming(cnf):
            _require_models(read_clauses(lines, header), header, models)
    found = list(dict.fromkeys(_arrangements(header, models)))
    if plane or header.plane:
        found = [one.in_plane() for one in found]
    elif found and header.acyclic:
        notes.warning(WITHOUT_THEIR_FACE)
    if len(found) < len(models):
        notes.warning(f"the {len(models):,} models are of {len(found):,} different arrangements; each is given once")
    return Decoded(found, [gap for answer in answers for gap in answer.gaps])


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
