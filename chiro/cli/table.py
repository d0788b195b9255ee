"""`chiro table`."""

from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Any

import click

from chiro.cli import options
from chiro.cli.outcome import Status, outcome, report
from chiro.cli.output import output

if TYPE_CHECKING:
    from chiro.validation.published import Figure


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
@options.output
def command(max_seconds: float, jobs: int | None, as_json: bool, out: str | None) -> None:
    """Compute the paper's tables, beside the printed figures.

    The exit status is 1 if a figure differs, apart from the two misprints. The counts that the paper leaves
    blank follow, as recorded.

    \b
    Example:
      chiro table --max-seconds 1
    """
    from chiro.runtime.jobs.runs import Run
    from chiro.validation.published import Recomputation, recorded_counts

    outcome().gives_verdicts = True
    with output(out, as_json) as results:
        figures = Recomputation(max_seconds, Run(jobs, progress=True)).figures()
        for title, rows in groupby(figures, key=lambda figure: figure.table):
            results.heading(f"{title:60} {'printed':>13} {'computed':>13}")
            for figure in rows:
                report(Status.NO if figure.agrees is False else Status.YES)
                results.answer(_text(figure), **asdict(figure), agrees=figure.agrees)
        results.heading(f"{'Recorded, not computed now':54} {'classes':>14} {'chirotopes':>22}  second route")
        for row in () if as_json else recorded_counts():
            routes = "agrees" if row["second_route"] else "none"
            results.line(f"  {row['command']:52} {row['arrangements']:14,} {row['chirotopes']:22,}  {routes}")


def _text(figure: "Figure") -> str:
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
