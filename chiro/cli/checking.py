"""`chiro check` and `chiro crosscheck`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import click

from chiro.cli.common import (
    POSITIVE,
    Status,
    aligned,
    checkpoint_option,
    file_argument,
    for_each,
    from_option,
    jobs_option,
    json_option,
    non_simple_option,
    order_argument,
    output,
    output_option,
    proof_option,
    seed_option,
    shard_option,
    solver_option,
    time_limit_option,
)
from chiro.cycles import MARK, listed
from chiro.direct import Subject
from chiro.errors import TimeLimit
from chiro.family import Shard
from chiro.formats.files import make_folder
from chiro.formats.records import Record, records
from chiro.formats.source import file_lines
from chiro.joint import checking


@click.command()
@file_argument
@click.option("--method", type=click.Choice(["direct", "sat"]), help="[default: direct, unless an option needs SAT]")
@click.option("--partial", is_flag=True, help="Ask whether missing triples can be filled in.")
@click.option("--acyclic", is_flag=True, help="Ask too that all curves run the same way around some face.")
@proof_option
@solver_option
@time_limit_option()
@from_option
@json_option
@output_option
def check(
    file: str,
    method: str | None,
    partial: bool,
    acyclic: bool,
    proof: str | None,
    solver: str | None,
    time_limit: float | None,
    form: str | None,
    as_json: bool,
    out: str | None,
) -> Status:
    """Decide whether each triple map is an arrangement's.

    Side cycles and sign strings are decided too. Yes comes with the arrangement, no with a minimal failing set of
    indices and a reason. The time limit holds for each record. The proof for record K after the first goes to DIR/K.

    \b
    Example:
      echo 'C04(1,2,3) C07(1,-4,2)' | chiro check --partial
    """

    number = 0

    def counted() -> Iterator[Record[Subject]]:
        nonlocal number
        for record in records(file_lines(file), form):
            number += 1
            yield record

    def answer(subject: Subject) -> Status:
        folder = proof and (proof if number == 1 else Path(proof) / str(number))
        try:
            verdict = checking.check(
                subject,
                method=method,
                partial=partial,
                acyclic=acyclic,
                proof=folder,
                solver=solver,
                time_limit=time_limit,
            )
        except TimeLimit as limit:
            results.answer("undecided", valid=None, reason=str(limit))
            raise
        if verdict.valid:
            results.answer(f"yes: {verdict.arrangement}", valid=True, arrangement=str(verdict.arrangement))
            return Status.YES
        witness = ["m" if name == MARK else name for name in verdict.witness or ()]
        conflict = {"conflict": verdict.conflict} if verdict.conflict else {}
        text = f"no: {listed(verdict.witness or ())} fail together: {verdict.reason}"
        results.answer(text, valid=False, witness=witness, reason=verdict.reason, **conflict)
        return Status.NO

    if proof:
        make_folder(proof)
    with output(out, as_json) as results:
        return for_each(file, counted(), answer)


@click.command()
@order_argument
@non_simple_option
@click.option("--acyclic", is_flag=True, help="Only the acyclic chirotopes.")
@click.option("--sample", type=POSITIVE, metavar="K", help="Only the extensions of K random bases.")
@seed_option
@click.option("--without", multiple=True, metavar="AXIOM", help="Leave out order, triple, surface, tie or point.")
@shard_option
@jobs_option
@checkpoint_option
@json_option
@output_option
def crosscheck(
    order: int,
    non_simple: bool,
    acyclic: bool,
    sample: int | None,
    seed: int,
    without: tuple[str, ...],
    shard: Shard,
    jobs: int | None,
    checkpoint: str | None,
    as_json: bool,
    out: str | None,
) -> Status:
    """Compare enumeration with SAT, in both directions.

    N is 3, 4 or 5. The whole of order 5 takes minutes.

    \b
    Example:
      chiro crosscheck 3
    """
    from chiro.joint import crosschecking

    with output(out, as_json) as results:
        found = crosschecking.crosscheck(
            order, non_simple=non_simple, acyclic=acyclic, sample=sample, seed=seed, without=without,
            shard=(shard.index, shard.parts), jobs=jobs, checkpoint=checkpoint, progress=True,
        )  # fmt: skip
        rows = [
            ("agree", ("yes" if found.agree else "no") + ", on a sample" * found.sampled),
            ("chirotopes by enumeration", f"{found.enumerated:,}"),
            ("chirotopes by SAT", f"{found.sat:,}"),
            ("compared", f"{found.compared:,} over {found.bases:,} base{'s' * (found.bases != 1)}"),
        ]
        if found.valid_on_four_only is not None:
            rows.append(("maps valid on every four only", f"{found.valid_on_four_only:,}"))
        results.answer("\n".join([aligned(rows), *found.differences]), **asdict(found))
    return Status.YES if found.agree else Status.NO


COMMANDS = (check, crosscheck)
