"""The kernel that counts faces, against the model."""

import numpy as np
import pytest
from support import database

from chiro.enumerate.representation.tables import to_table
from chiro.enumerate.selecting.face_statistics import face_counts


@pytest.mark.bounds
def test_statistics():
    classes = database(4)[::9]
    found = face_counts(np.array([to_table(a) for a in classes]))
    assert found.tolist() == [[a.digons, a.triangles, a.transversals] for a in classes]
