"""`prove` and `example`, and the check of their records."""

import json

import pytest
from support import chiro as run

import chiro

TVERBERG = "any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, k))"
TWO = "--let", "k=2"
ROUTES = pytest.mark.parametrize("route", [[], ["--second-route"]], ids=["axioms", "sweeps"])


@ROUTES
def test_a_theorem_and_a_counterexample(route, tmp_path):
    yes, no = (run("prove", n, TVERBERG, *TWO, *route, "--proof", tmp_path / str(n), "--json") for n in (5, 4))
    statement = f"k = 2\n{TVERBERG}"
    assert (yes.returncode, no.returncode) == (0, 1) and not (tmp_path / "4").exists()
    assert yes.records() == [{"order": 5, "statement": statement, "holds": True, "arrangement": None, "bodies": None}]
    assert run("verify", tmp_path / "5", "--json").records()[0]["statement"] == statement
    assert run("verify", input=no.stdout).stdout.startswith("valid: the statement fails for these 4 bodies")
    assert not chiro.dual(no.stdout).evaluate(statement)
    assert run("verify", input=yes.stdout).returncode == 3


def test_what_prove_prints_goes_into_other_commands(tmp_path):
    printed = run("prove", 4, TVERBERG, *TWO).stdout
    for command in (["verify"], ["dual"], ["info"], ["draw", "-o", tmp_path / "x.svg"]):
        done = run(*command, input=printed)
        assert done.returncode == 0 and "key" not in done.stderr, done.stderr
    assert run("verify", input=run("prove", 5, TVERBERG, *TWO).stdout).returncode == 3


@ROUTES
@pytest.mark.parametrize(
    ("order", "text", "holds"),
    [
        (0, "n == 0", True),
        (1, "hull == 1 and transversals == 1", True),
        (2, "digons == 2 and sees(1, 2)", True),
        (2, "digons == 3", False),
        (3, "on_hull(1, bodies)", False),
        (3, "on_hull(3, bodies) or on_hull(2, bodies)", True),
        (3, "not has_type('C22(3,1,2)')", False),
        (3, "not has_subarrangement('C64') and triangles > 1", True),
        (4, "implies(all(has_transversal(S, True) for S in combinations(bodies, 3)), has_transversal(bodies))", True),
    ],
)
def test_small_questions(route, order, text, holds):
    found = chiro.prove(order, text, second_route=bool(route))
    assert found.holds is holds and bool(found) is holds and (found.bodies is None) == holds
    assert holds or (chiro.verify(found) and not found.arrangement.evaluate(text))


def test_ties():
    text = "has_transversal(bodies) or all(separable([a], bodies - {a}) for a in bodies)"
    assert chiro.prove(3, text).holds
    found = chiro.prove(3, text, non_simple=True)
    assert found.holds is False and not found.arrangement.simple and chiro.verify(found)
    with pytest.raises(chiro.InputError, match="second route"):
        chiro.prove(3, text, non_simple=True, second_route=True)


@ROUTES
def test_a_split_proof_resumes(route, tmp_path):
    command = "prove", 5, TVERBERG, *TWO, *route, "--checkpoint", tmp_path / "saved", "--jobs", 1
    assert run(*command, "--time-limit", 0).returncode == 3
    assert run(*command, "--proof", tmp_path / "proof").returncode == 0 and chiro.verify(tmp_path / "proof").statement


def test_a_model_with_no_bodies_is_no_counterexample(monkeypatch):
    monkeypatch.setattr("chiro.realization.placing.placer.Placer.attempt", lambda *_: [None])
    monkeypatch.setattr("chiro.queries.bodies_for_demands.bodies_within", lambda *_: None)
    done = run("prove", 3, "hull == 3", "--time-limit", 2, "--json")
    (record,) = done.records()
    assert (done.returncode, record["holds"], record["bodies"]) == (3, None, None) and record["arrangement"]
    assert "may come from no bodies" in done.stderr and run("verify", input=done.stdout).returncode == 3


@ROUTES
@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6 // transversals >= 0", "by zero"),
        ("automorphisms", "no clauses for"),
        ("[1]", "a list"),
        ("hul", "column 1"),
    ],
)
def test_bad_statements(route, text, message):
    done = run("prove", 3, text, *route)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr


@pytest.fixture(scope="module")
def record():
    return chiro.prove(4, TVERBERG, let={"k": 2}).as_json()


def test_a_changed_record_is_invalid(record):
    moved = json.loads(json.dumps(record))
    moved["bodies"][0]["polygon"] = [[x + 1000, y] for x, y in moved["bodies"][0]["polygon"]]
    overlapping = record | {"bodies": [*record["bodies"][:3], record["bodies"][0] | {"name": 4}], "arrangement": None}
    for changed in (
        record | {"holds": True},
        record | {"order": 5},
        record | {"statement": record["statement"].replace("k = 2", "k = 1")},
        moved,
        moved | {"arrangement": None},
        overlapping,
    ):
        assert run("verify", input=json.dumps(changed)).returncode == 1, changed
    assert chiro.verify(record | {"arrangement": None, "statement": "hull == 3", "holds": True})


def test_the_statement_of_a_record_is_no_file(record, tmp_path):
    (tmp_path / "True").write_text("False")
    assert run("verify", input=json.dumps(record | {"statement": "True"}), cwd=tmp_path).returncode == 1


def test_example_as_a_command():
    demands = (
        "--where",
        "k = 3\nhull == k",
        "--where",
        "k = 1\ntransversals == k",
        "--contain",
        "C22",
        "--digons",
        "1..",
    )
    done = run("example", 4, "--plane", *demands, "--time-limit", 3, "--json")
    (found,) = done.records()
    assert done.returncode == 0 and found["holds"] and chiro.verify(found)
    one = chiro.dual(done.stdout)
    assert (one.hull, one.transversals) == (3, 1) and "k_2" in found["statement"]
    assert run("verify", input=run("example", 3, "--full").stdout).returncode == 0
    none = run("example", 3, "--plane", "--hull", 1)
    assert (none.returncode, none.stdout) == (1, "") and "no model" in none.stderr
    assert run("example", 6, "--plane", "--time-limit", 0).returncode == 3
    with pytest.raises(chiro.InputError, match="its own demands"):
        chiro.example(chiro.Formula(3), plane=True)
