"""Options that are typed twice."""

import click
import pytest

from chiro.cli import cli, run

OPTIONS = [(name, one) for name in cli.commands for one in cli.commands[name].params if isinstance(one, click.Option)]
ADDING_UP = {
    "--by",
    "--given",
    "--contain",
    "--avoid",
    "--without",
    "--strip",
    "--title",
    "--layer",
    "--where",
    "--let",
    "--only",
}


def two_values(option):
    if isinstance(option.type, click.Choice):
        return option.type.choices[:2]
    return {"R": ("2..", "..3"), "I/M": ("0/2", "1/2"), "STAT[,STAT...]": ("digons", "triangles")}.get(
        option.metavar, ("1", "2")
    )


def parsed(name, arguments):
    return cli.commands[name].make_context(name, list(arguments), resilient_parsing=True).params


@pytest.mark.parametrize(("name", "option"), OPTIONS, ids=lambda part: getattr(part, "name", part))
def test_no_option_drops_a_value_in_silence(name, option, capsys):
    flag = option.opts[-1]
    if option.is_flag:
        first, last = [flag], option.secondary_opts or [flag]
    else:
        first, last = ([flag, value] for value in two_values(option))
    assert run([name, *first, *last, "--help"]) == 0
    told = capsys.readouterr().err
    one, other, both = (parsed(name, typed)[option.name] for typed in (first, last, first + last))
    if option.metavar == "R":
        assert (both, told) == ("2..3", "")
    elif flag in ADDING_UP:
        assert (both, told) == (one + other, "") and one != other
    else:
        assert both == other and (f"{' '.join(first)} is dropped" in told) == (first != last)
