"""From the models of a formula to side cycles and arrangements."""

import random
from collections.abc import Iterator, Sequence
from itertools import count

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, SideCycles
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

    return Session(builder.clauses, solver, deadline, objections=objections if builder.is_withholding else None)


def verified_models(builder: Builder, seed: int, deadline: Deadline, solver: str) -> Iterator[Arrangement]:
    """The arrangements, lazily, each once and each verified by its faces."""
    chance = random.Random(seed)
    builder.tell_of_asymmetry()
    with session_for(builder, solver, deadline) as session:
        for number in count():
            varied = number < _VARIED and solve_at_random(builder, session, chance)
            if not (varied or session.solve()):
                return
            model = session.model(builder.encoding.variables)
            orders = builder.encoding.orders(model)
            session.add([-literal for literal in _identifying(builder, orders, model)])
            if arrangement := _verified(builder, orders, model):
                yield arrangement


def found_by(builder: Builder, session: Session) -> Arrangement | None:
    """The arrangement of the model that a session has just found, if it passes the tests."""
    model = session.model(builder.encoding.variables)
    return _verified(builder, builder.encoding.orders(model), model)


def all_models(
    builder: Builder, assumptions: Sequence[int], split: tuple[int, Sequence[int]]
) -> Iterator[tuple[Cycle, ...]]:
    """The cycles of each model, for the cross-checks. They are not verified: it is the clauses that are on trial.

    Clauses that exclude old models slow a solver down. So the models are taken group by group, each with one order
    of the crossings `split[1]` on curve `split[0]`, and a finished group's clauses are replaced by one.
    """
    encoding, (curve, crossings) = builder.encoding, split
    with Session(builder.whole(), "minisat22") as session:
        while session.solve(assumptions):
            order = encoding.orders(session.model(encoding.variables))[curve]
            group = encoding.in_order(curve, [crossing for crossing in order if crossing in crossings])
            active = encoding.new_variable()
            while session.solve([*assumptions, *group, active]):
                model = session.model(encoding.variables)
                orders = encoding.orders(model)
                yield builder.ties.cycles(orders, model)
                session.add([-active, *(-literal for literal in _identifying(builder, orders, model))])
            session.add([-active])
            session.add([-literal for literal in group])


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
