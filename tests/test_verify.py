"""The check of bodies beside its slow twin, and what `verify` does with each part of a record."""

import json
import random
from collections import Counter
from itertools import combinations, permutations

import plain_bodies as plain
import pytest
from support import PAIR, chiro, notes
from test_refutation import SHORTEST

from chiro import Arrangement, InputError, dual
from chiro.formats.evidence import evidence_in
from chiro.geometry.exact import dot, negated
from chiro.model.cycles import SideCycles
from chiro.queries.verify import verdict_on
from chiro.realization.checker import Invalid, check_bodies

SHAPES = [
    [(0, 0)],
    [(0, 0), (1, 0), (0, 1)],
    [(0, 0), (1, 0), (1, 1), (0, 1)],
    [(0, 0), (3, 1), (2, 1)],
    [(0, 0), (1, 0), (2, 1), (2, 2), (1, 2), (0, 1)],
    [(-2, -1), (-1, -2), (1, -2), (2, -1), (2, 1), (1, 2), (-1, 2), (-2, 1)],
]
TRIANGLES = [{"polygon": [[0, 0], [1, 0], [0, 1]]}, {"polygon": [[5, 0], [6, 0], [5, 2]]}]


def random_family(chance, count, width):
    """Shapes on a small grid, of either orientation, after a projective map that may take them across infinity."""
    rows = [[chance.randint(-3, 3) for _ in range(3)] for _ in range(3)]
    if not plain.is_convex(rows):
        rows = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    family = []
    for shape in chance.choices(SHAPES, k=count):
        x, y, start = chance.randrange(width), chance.randrange(width), chance.randrange(len(shape))
        body = [tuple(dot(row, (x + u, y + v, 1)) for row in rows) for u, v in shape[start:] + shape[:start]]
        family.append(body if chance.random() < 0.5 else [negated(p) for p in reversed(body)])
    return family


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


def test_flat_and_doubled_corners_and_either_order_do_no_harm_in_a_file():
    chance, count = random.Random(3), 0
    for _ in range(60):
        bodies = random_family(chance, 3, 12)
        if any(plain.meet(*pair) for pair in combinations(bodies, 2)):
            continue
        written = []
        for body in bodies:
            corners = [q for k, p in enumerate(body) for q in (plain.total([body[k - 1], p]), p, p)]
            written.append({"polygon": corners[:: chance.choice([1, -1])]} if body[1:] else {"point": body[0]})
        points = frozenset(i for i, body in enumerate(bodies) if len(body) == 1)
        assert verdict(str(Arrangement((1, 2, 3), plain.cycles_of(bodies), points)), bodies=written)[0]
        count += 1
    assert count > 20


def verdict(arrangement, **keys):
    return verdict_on(evidence_in({"arrangement": arrangement, **keys}))


def test_a_near_miss_is_no_tie():
    def bodies(height):
        return [{"polygon": [[x, y], [x + 1, 1], [x - 1, 1]]} for x, y in ((0, 0), (4, height), (9, 0))]

    heights = ("-1e-300", 0, "1e-300")
    for one in heights:
        assert [verdict(str(dual(bodies(one))), bodies=bodies(other))[0] for other in heights] == [
            one == other for other in heights
        ]


def test_polygons_may_have_many_corners():
    bodies = [{"polygon": [[x + k, k * k] for k in range(-400, 400)]} for x in (0, 1000, 2500)]
    assert verdict(str(dual(bodies)), bodies=bodies) == (True, "the bodies have this dual")


@pytest.mark.parametrize("key", [None, "*", ">"])
@pytest.mark.parametrize("symbol", ["", "*", ">"])
def test_the_key_infinity_must_agree_with_the_arrangement(symbol, key):
    text = str(dual({"bodies": TRIANGLES, "infinity": symbol or None}))
    valid, reason = verdict(text, bodies=TRIANGLES, infinity=key)
    assert (valid, '"infinity"' in reason) == (key in (None, symbol), key not in (None, symbol))


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"infinity": "yes"}, '"infinity" must be'),
        ({"format": 2}, "format 1, not '2'"),
        ({"bodies": [TRIANGLES[0], {"disc": [9, 9, 1]}]}, "body 2: only polygons"),
        (
            {"bodies": [TRIANGLES[0], {"polygon": [[5, 0], [6, 1], [6, 0], [5, 1]]}]},
            "body 2: the polygon is not convex",
        ),
    ],
)
def test_what_is_refused_beside_bodies(keys, cause):
    with pytest.raises(InputError, match=cause):
        verdict(PAIR, **{"bodies": TRIANGLES} | keys)


def test_a_claim_must_be_what_is_shown():
    shown = {True: {"arrangement": PAIR, "bodies": TRIANGLES}, False: SHORTEST, None: {"arrangement": PAIR}}
    for truth, record in shown.items():
        for claim in shown:
            valid, _ = verdict(**{"bodies": None} | record | {"realizable": claim})
            assert valid is (False if claim is not truth else None if claim is None else True)
    for claim in shown:
        valid, reason = verdict(**SHORTEST | {"bodies": TRIANGLES, "realizable": claim})
        assert not valid and "both bodies and a certificate" in reason


def test_a_mark_is_named_as_the_cause():
    marked = "1: +2 +2 -2 -2; 2: +1 +m +1 -1 -m -1; m: +2 +2 -2 -2"
    for keys in ({"bodies": TRIANGLES}, {"certificate": SHORTEST["certificate"]}):
        assert verdict(marked, **keys) == (False, "nothing is proved about an arrangement with a mark")


def test_keys_that_are_not_used_are_told_and_repeated_ones_refused():
    bodies = {"arrangement": PAIR, "bodies": TRIANGLES}
    records = [bodies | {"format": 1}, bodies | {"realisable": False}, SHORTEST | {"infinity": "*", "cycles": {}}]
    twice = json.dumps(bodies)[:-1] + ', "bodies": null}'
    done = chiro("verify", input="\n".join([*map(json.dumps, records), twice]))
    misspelt, unused, repeated = notes(done.stderr)
    assert (done.returncode, done.stdout.count("valid: ")) == (2, 3)
    assert "line 2: the key 'realisable' is not used (is it 'realizable'?)" in misspelt
    assert "line 3: the key 'infinity' is not used; the key 'cycles' is not used" in unused
    assert "line 4: the key 'bodies' is given twice" in repeated
