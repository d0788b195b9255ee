"""`chiro crosscheck`."""

import json

import pytest
from support import chiro as run

import chiro
from chiro import data


@pytest.mark.slow
@pytest.mark.parametrize("flags", [["--sample", 2], ["--sample", 1, "--non-simple", "--acyclic"]], ids=str)
def test_samples_of_order_four(flags):
    (found,) = run("crosscheck", 4, *flags, "--json").records()
    assert found["agree"] and found["sampled"] and found["enumerated"] == found["sat"] > 5000


def recorded(command):
    rows = map(json.loads, data.lines("crosschecks.jsonl"))
    return next(row for row in rows if row.pop("command") == f"chiro crosscheck {command}")


@pytest.mark.parametrize(
    ("command", "number"),
    [
        pytest.param("4", 2_415_112, marks=pytest.mark.slow),
        pytest.param("4 --acyclic", 541_820, marks=pytest.mark.slow),
        pytest.param("4 --non-simple", 58_266_120, marks=pytest.mark.exhaustive),
        pytest.param(
            "5", json.loads(data.lines("order-5-counts.jsonl")[0])["chirotopes"], marks=pytest.mark.exhaustive
        ),
    ],
)
def test_whole_orders(command, number):
    (found,) = run("crosscheck", *command.split(), "--json").records()
    assert (found["agree"], found["enumerated"], found["sat"]) == (True, number, number)
    assert found == recorded(command) | {"shard": None}


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--non-simple"]], ids=str)
def test_samples_of_order_five(flags):
    (found,) = run("crosscheck", 5, "--sample", 1, "--seed", 2, *flags, "--json").records()
    assert found["agree"] and found["enumerated"] == found["sat"] > 1000


@pytest.mark.parametrize(
    "command",
    [
        "3 --without order",
        "3 --without triple",
        pytest.param("4 --sample 1 --without surface", marks=pytest.mark.slow),
        pytest.param("3 --non-simple --without tie", marks=pytest.mark.slow),
    ],
)
def test_dropping_an_axiom_shows_the_difference(command):
    done = run("crosscheck", *command.split())
    assert done.returncode == 1 and "only by SAT: 1: " in done.stdout and "only enumerated" not in done.stdout


def test_a_shard_says_that_it_is_a_part_and_an_empty_one_does_not_agree():
    empty = run("crosscheck", 3, "--shard", "0/2", "--without", "triple")
    assert (empty.returncode, empty.stdout) == (2, "") and "no base" in empty.stderr
    assert "on shard 1/2 only" in run("crosscheck", 3, "--shard", "1/2").stdout
    assert [chiro.crosscheck(3, shard=shard).shard for shard in ((0, 1), (1, 2))] == [None, "1/2"]
