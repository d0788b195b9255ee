"""The finite check behind the axioms with ties: at a point on four curves, every model is an arrangement.

`docs/axioms.md` has the argument that carries this to every order. What happens at such a point depends only on the
shrinking triangles there. So one model is taken for each set of triangles that the clauses allow at one vertex.
"""

from itertools import combinations, product

import pytest
from pysat.solvers import Solver

from chiro.model.cycles import SideCycles, crossing_on, crossings_with, numbered
from chiro.model.faces import fault
from chiro.model.perturbation import perturbed
from chiro.model.triple_types import type_of
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import flat


def is_narrowed_arrangement(builder, model):
    """The model's cycles are an arrangement, and the model is what narrowing makes of that."""
    orders = builder.encoding.orders(model)
    cycles = SideCycles(builder.names, builder.ties.cycles(orders, model))
    if fault(cycles) or [flat(cycle) for cycle in perturbed(cycles, widen=False).cycles] != orders:
        return False
    triples = combinations(cycles.curves, 3)
    return {literal for three in triples for literal in builder.ties.of_type(three, type_of(cycles, *three))} <= {
        *model
    }


def models_at_points(builder):
    """For each vertex of two curves, a model for each choice of the triangles near it.

    These are the triangles with a corner there, and those that share a corner with a chosen one.
    """
    ties = builder.ties
    corners = {}
    for side, variable in ties.sides:
        corners.setdefault(variable, set()).update({(side.curve, side.tail), (side.curve, side.head)})
    with Solver("minisat22", builder.clauses) as solver:
        for (i, j), phase in product(combinations(range(len(builder.names)), 2), range(4)):
            here, active = {v for _, v in ties.at(i, crossings_with(j)[phase])}, builder.encoding.new_variable()
            while solver.solve([active]):
                yield (model := solver.get_model())
                reached = {corner for v in here if model[v - 1] > 0 for corner in corners[v]}
                near = here | {v for v in corners if corners[v] & reached}
                solver.add_clause([-active, *(-model[v - 1] for v in near)])


@pytest.mark.parametrize("order", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_whatever_the_clauses_allow_at_a_point_is_an_arrangement(order):
    builder = Builder(numbered(order), True)
    most = 0
    for model in models_at_points(builder):
        assert is_narrowed_arrangement(builder, model)
        most = max(most, *map(len, builder.ties.cycles(builder.encoding.orders(model), model)[0]))
    assert most == order - 1


@pytest.mark.parametrize("axiom", ["tie", "point"])
def test_the_check_fails_without_either_axiom(axiom):
    builder = Builder(numbered(4), True, without=[axiom])
    assert not all(is_narrowed_arrangement(builder, model) for model in models_at_points(builder))


@pytest.mark.parametrize("curves", list(combinations(range(5), 4)), ids=str)
def test_four_of_five_curves_obey_the_axioms_for_four(curves):
    """For the simple axioms, `five_to_four` shows this."""
    four, five = Builder(numbered(4), True), Builder(numbered(5), True)
    image = {
        variable: five.encoding.cyclic(curves[i], *(crossing_on(curves, point) for point in points))
        for variable, (i, *points) in four.encoding.statements().items()
    }
    for (triple, triangle), variable in four.ties.variables.items():
        image[variable] = five.ties.variables[tuple(curves[i] for i in triple), triangle]
    for (i, tail, head, _), _ in four.ties.sides:
        (arc,), (there,) = (
            four.ties.joined(i, tail, head),
            five.ties.joined(curves[i], *(crossing_on(curves, c) for c in (tail, head))),
        )
        image[abs(arc)] = there if arc > 0 else -there
    with Solver("cadical195", five.clauses) as solver:
        for clause in four.clauses[len(Builder(numbered(4)).clauses) :]:
            assert not solver.solve([-image[literal] if literal > 0 else image[-literal] for literal in clause])
