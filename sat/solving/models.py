"""From the models of a formula to side cycles and arrangements."""

import random
from collections.abc import Iterator, Sequence
from itertools import count

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
from chiro.model.faces import fault
from chiro.runtime.errors import Deadline
from chiro.runtime.notes import notes
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import Clause
from chiro.sat.clauses.withheld import broken_by
from chiro.sat.solving.sessions import DEFAULT_SOLVER, Session
from chiro.sat.solving.starts import solve_at_random

_VARIED = 16
"""How many arrangements get a random start of their own. Later ones are whatever the solver finds next."""


def session_for(builder: Builder, solver: str = DEFAULT_SOLVER, deadline: Deadline | None = None) -> Session:
    """A solver whose models obey all clauses, the withheld ones too."""

    def objections(session: Session) -> Iterator[list[Clause]]:
        return broken_by(builder.encoding, session.model(builder.encoding.variables))

    session = Session(builder.clauses, solver, deadline, objections=objections if builder.is_withholding else None)
    for clause in builder.symmetry():
        session.add(clause)
    return session


def verified_models(builder: Builder, seed: int, deadline: Deadline, solver: str) -> Iterator[Arrangement]:
    """The arrangements, lazily, each once and each verified by its faces.

    Clauses that the user adds meanwhile may make it unsound to break symmetry. The rest is then found without that.
    """
    chance, excluded = random.Random(seed), list[Clause]()
    while True:
        symmetry = builder.symmetry()
        with session_for(builder, solver, deadline) as session:
            for clause in excluded:
                session.add(clause)
            for number in count():
                if not ((number < _VARIED and solve_at_random(builder, session, chance)) or session.solve()):
                    break
                model = session.model(builder.encoding.variables)
                orders = builder.encoding.orders(model)
                session.add(clause := [-literal for literal in _identifying(builder, orders, model)])
                if symmetry:
                    excluded.append(clause)
                if arrangement := _verified(builder, orders, model):
                    yield arrangement
        if not symmetry or builder.symmetry():
            return


def found_by(builder: Builder, session: Session) -> Arrangement | None:
    """The arrangement of the model that a session has just found, if it passes the tests."""
    return verified(builder, session.model(builder.encoding.variables))


def verified(builder: Builder, model: Sequence[int]) -> Arrangement | None:
    return _verified(builder, builder.encoding.orders(model), model)


def _identifying(builder: Builder, orders: list[list[int]], model: Sequence[int]) -> list[int]:
    """Literals that only this arrangement makes true."""
    literals = [literal for curve, order in enumerate(orders) for literal in builder.encoding.in_order(curve, order)]
    return literals + [model[variable - 1] for variable in builder.ties.variables.values()]


def _verified(builder: Builder, orders: list[list[int]], model: Sequence[int]) -> Arrangement | None:
    cycles = SideCycles(builder.names, builder.ties.cycles(orders, model))
    reason, found = fault(cycles), builder.with_infinity(Arrangement.trusted(cycles))
    if reason is None and all(test(found) for test in builder.tests):
        for question, literal in builder.meanings.items():
            if found.decide(question) != (model[abs(literal) - 1] == literal):
                raise AssertionError(f"the literal of {question} has the wrong value in the model {found}")
        return found if builder.in_plane else Arrangement.trusted(cycles)
    notes.warning("a model was excluded: %s", reason or "it lacks a property asked for")
    return None
