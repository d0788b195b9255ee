"""Partial maps and sign strings, by SAT."""

from itertools import combinations

import pytest
from support import case, discs, shuffled

from chiro import InputError, TripleMap, check


def test_a_partial_map_is_completed(caplog):
    whole = shuffled(discs(7), 1).chirotope()
    some = TripleMap({triple: whole.types[triple] for triple in list(whole)[::3]})
    assert some.types.items() <= check(some, partial=True).arrangement.chirotope().types.items()
    assert check(some, partial=True, method="direct") and "so SAT does" in caplog.text
    with pytest.raises(InputError, match="is missing"):
        check(some, method="sat")


def test_a_partial_map_names_terms_that_conflict():
    verdict = check(case("valid-on-four-only")[0].rstrip(".") + " C04(5,6,7)", partial=True)
    assert not verdict and set(verdict.witness) == {1, 2, 3, 4, 5}
    assert not check(" ".join(verdict.conflict), partial=True)
    for fewer in combinations(verdict.conflict, len(verdict.conflict) - 1):
        assert check(" ".join(fewer), partial=True)


def test_sat_decides_uniform_sign_strings():
    for text in ("++++++++++", "+-++++++++", "+++--++-++", "+-+-+++-++"):
        assert check(text, method="sat") == check(text)
    assert not check("+-++++++++")
