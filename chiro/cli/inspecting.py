"""`chiro info` and `chiro convert`."""

from typing import Any

import click

from chiro.cli.common import (
    Status,
    aligned,
    file_argument,
    for_each,
    from_option,
    json_option,
    note,
    output,
    output_option,
    to_option,
)
from chiro.direct import Subject
from chiro.formats.records import as_arrangement, records, written
from chiro.formats.source import file_lines


@click.command()
@file_argument
@from_option
@json_option
@output_option
def info(file: str, form: str | None, as_json: bool, out: str | None) -> Status:
    """Show the invariants of each arrangement.

    A generator of the automorphism group lists the signed images of the curves, in the order of their names.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro info
    """
    first = True

    def answer(subject: Subject) -> None:
        nonlocal first
        arrangement = as_arrangement(subject)
        group = arrangement.automorphisms()
        facts: dict[str, Any] = {
            "order": arrangement.order,
            "pseudolines": len(arrangement.pseudolines) - arrangement.marked,
            "simple": arrangement.simple,
            "full": arrangement.full,
            "acyclic": arrangement.acyclic,
            "automorphisms": group.order,
            "generators": [str(generator) for generator in group.generators],
            "digons": arrangement.digons,
            "triangles": arrangement.triangles,
            "transversals": arrangement.transversals,
            "faces": arrangement.face_sizes,
            "canonical": str(arrangement.canonical()),
        }
        shown = facts | {key: "yes" if facts[key] else "no" for key in ("simple", "full", "acyclic")}
        shown["generators"] = ", ".join(f"[{generator}]" for generator in facts["generators"]) or "none"
        shown["faces"] = ", ".join(f"{n} of size {size}" for size, n in facts["faces"].items()) or "no vertices"
        results.answer("\n" * (not first) + aligned(shown.items()), **facts)
        first = False

    with output(out, as_json) as results:
        return for_each(file, records(file_lines(file), form), answer)


@click.command()
@file_argument
@to_option
@from_option
@click.option("--inflate", is_flag=True, help="Turn pseudolines in general position into thin double pseudolines.")
@json_option
@output_option
def convert(file: str, to: str, form: str | None, inflate: bool, as_json: bool, out: str | None) -> Status:
    """Write each arrangement in another format.

    Signs are written in lex order; --to colex gives the other.

    \b
    Example:
      echo 'C04(1,2,3)' | chiro convert --to cycles
    """
    warned = False

    def answer(subject: Subject) -> None:
        nonlocal warned
        arrangement = as_arrangement(subject)
        results.line(written(arrangement.inflate() if inflate else arrangement, "json" if as_json else to))
        if arrangement.infinity is not None and to not in ("cycles", "json") and not warned:
            note(f"the format {to} does not show the face at infinity")
            warned = True

    with output(out) as results:
        return for_each(file, records(file_lines(file), form), answer)


COMMANDS = (info, convert)
