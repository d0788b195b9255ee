"""The kernels that write lines, against the model."""

from itertools import islice

import pytest
from support.kernels import SMALL_FAMILIES

from chiro.enumerate.listing import Listing
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run


@pytest.mark.bounds
@pytest.mark.parametrize("family", [*SMALL_FAMILIES, Family(0, pseudolines=10)], ids=str)
def test_text(family):
    listing = Listing(family)
    units = islice(listing.job(Run(1)).units, 8)
    lines = b"".join(piece for unit in units for piece in listing.text("cycles", False, unit)).decode().splitlines()
    assert lines and lines == [str(a) for a, _ in zip(listing.arrangements(Run(1)), lines, strict=False)]
