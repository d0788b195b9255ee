"""Annealing over mutations."""

import numpy as np
import pytest
from support import database, shuffled

from chiro import Arrangement
from chiro.queries.annealing import anneal


@pytest.mark.bounds
@pytest.mark.parametrize("mobius", [False, True])
def test_annealing_walks_through_arrangements(mobius):
    stages = list(anneal(shuffled(database(4)[0], 1), "triangles", 1, mobius, np.random.default_rng(0)))
    values = [Arrangement.verified(stage).triangles for stage in stages]
    assert values == sorted(values) and values[-1] >= 14
    assert not (mobius and any(stage.full for stage in stages))
