"""The needs of an arrangement are met by its bodies, and by no others."""

import pytest
from support.shapes import random_family

from chiro import dual
from chiro.realization.placing.cost import is_met
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.needs import Needs


@pytest.mark.parametrize(("kinds", "side"), [(("disc",), 1000), (("disc",), 5), (("polygon",), 5), (("point",), 3)])
def test_just_the_bodies_with_this_dual(kinds, side):
    families = [random_family(3, seed, kinds, side) for seed in range(25)]
    duals, figures = list(map(dual, families)), list(map(Figure.of_bodies, families))
    assert len(duals) > len(set(duals)) > 2
    for wanted, needs in zip(duals, map(Needs.of, duals), strict=True):
        for found, figure in zip(duals, figures, strict=True):
            state = Descent.free(needs, figure).state()
            assert (is_met(state) and state.strain < 1e9) == (found == wanted)


def test_as_in_a_model_only_its_orders_count():
    one, other = (dual(random_family(4, seed, ("disc",))) for seed in range(2))
    needs = Needs.of(one)
    assert needs.as_in(one).is_usable.all() and not needs.as_in(other).is_usable.all()
