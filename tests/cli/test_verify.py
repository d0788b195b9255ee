"""`chiro verify`."""

import json

from support import PAIR, chiro, notes
from support.realizations import SHORTEST, TRIANGLES

from chiro import data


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
        "unknown shape": json.dumps({"arrangement": "1:", "shape": "disc", "bodies": [{"disc": [0, 0, 1]}]}) + "\n",
        "not JSON": line()[:-20] + "\n",
    }
    done = chiro("verify", input="".join(bad.values()) + line())
    assert done.returncode == 2 and done.stdout.count("\n") == 1 and done.stdout.startswith("valid")
    for number, (cause, note) in enumerate(zip(bad, done.stderr.splitlines(), strict=True), start=1):
        assert f"line {number}:" in note and cause in note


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


def test_verify_names_the_curves_of_a_certificate():
    assert "it uses the curves 1, 2, 3, 4 and 5" in chiro("verify", input=data.text("shortest-certificate.json")).stdout
