"""The conventions that all commands keep."""

import re
import subprocess
import sys

import pytest
from support import CASES, CHIRO, PAIR, ROOT, chiro

from chiro.cli import cli, info, run


@pytest.mark.parametrize("name", cli.commands)
def test_every_help_has_an_example(name, capsys):
    assert run([name, "--help"]) == 0
    assert f"chiro {name}" in capsys.readouterr().out.split("Example")[1]


def test_help_and_a_small_check_import_no_engine():
    script = """
import sys
from chiro.cli import run
run(["--help"]), run(["check", sys.argv[1]]), run(["info", sys.argv[1]]), run(["count", "9"])
assert not {"numba", "numpy", "pysat", "matplotlib", "networkx", "scipy"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script, CASES / "valid-on-four-only.txt"]).returncode == 0


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count 9", "the limit is order 5"),
        ("enumerate 6", "the limit is order 5"),
        ("count 5 --non-simple --digons 0", "--checkpoint or --scheduler"),
        ("count 2 --pseudolines 9", "the limit is 6 pseudolines"),
        ("count 3 --full --mobius", "the point at infinity lies in every disc"),
        ("count -1", "No such option"),
        ("enumerate 3 --shard 3/3", "shards count from 0"),
        ("enumerate 3 --checkpoint x", "needs -o"),
        ("generate 99999999999", "memory"),
        ("generate 4 --digons 5..3", "empty"),
        ("generate 4 --time-limit nan", "seconds"),
        ("crosscheck 2", "limits of a cross-check are orders 3 and 5: below"),
        ("crosscheck 6", "limits of a cross-check are orders 3 and 5: above"),
        ("count 6", "`chiro estimate 6`"),
        ("count 7", "`chiro generate 7`"),
        ("check", "no record"),
        ("check no-such-file", "no-such-file: cannot be read"),
        ("count 2 -o no-such-folder/out", "cannot write no-such-folder/out"),
    ],
)
def test_refusals(command, cause, tmp_path):
    done = chiro(*command.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr and "Traceback" not in done.stderr


def test_a_crash_is_neither_yes_nor_no(monkeypatch, capsys):
    monkeypatch.setattr(info, "as_arrangement", lambda _: 1 / 0)
    assert run(["info", str(CASES / "ambiguous-order.txt")]) == 70
    assert "fault in chiro" in capsys.readouterr().err


@pytest.mark.parametrize(
    "command", [pytest.param("enumerate 5", marks=pytest.mark.slow), "enumerate 4", "generate 4 --all"]
)
def test_a_closed_pipe_ends_the_program_quietly(command):
    with subprocess.Popen([*CHIRO, *command.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"1: ")
        process.stdout.close()
        assert process.wait(120) == 0 and b"Error" not in process.stderr.read()


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("check", f"{PAIR}\nC99(1,2,3)."),
        ("convert", "++++++----\n" * 2),
        ("check --partial --method direct", "C04(1,2,3) C04(1,2,4).\n" * 2),
        ("count --no-such-option", ""),
    ],
    ids=range(4),
)
def test_a_command_in_this_process_does_what_the_program_does(command, text):
    """Most tests rely on it. The command runs here twice, since the first run must leave nothing behind."""
    real, *here = (chiro(*command.split(), input=text, **options) for options in ({"timeout": 120}, {}, {}))
    assert real.stderr
    assert [(one.returncode, one.stdout, one.stderr) for one in here] == [
        (real.returncode, real.stdout, real.stderr)
    ] * 2


def test_the_help_has_every_command_under_a_purpose_and_the_main_uses_first():
    text = chiro("--help").stdout
    listed = re.findall(r"^  ([a-z]+)  +[A-Z]", text, re.MULTILINE)
    modules = {path.stem for path in (ROOT / "chiro" / "cli").glob("*.py") if "\n@click.command(" in path.read_text()}
    assert listed[:4] == ["count", "check", "crosscheck", "generate"] and sorted(listed) == sorted(modules)
    assert "The main uses:\n  count" in text and "...\n" not in text.partition("Options")[2]
