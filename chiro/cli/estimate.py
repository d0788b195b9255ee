"""`chiro estimate`."""

import click

from chiro.cli import options
from chiro.cli.output import aligned, output


@click.command("estimate")
@options.order
@options.non_simple
@click.option("--sample", type=options.NATURAL, metavar="K", help="Bases to extend.  [default: 100, or all there are]")
@options.seed
@options.jobs
@options.json
@options.output
def command(
    order: int, non_simple: bool, sample: int | None, seed: int, jobs: int | None, as_json: bool, out: str | None
) -> None:
    """Estimate a count by sampling, with a 95% confidence interval.

    It also says how long the exact count would take on this machine.

    \b
    Example:
      chiro estimate 6 --sample 20
    """
    from chiro.enumerate.estimation import estimate

    with output(out, as_json) as results:
        found = estimate(order, non_simple=non_simple, sample=sample, seed=seed, jobs=jobs, progress=True)
        rows = [
            ("arrangements, sampled", f"{found.arrangements:.3e} +- {found.arrangements_margin:.1e}"),
            ("chirotopes, sampled", f"{found.chirotopes:.3e} +- {found.chirotopes_margin:.1e}"),
            ("CPU hours for the exact count", f"{found.cpu_seconds / 3600:,.3g}"),
        ]
        results.answer(aligned(rows), **found._asdict())
