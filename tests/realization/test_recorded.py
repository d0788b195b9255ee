"""The shipped bodies of the hard classes."""

import json
from dataclasses import replace

import pytest
from support import chiro, shuffled, wandered

from chiro import Arrangement, data, dual, realize
from chiro.geometry.bodies import side_of_infinity
from chiro.model.faces import outer_faces
from chiro.model.family import Family
from chiro.realization import classification, recorded
from chiro.realization.polygons import body_search

LINES = data.lines(recorded.HARD_REALIZATIONS)
HARD = [Arrangement.parse(json.loads(line)["arrangement"]) for line in LINES]


@pytest.mark.parametrize("stride", [40, pytest.param(1, marks=pytest.mark.slow)])
def test_they_are_verified_and_carried_to_any_naming(stride):
    done = chiro("verify", "--json", input="\n".join(LINES[::stride]))
    assert [answer["valid"] for answer in done.records()] == [True] * len(LINES[::stride])
    assert len(set(HARD)) == len(HARD) > 100 and set(map(str, HARD)).isdisjoint(data.lines("not-realizable-5.txt"))
    for seed, one in enumerate(HARD[::stride]):
        renamed = shuffled(one, seed)
        assert one.canonical() == one and dual(recorded.recorded_bodies(renamed)) == renamed


def test_realize_needs_no_search_and_keeps_a_face_at_infinity(monkeypatch, caplog):
    monkeypatch.setattr(body_search, "knots", lambda one: [] if one.order < 5 else pytest.fail("it searches"))
    caplog.set_level("INFO", "chiro")
    affine = shuffled(next(one for one in HARD if not one.full), 1)
    for one in (shuffled(HARD[0], 2), replace(affine, infinity=min(outer_faces(affine), key=sorted))):
        bodies = realize(one, time_limit=60)
        assert dual(bodies) == one and (one.infinity is None or all(map(side_of_infinity, bodies)))
    assert "made from recorded ones" in caplog.text


def test_a_classification_computes_all_anew(monkeypatch):
    monkeypatch.setattr(recorded, "_records", lambda: pytest.fail("it looks at the record"))
    assert classification._decide(60, str(wandered(Family(5))))["realizable"]
