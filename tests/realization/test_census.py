"""The classes that get bodies of a shape, and the shipped census."""

import json
from collections import Counter

import pytest
from support import ROOT, chiro
from support.shapes import random_family

from chiro import Arrangement, classify, data, dual, verify
from chiro.formats.evidence import evidence_in
from chiro.model.symmetry import mirrored
from chiro.queries.answers import check_family

ORDER_3 = {"triangles": 22, "segments": 21, "discs": 22, "unit-discs": 7, "translates": 9}


def census(shape, order):
    rows = map(json.loads, data.lines("shapes/census.jsonl"))
    return next(row for row in rows if row["command"] == f"chiro classify {order} --shape {shape}")


@pytest.mark.parametrize(("shape", "number"), ORDER_3.items())
def test_order_3(shape, number):
    found = classify(3, shape=shape, jobs=1)
    assert (found.arrangements, found.realized, found.refuted) == (22, number, 0)
    assert verify(found.having(True)) and census(shape, 3)["realized"] == number
    classes = {Arrangement.parse(row["arrangement"]) for row in found.having(True)}
    assert len(classes) == number and set(map(mirrored, classes)) == classes


def test_the_command_saves_bodies_and_resumes(tmp_path):
    def run(*more):
        how = "--shard", "0/1000", "--starts", 5, "--checkpoint", tmp_path / "saved", "--json"
        return chiro("classify", 4, "--shape", "segments", *how, *more)

    done = run("--bodies", tmp_path / "found.jsonl", "--exceptions", tmp_path / "left.jsonl")
    (totals,) = done.records()
    assert done.returncode == 3 and totals["shape"] == "segments" and run().records() == [totals]
    assert len(verify(tmp_path / "found.jsonl").parts) == totals["realized"] > 1 and verify(tmp_path / "found.jsonl")
    assert len((tmp_path / "left.jsonl").read_text().splitlines()) == totals["undecided"]
    assert "belongs to" in run("--starts", 6).stderr
    assert "--bodies needs --plane" in chiro("classify", 3, "--bodies", tmp_path / "none").stderr


@pytest.mark.parametrize("shape", ORDER_3)
@pytest.mark.parametrize("stride", [500, pytest.param(1, marks=pytest.mark.slow)])
def test_the_shipped_bodies_hold(shape, stride):
    rows = data.lines(f"shapes/{shape}.jsonl.gz")
    assert len({row.split('"shape"')[0] for row in rows}) == census(shape, 3)["realized"] + census(shape, 4)["realized"]
    counts = Counter()
    for record in map(json.loads, rows[::stride]):
        one, _, bodies, _, named = evidence_in(record)
        check_family(one, bodies, shape)
        assert named == shape and one.simple and one.directed and one.canonical() == one
        counts[one.order, str(one.transversals)] += 1
    recorded = {(order, k): n for order in (3, 4) for k, n in census(shape, order)["by_transversals"].items()}
    assert counts == recorded or stride > 1


@pytest.mark.parametrize(("shape", "kind"), [("discs", "disc"), ("segments", "segment"), ("triangles", "polygon")])
def test_the_census_has_the_classes_of_random_bodies(shape, kind):
    listed = {json.loads(row)["arrangement"] for row in data.lines(f"shapes/{shape}.jsonl.gz")}
    duals = (dual(random_family(4, seed, (kind,), side=10**6)) for seed in range(60))
    assert {str(one.canonical()) for one in duals} <= listed


def test_no_shape_has_more_geometric_permutations_than_is_known_to_be_possible():
    most = {shape: max(map(int, census(shape, 4)["by_transversals"])) for shape in ORDER_3}
    assert (most["segments"], most["translates"], most["unit-discs"]) == (4, 3, 2)


def test_the_manual_has_the_recorded_figures():
    page = (ROOT / "docs" / "shapes.md").read_text(encoding="utf-8")
    for shape in ORDER_3:
        three, four = census(shape, 3), census(shape, 4)
        most = ", ".join(max(row["by_transversals"]) for row in (three, four))
        assert (
            f"| {shape.replace('-', ' ').capitalize()} | {three['realized']} | {four['realized']:,} | {most} |" in page
        )
