"""The classes as arrays."""

import pytest
from support.filters import FAMILIES, classes, statistics, values

from chiro import batches


@pytest.mark.bounds
@pytest.mark.parametrize("family", [f for f in FAMILIES if not {"non_simple", "marked"} & {*f}], ids=str)
def test_batches_hold_the_classes_and_their_statistics(family):
    rows = [(batch, k) for batch in batches(**family) for k in range(len(batch))]
    assert [batch.arrangement(k) for batch, k in rows] == classes(family)
    found = [tuple(getattr(batch, name)[k] for name in statistics(family)) for batch, k in rows]
    assert found == list(map(values, classes(family)))
    for (batch, k), one in zip(rows, classes(family), strict=True):
        for phases, cycle in zip(batch.phases[k].tolist(), one.cycles, strict=True):
            assert phases[: len(cycle)] == [vertex[0] % 4 for vertex in cycle]


def test_a_users_kernel_from_no_module_runs_beside_ours():
    (batch,), names = batches(3), {}
    exec("import numba\nfirst = numba.njit(lambda cycles: cycles[0, 0, 0])", names)
    assert names["first"](batch.cycles) == 2
