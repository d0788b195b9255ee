"""What `verify` does with each part of a record."""

import json
import random
from itertools import combinations

import pytest
from support import PAIR
from support import plain_bodies as plain
from support.realizations import SHORTEST, TRIANGLES, random_family

from chiro import Arrangement, InputError, dual, generate, realizability, verify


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
    found = verify({"arrangement": arrangement, **keys})
    return found.valid, found.reason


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
        ({"shape": "disks"}, "unknown shape 'disks'"),
        ({"shape": ["discs"]}, "unknown shape"),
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


def test_the_function_takes_results_files_and_proofs(tmp_path):
    found = realizability("C04(1,2,3)")
    wrong = found.as_json() | {"arrangement": "C64(1,2,3)"}
    (path := tmp_path / "answers.jsonl").write_text(text := f"{json.dumps(found.as_json())}\n{json.dumps(wrong)}\n")
    assert verify(found) and verify([found, found]).reason == "all 2 records hold" and verify("not found").valid is None
    for several in (path, str(path), text, [found, wrong]):
        assert not verify(several) and [part.valid for part in verify(several).parts] == [True, False]
    assert not list(generate(3, triangles="9..", proof=tmp_path))
    assert (
        verify(tmp_path)
        and "demand: triangles 9.." in verify(tmp_path / "formula.cnf", tmp_path / "proof.lrat").comments
    )
    for unreadable in (found.bodies, 5, tmp_path / "none", tmp_path / "proof.lrat"):
        with pytest.raises(InputError):
            verify(unreadable)
