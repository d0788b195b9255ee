"""What is written is read back."""

from hypothesis import given
from support.examples import any_arrangement, quick

from chiro import Arrangement
from chiro.formats.arrangements.writing import written


@quick
@given(any_arrangement())
def test_every_format_round_trips(arrangement):
    forms = ["cycles", "json"]
    if arrangement.infinity is None and not arrangement.marked:
        forms += ["triples"] * (not arrangement.pseudolines)
        forms += ["signs"] * (len(arrangement.pseudolines) == arrangement.order > 2)
    for form in forms:
        assert Arrangement.parse(written(arrangement, form)) == arrangement
    assert Arrangement.parse(str(arrangement).replace("; ", "\n")) == arrangement
