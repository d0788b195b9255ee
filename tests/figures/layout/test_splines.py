"""A layout is checked before it is shown."""

import pytest

from chiro import Arrangement, InputError, draw
from chiro.figures.layout import splines as layout


def test_a_wrong_picture_is_never_shown(monkeypatch):
    spline = layout._spline
    monkeypatch.setattr(layout, "_spline", lambda nodes: spline(nodes)[::-1] if nodes[0].imag > 0.1 else spline(nodes))
    with pytest.raises(InputError, match="no drawing"):
        draw(Arrangement.parse("C25*(1,2,3)"))
