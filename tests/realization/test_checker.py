"""The checker, against the words of the manual, real bodies and its slow twin."""

import ast
import json
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, islice, permutations

import pytest
from support import PAIR, ROOT, discs, shuffled
from support import by_the_manual as manual
from support import plain_bodies as plain
from support.realizations import EXAMPLE, PROOF, RINGEL, SHAPES, SHORTEST, checked, random_family

from chiro import Arrangement, InputError, arrangements, data, dual, mutations, realizability, verify
from chiro.formats.certificates import parse_certificate
from chiro.formats.inputs import as_bodies
from chiro.geometry.bitangents import bitangents
from chiro.geometry.exact import cross, dot, sign
from chiro.model.cycles import SideCycles, curve_of, phase_of
from chiro.model.faces import regions
from chiro.model.triple_types import references
from chiro.realization.checker import Invalid, check_bodies, check_certificate, given_signs, part_of
from chiro.realization.refuting.refutation import all_tangents

EMPTY = {"format": 1, "grown": False, "tangents": None, "steps": [], "inequalities": []}


def verified(record):
    return verify(record).valid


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
    assert not verify(record) and verify(record).reason == "step 1 uses a sign that is not known"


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


def random_bodies(count, points, seed):
    """Triangles of all sizes and orientations. The points lie on a small grid, so that some are collinear."""
    chance = random.Random(seed)
    while True:
        found = []
        for k, (x, y) in enumerate(chance.sample([(x, y) for x in range(4) for y in range(4)], count)):
            size, way = chance.choice([30, 500]), chance.choice([1, -1])
            shifts = [(chance.randint(-size, size), chance.randint(-size, size)) for _ in range(3)]
            corners = [[way * (997 * x + dx), way * (997 * y + dy), way] for dx, dy in shifts]
            found.append({"point": [way * 997 * x, way * 997 * y, way]} if k < points else {"polygon": corners})
        try:
            return as_bodies(found), dual(found)
        except ValueError:
            continue


def true_signs(bodies, part):
    lines = [bitangents(bodies.bodies[i], bodies.bodies[curve_of(c)])[phase_of(c)].rational for i, c in part]
    return lambda a, b, c: sign(dot(cross(lines[a], lines[b]), lines[c]))


@pytest.mark.parametrize("points", [0, 2, 4, 6])
def test_the_given_signs_are_those_of_real_bodies(points):
    seen = set()
    for seed in range(12):
        bodies, arrangement = random_bodies(6, points, seed)
        part = part_of(arrangement, arrangement.names, False)
        tangents = all_tangents(part)
        actual = true_signs(bodies, tangents)
        for a, b, c, given in given_signs(part, tangents):
            if actual(a, b, c) != given:  # only three tangents through one corner, which a smooth body would part
                common = set.intersection(*({tangents[k][0], curve_of(tangents[k][1])} for k in (a, b, c)))
                assert actual(a, b, c) == 0 and common - part.pseudolines
            seen.add(("lines", actual(a, b, c)))
        for i, j, k, given in given_signs(part, None):
            p, q, r = (bodies.bodies[curve].rays for curve in (i, j, k))
            assert {sign(dot(cross(x, y), z)) for x in p for y in q for z in r} == {given}
            seen.add(("points", given))
    assert {("lines", 1), ("lines", -1), ("points", 1), ("points", -1)} <= seen


def test_any_change_makes_a_certificate_fail():
    broken = [replace(PROOF, steps=PROOF.steps[:k] + PROOF.steps[k + 1 :]) for k in range(len(PROOF.steps))]
    for k, (weight, a, b, c, d, e) in enumerate(PROOF.inequalities):
        for rows in ((), [(weight + 1, a, b, c, d, e)], [(0, a, b, c, d, e)], [(weight, a, b, c, e, d)]):
            broken.append(replace(PROOF, inequalities=(*PROOF.inequalities[:k], *rows, *PROOF.inequalities[k + 1 :])))
    reverse = tuple((weight, a, b, c, e, d) for weight, a, b, c, d, e in PROOF.inequalities)
    broken += [replace(PROOF, inequalities=rows) for rows in ((), reverse)]
    broken.append(replace(PROOF, curves=(1, 2, 3, 4, 6)))
    broken.append(replace(PROOF, tangents=PROOF.tangents[:1] + PROOF.tangents[:-1]))
    for certificate in broken:
        with pytest.raises(Invalid):
            check_certificate(EXAMPLE, certificate)


def test_a_certificate_fails_on_realizable_arrangements():
    listed = set(data.lines("not-realizable-5.txt"))
    near = [one for one in mutations(EXAMPLE) if str(one.canonical()) not in listed]
    assert len(near) == 4
    for other in (*near, discs(5), Arrangement.parse(PAIR), shuffled(EXAMPLE, 1)):
        with pytest.raises(Invalid):
            check_certificate(other, PROOF)


@pytest.mark.parametrize("points", [0, 2, 5])
def test_the_check_of_bodies_agrees_with_the_dual(points):
    families = [random_bodies(5, points, seed) for seed in range(12)]
    for (bodies, arrangement), (_, other) in zip(families, families[::-1], strict=True):
        checked(arrangement, bodies)
        for wrong in (other, arrangement.relabel(reverse=[2]), arrangement.relabel({1: 9})):
            with pytest.raises(Invalid):
                checked(wrong, bodies)


@pytest.mark.parametrize(
    "other",
    [
        [(4, 0, 1), (9, 0, 1), (9, 5, 1)],
        [(2, 2, 1), (9, 0, 1), (9, 5, 1)],
        [(4, 0, 1), (9, 0, 1), (0, -5, 1)],
        [(1, 1, 1), (2, 1, 1), (1, 2, 1)],
        [(-1, -1, -1), (-9, -1, -1), (-9, -2, -1)],
        [(7, 7, 1), (8, 8, 1), (9, 9, 1)],
        [(9, 0, 1), (-9, 0, -1), (9, 5, 1)],
    ],
)
def test_bodies_that_touch_overlap_or_are_flat(other):
    with pytest.raises(Invalid):
        check_bodies(Arrangement.parse(PAIR), (1, 2), [[(0, 0, 1), (4, 0, 1), (0, 4, 1)], other])


def test_the_face_at_infinity_is_checked():
    bodies = as_bodies([{"point": [0, 0]}, {"point": [1, 0]}, {"point": [0, 1]}])
    checked(replace(dual(bodies), infinity=frozenset()), bodies)
    with pytest.raises(Invalid, match="another face"):
        checked(replace(dual(bodies), infinity=frozenset([1])), bodies)


def test_the_checker_stands_alone():
    tree = ast.parse((ROOT / "chiro" / "realization" / "checker.py").read_text())
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert {name for name in imported if not name.startswith("chiro.model.")} <= {
        *("collections", "collections.abc", "fractions", "itertools")
    }
    assert not any(isinstance(node, ast.Import | ast.Div) for node in ast.walk(tree))


def fault(bodies, cycles):
    """What the checker has against these bodies and cycles."""
    names = tuple(range(1, len(bodies) + 1))
    points = frozenset(i for i, body in enumerate(bodies) if len(body) == 1)
    try:
        check_bodies(SideCycles(names, cycles, points), names, bodies)
    except Invalid as error:
        return str(error)
    return None


def test_two_bodies_meet_when_the_twin_says_so():
    chance, seen = random.Random(0), Counter()
    for _ in range(1500):
        bodies = random_family(chance, 2, 4)
        meet = plain.meet(*bodies)
        seen[meet] += 1
        assert fault(bodies, ((), ()) if meet else plain.cycles_of(bodies)) == ("bodies 1 and 2 meet" if meet else None)
    assert min(seen[True], seen[False]) > 400


def test_the_side_cycles_are_those_of_the_twin_and_no_others():
    chance, seen = random.Random(1), Counter()
    for _ in range(250):
        bodies = random_family(chance, 4, 9)
        if any(plain.meet(*pair) for pair in combinations(bodies, 2)):
            continue
        cycles = plain.cycles_of(bodies)
        assert fault(bodies, cycles) is None
        seen[SideCycles((1, 2, 3, 4), cycles).simple] += 1
        i = chance.randrange(4)
        first, second, *rest = cycles[i]
        for wrong in ((tuple(sorted(first + second)), *rest), (first, *rest, second)):
            assert fault(bodies, (*cycles[:i], wrong, *cycles[i + 1 :])) == f"body {i + 1} has another side cycle"
    assert min(seen[True], seen[False]) > 10


def test_a_list_of_corners_is_convex_when_the_twin_says_so():
    """Every order of a hexagon, among them stars, and lists with dents, flat or doubled corners, or a zero."""
    chance = random.Random(2)
    lists = list(permutations((x, y, 1) for x, y in SHAPES[4]))
    lists += [[(x, y, 1) for x, y in (SHAPES[5] * 3)[::step][:size]] for step in (1, 3) for size in (7, 8, 9, 16)]
    for _ in range(4000):
        lists.append([tuple(chance.randint(-1, 2) for _ in range(3)) for _ in range(chance.randint(1, 6))])
    for body in lists:
        assert (fault([body], ((),)) is None) == plain.is_convex(body)
    assert {len(body) for body in lists if plain.is_convex(body)} >= {1, 3, 4, 6, 8}
