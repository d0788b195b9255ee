"""The group of all commands, and how a run of one ends."""

import gc
import importlib
import logging
import os
import signal
import sys
import traceback
from contextlib import suppress
from itertools import chain
from typing import NoReturn

import click
from click.shell_completion import shell_complete

from chiro import __version__
from chiro.cli import signals
from chiro.cli.completion import VARIABLE
from chiro.cli.outcome import Outcome, Status, note
from chiro.cli.repetition import tell_of_dropped_values
from chiro.runtime.errors import InputError, RunError, TimeLimit
from chiro.runtime.notes import notes

_PURPOSES = {
    "The main uses": ("count", "check", "crosscheck", "generate", "prove"),
    "Classes and their numbers": ("enumerate", "extend", "estimate", "search", "graph", "table"),
    "Bodies and proofs": ("dual", "realize", "example", "classify", "verify", "decode"),
    "Files and pictures": ("info", "select", "convert", "draw"),
    "Setting up": ("compile", "completion", "rebuild"),
}

_shown: set[str] = set()


class _Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for purpose, names in _PURPOSES.items():
            with formatter.section(purpose):
                formatter.write_dl([(name.ljust(width), self.commands[name].get_short_help_str(200)) for name in names])

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            tell_of_dropped_values(command, arguments)
        return name, command, arguments


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="chiro")
def cli() -> None:
    """Count, check and generate arrangements of double pseudolines.

    The exit status is 0 for yes or done, 1 for no, 2 for bad input, 3 for undecided, 70 for a fault in chiro
    and 130 after Ctrl-C.

    \b
    Example:
      chiro count 4
    """


for _name in chain(*_PURPOSES.values()):
    cli.add_command(importlib.import_module(f"chiro.cli.{_name}").command)


def run(arguments: list[str]) -> int:
    """Runs one command, and gives its exit status."""
    outcome = Outcome()
    try:
        with cli.make_context("chiro", list(arguments), obj=outcome) as context:
            cli.invoke(context)
        if sys.stdout:
            sys.stdout.flush()
        return outcome.status
    except click.exceptions.Exit as done:
        return done.exit_code
    except (Exception, KeyboardInterrupt) as error:
        return _ended_by(error, outcome)


def _ended_by(error: BaseException, outcome: Outcome) -> int:
    """Tells why a command has not come to its end, and gives the exit status for that."""
    if signals.received or isinstance(error, KeyboardInterrupt):
        number = next(iter(signals.received), signal.SIGINT)
        note(signals.cause(number) + outcome.how_to_resume)
        return 128 + number
    match error:
        case click.ClickException():
            error.show()
            return Status.BAD_INPUT
        case InputError():
            note(str(error))
            return Status.BAD_INPUT
        case TimeLimit():
            note(f"{error}{outcome.how_to_resume}")
            return Status.UNDECIDED
        case RunError() | MemoryError():
            note(f"{error if isinstance(error, RunError) else 'out of memory'}{outcome.how_to_resume}")
            return Status.UNDECIDED
        case BrokenPipeError():
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return outcome.status_if_unread
        case OSError():
            note(f"{error.filename or 'output'}: {error.strerror or error}")
            return Status.BAD_INPUT
    traceback.print_exception(error)
    note("this is a fault in chiro; no answer was reached")
    return Status.CRASH


def run_and_exit() -> NoReturn:
    if instruction := os.environ.get(VARIABLE):
        sys.exit(shell_complete(cli, {}, "chiro", VARIABLE, instruction))
    _settle_libraries()
    try:
        signals.unwind()
        status = run(sys.argv[1:])
        if status in (Status.YES, Status.NO):
            signals.catch()
            sys.exit(status)
    except KeyboardInterrupt as error:  # a second one, or one that came as the command ended
        status = _ended_by(error, Outcome())
    try:
        # A plain exit would wait for a thread that is still compiling, and retry output that has failed.
        with suppress(Exception):
            sys.stdout.flush()
    finally:
        os._exit(status)


def _settle_libraries() -> None:
    """What a program may decide for its libraries, and a library may not."""
    gc.set_threshold(100_000)  # formulas and maps are millions of small objects, and no garbage
    os.environ["MPLBACKEND"] = "agg"  # Jupyter exports one of its own, which matplotlib refuses outside it
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # all matrices are small, and each idle thread reserves memory
    # After a signal, loky's helper process frees the workers' semaphores, and would warn that it does.
    filters = os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker:UserWarning"
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    os.environ.setdefault("DASK_LOGGING__DISTRIBUTED", "critical")
    logging.getLogger("distributed.client").disabled = True  # it has a level of its own, and logs tracebacks
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("chiro: %(message)s"))
    handler.addFilter(_is_news)
    notes.addHandler(handler)
    notes.setLevel(logging.INFO)


def _is_news(entry: logging.LogRecord) -> bool:
    """A note of the library may come for each record, and is shown once. An event is shown each time."""
    is_new = entry.getMessage() not in _shown or hasattr(entry, "is_event")
    _shown.add(entry.getMessage())
    return is_new
