"""`chiro table`."""

import pytest
from support import chiro


@pytest.mark.slow
def test_every_published_figure():
    done = chiro("table", "--json", "--max-seconds", "1000")
    assert done.returncode == 0 and [row["agrees"] for row in done.records()] == [True] * 137


def test_a_figure_that_would_take_too_long_is_skipped():
    done = chiro("table", "--json", "--max-seconds", 0)
    assert done.returncode == 0 and {row["agrees"] for row in done.records()} == {True, None}
    assert all((row["agrees"] is None) == (row["computed"] is None) for row in done.records())
