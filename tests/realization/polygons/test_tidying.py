"""Bodies that can be seen."""

import numpy as np
import pytest
from support import database

from chiro import realize
from chiro.realization.polygons.tidying import visibility


@pytest.mark.parametrize("stride", [2000, pytest.param(300, marks=pytest.mark.slow)])
def test_no_body_of_a_sample_is_a_speck(stride):
    found = [realize(one, time_limit=None) for one in database(4)[::stride] if not one.full]
    assert min(map(visibility, found)) > 0.005 and np.median(list(map(visibility, found))) > 0.04
