"""The link from five curves to four."""

import pytest

from chiro.sat import five_to_four
from chiro.sat.clauses import axioms, builder


def test_the_link_holds():
    assert five_to_four.broken_link() is None


@pytest.mark.slow
def test_the_link_can_break(monkeypatch):
    def on_five(change):
        def axiom(encoding):
            if encoding.order == 5:
                change(encoding)

        monkeypatch.setattr(builder, "AXIOMS", (*axioms.AXIOMS, axiom))
        return five_to_four.broken_link()

    assert "forbid more" in on_five(lambda encoding: encoding.clauses.append([encoding.follows(0, 4, 8)]))
    assert "allow" in on_five(lambda encoding: encoding.clauses.__delitem__(slice(-96, None)))
