"""Options that are typed twice, or that have no effect."""

import click
import pytest
from support import chiro, notes

from chiro import Arrangement
from chiro.cli import cli, run

OPTIONS = [(name, one) for name in cli.commands for one in cli.commands[name].params if isinstance(one, click.Option)]
ADDING_UP = {"--by", "--given", "--contain", "--avoid", "--without", "--strip", "--title", "--layer"}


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


@pytest.mark.compiles
def test_ranges_intersect_and_statistics_add_up():
    assert chiro("count", 4, "--digons", "2..", "--digons", "..3", "--json").records()[0]["arrangements"] == 3544
    twice = chiro("count", 3, "--by", "digons", "--by", "triangles,digons")
    assert twice.stdout == chiro("count", 3, "--by", "digons,triangles").stdout != ""


def test_ranges_with_no_common_number_are_refused(capsys):
    assert run(["count", "4", "--digons", "4..", "--digons", "..3"]) == 2
    assert "no number lies in both" in capsys.readouterr().err


def test_given_files_add_up(tmp_path):
    for name, text in {"a": "C64(1,2,3)", "b": "C04(1,4,5)", "c": "C15(1,2,3)"}.items():
        (tmp_path / name).write_text(text)
    found = Arrangement.parse(chiro("generate", 5, "--given", "a", "--given", "b", cwd=tmp_path).stdout).chirotope()
    assert (found[1, 2, 3], found[1, 4, 5]) == ("C64(1,2,3)", "C04(1,4,5)")
    clash = chiro("generate", 5, "--given", "a", "--given", "c", cwd=tmp_path)
    assert clash.returncode == 2 and "C64(1,2,3) in a, and C15(1,2,3) in c" in clash.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "told"),
    [
        (["generate", 3, "--proof", ""], "--proof has no effect"),
        (["generate", 3, "--dimacs", ""], "--dimacs has no effect"),
        (["count", 3, "--scheduler", ""], "--scheduler has no effect"),
        (["count", 2, "--checkpoint", "saved"], "has no effect on so few curves"),
        (["extend", "--jobs", 1], "--jobs has no effect"),
        (["search", 3, "--maximize", "digons", "--seed", 1], "--seed has no effect"),
        (["search", 6, "--maximize", "transversals", "--time-limit", 1], "--time-limit has no effect"),
    ],
)
def test_an_option_with_no_effect_is_told(command, told, tmp_path):
    done = chiro(*command, input="1:", cwd=tmp_path)
    (note,) = notes(done.stderr)
    assert done.returncode == 0 and told in note


def test_an_older_output_is_not_taken_for_this_runs(tmp_path):
    (tmp_path / "out").write_text("old")
    for command in (["generate", 9, "--time-limit", 0], ["convert"]):
        assert "out is left as it was" in chiro(*command, "-o", "out", input="C99(1,2,3)", cwd=tmp_path).stderr
    assert "replace the other" in chiro("classify", 3, "-o", "out", "--exceptions", "./out", cwd=tmp_path).stderr
    assert (tmp_path / "out").read_text() == "old"
