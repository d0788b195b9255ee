"""`chiro realize`."""

import json
from collections.abc import Generator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

import click

from chiro.cli import input_options, options
from chiro.cli.outcome import Status, outcome, report
from chiro.cli.output import bodies_output
from chiro.cli.reading import Inputs, for_each
from chiro.formats.bodies.families import NOT_FOUND
from chiro.formats.bodies.values import spread_text
from chiro.formats.inputs import as_arrangement
from chiro.formats.parsing.record import Record
from chiro.formats.subjects import Found
from chiro.runtime.errors import TimeLimit
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Run
from chiro.runtime.machine import require_address_space

if TYPE_CHECKING:
    from chiro.realization.search import Realizability


@click.command("realize")
@input_options.inputs()
@options.shape
@options.seed
@options.time_limit(10)
@options.jobs
@options.json
@options.bodies_output
def command(
    inputs: Inputs, shape: str, seed: int, time_limit: float, jobs: int | None, as_json: bool, out: str | None
) -> None:
    """Find convex bodies whose dual is the arrangement, or prove that there are no bodies.

    The status is 0 with bodies, 1 with a proof, and 3 with neither. Every answer is checked exactly, and `chiro verify`
    checks it again. The time limit holds for each arrangement.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro realize --plane --shape discs
    """
    require_address_space("numba and scipy", 700)

    def searched() -> "Generator[Record[Realizability], None, None]":
        subjects = inputs.records()
        first = list(islice(subjects, 2))
        work = partial(_realized, seed=seed, time_limit=time_limit, shape=shape)
        found = Run(jobs if first[1:] else 1).results(work, chain(first, subjects), holds_lock=True)
        yield from with_progress(found, None, "realizing" if out else None)

    def answer(found: "Realizability") -> None:
        record = found.as_json()
        if found.bodies:
            results.answer(spread_text(record), **record)
        elif found.certificate:
            report(Status.NO)
            results.answer(f"# not realizable, by {found.certificate.summary}\n{json.dumps(record)}", **record)
        else:
            report(Status.UNDECIDED)
            results.answer(NOT_FOUND, **record)
            raise TimeLimit("no bodies were found, and no proof; a longer --time-limit or another --seed may decide")

    outcome().gives_verdicts = True
    with bodies_output(out, as_json) as results, closing(searched()) as found:
        for_each(found, answer)


def _realized(record: Record[Found], **how: Any) -> "Record[Realizability]":
    from chiro.realization.search import realizability

    return record.then(lambda subject: realizability(as_arrangement(subject), **how))
