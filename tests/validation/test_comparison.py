"""The extensions of one base, by both engines."""

import chiro
from chiro.validation.comparison import Comparison


def test_dropping_the_axiom_on_points_shows_the_difference():
    base = chiro.Arrangement.parse("N12(1,2,3)")
    assert Comparison(base, 4, True, False, ("point",), slice_seed=1).outcome().only_sat
    assert not Comparison(base, 4, True, False, slice_seed=1).outcome().only_sat
