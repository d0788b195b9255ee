"""What the commands share: exit statuses, options, output, and the loop over records."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from functools import wraps
from pathlib import Path
from typing import IO, Any, TypeVar

import click

from chiro.errors import InputError, TimeLimit
from chiro.family import Family, Shard
from chiro.formats.files import whole_file
from chiro.formats.records import READ_FORMATS, WRITE_FORMATS, Record

Value = TypeVar("Value")
Command = Callable[..., Any]

_BAD_RECORD = "chiro.bad_record"


class Status(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASH = 70
    INTERRUPTED = 130


def worst(*statuses: Status) -> Status:
    return max(statuses, key=[Status.YES, Status.NO, Status.UNDECIDED, Status.BAD_INPUT].index)


def note(message: str) -> None:
    click.echo(f"chiro: {message}", err=True)


class Output:
    """Where results go, as text for people or as JSON."""

    def __init__(self, stream: IO[bytes], as_json: bool = False) -> None:
        self.stream = stream
        self.as_json = as_json
        self.empty = True

    def write(self, content: bytes) -> None:
        self.stream.write(content)
        self.empty = False

    def line(self, text: str) -> None:
        self.write(text.encode() + b"\n")

    def heading(self, text: str) -> None:
        """A line for people only, set off by an empty one."""
        if not self.as_json:
            self.line("\n" * (not self.empty) + text)

    def answer(self, text: str, **record: Any) -> None:
        """One result, at once: `text` for people, or the keywords as JSON."""
        self.line(json.dumps(record) if self.as_json else text)
        self.stream.flush()


@contextmanager
def output(path: str | None, as_json: bool = False, packed: bool = False) -> Iterator[Output]:
    """Standard output, or a file. After a bad record the file would not be whole, so it gets another name."""
    if path in (None, "-"):
        yield Output(sys.stdout.buffer, as_json)
        return

    def divert(target: Path) -> Path | None:
        if not click.get_current_context().meta.get(_BAD_RECORD):
            return target
        if results.empty:
            return None
        target = target.with_stem(f"{target.stem}.partial")
        note(f"{path} is left as it was; the answers to the good records are in {target.name} beside it")
        return target

    with whole_file(path, packed, divert) as stream:
        results = Output(stream, as_json)
        yield results


def for_each(path: str, records: Iterable[Record[Value]], answer: Callable[[Value], Status | None]) -> Status:
    """Answers each record of a file. A bad or undecided one is reported, and the others go on."""
    where = "standard input" if path == "-" else path
    status, seen = Status.YES, False
    try:
        for record in records:
            seen = True
            try:
                if record.note:
                    note(f"{where}: line {record.line}: {record.note}")
                if isinstance(record.value, InputError):
                    raise record.value
                status = worst(status, answer(record.value) or Status.YES)
            except InputError as error:
                note(f"{where}: {error.at(record.line)}")
                status = Status.BAD_INPUT
                click.get_current_context().meta[_BAD_RECORD] = True
            except TimeLimit as error:
                note(f"{where}: line {record.line}: {error}")
                status = worst(status, Status.UNDECIDED)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if not seen:
        raise InputError(f"{where}: no record found")
    return status


def aligned(rows: Iterable[tuple[str, object]]) -> str:
    """Labelled values, one a line."""
    rows = list(rows)
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:{width}}  {value}" for label, value in rows)


def seconds(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter("must be a number of seconds, not negative")
    return value


def _shard(_: click.Context, __: click.Parameter, value: str) -> Shard:
    if not (parts := re.fullmatch(r"([0-9]{1,12})/([0-9]{1,12})", value)):
        raise click.BadParameter("must be I/M, as in 0/4 for the first of four parts")
    return Shard(int(parts[1]), int(parts[2]))


def time_limit_option(default: float | None = None) -> Callable[[Command], Command]:
    return click.option(
        "--time-limit",
        type=float,
        callback=seconds,
        default=default,
        show_default=default is not None,
        metavar="SECONDS",
        help="Stop searching after this long.",
    )


NATURAL = click.IntRange(min=0)
POSITIVE = click.IntRange(min=1)

file_argument = click.argument("file", default="-")
order_argument = click.argument("order", metavar="N", type=NATURAL)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
output_option = click.option("-o", "--output", "out", metavar="FILE", help="Write to FILE, compressed if .gz.")
jobs_option = click.option("--jobs", type=POSITIVE, metavar="K", help="Cores to use.  [default: all]")
shard_option = click.option("--shard", default="0/1", callback=_shard, metavar="I/M", help="Only part I, from 0, of M.")
checkpoint_option = click.option("--checkpoint", metavar="DIR", help="Save progress in DIR, and resume from it.")
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
solver_option = click.option("--solver", metavar="NAME", help="One of PySAT's solvers.  [default: cadical195]")
proof_option = click.option("--proof", metavar="DIR", help="For a no, leave the formula and a DRAT proof in DIR.")
seed_option = click.option("--seed", type=NATURAL, default=0, metavar="S", help="Seed of the random choices.")
from_option = click.option(
    "--from", "form", type=click.Choice(READ_FORMATS), help="The input's format.  [default: by content]"
)
to_option = click.option(
    "--to", type=click.Choice(WRITE_FORMATS), default="cycles", help="The output's format.  [default: cycles]"
)
non_simple_option = click.option("--non-simple", is_flag=True, help="Allow three curves through one point.")
full_option = click.option("--full", is_flag=True, help="Only those with no face in every disc.")
mobius_option = click.option("--mobius", is_flag=True, help="With a face at infinity: bodies in an affine plane.")
acyclic_option = click.option("--acyclic", is_flag=True, help="Möbius, with all curves oriented the same way round.")
marked_option = click.option("--marked", is_flag=True, help="With a pseudoline drawn in one curve's strip.")
pseudolines_option = click.option("--pseudolines", type=NATURAL, default=0, metavar="K", help="With K pseudolines too.")


def family_options(command: Command) -> Command:
    """Gives a command the argument N and the flags of a family, and passes it a `Family`."""

    @order_argument
    @non_simple_option
    @full_option
    @mobius_option
    @acyclic_option
    @marked_option
    @pseudolines_option
    @wraps(command)
    def with_family(**options: Any) -> Any:
        family = Family(**{name: options.pop(name) for name in Family.__dataclass_fields__})
        return command(family, **options)

    return with_family
