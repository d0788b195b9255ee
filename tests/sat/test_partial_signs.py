"""Filling in unknown signs."""

import random
from contextlib import suppress
from itertools import combinations

import pytest
from support import chiro
from support.files import FILES
from support.proofs import proves

from chiro import InputError, check
from chiro.formats.arrangements.writing import written
from chiro.formats.inputs import as_subject


def completions(text):
    return [text] if "?" not in text else [c for sign in "+-0" for c in completions(text.replace("?", sign, 1))]


def is_arrangement(text, acyclic):
    with suppress(InputError):
        return check(text, acyclic=acyclic).valid


@pytest.mark.parametrize(
    ("acyclic", "trials"),
    [(False, 8), *(pytest.param(acyclic, 80, marks=pytest.mark.slow) for acyclic in (False, True))],
)
def test_partial_signs_against_all_completions(acyclic, trials, tmp_path):
    chance, seen = random.Random(0), set()
    for _ in range(trials):
        signs = chance.choices("+-0", [5, 3, chance.randrange(3)], k=10)
        for place in chance.sample(range(10), 3):
            signs[place] = "?"
        text = "".join(signs)
        verdict = check(text, partial=True, acyclic=acyclic, proof=tmp_path)
        assert verdict.valid == any(is_arrangement(whole, acyclic) for whole in completions(text))
        if verdict.valid:
            assert written(verdict.arrangement, "signs") in completions(text)
        else:
            given = {f"{sign}({i},{j},{k})" for sign, (i, j, k) in zip(text, combinations(range(1, 6), 3), strict=True)}
            assert set(verdict.conflict) <= given and proves(tmp_path)
        seen.add((verdict.valid, "0" in text))
    assert len(seen) == 4 or (trials < 80 and seen)
    assert chiro("check", "--partial", FILES / "partial-signs.txt").returncode == 0
    assert not as_subject("5,3:\n++???\n+++++").complete
