"""The shipped bodies, certificates and witnesses. Bodies are verified again by brute force."""

import json
from functools import cmp_to_key
from itertools import combinations, product

import pytest
from support import ROOT, case, chiro, database
from support.realizations import EXAMPLE, PROOF, RINGEL, checked

from chiro import Arrangement, arrangements, data, dual, mutations, realize
from chiro.formats.evidence import evidence_in
from chiro.model.cycles import normal
from chiro.realization.checker import check_certificate, given_signs, part_of
from chiro.realization.refuting.refutation import all_tangents
from chiro.realization.refuting.signs import Signs

SHIPPED = {3: "realizations-3.jsonl", 4: "realizations-4.jsonl.gz"}


def join(p, q):
    return [p[k - 2] * q[k - 1] - p[k - 1] * q[k - 2] for k in range(3)]


def values(line, points):
    return [sum(a * b for a, b in zip(line, point, strict=True)) for point in points]


def tangents(ours, theirs):
    """By phase: a line through a corner of each, with all corners on the sides that the phase demands."""
    found = []
    for ahead, side in ((True, 1), (True, -1), (False, -1), (False, 1)):
        lines = (join(p, q) if ahead else join(q, p) for p in ours for q in theirs)
        both = [*ours, *([side * value for value in q] for q in theirs)]
        found.append(next(line for line in lines if min(values(line, both)) >= 0))
    for one, other in ((1, 2), (0, 3)):  # their sum parts the bodies, and touches at most one
        line = [a + b for a, b in zip(found[one], found[other], strict=True)]
        assert all(values(line, ours)) or all(values(line, theirs))
    return found


def cycle(polygons, curve):
    """The tangents in the order of the corners that they touch, and then as they turn about that corner."""
    corners = polygons[curve]
    for k in range(len(corners)):
        inside = sorted(values(join(corners[k - 1], corners[k]), corners))
        assert inside[:2] == [0, 0] and inside[2] > 0
    lines = {
        4 * other + phase: line
        for other, theirs in enumerate(polygons)
        if other != curve
        for phase, line in enumerate(tangents(corners, theirs))
    }

    def compare(one, other):
        k, m = (values(lines[crossing], corners).index(0) for crossing in (one, other))
        order = k - m or values(join(lines[other], lines[one]), corners)[k]
        assert order
        return order

    return normal((crossing,) for crossing in sorted(lines, key=cmp_to_key(compare)))


@pytest.mark.parametrize(("order", "stride"), [(3, 1), (4, 40), pytest.param(4, 1, marks=pytest.mark.slow)])
def test_every_simple_class_is_the_dual_of_polygons(order, stride):
    for line, arrangement in list(zip(data.lines(SHIPPED[order]), database(order), strict=True))[::stride]:
        assert dual(line) == arrangement and json.loads(line)["arrangement"] == str(arrangement)
        polygons = [[[*corner, 1][:3] for corner in body["polygon"]] for body in json.loads(line)["bodies"]]
        assert tuple(cycle(polygons, curve) for curve in range(order)) == arrangement.cycles


def test_the_shortest_certificate_is_about_the_configuration_of_pappus():
    """Of the three configurations of nine triples on nine points, only Pappus's has three unjoined triples."""
    check_certificate(EXAMPLE, PROOF)
    vectors = {vector for row in PROOF.inequalities for vector in row[1:]}
    assert len(vectors) == len(PROOF.inequalities) == 9

    def is_pappus(triples):
        joined = {pair for triple in triples for pair in combinations(sorted(triple), 2)}
        unjoined = [t for t in combinations(sorted(vectors), 3) if not joined & set(combinations(t, 2))]
        return len(joined) == 27 and sorted(v for t in unjoined for v in t) == sorted(vectors)

    assert any(map(is_pappus, product(*([(a, b, c), (a, d, e)] for _, a, b, c, d, e in PROOF.inequalities))))


def test_its_nine_tangents_would_form_the_arrangement_of_ringel():
    part = part_of(EXAMPLE, PROOF.curves, False)
    tangents = all_tangents(part)
    forced = Signs(len(tangents), given_signs(part, tangents)).sets
    nine = {tangents.index(PROOF.tangents[vector]) for row in PROOF.inequalities for vector in row[1:]}
    signs = "".join(
        "+" if forced[a, b, 1] >> c & 1 else "-" if forced[a, b, -1] >> c & 1 else "?"
        for a, b, c in combinations(nine, 3)
    )
    completed = {Arrangement.parse(signs.replace("?", last)).canonical() for last in "+-"}
    assert signs.count("?") == 1 and completed == {Arrangement.parse(RINGEL).canonical()}
    page = (ROOT / "docs" / "realizability.md").read_text(encoding="utf-8").partition("## Five curves")[2]
    assert Arrangement.parse(page.split("```")[1]) == EXAMPLE


@pytest.mark.parametrize("stride", [40, pytest.param(1, marks=pytest.mark.slow)])
def test_the_shipped_certificates(stride):
    rows, listed = data.lines("certificates-5.jsonl.gz"), data.lines("not-realizable-5.txt")
    assert [json.loads(row)["arrangement"] for row in rows] == listed and len(set(listed)) == len(listed)
    done = chiro("verify", input="\n".join(rows[::stride]))
    assert done.returncode == 0 and done.stdout.count("no bodies") == len(rows[::stride])
    for text in listed[::stride]:
        one = Arrangement.parse(text)
        assert (one.order, one.simple, one.canonical()) == (5, True, one)
    recorded = json.loads(data.lines("classifications.jsonl")[-1])
    assert (recorded["refuted"], recorded["undecided"]) == (len(listed), len(data.lines("undecided-5.txt")))
    assert {str(Arrangement.parse(text.split("#")[0]).canonical()) for text in case("not-realizable")} <= set(listed)


def test_the_classes_that_resist_longest_have_bodies_and_a_refuted_neighbour():
    listed = set(data.lines("not-realizable-5.txt"))
    for row in (ROOT / "tests" / "cases" / "slowest-to-realize.jsonl").read_text().splitlines():
        arrangement, _, bodies, *_ = evidence_in(json.loads(row))
        checked(arrangement, bodies)
        assert dual(bodies) == arrangement and str(arrangement) not in listed
        assert listed & {str(other.canonical()) for other in mutations(arrangement)}


@pytest.mark.slow
def test_the_neighbours_of_refuted_classes_are_listed_or_have_bodies():
    listed = set(data.lines("not-realizable-5.txt"))
    near = {m.canonical() for text in sorted(listed)[::60] for m in mutations(Arrangement.parse(text))}
    for one in [one for one in near if str(one) not in listed] + list(arrangements(5, sample=20)):
        checked(one, realize(one, time_limit=600))


def test_the_recorded_witnesses_have_their_values():
    for row in map(json.loads, data.lines("extremes.jsonl")):
        witness = Arrangement.parse(row["arrangement"])
        assert (witness.order, witness.transversals) == (int(row["command"].split()[2]), row["value"])
        assert (witness.infinity is not None) == ("--mobius" in row["command"])
    for row in map(json.loads, data.lines("order-5-faces.jsonl")):
        values = list(map(int, row["classes"]))
        assert [getattr(Arrangement.parse(row[end]), row["statistic"]) for end in ("least", "most")] == [
            min(values),
            max(values),
        ]
        assert sum(row["classes"].values()) == {"projective": 181_403_533, "mobius": 238_834_187}[row["family"]]
