"""Ctrl-C in a solver."""

import os
import signal
import subprocess
import sys

import pycard
import pysolvers
import pytest
from support import posix

from chiro import generate
from chiro.sat import interrupts


@pytest.mark.slow
@posix
def test_ctrl_c_in_a_cardinality_encoding():
    script = """
import os, signal, subprocess, time, chiro
signal.signal(signal.SIGINT, signal.default_int_handler)
formula = chiro.Formula(2)
literals = [formula.new_variable() for _ in range(20_000)]
for wait in (lambda: [formula.add_count(literals, 10_000) for _ in range(9)], lambda: time.sleep(60)):
    subprocess.Popen(["sh", "-c", f"sleep 0.2; kill -INT {os.getpid()}"])
    try:
        wait()
    except KeyboardInterrupt:
        print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=50)
    assert (done.returncode, done.stdout) == (0, "stopped\nstopped\n")


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_in_the_solver_leaves_ctrl_c_working():
    script = """
import os, signal, subprocess, time, chiro
signal.signal(signal.SIGINT, signal.default_int_handler)
found = chiro.generate(6, transversals="11..")
for wait in (lambda: next(found), lambda: time.sleep(60)):
    subprocess.Popen(["sh", "-c", f"sleep 2; kill -INT {os.getpid()}"])
    try:
        wait()
    except KeyboardInterrupt:
        print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=50)
    assert (done.returncode, done.stdout) == (0, "stopped\nstopped\n")


def test_a_short_call_is_made_without_the_handler_of_pysat(monkeypatch):
    """That handler can hang the process, by jumping out of `malloc`."""
    handled = []
    for module, name in ((pysolvers, "cadical195_solve_lim"), (pycard, "encode_atleast")):
        call = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, call=call: handled.append(given[-1]) or call(*given))
    assert next(generate(4, triangles="5..")).triangles >= 5
    assert set(handled) == {0} and interrupts.MainThread.check()


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_is_unblocked_after_a_jump_out_of_a_long_call():
    with pytest.raises(KeyboardInterrupt), interrupts.interrupted_at_once():
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        raise pysolvers.error
    assert signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())
