"""`chiro table` and `chiro rebuild`."""

from dataclasses import asdict
from itertools import groupby
from typing import Any

import click

from chiro.cli.common import Status, jobs_option, json_option, note, output, output_option, seconds
from chiro.formats.files import make_folder, write_text


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return " ".join(f"{key}:{number}" for key, number in value.items())
    return "skipped" if value is None else f"{value:,}"


@click.command()
@click.option(
    "--max-seconds",
    type=float,
    callback=seconds,
    default=60,
    show_default=True,
    metavar="S",
    help="Skip each figure that is expected to take longer.",
)
@jobs_option
@json_option
@output_option
def table(max_seconds: float, jobs: int | None, as_json: bool, out: str | None) -> Status:
    """Compute the paper's tables, beside the printed figures.

    The exit status is 1 if a figure differs, apart from the two misprints. The counts that the paper leaves
    blank follow, as recorded.

    \b
    Example:
      chiro table --max-seconds 1
    """
    from chiro.joint.published import Recomputation, recorded_counts
    from chiro.runs import Run

    status = Status.YES
    with output(out, as_json) as results:
        figures = Recomputation(max_seconds, Run(jobs, progress=True)).figures()
        for title, rows in groupby(figures, key=lambda figure: figure.table):
            results.heading(f"{title:60} {'printed':>13} {'computed':>13}")
            for figure in rows:
                label, printed, computed = (
                    f"{figure.quantity:19} {figure.family:38}",
                    _shown(figure.printed),
                    _shown(figure.computed),
                )
                if isinstance(figure.printed, dict):
                    text = f"  {label.rstrip()}\n    printed   {printed}\n    computed  {computed}"
                else:
                    text = f"  {label} {printed:>13} {computed:>13}"
                text += "  DIFFERS" * (figure.agrees is False) + f"\n    {figure.note}" * bool(figure.note)
                results.answer(text, **asdict(figure), agrees=figure.agrees)
                status = Status.NO if figure.agrees is False else status
        results.heading(f"{'Recorded, not computed now':54} {'classes':>14} {'chirotopes':>22}  second route")
        for row in () if as_json else recorded_counts():
            routes = "agrees" if row["second_route"] else "none"
            results.line(f"  {row['command']:52} {row['arrangements']:14,} {row['chirotopes']:22,}  {routes}")
    return status


@click.command()
@click.argument(
    "parts",
    nargs=-1,
    type=click.Choice(["databases", "order-5", "blank-cells", "crosschecks", "estimates", "extremes"]),
)
@click.option("--into", required=True, metavar="DIR", help="The folder to write to: `data` in a checkout.")
@jobs_option
def rebuild(parts: tuple[str, ...], into: str, jobs: int | None) -> None:
    """Compute the files that ship with chiro.

    The databases, which are the default, take seconds. Each other part takes minutes.

    \b
    Example:
      chiro rebuild databases --into data
    """
    from chiro.joint.rebuilding import PARTS
    from chiro.runs import Run

    folder = make_folder(into)
    for part in parts or ("databases",):
        for name, text in PARTS[part](Run(jobs, progress=True)).items():
            write_text(folder / name, text)
            note(f"wrote {folder / name}")


COMMANDS = (table, rebuild)
