"""The conventions that all commands keep."""

import gzip
import os
import signal
import subprocess
import sys
from functools import partial

import pytest
from support import CASES, CHIRO, PAIR, chiro, notes, wait_for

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


def test_the_worst_status_wins_and_no_answer_is_lost():
    no = "C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4).\n"
    assert [chiro("check", input=text).returncode for text in (PAIR, f"{no}{PAIR}")] == [0, 1]
    done = chiro("check", "--json", input=f"{no}C99(1,2,3).\n{PAIR}")
    assert done.returncode == 2 and [row["valid"] for row in done.records()] == [False, True]
    assert done.stderr.startswith("chiro: standard input: line 2: unknown type") and done.stderr.count("\n") == 1
    assert chiro("check", "--method", "sat", "--time-limit", 0, input=no).returncode == 3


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


def test_bad_input_leaves_the_old_output_file(tmp_path):
    (tmp_path / "out").write_text("old")
    assert chiro("convert", "-o", tmp_path / "out", input="C99(1,2,3)").returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
    assert chiro("convert", "-o", tmp_path / "out", input=f"C99(1,2,3).\n{PAIR}").returncode == 2
    assert [path.read_text() for path in sorted(tmp_path.iterdir())] == ["old", f"{PAIR}\n"]


@pytest.mark.parametrize("command", ["enumerate 5", "generate 4 --all"])
def test_a_closed_pipe_ends_the_program_quietly(command):
    with subprocess.Popen([*CHIRO, *command.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"1: ")
        process.stdout.close()
        assert process.wait(120) == 0 and b"Error" not in process.stderr.read()


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("command", "name", "line"),
    [
        ("count 5", "SIGINT", b"chiro: interrupted"),
        ("crosscheck 4", "SIGINT", b"chiro: interrupted"),
        ("crosscheck 4", "SIGTERM", b"chiro: ended by SIGTERM"),
        ("search 7 --maximize triangles", "SIGINT", b"chiro: interrupted"),
        ("generate 9 --triangles 90..", "SIGHUP", b"chiro: ended by SIGHUP"),
    ],
)
def test_a_signal_leaves_one_line_and_no_file_or_worker(command, name, line, tmp_path):
    arguments, number = [*CHIRO, *command.split(), "-o", tmp_path / "out"], getattr(signal, name)
    default = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=default) as process:
        wait_for(lambda: list(tmp_path.iterdir()))
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1.5)
        (os.killpg if name == "SIGINT" else os.kill)(process.pid, number)  # a terminal signals all its processes
        told = process.communicate(timeout=60)[1]  # which ends only when no worker holds the pipe
    assert (process.returncode, notes(told.decode()), list(tmp_path.iterdir())) == (128 + number, [line.decode()], [])


def test_answers_can_be_read_back():
    found = chiro("generate", 4, "--json").stdout
    assert chiro("convert", input=found).stdout == chiro("generate", 4).stdout


def test_inflating():
    assert chiro("convert", "--inflate", "--to", "triples", input="+").stdout == "C04(1,2,3).\n"


@pytest.mark.compiles
def test_a_fault_of_the_file_loses_no_earlier_answer():
    done = chiro("extend", "--count", input=gzip.compress(f"{PAIR}\n".encode() * 3) + b"\x1f\x8b\x08")
    assert done.returncode == 2 and done.stdout.count("23 extensions") == 3


@pytest.mark.slow
def test_a_stream_that_is_left_unread_lets_python_exit():
    script = "import chiro; classes = chiro.arrangements(5); next(classes)"
    assert subprocess.run([sys.executable, "-c", script], timeout=200).returncode == 0


def test_a_ctrl_c_that_lands_in_a_finalizer_is_not_lost():
    script = """
import time
from chiro.cli import cli, main

class Doomed:
    def __del__(self):
        raise KeyboardInterrupt

@cli.command()
def wait():
    Doomed()
    for _ in range(600):
        time.sleep(0.05)

main()
"""
    done = subprocess.run([sys.executable, "-c", script, "wait"], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"chiro: interrupted\n")
