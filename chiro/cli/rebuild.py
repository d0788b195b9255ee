"""`chiro rebuild`."""

import click

from chiro.cli import options
from chiro.cli.outcome import note
from chiro.runtime.files import make_folder, write_text

PARTS = (
    "databases",
    "order-5",
    "order-5-plane",
    "order-5-ties",
    "pseudolines-11",
    "blank-cells",
    "realizability",
    "shortest-certificate",
    "crosschecks",
    "estimates",
    "extremes",
)


@click.command("rebuild")
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option("--into", required=True, metavar="DIR", help="The folder to write to: `data` in a checkout.")
@options.jobs
def command(parts: tuple[str, ...], into: str, jobs: int | None) -> None:
    """Compute the files that ship with chiro.

    The databases, which are the default, take seconds. Each other part takes minutes, and `realizability` about an
    hour.

    \b
    Example:
      chiro rebuild databases --into data
    """
    from chiro.runtime.jobs.runs import Run
    from chiro.validation import rebuilding

    folder = make_folder(into)
    for part in parts or ("databases",):
        for name, text in rebuilding.PARTS[part](Run(jobs, progress=True)).items():
            write_text(folder / name, text)
            note(f"wrote {folder / name}")
