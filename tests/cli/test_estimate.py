"""`chiro estimate`."""

import pytest
from support import chiro


@pytest.mark.parametrize(
    ("flags", "chirotopes"), [([], 2_415_112), pytest.param(["--non-simple"], 58_266_120, marks=pytest.mark.slow)]
)
def test_an_estimate_from_every_base_is_exact_and_a_smaller_one_covers_it(flags, chirotopes):
    (whole,) = chiro("estimate", 4, *flags, "--sample", 46 if flags else 13, "--json").records()
    assert whole["chirotopes"] == pytest.approx(chirotopes) and whole["chirotopes_margin"] == 0
    (part,) = chiro("estimate", 4, *flags, "--sample", 10, "--json").records()
    assert 0 < abs(part["chirotopes"] - chirotopes) < part["chirotopes_margin"]


def test_the_default_sample_of_an_estimate_fits_a_small_order():
    (found,) = chiro("estimate", 4, "--json").records()
    assert (found["sample"], round(found["chirotopes"])) == (13, 2_415_112)
