"""Shards are added up only if each is there once."""

import json

import pytest
from support import chiro


def line(index, parts=3, **changes):
    return json.dumps({"order": 6, "chirotopes": 2**63 + index, "shard": f"{index}/{parts}"} | changes) + "\n"


def added(text, *options):
    return chiro("count", 6, "--chirotopes", "--add", "-", *options, input=text)


def test_the_sum_is_exact():
    assert added(line(2) + "\n" + line(0) + line(1), "--json").records() == [{"order": 6, "chirotopes": 3 * 2**63 + 3}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no shard found"),
        (line(0) + line(2), "1 of the 3 shards are missing: 1"),
        (line(0, 10**17), "missing: 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, ..."),
        (line(0) + line(1) + line(2) + line(1), "line 4: shard 1/3 is there already, on line 2"),
        (line(0) + line(1, 4), "line 2: this is a shard of 4 parts"),
        (line(0, order=5), "line 1: this shard is of order 5"),
        (line(3), "line 1: expected"),
        (line(0, 1, chirotopes=9.2e18), "line 1: expected"),
        (line(0, 1, arrangements=5), "line 1: expected"),
        (line(0)[:30], "line 1"),
    ],
)
def test_anything_else_is_refused(text, cause):
    done = added(text)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr


@pytest.mark.parametrize("options", ["--add -", "--chirotopes --add - --shard 0/2", "--chirotopes --digons 0"])
def test_options_that_do_not_go_together(options):
    assert chiro("count", 3, *options.split()).returncode == 2
