"""The rules for certificates, as the manual words them, held against the checker."""

import json
import random
from itertools import combinations, islice

import by_the_manual as manual
import pytest
from support import shuffled
from test_refutation import RINGEL, SHORTEST

from chiro import Arrangement, InputError, arrangements, data, dual, realizability
from chiro.formats.certificates import parse_certificate
from chiro.formats.evidence import evidence_in
from chiro.model.faces import regions
from chiro.model.triple_types import references
from chiro.queries.verify import verdict_on
from chiro.realization.checker import Invalid, given_signs, part_of

EMPTY = {"format": 1, "grown": False, "tangents": None, "steps": [], "inequalities": []}


def verified(record):
    return verdict_on(evidence_in(record))[0]


def signs_by_edges_alone(arrangement):
    """A false rule 3, which asks only that no edge lies in two strips, and reads the sign off the first curve."""
    for triple in combinations(arrangement.curves, 3):
        edges = (region.strips | 1 << curve for curve in triple for region in regions(arrangement, curve))
        if not any(all(strips >> curve & 1 for curve in triple) for strips in edges):
            i, j, k = triple
            places, length = arrangement.places[i], len(arrangement.cycles[i])
            minus_j, *plus_k = ((places[c] - places[4 * j]) % length for c in (4 * j + 2, 4 * k, 4 * k + 1))
            yield i, j, k, 1 if min(plus_k) < minus_j else -1


def test_a_rule_that_overlooks_vertices_would_refute_real_bodies():
    """The line through two of the points cuts the triangle. It is a vertex in three strips, and no edge is."""
    points = [{"point": point} for point in ([5, 4], [6, 5], [5, 2], [0, 6])]
    arrangement = dual([*points, {"polygon": [[1, 2], [6, 0], [0, 0]]}])
    certificate = EMPTY | {"curves": [1, 2, 3, 4, 5], "steps": [[0, 1, 2, 3, 4]]}
    record = {"arrangement": str(arrangement), "certificate": certificate}
    assert manual.follows(signs_by_edges_alone(arrangement), certificate["steps"], [])
    assert not manual.holds(record)
    assert verdict_on(evidence_in(record)) == (False, "step 1 uses a sign that is not known")


def test_three_bodies_give_a_sign_only_if_no_line_even_touches_them_all():
    types = {name: Arrangement.parse(f"{name}(1,2,3)") for name in references()}
    assert {name for name, one in types.items() if list(given_signs(one, None))} == {"C04"}
    assert {name for name, one in types.items() if list(signs_by_edges_alone(one))} > {"C04", "N01"}


def on_a_small_grid(chance):
    """Five points and squares of either orientation, with many ties."""
    while True:
        bodies = []
        for x, y in chance.sample([(x, y) for x in range(0, 8, 2) for y in range(0, 6, 2)], 5):
            way = chance.choice([1, -1])
            corners = [[way * (x + dx), way * (y + dy), way] for dx, dy in ((0, 0), (1, 0), (1, 1), (0, 1))]
            bodies.append({"point": corners[0]} if chance.random() < 0.6 else {"polygon": corners})
        try:
            return dual(bodies)
        except InputError:
            continue


def test_the_manual_gives_the_same_signs_as_the_checker():
    chance, seen = random.Random(0), set()
    some = [shuffled(Arrangement.parse(f"{name}(1,2,3)"), 0) for name in references()]
    for arrangement in some + [on_a_small_grid(chance) for _ in range(150)]:
        curves = chance.sample(arrangement.names, chance.randint(3, arrangement.order))
        every = [[i, j, phase] for i in curves for j in curves if i != j for phase in range(4)]
        for grown in (False, True):
            for tangents in (None, chance.sample(every, 5)):
                written = EMPTY | {"curves": curves, "grown": grown, "tangents": tangents}
                given = manual.given_signs(str(arrangement), written)
                part, read = part_of(arrangement, curves, grown), parse_certificate(written).tangents
                if given is None:
                    with pytest.raises(Invalid, match=r"named twice|has a tie"):
                        list(given_signs(part, read))
                else:
                    assert manual.in_every_order(given) == manual.in_every_order(given_signs(part, read))
                    seen |= {(grown, tangents is None, sign) for *_, sign in given}
    assert {(False, False, 0), (False, True, 0), (True, False, -1), (True, True, 1)} <= seen


def assert_grown_alike(arrangement, chance):
    curves = chance.sample(arrangement.names, arrangement.order)
    cycles = manual.grown(manual.curves_of(str(arrangement), curves)[0])
    for name, expected in zip(curves, part_of(arrangement, curves, True).cycles, strict=True):
        word = [(4 * curves.index(j) + phase,) for ((j, phase),) in cycles[name]]
        start = word.index(expected[0])
        assert (*word[start:], *word[:start]) == expected


def test_the_manual_grows_bodies_as_the_checker_does():
    chance = random.Random(1)
    some = [shuffled(Arrangement.parse(f"{name}(1,2,3)"), seed) for name in references() for seed in range(3)]
    for arrangement in some + [on_a_small_grid(chance) for _ in range(100)]:
        assert_grown_alike(arrangement, chance)


@pytest.mark.slow
@pytest.mark.parametrize(("order", "pseudolines"), [(4, 0), (2, 2), (1, 4), (0, 7)])
def test_the_manual_grows_enumerated_classes_as_the_checker_does(order, pseudolines):
    chance = random.Random(2)
    for seed, one in enumerate(islice(arrangements(order, pseudolines=pseudolines, non_simple=True), 3000)):
        assert_grown_alike(shuffled(one, seed), chance)


@pytest.mark.parametrize("stride", [20, pytest.param(1, marks=pytest.mark.slow)])
def test_the_manual_accepts_the_shipped_certificates(stride):
    assert all(map(manual.holds, [SHORTEST, *map(json.loads, data.lines("certificates-5.jsonl.gz")[::stride])]))


@pytest.mark.compiles
@pytest.mark.parametrize("inflated", [0, 4])
def test_the_manual_accepts_certificates_on_points(inflated):
    found = realizability(shuffled(Arrangement.parse(RINGEL).inflated(frozenset(range(inflated))), 1), time_limit=120)
    assert found.certificate.tangents is None and manual.holds(found.as_json())


def test_the_manual_and_the_checker_agree_on_changed_certificates():
    chance, answers = random.Random(3), set()
    for _ in range(150):
        record = json.loads(json.dumps(SHORTEST))
        certificate = record["certificate"]
        row = chance.choice(certificate[chance.choice(["steps", "inequalities"])])
        one, other = chance.sample(range(-5, 0), 2)
        row[one], row[other] = row[other], row[one]
        certificate["grown"] = chance.random() < 0.5
        answers.add(answer := verified(record))
        assert manual.holds(record) == answer
    assert answers == {True, False}
