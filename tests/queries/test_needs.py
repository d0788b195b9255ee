"""Bodies meet the needs of a statement, or of a formula, just if it holds for their dual."""

from copy import deepcopy

import pytest
from support.shapes import random_family
from support.statements import FOR_EACH_WORD

from chiro import Formula, dual
from chiro.queries.needs import needs_of
from chiro.realization.placing.cost import is_met
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure
from chiro.runtime.errors import Deadline
from chiro.sat.formula import instance_of
from chiro.statements.reading import statement_of

FAMILIES = [random_family(4, seed, [("disc",), ("polygon", "segment")][seed % 2], 10**6) for seed in range(60)]
NAMES = 1, 2, 3, 4

TEXTS = [
    "hull == 3",
    "transversals >= 1",
    "free_bitangents + 3 * hull < 33",
    "digons - triangles > -4",
    "2 * separable([1], [2, 3]) + sees(1, 4) - 3 * has_transversal([1, 2, 3]) >= 2",
    "has_line([1], [], [3, 2], ordered=True) or not on_hull(2, bodies)",
    "all(is_free(1, (b, 1)) for b in [2, 3])",
    "has_subarrangement('C22', [1, 2, 3]) != in_convex_position(bodies)",
]


def values(needs):
    return [is_met(Descent.free(needs, Figure.of_bodies(family)).state()) for family in FAMILIES]


@pytest.mark.parametrize(
    "text", [*TEXTS, *(text.replace("(bodies)", "(bodies, 4)") for text in FOR_EACH_WORD.values())]
)
def test_a_statement_and_its_negation(text):
    truths = [bool(dual(family).evaluate(text)) for family in FAMILIES]
    assert len(set(truths)) == 2 or text not in TEXTS
    for template, wanted in ("{}", truths), ("not {}", [not truth for truth in truths]):
        assert values(needs_of(statement_of(text).within(template), NAMES, None, Deadline())) == wanted


def test_the_clauses_of_a_formula():
    formula, true = Formula(4, plane=True), statement_of("True")
    some = [
        formula.cuts(1, (2, 0), 3) | formula.cyclic(1, (2, 0), (3, 0), (4, 0)),
        ~formula.evaluate("hull == 4"),
        ~(formula.on_hull(1, NAMES) & formula.separable([1, 2], [3])),
    ]
    formula.add_count(some, "1..2")
    formula.add_clause([some[0], ~some[2]])

    def is_model(family):
        twin = deepcopy(formula)
        twin.require(given=dual(family))
        return twin.solve().satisfiable

    found = values(needs_of(true, NAMES, instance_of(formula).user, Deadline()))[:16]
    assert found == list(map(is_model, FAMILIES[:16])) and len(set(found)) == 2
    formula.add_clause([formula.new_variable()])
    assert needs_of(true, NAMES, instance_of(formula).user, Deadline()) is None
