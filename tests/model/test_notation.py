"""Side cycles as text."""

import pytest
from support import PAIR

from chiro import Arrangement
from chiro.formats.arrangements.writing import written


def test_names_may_start_at_zero_and_have_gaps():
    arrangement = Arrangement.parse("C25*(-0,10,999999999999999999)")
    assert arrangement.names == (0, 10, 10**18 - 1)
    assert arrangement == Arrangement.parse(str(arrangement)) != Arrangement.parse("C25*(0,10,999999999999999999)")


@pytest.mark.parametrize(
    "text",
    ["empty", "empty *", "1:", "7: pseudoline", "1: >", "1:; m:", PAIR, "1: +2 -2; 2: +1 +1 -1 -1"],
)
def test_small_arrangements_round_trip(text):
    arrangement = Arrangement.parse(text)
    assert str(arrangement) == text
    assert Arrangement.parse(written(arrangement, "json")) == arrangement
