"""Triple maps as text."""

import pytest
from support import PAIR
from support.files import FILES

from chiro import Arrangement, TripleMap


@pytest.mark.parametrize("text", ["empty", "4:", PAIR])
def test_a_map_without_triples_keeps_its_indices(text):
    assert str(Arrangement.parse(str(Arrangement.parse(text).chirotope()))) == text


def test_two_spellings_of_one_value_are_no_conflict():
    assert len(TripleMap.parse("C04(1,2,3) C04(2,3,1)")) == 1


@pytest.mark.parametrize(
    ("printed", "typed"),
    [
        ((FILES / "as-in-print.txt").read_text(), "C04(1,2,3)"),
        (r"$C_{07}(1,\bar{12},\overline 3)$.", "C07(1,-12,-3)"),
        ("C₀₇(1,2\u0304,3)", "C07(1,-2,3)"),
        *((f"{name}(1,2,3)", "C25*(1,2,3)") for name in ("C_{25^*}", "C_{25}^{*}", r"C_{25}^\ast", "C25^*", "c_25*")),
    ],
)
def test_terms_as_in_print(printed, typed):
    assert Arrangement.parse(printed) == Arrangement.parse(typed)
