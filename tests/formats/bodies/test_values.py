"""Bodies as JSON and as values of Python."""

from fractions import Fraction

import pytest
from support.files import TWO_DISCS_AND_A_POINT

from chiro import Bodies, InputError
from chiro.formats.bodies.values import spread_text
from chiro.formats.inputs import as_bodies
from chiro.geometry.bodies import Disc, Polygon


def test_python_numbers_count_as_they_print():
    assert as_bodies([{"disc": (0.1, Fraction(1, 3), "2/7")}]).bodies == (
        Disc(Fraction(1, 10), Fraction(1, 3), Fraction(2, 7)),
    )
    with pytest.raises(InputError, match="at most 1000 digits"):
        as_bodies([{"point": (10**5000, 0)}])


def test_round_trip():
    triangle = Polygon(
        (
            (Fraction(1), Fraction(0), Fraction(-1)),
            (Fraction(1, 3), Fraction(2)),
            (Fraction(5), Fraction(5), Fraction(0)),
        )
    )
    family = Bodies((0, 4, 7, 10**17), (*TWO_DISCS_AND_A_POINT, triangle), "*")
    assert as_bodies(str(family)) == as_bodies(spread_text(family.as_json())) == family
