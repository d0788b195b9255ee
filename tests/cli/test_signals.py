"""A signal ends the program with one line."""

import os
import signal
import subprocess
import sys
from functools import partial

import pytest
from support import CHIRO, notes, posix, wait_for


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


@posix
@pytest.mark.parametrize("module", ["click", "chiro.cli.check", "numpy"])
def test_ctrl_c_while_a_module_is_imported(module):
    """A library may turn the interrupt into an error of its own, as numpy does."""
    script = f"""
import signal, sys

class Interrupting:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("something else") from None

sys.meta_path.insert(0, Interrupting())
from chiro.cli import main
main()
"""
    done = subprocess.run([sys.executable, "-c", script, "count", "3"], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"chiro: interrupted\n")
