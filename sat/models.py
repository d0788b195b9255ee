"""All models over a fixed base, as they come from the solver: the raw material of the cross-checks."""

from collections.abc import Iterator, Sequence

from chiro.cycles import Cycle
from chiro.sat.formula import Formula
from chiro.sat.solving import Session


def all_models(
    formula: Formula, assumptions: Sequence[int], split: tuple[int, Sequence[int]]
) -> Iterator[tuple[Cycle, ...]]:
    """The cycles of each model. They are not verified: it is the clauses that are on trial.

    Clauses that exclude old models slow a solver down. So the models are taken group by group, each with one order
    of the crossings `split[1]` on curve `split[0]`, and a finished group's clauses are replaced by one.
    """
    encoding, ties, (curve, crossings) = formula._encoding, formula._ties, split
    with Session(encoding.clauses, "minisat22") as session:
        while session.solve(assumptions):
            order = encoding.orders(session.model(encoding.variables))[curve]
            group = encoding.in_order(curve, [crossing for crossing in order if crossing in crossings])
            active = encoding.new_variable()
            while session.solve([*assumptions, *group, active]):
                model = session.model(encoding.variables)
                orders = encoding.orders(model)
                yield ties.cycles(orders, model)
                session.add([-active, *(-literal for literal in formula._identifying(orders, model))])
            session.add([-active])
            session.add([-literal for literal in group])
