"""The clauses of a sweep for which a statement fails, and the arrangement of a model."""

from collections.abc import Sequence
from functools import cmp_to_key
from math import comb
from typing import IO

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Cycle, SideCycles, curve_of, normal, numbered
from chiro.model.faces import fault
from chiro.model.vocabulary import Line, Transversal
from chiro.runtime.errors import Deadline, InputError
from chiro.sat.clauses.dimacs import dump_clauses
from chiro.sat.clauses.encoding import require_room
from chiro.sat.sweeps.faces import COUNTED, at_least
from chiro.sat.sweeps.sweep import Sweep
from chiro.sat.sweeps.words import LITERALS, begins_to_overlap, rise_of
from chiro.statements.circuit import All, AtLeast
from chiro.statements.statement import Statement, Unfolded


def against(statement: Statement, order: int, deadline: Deadline) -> Sweep:
    """It has a model if the statement fails for some bodies in general position, or if Python does on them."""
    require_room(2100 * comb(min(order, 10**6), 4), f"the sweep of {order} bodies")
    unfolded, sweep = statement.on(numbered(order), ">"), Sweep(order, deadline)
    ways = [-unfolded.literal, *(one.literal for one in unfolded.faults)]
    sweep.clauses.append(literals_of(sweep, unfolded, ways))
    if unfolded.is_symmetric:
        sweep.name_the_bodies(for_lines=any(isinstance(node, Line | Transversal) for node in unfolded.nodes.values()))
    return sweep


def literals_of(sweep: Sweep, unfolded: Unfolded, roots: Sequence[int]) -> list[int]:
    """For some literals of a circuit. A node is a list of literals to count, which but for a statistic has one."""
    counted, wanted = dict[int, list[int]](), unfolded.circuit.wanted(roots)

    def literal(part: int) -> int:
        return counted[part][0] if part > 0 else -counted[-part][0]

    for number, node in unfolded.circuit.below(roots).items():
        sweep.deadline.check()
        if isinstance(node, All):
            counted[number] = [sweep.all_of(map(literal, node.parts))]
        elif isinstance(node, AtLeast):
            terms = [(x, weight) for part, weight in node.terms for x in counted[part]]
            positive = [(x if weight > 0 else -x, abs(weight)) for x, weight in terms]
            counted[number] = [at_least(sweep, positive, node.bound - sum(min(weight, 0) for _, weight in terms))]
        elif isinstance(node, Transversal) and -number not in wanted:
            counted[number] = [begins_to_overlap(sweep, node)]
        elif isinstance(node, str) and node in COUNTED:
            counted[number] = list(COUNTED[node](sweep))
        elif not isinstance(node, str) and type(node) in LITERALS:
            counted[number] = [LITERALS[type(node)](sweep, node)]
        else:
            word = node if isinstance(node, str) else node.text(numbered(sweep.order))
            raise InputError(f"{unfolded.statement.origin}: the second route has no clauses for {word}")
    return list(map(literal, roots))


def dump(sweep: Sweep, stream: IO[bytes]) -> None:
    comments = [f"The sweeps of {sweep.order} convex bodies for which the statement of claim.json fails."]
    dump_clauses(stream, sweep.clauses, sweep.variables, comments)


def arrangement_of(sweep: Sweep, model: Sequence[int]) -> Arrangement:
    """A no does not depend on it, but every model is an arrangement, since each four of its curves are one."""

    def cycle(curve: int) -> Cycle:
        crossings = [crossing for crossing in range(4 * sweep.order) if curve_of(crossing) != curve]
        rises = {crossing: rise_of(curve, crossing) for crossing in crossings}

        def is_soon(x: int, y: int) -> bool:
            return model[abs(literal := sweep.soon[rises[x], rises[y]]) - 1] == literal

        def earlier(x: int, y: int) -> int:
            return -1 if is_soon(crossings[0], x) + is_soon(x, y) + is_soon(y, crossings[0]) >= 2 else 1

        return normal([x] for x in [*crossings[:1], *sorted(crossings[1:], key=cmp_to_key(earlier))])

    cycles = tuple(map(cycle, range(sweep.order)))
    if reason := fault(found := SideCycles(numbered(sweep.order), cycles)):
        raise AssertionError(f"a model of the sweep is no arrangement: {reason}")
    return Arrangement.trusted(found).in_plane()
