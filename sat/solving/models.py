"""From the models of a formula to side cycles and arrangements."""

import random
from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, count

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles
from chiro.model.faces import fault
from chiro.runtime.errors import Deadline
from chiro.runtime.notes import notes
from chiro.sat.clauses.encoding import Clause, flat
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.lazy_clauses import broken_by
from chiro.sat.solving.random_starts import solve_at_random
from chiro.sat.solving.sessions import DEFAULT_SOLVER, Session

_VARIED = 16
"""The first so many arrangements each get a random start. Later ones are whatever the solver finds next."""


def session_for(instance: Instance, solver: str = DEFAULT_SOLVER, deadline: Deadline | None = None) -> Session:
    """A solver whose models obey all clauses, the withheld ones too."""

    def lazy_clauses(session: Session) -> Iterator[list[Clause]]:
        return broken_by(instance.encoding, session.model(instance.encoding.variables))

    builder = instance.builder
    session = Session(builder.clauses, solver, deadline, lazy_clauses=lazy_clauses if builder.is_withholding else None)
    for clause in instance.symmetry():
        session.add(clause)
    return session


def verified_models(
    instance: Instance, seed: int, deadline: Deadline, solver: str, known: Sequence[int] = ()
) -> Iterator[Arrangement]:
    """The arrangements, lazily, each once and each verified by its faces. A `known` model spares a hard search.

    Random starts need literals of their own, so they are made on a copy of the formula. If the user changes the formula
    meanwhile, a new solver follows the formula itself. So does one if it is no longer sound to break symmetry.
    """
    chance, excluded, varied = random.Random(seed), list[Sequence[int]](), _VARIED
    while True:
        symmetry, changes, taken_back = instance.symmetry(), instance.changes, instance.taken_back
        solved = instance.copy() if varied else instance
        with session_for(solved, solver, deadline) as session:
            for clause in excluded:
                session.add(list(clause))
            for number in count():
                if instance.taken_back > taken_back or (varied and instance.changes > changes):
                    break
                is_found = number < varied and solve_at_random(solved.builder, session, chance)
                if not (is_found or (known and not excluded and session.solve(known)) or session.solve()):
                    if not symmetry or instance.symmetry():
                        return
                    break
                model = session.model(solved.encoding.variables)
                orders = solved.encoding.orders(model)
                session.add(clause := [-literal for literal in _identifying(solved, orders, model)])
                excluded.append(array("i", clause))
                if arrangement := _verified(solved, orders, model):
                    yield arrangement
        varied = 0


def fixing(instance: Instance, simple: SideCycles) -> list[int]:
    """Literals that only this arrangement makes true."""
    orders = (instance.encoding.fixing(curve, flat(cycle)) for curve, cycle in enumerate(simple.cycles))
    return [*chain.from_iterable(orders), *(-variable for variable in instance.builder.ties.variables.values())]


def is_model(instance: Instance, simple: Arrangement, deadline: Deadline) -> bool:
    """Only the user's own clauses need a solver for that. Broken symmetry may be ignored."""
    if not all(demand.holds(simple) for demand in instance.demands):
        return False
    if not (instance.user or instance.has_lost_steps):
        return True
    with session_for(instance, deadline=deadline) as session:
        return bool(session.solve(fixing(instance, simple)))


def found_by(instance: Instance, session: Session) -> Arrangement | None:
    """The arrangement of the model that a session has just found, if it passes the tests."""
    return verified(instance, session.model(instance.encoding.variables))


def verified(instance: Instance, model: Sequence[int]) -> Arrangement | None:
    return _verified(instance, instance.encoding.orders(model), model)


def _identifying(instance: Instance, orders: list[list[int]], model: Sequence[int]) -> list[int]:
    """Literals that only this arrangement makes true."""
    literals = [literal for curve, order in enumerate(orders) for literal in instance.encoding.in_order(curve, order)]
    return literals + [model[variable - 1] for variable in instance.builder.ties.variables.values()]


def _verified(instance: Instance, orders: list[list[int]], model: Sequence[int]) -> Arrangement | None:
    cycles = SideCycles(instance.builder.names, instance.builder.ties.cycles(orders, model))
    reason, found = fault(cycles), Arrangement.trusted(cycles)
    if reason is None and instance.admits(found, model):
        return instance.with_infinity(found) if instance.in_plane else found
    notes.warning("a model was excluded: %s", reason or "it lacks a property asked for")
    return None
