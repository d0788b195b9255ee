"""Renaming a table, against the model."""

import numpy as np
import pytest
from support.kernels import SMALL_FAMILIES, some_classes

from chiro.enumerate.representation.tables import rename, to_table
from chiro.model.triple_types import namings


@pytest.mark.bounds
def test_renaming():
    for arrangement in some_classes(SMALL_FAMILIES[1])[::15]:
        for naming in namings(4)[::7]:
            image = to_table(arrangement)
            rename(to_table(arrangement), np.array(naming), image)
            assert (image == to_table(arrangement.renamed(naming))).all()
