"""Proofs that there are no bodies, and the checker that has to believe them."""

import ast
import json
import random
from dataclasses import replace
from itertools import combinations, permutations, product

import numpy as np
import pytest
from support import PAIR, ROOT, case, chiro, discs, shuffled
from test_realize import not_pappus

from chiro import Arrangement, arrangements, data, dual, realizability, realize
from chiro.formats.evidence import evidence_in
from chiro.formats.inputs import as_bodies
from chiro.geometry.bitangents import bitangents
from chiro.geometry.exact import cross, dot, sign
from chiro.model.cycles import curve_of, phase_of
from chiro.mutation.fans import mutations
from chiro.mutation.pumping import with_double_pseudoline
from chiro.realization.checker import Invalid, check_bodies, check_certificate, given_signs, part_of
from chiro.realization.polygons.shrinking import disjoint_ones, knots, shrunk
from chiro.realization.refuting.final_polynomial import Program, as_word, vertex_of
from chiro.realization.refuting.refutation import all_tangents
from chiro.realization.refuting.shortening import length, shortened
from chiro.realization.refuting.signs import Signs

compiles = pytest.mark.compiles

RINGEL = "-------+++++++++++-+--+-+--++++++-+-++--+--++----++++++++++-+-+++-++---+++-+-++--++-"
"""The one simple class of nine pseudolines that comes from no points."""

SHORTEST = json.loads(data.text("shortest-certificate.json"))
EXAMPLE, _, _, PROOF = evidence_in(SHORTEST)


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


def checked(arrangement, bodies):
    check_bodies(arrangement, bodies.names, [body.rays for body in bodies])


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


@compiles
def test_forced_signs_and_inequalities_hold_for_real_discs():
    for seed in range(3):
        chance = random.Random(seed)
        rows = [[30 * x + chance.randrange(9), 30 * y + chance.randrange(9), chance.randint(2, 10)] for x, y in
                chance.sample([(x, y) for x in range(3) for y in range(3)], 5)]  # fmt: skip
        bodies = as_bodies([{"disc": row} for row in rows])
        part = part_of(dual(bodies), bodies.names, False)
        tangents = all_tangents(part)
        exact = (bitangents(bodies.bodies[i], bodies.bodies[curve_of(c)])[phase_of(c)] for i, c in tangents)
        lines = np.array([line.approximation(64) for line in exact], float)
        values = np.einsum("abx,cx->abc", np.cross(lines[:, None], lines), lines)
        signs = Signs(40, given_signs(part, tangents))
        assert not signs.is_contradictory and len(signs.steps) > 3000
        for a, b, c in combinations(range(40), 3):
            assert not (signs.sets[a, b, -int(np.sign(values[a, b, c]))] >> c & 1)
        a, b, c, d, e, _ = signs.inequalities(2**40 - 1).T
        assert len(a) > 20_000
        assert np.all(abs(values[a, b, d] * values[a, c, e]) > abs(values[a, b, e] * values[a, c, d]))


def plain_closure(count, given):
    known = {}

    def learn(triple, value):
        for order in permutations(range(3)):
            known[tuple(triple[k] for k in order)] = value * round(np.linalg.det(np.eye(3)[list(order)]))

    for *triple, value in given:
        learn(triple, value)
    while True:
        size = len(known)
        for a, b, c, d, e in permutations(range(count), 5):
            if (a, b, c) not in known and all(
                t in known for t in ((a, b, d), (a, c, e), (a, b, e), (a, c, d), (a, d, e))
            ):
                one, other = known[a, b, d] * known[a, c, e], known[a, b, e] * known[a, c, d]
                if one != other:
                    learn((a, b, c), one * known[a, d, e])
        if len(known) == size:
            return known


@compiles
def test_the_kernels_of_signs_against_the_definitions():
    chance = np.random.default_rng(1)
    vectors = chance.normal(size=(8, 3))
    given = [(*t, int(np.sign(np.linalg.det(vectors[list(t)])))) for t in combinations(range(8), 3)]
    given = [row for row in given if chance.random() < 0.6]
    signs, known = Signs(8, given), plain_closure(8, given)
    assert len(signs.steps) == len(known) // 6 - len(given) > 0
    assert all(signs.sets[a, b, value] >> c & 1 for (a, b, c), value in known.items())
    expected = {
        (a, b, c, d, e)
        for a, b, c, d, e in permutations(range(8), 5)
        if b < min(c, d, e)
        and 0 != known.get((a, b, c), 0) * known.get((a, d, e), 0)
        == known.get((a, b, d), 0) * known.get((a, c, e), 0)
        == known.get((a, b, e), 0) * known.get((a, c, d), 0)
    }  # fmt: skip
    every, few = (signs.inequalities(255, every) for every in (True, False))
    assert {tuple(row[:5]) for row in few.tolist()} < {tuple(row[:5]) for row in every.tolist()} == expected
    for row in every[::9]:  # the reverse of each contradicts the few
        assert vertex_of(Program.of(np.vstack([few, row[[0, 1, 2, 4, 3, 5]]]))) is not None
    assert vertex_of(Program.of(every)) is None and as_word([63, 0]) == 1 - 2**63


@compiles
def test_signs_that_contradict_each_other_are_seen():
    given = [(*triple, -1 if triple == (0, 1, 3) else 1) for triple in combinations(range(5), 3)]
    assert Signs(5, given).is_contradictory and not Signs(5, [(*row[:3], 1) for row in given]).is_contradictory


def refuted(arrangement):
    found = realizability(arrangement, time_limit=120)
    assert found.realizable is False and not found and found.bodies is None
    check_certificate(arrangement, evidence_in(json.loads(json.dumps(found.as_json()))).certificate)
    return found.certificate


@compiles
@pytest.mark.parametrize("number", range(4))
def test_the_cases_under_other_names(number):
    arrangement = Arrangement.parse(case("not-realizable")[number].split("#")[0])
    refuted(shuffled(arrangement.relabel({1: 17, 4: 0}), number))


@compiles
@pytest.mark.parametrize("inflated", [0, 1, 4, 9])
def test_ringel_with_points_and_thin_bodies(inflated):
    arrangement = Arrangement.parse(RINGEL).inflated(frozenset(range(inflated)))
    assert refuted(shuffled(arrangement, inflated)).tangents is None
    assert realize(arrangement, time_limit=None) is None


@compiles
def test_a_mixed_arrangement_that_needs_its_tangents():
    """A body grows until it meets lines through two points, and the signs of three points no longer suffice."""
    chance, arrangement = random.Random(0), Arrangement.parse(RINGEL).inflated(frozenset([0]))
    for _ in range(40):
        moved = chance.choice(list(mutations(arrangement, moving=1)))
        found = realizability(moved, time_limit=120)
        if found.certificate and found.certificate.tangents:
            return
        arrangement = moved if found.certificate else arrangement
    raise AssertionError("no certificate used tangents")


@compiles
def test_not_pappus():
    assert refuted(Arrangement.parse(not_pappus())).tangents is None


@pytest.mark.slow
def test_what_contains_a_refuted_arrangement_is_refuted():
    larger = shuffled(with_double_pseudoline(with_double_pseudoline(with_double_pseudoline(EXAMPLE))), 1)
    refuted(larger)
    check_certificate(with_double_pseudoline(EXAMPLE), PROOF)


@pytest.mark.slow
def test_ties_are_refuted_only_by_growing():
    """The conditions of each shrunk arrangement have no solution, and yet some of them come from polygons."""
    answers = set()
    for knot in knots(EXAMPLE):
        tied = Arrangement.verified(shrunk(EXAMPLE, [knot]))
        with pytest.raises(Invalid, match=r"has a tie|is named twice"):
            check_certificate(tied, PROOF)
        found = realizability(tied, time_limit=15)
        assert not found.bodies and (found.certificate is None or found.certificate.grown)
        answers.add(found.realizable)
    assert False in answers and disjoint_ones(knots(EXAMPLE))


@compiles
def test_shortening():
    certificate = refuted(EXAMPLE)
    assert length(PROOF) <= length(shortened(EXAMPLE, certificate, 5)) < length(certificate)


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


@compiles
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
    page = (ROOT / "docs" / "smallest-example.md").read_text(encoding="utf-8")
    assert Arrangement.parse(page.split("```")[1]) == EXAMPLE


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


def line(**changes):
    return json.dumps(SHORTEST | {"certificate": SHORTEST["certificate"] | changes}) + "\n"


def test_verify_gives_each_record_its_own_answer():
    bodies = json.loads(data.lines("realizations-3.jsonl")[0])
    text = line() + json.dumps(bodies) + "\n"
    assert chiro("verify", input=text).returncode == 0
    assert chiro("verify", input=text + "not found\n").returncode == 3
    text += line(steps=[]) + json.dumps(SHORTEST | {"realizable": True}) + "\n"
    done = chiro("verify", "--json", input=text + json.dumps(bodies | {"arrangement": "C04(1,2,3)"}))
    assert (done.returncode, [row["valid"] for row in done.records()]) == (1, [True, True, False, False, False])


def test_verify_refuses_what_is_malformed_or_oversized():
    bad = {
        "format 1, not '2'": line(format=2),
        'row 1 of "steps" must be a list of 5': line(steps=[[1, 2]]),
        "five different vectors": line(steps=[[0, 1, 2, 3, 99]]),
        "not a whole number": line(inequalities=[[-1, 0, 1, 2, 3, 4]]),
        "'1.5'": line(inequalities=[[1.5, 0, 1, 2, 3, 4]]),
        "at most 1000 digits": line(inequalities=[[10**1000, 0, 1, 2, 3, 4]]),
        "at most 200,000": line(steps=[[0, 1, 2, 3, 4]] * 200_001),
        "a phase from 0 to 3": line(tangents=[[1, 2, 4]]),
        "a name twice": line(curves=[1, 1]),
        "true or false": line(grown=1),
        "unknown key": line(extra=1),
        "must be a JSON object": json.dumps(SHORTEST | {"certificate": []}) + "\n",
        'the key "arrangement"': '{"bodies": []}\n',
        "takes discs": json.dumps({"arrangement": "1:", "bodies": [{"disc": [0, 0, 1]}]}) + "\n",
        "not JSON": line()[:-20] + "\n",
    }
    done = chiro("verify", input="".join(bad.values()) + line())
    assert done.returncode == 2 and done.stdout.count("\n") == 1 and done.stdout.startswith("valid")
    for number, (cause, note) in enumerate(zip(bad, done.stderr.splitlines(), strict=True), start=1):
        assert f"line {number}:" in note and cause in note


@compiles
@pytest.mark.parametrize("options", [(), ("--json",)])
def test_what_realize_prints_is_verified_and_dual_keeps_the_bodies(options):
    done = chiro("realize", "--jobs", 1, "--time-limit", 120, *options, input=f"{EXAMPLE}\n{PAIR}\n")
    assert done.returncode == 1
    assert chiro("verify", input=done.stdout).stdout.count("valid: ") == 2
    back = chiro("dual", input=done.stdout)
    assert back.stdout == f"{PAIR}\n" and "not realizable" in back.stderr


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
        arrangement, _, bodies, _ = evidence_in(json.loads(row))
        checked(arrangement, bodies)
        assert dual(bodies) == arrangement and str(arrangement) not in listed
        assert listed & {str(other.canonical()) for other in mutations(arrangement)}


@pytest.mark.slow
def test_the_neighbours_of_refuted_classes_are_listed_or_have_bodies():
    listed = set(data.lines("not-realizable-5.txt"))
    near = {m.canonical() for text in sorted(listed)[::60] for m in mutations(Arrangement.parse(text))}
    for one in [one for one in near if str(one) not in listed] + list(arrangements(5, sample=20)):
        checked(one, realize(one, time_limit=600))
