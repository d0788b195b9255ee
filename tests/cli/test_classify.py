"""`chiro classify`."""

import json

import pytest
from support import chiro
from support.realizations import RINGEL, recorded_classification

from chiro import Arrangement


def test_of_nine_pseudolines_one_class_is_refuted(tmp_path):
    done = chiro("classify", 0, "--pseudolines", 9, "--json", "--exceptions", tmp_path / "no.jsonl")
    expected = {"arrangements": 4382, "realized": 4381, "refuted": 1, "undecided": 0}
    assert (
        done.records() == [{"order": 0} | expected]
        and recorded_classification("classify 0 --pseudolines 9") == expected
    )
    assert chiro("verify", tmp_path / "no.jsonl").returncode == 0
    assert json.loads((tmp_path / "no.jsonl").read_text())["arrangement"] == str(Arrangement.parse(RINGEL).canonical())
    assert recorded_classification("classify 0 --pseudolines 10")["refuted"] == 242  # A006248 less A018242


@pytest.mark.parametrize(
    ("family", "classes"), [("0", 1), ("2", 1), ("3 --non-simple", 46), ("4", 6570), ("1 --pseudolines 3", 5)]
)
def test_small_families(family, classes):
    (found,) = chiro("classify", *family.split(), "--json").records()
    assert found["realized"] == found["arrangements"] == classes
