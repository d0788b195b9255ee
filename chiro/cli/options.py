"""The arguments and options that commands share."""

import re
from collections.abc import Callable, Iterable
from functools import partial, reduce, wraps
from typing import Any

import click
from click.core import ParameterSource

from chiro.cli.kinds import FILE, FOLDER, SOURCE, Words
from chiro.cli.outcome import note, outcome
from chiro.formats.arrangements.writing import WRITE_FORMATS
from chiro.formats.patterns import DEMANDS, FILTERS, filters_with
from chiro.geometry.shapes import POLYGONS, SHAPES
from chiro.model.bounds import Bounds
from chiro.model.family import FLAGS, Family, Shard
from chiro.model.statistics import STATISTICS, statistics_named
from chiro.model.triple_types import references
from chiro.runtime.errors import InputError
from chiro.runtime.keywords import Keyword
from chiro.statements.reading import Given

Command = Callable[..., Any]

NATURAL = click.IntRange(min=0)
POSITIVE = click.IntRange(min=1)


def is_given(name: str) -> bool:
    """Whether the user has typed the option with this parameter name."""
    return click.get_current_context().get_parameter_source(name) not in (None, ParameterSource.DEFAULT)


def without_effect(reason: str, *names: str) -> None:
    """Tells of those of these options that were typed, and that have no effect for this reason."""
    for parameter in click.get_current_context().command.params:
        if parameter.name in names and is_given(parameter.name):
            note(f"{parameter.opts[-1]} has no effect {reason}")


def is_wiring(to: str | None, as_json: bool) -> bool:
    """Whether the output is in the format that shows the plane, and so needs it."""
    return to == "wiring" and not as_json


def require_plane_for(to: str, as_json: bool, family: Family) -> None:
    if is_wiring(to, as_json) and not family.affine:
        raise InputError("a double permutation sequence needs the plane; add --plane")


def seconds(_: click.Context, __: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter("must be a number of seconds, not negative")
    return value


def _shard(_: click.Context, __: click.Parameter, value: str) -> Shard:
    if not (parts := re.fullmatch(r"([0-9]{1,12})/([0-9]{1,12})", value)):
        raise click.BadParameter("must be I/M, as in 0/4 for the first of four parts")
    return Shard(int(parts[1]), int(parts[2]))


def _range(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> str | None:
    """The numbers that lie in all the ranges given."""
    try:
        return str(reduce(Bounds.intersection, map(Bounds.of, values))) if values else None
    except InputError as error:
        raise click.BadParameter(error.cause) from None


def _checkpoint(_: click.Context, __: click.Parameter, folder: str | None) -> str | None:
    if folder == "":
        raise click.BadParameter("must name a folder")
    if folder:
        outcome().how_to_resume = f"; the same command resumes from the checkpoint {folder}"
    return folder


def unless_empty(_: click.Context, option: click.Parameter, value: str | None) -> str | None:
    """An empty value, as from a shell variable that is not set, counts as none."""
    if value == "":
        note(f"{option.opts[-1]} has no effect, since its value is empty")
    return value or None


def _solvers() -> Iterable[str]:
    from chiro.sat.solving.sessions import SOLVERS

    return SOLVERS


def time_limit(default: float | None = None) -> Callable[[Command], Command]:
    return click.option(
        "--time-limit",
        type=float,
        callback=seconds,
        default=default,
        show_default=default is not None,
        metavar="SECONDS",
        help="Stop searching after this long.",
    )


def option(keyword: Keyword) -> Callable[[Command], Command]:
    """The option for a flag of a family, or for a filter."""
    how: dict[str, Any] = {"multiple": True, "metavar": "X", "type": Words(references, or_file=True)}
    if keyword.annotation is bool:
        how = {"is_flag": True}
    elif keyword.annotation is int:
        how = {"type": NATURAL, "default": keyword.default, "metavar": "K"}
    elif keyword.name == "where":
        how = {"multiple": True, "metavar": "STATEMENT", "type": FILE}
    elif keyword.name == "let":
        how = {"multiple": True, "metavar": "NAME=EXPRESSION"}
    elif keyword.name in STATISTICS:
        how = {"multiple": True, "metavar": "R", "callback": _range}
    return click.option(keyword.option, help=keyword.description, **how)


def plane(text: str = FLAGS["plane"].description) -> Callable[[Command], Command]:
    return option(FLAGS["plane"]._replace(description=text))


def all_of(keywords: Iterable[Keyword]) -> Callable[[Command], Command]:
    decorators = list(map(option, keywords))
    return lambda command: reduce(lambda inner, decorate: decorate(inner), reversed(decorators), command)


order = click.argument("order", metavar="N", type=NATURAL)
json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
_output = partial(click.option, "-o", "--output", "out", type=FILE, metavar="FILE")
output = _output(help="Write to FILE: JSON if .json or .jsonl, and compressed if .gz.")
table_output = _output(
    help="Write to FILE: a table if .csv, .tsv, .tex or .json; with --by, a chart if .svg, .pdf or .png."
)
bodies_output = _output(help="Write to FILE: JSON if .json or .jsonl, and a table of corners if .csv, .tsv or .tex.")
jobs = click.option("--jobs", type=POSITIVE, metavar="K", help="Cores to use.  [default: all]")
shard = click.option("--shard", default="0/1", callback=_shard, metavar="I/M", help="Only part I, from 0, of M.")
checkpoint = click.option(
    "--checkpoint", type=FOLDER, callback=_checkpoint, metavar="DIR", help="Save progress in DIR, and resume from it."
)
scheduler = click.option(
    "--scheduler", callback=unless_empty, metavar="ADDRESS", help="Run on the workers of this Dask scheduler."
)
solver = click.option(
    "--solver",
    type=Words(_solvers),
    callback=unless_empty,
    metavar="NAME",
    help="One of PySAT's solvers.  [default: cadical195]",
)
proof = click.option(
    "--proof",
    type=FOLDER,
    callback=unless_empty,
    metavar="DIR",
    help="For a no, leave the formula and its proof in DIR.",
)
acyclic = click.option("--acyclic", is_flag=True, help="Only those whose curves all run the same way around some face.")
given = click.option(
    "--given",
    type=SOURCE,
    multiple=True,
    metavar="FILE",
    help="Triples, or an arrangement, that must be part of the result.",
)
seed = click.option("--seed", type=NATURAL, default=0, metavar="S", help="Seed of the random choices.")
shape = click.option(
    "--shape", type=click.Choice(list(SHAPES)), default=POLYGONS, show_default=True, metavar="SHAPE",
    help=f"Of the bodies: {', '.join(SHAPES)}. All but the first need the plane.",
)  # fmt: skip
to_format = click.option(
    "--to", type=click.Choice(WRITE_FORMATS), default="cycles", help="The output's format.  [default: cycles]"
)
non_simple, full, pseudolines = (option(FLAGS[name]) for name in ("non_simple", "full", "pseudolines"))
where, let = option(FILTERS["where"]), option(FILTERS["let"])
family_flags, demands = all_of(FLAGS.values()), all_of(DEMANDS.values())


def family(command: Command) -> Command:
    """Gives a command the argument N and the flags of a family, and passes it a `Family`."""

    @order
    @family_flags
    @wraps(command)
    def with_family(**options: Any) -> Any:
        return command(Family.of(options.pop("order"), {name: options.pop(name) for name in FLAGS}), **options)

    return with_family


by = click.option(
    "--by",
    type=Words(lambda: (name.replace("_", "-") for name in STATISTICS)),
    multiple=True,
    metavar="STAT[,STAT...]",
    help=f"A table by the values of: {', '.join(STATISTICS).replace('_', '-')}, or those that --let defines.",
)


def filters(command: Command) -> Command:
    """Gives a command the filters, and passes it their `Filters`, and the names that `--by` has, if it takes that."""

    @all_of(FILTERS.values())
    @wraps(command)
    def with_filters(*arguments: Any, **options: Any) -> Any:
        keywords = {name: options.pop(name) for name in FILTERS}
        given = Given(keywords["where"], keywords["let"])
        by = dict.fromkeys(name for value in options.get("by", ()) for name in statistics_named(value, given.names))
        found, names = filters_with(given, by, keywords)
        return command(*arguments, filters=found, **options | ({"by": names} if "by" in options else {}))

    return with_filters
