"""`chiro dual` and `chiro realize`."""

import os
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING

import click

from chiro.cli.common import (
    Status,
    file_argument,
    for_each,
    from_option,
    jobs_option,
    json_option,
    output,
    output_option,
    seed_option,
    time_limit_option,
    to_option,
)
from chiro.direct import Subject
from chiro.errors import InputError, TimeLimit
from chiro.formats.records import Record, as_arrangement, records, written
from chiro.formats.source import file_lines
from chiro.parallel import on_processes, with_progress

if TYPE_CHECKING:
    from chiro.geometry.bodies import Bodies


@click.command()
@file_argument
@to_option
@click.option("--mobius", is_flag=True, help="Mark the face of the line at infinity, with *.")
@click.option("--acyclic", is_flag=True, help="Mark it with >, which also fixes the way round.")
@json_option
@output_option
def dual(file: str, to: str, mobius: bool, acyclic: bool, as_json: bool, out: str | None) -> Status:
    """Give the arrangement of disjoint discs, convex polygons and points.

    FILE holds rows of `x y r` for discs and `x y` for points, or JSON, one family a line. Coordinates are
    exact, so a line that touches three bodies gives a tie.

    \b
    Example:
      printf '0 0 1\\n5 0 1\\n2 4 1\\n' | chiro dual
      echo '{"bodies": [{"disc": [0, 0, 1]}, {"polygon": [[4, 0], [6, 0], [5, 2]]}]}' | chiro dual
    """
    from chiro.formats.bodies import body_records
    from chiro.geometry import duality

    def answer(bodies: "Bodies") -> None:
        if mobius or acyclic:
            bodies = replace(bodies, infinity=">" if acyclic else "*")
        arrangement = duality.dual(bodies)
        text = str(arrangement) if as_json else written(arrangement, to)
        results.answer(text, arrangement=text)

    with output(out, as_json) as results:
        return for_each(file, body_records(file_lines(file)), answer)


@click.command()
@file_argument
@from_option
@seed_option
@time_limit_option(10)
@jobs_option
@json_option
@output_option
def realize(
    file: str, form: str | None, seed: int, time_limit: float, jobs: int | None, as_json: bool, out: str | None
) -> Status:
    """Find convex polygons and points whose dual is the arrangement.

    Every answer is verified exactly, and `chiro dual` reads it. The time limit holds for each arrangement.
    The status is 3 if for some arrangement none were found, which does not show that there are none.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro realize
    """
    from chiro.formats.bodies import bodies_json, bodies_text

    # Threads only slow such small matrices down, and their number would change the rounding.
    os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

    def searched() -> "Generator[Record[Bodies | None], None, None]":
        subjects = records(file_lines(file), form)
        first = list(islice(subjects, 2))
        work = partial(_realized, seed=seed, time_limit=time_limit)
        found = on_processes(work, chain(first, subjects), jobs if first[1:] else 1)
        yield from with_progress(found, None, "realizing" if out else None)

    def answer(bodies: "Bodies | None") -> None:
        if bodies is None:
            results.answer("not found", bodies=None)
            raise TimeLimit("no bodies were found; a longer --time-limit or another --seed may find some")
        results.answer(bodies_text(bodies, spread=True), **bodies_json(bodies))

    with output(out, as_json) as results, closing(searched()) as found:
        return for_each(file, found, answer)


def _realized(record: Record[Subject], seed: int, time_limit: float) -> "Record[Bodies | None]":
    from chiro.geometry import realization

    try:
        if isinstance(record.value, InputError):
            raise record.value
        bodies = realization.realize(as_arrangement(record.value), seed=seed, time_limit=time_limit)
    except InputError as error:
        return Record(record.line, error, record.note)
    return Record(record.line, bodies, record.note)


COMMANDS = (dual, realize)
