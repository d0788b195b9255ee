"""Shorter certificates."""

from support.realizations import EXAMPLE, PROOF, refuted

from chiro.realization.refuting.shortening import length, shortened


def test_shortening():
    certificate = refuted(EXAMPLE)
    assert length(PROOF) <= length(shortened(EXAMPLE, certificate, 5)) < length(certificate)
