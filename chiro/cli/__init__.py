"""The command line: thin layers over the library. Each command imports its engine only when it runs."""

import _thread
import gc
import logging
import os
import signal
import sys
import threading
import traceback
from typing import NoReturn

import click

from chiro import __version__
from chiro.cli import checking, counting, drawing, generating, geometry, graphing, inspecting, recording
from chiro.cli.common import Status, note
from chiro.errors import InputError, TimeLimit


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="chiro")
def cli() -> None:
    """Count, check and generate arrangements of double pseudolines.

    The exit status is 0 for yes or done, 1 for no, 2 for bad input, 3 for undecided, 70 for a fault in chiro
    and 130 after Ctrl-C.

    \b
    Example:
      chiro count 4
    """


for module in (counting, checking, generating, inspecting, graphing, geometry, drawing, recording):
    for command in module.COMMANDS:
        cli.add_command(command)


def run(arguments: list[str]) -> int:
    """Runs one command, and gives its exit status."""
    try:
        with cli.make_context("chiro", list(arguments)) as context:
            status = cli.invoke(context) or Status.YES
        sys.stdout.flush()
        return int(status)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return Status.BAD_INPUT
    except InputError as error:
        note(str(error))
        return Status.BAD_INPUT
    except TimeLimit as error:
        note(str(error))
        return Status.UNDECIDED
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.YES
    except MemoryError:
        note("out of memory")
        return Status.UNDECIDED
    except OSError as error:
        note(f"{error.filename or 'output'}: {error.strerror or error}")
        return Status.BAD_INPUT
    except Exception:
        traceback.print_exc()
        note("this is a fault in chiro; no answer was reached")
        return Status.CRASH


def _repeat_lost_ctrl_c(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an exception that is raised in a callback or a finalizer, as when numba is compiling."""
    if isinstance(lost.exc_value, KeyboardInterrupt):
        threading.Timer(0.01, _thread.interrupt_main).start()
    else:
        sys.__unraisablehook__(lost)


def main() -> NoReturn:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's `&` would have it ignored
    sys.unraisablehook = _repeat_lost_ctrl_c
    gc.set_threshold(100_000)  # formulas and maps are millions of small objects, and no garbage
    notes = logging.StreamHandler()
    notes.setFormatter(logging.Formatter("chiro: %(message)s"))
    logging.getLogger("chiro").addHandler(notes)
    logging.getLogger("chiro").setLevel(logging.INFO)
    status = run(sys.argv[1:])
    if status in (Status.INTERRUPTED, Status.BAD_INPUT):
        # Python would wait for a thread that is still compiling, and retry output that has failed.
        try:
            sys.stdout.flush()
        finally:
            os._exit(status)
    sys.exit(status)
