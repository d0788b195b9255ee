"""`chiro compile`."""

import click

from chiro.cli import options
from chiro.cli.outcome import note


@click.command("compile")
@options.jobs
def command(jobs: int | None) -> None:
    """Compile all inner loops ahead, as before a cluster job.

    Otherwise each command compiles what it needs, when it first needs it. Either way the machine code is kept on disk,
    for this kind of processor.

    \b
    Example:
      chiro compile
    """
    from chiro.validation.compiling import compile_all

    compile_all(jobs)
    note("all kernels are compiled, and kept for later runs")
