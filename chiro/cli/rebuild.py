"""`chiro rebuild`."""

from pathlib import Path

import click

from chiro.cli import kinds, options
from chiro.cli.outcome import note
from chiro.runtime.files import make_folder, write_text

PARTS = (
    "databases",
    "order-5",
    "order-5-plane",
    "pseudotriangulations",
    "order-5-ties",
    "pseudolines-11",
    "blank-cells",
    "realizability",
    "shapes",
    "shortest-certificate",
    "crosschecks",
    "statement-crosschecks",
    "estimates",
    "extremes",
    "theorem-bodies",
    "theorems",
    "second-routes",
    "separation-from-four",
)
_WITH_PROOFS = PARTS[-3:]
_CLASSIFYING = ("realizability", "shapes")
_ON_CLUSTERS = (*_CLASSIFYING, *_WITH_PROOFS)


@click.command("rebuild")
@click.argument("parts", nargs=-1, type=click.Choice(PARTS))
@click.option(
    "--into", type=kinds.FOLDER, required=True, metavar="DIR", help="The folder to write to: `data` in a checkout."
)
@click.option(
    "--proofs",
    type=kinds.FOLDER,
    callback=options.unless_empty,
    metavar="DIR",
    help="Keep the proofs of theorems, and checkpoints, in DIR.",
)
@click.option("--only", multiple=True, metavar="THEOREM", help="Of the theorems, only this one.")
@options.jobs
@options.checkpoint
@options.scheduler
@options.time_limit()
def command(
    parts: tuple[str, ...],
    into: str,
    proofs: str | None,
    only: tuple[str, ...],
    jobs: int | None,
    checkpoint: str | None,
    scheduler: str | None,
    time_limit: float | None,
) -> None:
    """Compute the files that ship with chiro.

    The databases, which are the default, take seconds. Each other part takes minutes, `realizability` about an hour,
    and `second-routes` and `separation-from-four` some hours. If the time limit stops a proof, its record says so.

    \b
    Example:
      chiro rebuild databases --into data
    """
    from chiro.validation import rebuilding

    if set(parts).isdisjoint(_WITH_PROOFS):
        options.without_effect("except on the parts that prove theorems", "proofs", "time_limit")
    if set(parts).isdisjoint(("theorem-bodies", "theorems", "second-routes")):
        options.without_effect("except on theorem-bodies, theorems and second-routes", "only")
    if set(parts).isdisjoint(_CLASSIFYING):
        options.without_effect("except on the parts realizability and shapes", "checkpoint")
    if set(parts).isdisjoint(_ON_CLUSTERS):
        options.without_effect("except on realizability, shapes and the parts that prove theorems", "scheduler")
    folder, kept = make_folder(into), Path(proofs) if proofs else None
    for part in parts or ("databases",):
        saved, cluster = checkpoint if part in _CLASSIFYING else None, scheduler if part in _ON_CLUSTERS else None
        run = rebuilding.Rebuild(jobs, saved, cluster, True, kept, time_limit, only)
        made = rebuilding.PARTS[part](run)
        for name, text in made.items() if isinstance(made, dict) else made:
            make_folder((folder / name).parent)
            write_text(folder / name, text)
            note(f"wrote {folder / name}")
