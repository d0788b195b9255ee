"""Each row of the table of statistics has its plain function, kernel and encoding, and shows wherever it should."""

import inspect
from collections import Counter

import pytest
from support import chiro as run

import chiro
from chiro.cli import cli
from chiro.enumerate.selecting.statistics import KERNELS
from chiro.model.statistics import ENCODED, STATISTICS, statistic
from chiro.sat.clauses.statistics import ENCODINGS


def test_no_kernel_and_no_encoding_is_missing():
    assert sorted(name for names in KERNELS for name in names) == sorted(STATISTICS)
    assert sorted(ENCODINGS) == sorted(ENCODED)


@pytest.mark.parametrize("name", STATISTICS)
def test_keywords_and_options_follow_from_the_table(name):
    functions, commands = [chiro.count, chiro.arrangements, chiro.batches], ["count", "enumerate", "select"]
    if name in ENCODED:
        functions, commands = [*functions, chiro.generate, chiro.Formula.require], [*commands, "generate"]
    for function in functions:
        assert inspect.signature(function).parameters[name].default is None
        assert f"{name}: A range for {STATISTICS[name].definition}" in " ".join(function.__doc__.split())
    for command in commands:
        (option,) = (one for one in cli.commands[command].params if one.name == name)
        assert STATISTICS[name].definition in option.help


def test_an_unknown_keyword_is_refused():
    with pytest.raises(TypeError, match=r"count\(\) got an unexpected keyword argument 'digon'"):
        chiro.count(3, digon=0)
    with pytest.raises(TypeError, match="'automorphisms'"):
        chiro.generate(3, automorphisms=2)


@pytest.mark.bounds
@pytest.mark.parametrize("name", STATISTICS)
@pytest.mark.parametrize(
    "family",
    [{"order": 3}, {"order": 3, "non_simple": True}, {"order": 2, "pseudolines": 2}, {"order": 3, "marked": True}],
    ids=str,
)
def test_the_kernel_gives_what_the_plain_function_does(name, family):
    family = family | {"acyclic": True}
    expected = Counter(statistic(one, name) for one in chiro.arrangements(**family))
    assert {row[name]: row["arrangements"] for row in chiro.count(**family, by=name).rows} == expected
    for value in expected:
        assert [statistic(one, name) for one in chiro.arrangements(**family, **{name: value})] == [value] * expected[
            value
        ]


@pytest.mark.parametrize("name", ENCODED)
@pytest.mark.parametrize("non_simple", [False, True])
def test_the_encoding_gives_what_the_plain_function_does(name, non_simple, caplog):
    family = {"order": 3, "non_simple": non_simple, "acyclic": True}
    for row in chiro.count(**family, by=name).rows:
        assert len(list(chiro.generate(**family, **{name: row[name]}))) == row["chirotopes"]
    assert "excluded" not in caplog.text


@pytest.mark.parametrize("name", STATISTICS)
def test_batches_and_info_show_it(name):
    classes = list(chiro.arrangements(3, acyclic=True))
    expected = [statistic(one, name) for one in classes]
    assert [value for batch in chiro.batches(3, acyclic=True) for value in getattr(batch, name)] == expected
    assert [row[name] for row in run("info", "--json", input="\n".join(map(str, classes))).records()] == expected
