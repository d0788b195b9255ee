"""Local sequences."""

import random

import pytest
from support import chiro, shuffled, wandered
from support.files import FILES, signs_in

from chiro import Arrangement, dual, read
from chiro.formats.arrangements.writing import written
from chiro.model.family import Family


def test_local_sequences(saved, caplog):
    assert signs_in(FILES / "sequences.txt") == ["++++"] and "--from points" in caplog.text
    assert len(set(signs_in(FILES / "sequences.txt", "points")[0])) == 2
    assert chiro("convert", FILES / "sequences.txt", "--from", "sequences", "--to", "sequences").stdout == (
        (FILES / "sequences.txt").read_text()
    )
    assert signs_in(saved("[[[2,3],4],\n[[1,3],4],\n[[1,2],4],[1,2,3],\n]")) == ["0+++"]
    assert "renumbered" in chiro("convert", "--to", "sequences", input="+-+-+-+-+-").stderr


def test_the_sequences_of_straight_lines():
    chance = random.Random(1)
    lines = [(slope, chance.randrange(4)) for slope in range(7)]
    rows = []
    for i, (a, b) in enumerate(lines):
        crossings = {}
        for j, (c, d) in enumerate(lines):
            if j != i:
                crossings.setdefault((d - b) / (a - c), []).append(j + 1)
        rows.append([crossings[x] for x in sorted(crossings)])
    found = Arrangement.parse(str(rows))
    assert not found.simple and found in (dual(lines), dual([(a, -b) for a, b in lines]))


@pytest.mark.parametrize("mobius", [False, True])
@pytest.mark.parametrize("lines", [0, 1, 2, 3, 5, pytest.param(8, marks=pytest.mark.slow)])
def test_any_pseudolines_are_written_as_sequences(lines, mobius, saved):
    for seed in range(12):
        one = shuffled(
            wandered(Family(0, seed % 2 == 1, mobius=mobius, pseudolines=lines), seed, 20 * (lines > 2)), seed
        )
        back = next(read(saved(written(one, "sequences")), "sequences"))
        if mobius:
            back = Arrangement(back.names, back.cycles, back.pseudolines, frozenset())
        assert back.canonical() == one.canonical()
