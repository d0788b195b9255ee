"""The library's notes."""

from support.examples import MOBIUS

import chiro
from chiro import Arrangement


def test_python_hears_the_notes_too(caplog):
    chiro.dual("2 3\n0 0\n6 0\n7 5")
    chiro.dual({"bodies": [], "infinty": "*"})
    next(chiro.generate(3, given=Arrangement.parse(MOBIUS)))
    assert all(words in caplog.text for words in ("dimension", "is it 'infinity'?", "not its face at infinity"))
