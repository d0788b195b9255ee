"""`chiro generate`, `decode` and `search`."""

from itertools import islice
from typing import Any

import click

from chiro.arrangement import Arrangement
from chiro.bounds import Bounds
from chiro.cli.common import (
    NATURAL,
    POSITIVE,
    Output,
    Status,
    aligned,
    for_each,
    full_option,
    jobs_option,
    json_option,
    non_simple_option,
    note,
    order_argument,
    output,
    output_option,
    proof_option,
    seed_option,
    solver_option,
    time_limit_option,
    to_option,
)
from chiro.direct import Subject
from chiro.errors import Deadline, InputError, TimeLimit
from chiro.family import Family
from chiro.formats.records import as_triple_map, records, written
from chiro.formats.source import file_lines
from chiro.triple_map import TripleMap

_STATISTIC = click.Choice(["digons", "triangles", "transversals"])


def _range(_: click.Context, __: click.Parameter, value: str | None) -> str | None:
    try:
        if value is not None:
            Bounds.of(value)
        return value
    except InputError as error:
        raise click.BadParameter(error.cause) from None


def _show(results: Output, arrangement: Arrangement, to: str) -> None:
    results.answer(written(arrangement, to), arrangement=str(arrangement))


def _given(file: str) -> TripleMap:
    maps: list[TripleMap] = []

    def keep(subject: Subject) -> None:
        if maps:
            raise InputError("a second record starts here, and --given takes one")
        maps.append(as_triple_map(subject))

    if for_each(file, islice(records(file_lines(file)), 2), keep) != Status.YES:
        raise click.exceptions.Exit(Status.BAD_INPUT)
    return maps[0]


@click.command()
@order_argument
@non_simple_option
@click.option("--acyclic", is_flag=True, help="Only those whose curves all run the same way around some face.")
@full_option
@click.option("--given", metavar="FILE", help="Triples, or an arrangement, that must be part of the result.")
@click.option("--digons", metavar="R", callback=_range, help="The number of digons: 3, 3.., ..3 or 3..5.")
@click.option("--triangles", metavar="R", callback=_range, help="The number of triangles.")
@click.option("--transversals", metavar="R", callback=_range, help="The number of components of transversals.")
@click.option("--avoid", multiple=True, metavar="TYPE", help="A class that no triple may have; may be repeated.")
@click.option("--limit", type=POSITIVE, metavar="K", help="Print up to K arrangements.  [default: 1]")
@click.option("--all", "every", is_flag=True, help="Print all of them.")
@click.option("--up-to-isomorphism", is_flag=True, help="Print no two that are isomorphic.")
@click.option("--dimacs", metavar="FILE", help="Write the formula for another solver, and stop.")
@proof_option
@solver_option
@seed_option
@time_limit_option()
@to_option
@json_option
@output_option
def generate(
    order: int,
    non_simple: bool,
    acyclic: bool,
    full: bool,
    given: str | None,
    limit: int | None,
    every: bool,
    up_to_isomorphism: bool,
    dimacs: str | None,
    proof: str | None,
    solver: str | None,
    seed: int,
    time_limit: float | None,
    to: str,
    as_json: bool,
    out: str | None,
    **demands: Any,
) -> Status:
    """Find arrangements of N double pseudolines by SAT.

    The exit status is 1 if there is none, and 3 if the time limit comes first; what was found by then is kept.

    \b
    Example:
      chiro generate 8 --digons 0 --seed 1
    """
    if every and limit:
        raise click.UsageError("give --limit or --all, not both")
    if dimacs and (up_to_isomorphism or proof or out):
        raise click.UsageError("--dimacs writes the plain formula and stops: drop --up-to-isomorphism, --proof and -o")
    family, triples = Family(order, non_simple, full, acyclic=acyclic), _given(given) if given else None
    from chiro.sat import generation
    from chiro.sat.solving import DEFAULT_SOLVER

    if dimacs:
        formula = generation.formula_for(family, triples, Deadline(time_limit), **demands)
        with output(dimacs) as results:
            formula._dump(results.stream)
        return Status.YES
    status = Status.NO
    with output(out, as_json) as results:
        try:
            found = generation.generate(
                order, non_simple=non_simple, acyclic=acyclic, full=full, given=triples, seed=seed, proof=proof,
                up_to_isomorphism=up_to_isomorphism, time_limit=time_limit, solver=solver or DEFAULT_SOLVER, **demands,
            )  # fmt: skip
            for arrangement in islice(found, None if every else min(limit or 1, 1 << 62)):
                _show(results, arrangement, to)
                status = Status.YES
        except TimeLimit as error:
            if status == Status.NO:
                raise
            note(f"{error}; there may be more")
            return Status.UNDECIDED
    if status == Status.NO:
        note("there is no such arrangement" + f"; the proof is in {proof}" * bool(proof))
    return status


@click.command()
@click.argument("cnf")
@click.argument("model", default="-")
@to_option
@json_option
@output_option
def decode(cnf: str, model: str, to: str, as_json: bool, out: str | None) -> Status:
    """Turn another solver's answer into an arrangement.

    CNF is a file from `generate --dimacs`. The model is verified against its clauses, and by its faces.

    \b
    Example:
      chiro generate 6 --dimacs six.cnf && cadical six.cnf | chiro decode six.cnf
    """
    from chiro.sat import dimacs

    if (arrangement := dimacs.decode(cnf, model)) is None:
        note("the solver says that there is no such arrangement; only its proof could confirm that")
        return Status.NO
    with output(out, as_json) as results:
        _show(results, arrangement, to)
    return Status.YES


@click.command()
@order_argument
@click.option("--maximize", type=_STATISTIC, help="The faces to have most of.")
@click.option("--minimize", type=_STATISTIC, help="The faces to have fewest of.")
@click.option("--mobius", is_flag=True, help="Among Möbius arrangements: bodies in an affine plane.")
@click.option("--target", type=NATURAL, metavar="K", help="Stop on reaching K.")
@click.option("--exhaustive", is_flag=True, help="At order 5, pass over all classes anew; it takes minutes.")
@seed_option
@time_limit_option(60)
@jobs_option
@json_option
@output_option
def search(order: int, as_json: bool, out: str | None, **options: Any) -> Status:
    """Find the most or fewest faces of a kind, in simple arrangements.

    The exit status is 0 if the value is proved best or the target is reached, 1 if the target is proved out of
    reach, and 3 if the time limit came first.

    \b
    Example:
      chiro search 6 --maximize transversals --target 10
    """
    from chiro.joint import searching

    with output(out, as_json) as results:
        best = searching.search(order, progress=True, **options)
        verdict = f"yes: {best.proof}" if best.optimal else "not proved: the best found"
        rows = [
            ("value", best.value),
            ("optimal", verdict),
            ("classes", best.classes),
            ("arrangement", best.arrangement),
        ]
        text = aligned(row for row in rows if row[1] is not None)
        results.answer(text, **vars(best) | {"arrangement": str(best.arrangement)})
    if (target := options["target"]) is None:
        return Status.YES if best.optimal else Status.UNDECIDED
    if best.value >= target if options["maximize"] else best.value <= target:
        return Status.YES
    return Status.NO if best.optimal else Status.UNDECIDED


COMMANDS = (generate, decode, search)
