"""`chiro table`."""

import pytest
from support import chiro


@pytest.mark.slow
def test_every_published_figure():
    done = chiro("table", "--json", "--max-seconds", "1000")
    assert done.returncode == 0 and [row["agrees"] for row in done.records()] == [True] * 137
