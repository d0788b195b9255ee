"""Running the command line."""

import io
import json
import logging
import os
import subprocess
import sys
import time
import warnings
from contextlib import chdir, contextmanager

import pytest

from chiro.cli import program
from chiro.runtime.notes import notes as library_notes

CHIRO = [sys.executable, "-m", "chiro"]

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links or resource limits")


def chiro(*arguments, input="", cwd=None, **options):
    """Runs a command. The result has `returncode`, `stdout`, `stderr` and `records()`.

    It runs in this process, which spares the start of Python and of numba. With any further option of
    `subprocess.run`, such as `timeout` or `env`, it gets a process of its own.
    """
    arguments, raw = list(map(str, arguments)), input if isinstance(input, bytes) else input.encode()
    if options:
        done = subprocess.run([*CHIRO, *arguments], input=raw, cwd=cwd, capture_output=True, **options)
    else:
        done = _in_this_process(arguments, raw, cwd)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    done.records = lambda: [json.loads(line) for line in done.stdout.splitlines()]
    return done


def _in_this_process(arguments, raw, cwd):
    out, err = io.BytesIO(), io.BytesIO()
    with pytest.MonkeyPatch.context() as patch, chdir(cwd or "."):
        for name, stream in {"stdin": io.BufferedReader(io.BytesIO(raw)), "stdout": out, "stderr": err}.items():
            errors = "backslashreplace" if name == "stderr" else "strict"
            patch.setattr(sys, name, io.TextIOWrapper(stream, "utf-8", errors, write_through=True))
        with _notes_shown(patch), _warnings_shown():
            status = program.run(arguments)
        return subprocess.CompletedProcess(arguments, int(status), out.getvalue(), err.getvalue())


@contextmanager
def _notes_shown(patch):
    """The library's notes go to standard error, each once, as in a program that has just started."""
    handler, level = logging.StreamHandler(), library_notes.level
    handler.setFormatter(logging.Formatter("chiro: %(message)s"))
    handler.addFilter(program._is_news)
    patch.setattr(program, "_shown", set())
    patch.setattr(library_notes, "handlers", [handler])
    patch.setattr(library_notes, "propagate", False)
    library_notes.setLevel(logging.INFO)
    try:
        yield
    finally:
        library_notes.setLevel(level)


@contextmanager
def _warnings_shown():
    """The warnings that a user would see go to standard error, and not to pytest."""
    with warnings.catch_warnings(record=True) as given:
        for hidden in (DeprecationWarning, PendingDeprecationWarning, ImportWarning, ResourceWarning):
            warnings.simplefilter("ignore", hidden)
        yield
    sys.stderr.writelines(warnings.formatwarning(w.message, w.category, w.filename, w.lineno) for w in given)


def notes(stderr):
    """The lines of standard error, but for the note on compiling, which depends on the cache."""
    return [line for line in stderr.splitlines() if "compiling" not in line]


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
