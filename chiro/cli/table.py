"""`chiro table`."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import groupby
from typing import TYPE_CHECKING, Any

import click

from chiro.cli import options
from chiro.cli.outcome import Status, outcome, report
from chiro.cli.output import table_output
from chiro.formats.sheets import Sheet

if TYPE_CHECKING:
    from chiro.validation.published import PublishedFigure


@click.command("table")
@click.option(
    "--max-seconds",
    type=float,
    callback=options.seconds,
    default=60,
    show_default=True,
    metavar="S",
    help="Skip each figure that is expected to take longer.",
)
@options.jobs
@options.json
@options.table_output
def command(max_seconds: float, jobs: int | None, as_json: bool, out: str | None) -> None:
    """Compute the paper's tables, beside the printed figures.

    The exit status is 1 if a figure differs, apart from the two misprints. The counts that the paper leaves
    blank follow, as recorded.

    \b
    Example:
      chiro table --max-seconds 1
    """
    from chiro.validation.published import recorded_counts, table

    outcome().gives_verdicts = True
    with table_output(out, as_json, Sheet((), titled_by="table")) as results:
        figures = table(max_seconds, jobs=jobs, progress=True)
        for title, rows in groupby(figures, key=lambda figure: figure.table):
            results.heading(f"{title:60} {'printed':>13} {'computed':>13}")
            for figure in rows:
                report(Status.NO if figure.agrees is False else Status.YES)
                for row in _single(figure) if results.is_sheet else [asdict(figure) | {"agrees": figure.agrees}]:
                    results.answer(_text(figure), **row)
        results.heading(f"{'Recorded, not computed now':54} {'classes':>14} {'chirotopes':>22}  second route")
        for row in () if results.as_json else recorded_counts():
            routes = "agrees" if row["second_route"] else "none"
            results.line(f"  {row['command']:52} {row['arrangements']:14,} {row['chirotopes']:22,}  {routes}")


def _single(figure: "PublishedFigure") -> Iterator[dict[str, Any]]:
    """A list of counts has a row for each `value` by which it counts."""
    printed, computed, parts = figure.printed, figure.computed, {None: figure}
    if isinstance(printed, dict):
        parts = {
            value: replace(figure, printed=printed.get(value, 0), computed=computed and computed.get(value, 0))
            for value in sorted({*printed, *(computed or ())})
        }
    for value, part in parts.items():
        first = {"table": part.table, "quantity": part.quantity, "family": part.family, "value": value}
        yield first | asdict(part) | {"agrees": part.agrees}


def _text(figure: "PublishedFigure") -> str:
    label, printed, computed = (
        f"{figure.quantity:19} {figure.family:38}",
        _shown(figure.printed),
        _shown(figure.computed),
    )
    if isinstance(figure.printed, dict):
        text = f"  {label.rstrip()}\n    printed   {printed}\n    computed  {computed}"
    else:
        text = f"  {label} {printed:>13} {computed:>13}"
    if figure.agrees is False:
        text += "  DIFFERS"
    return f"{text}\n    {figure.note}" if figure.note else text


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return " ".join(f"{key}:{number}" for key, number in value.items())
    return "skipped" if value is None else f"{value:,}"
