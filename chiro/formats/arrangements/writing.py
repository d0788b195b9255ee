"""An arrangement as one line of text, in any format."""

from collections.abc import Iterator

from chiro.formats.arrangements.jsonl import json_text
from chiro.formats.arrangements.sequences import keeps_labels, sequences_text
from chiro.formats.arrangements.signs import signs_text
from chiro.formats.arrangements.wiring import wiring_text
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered

OF_PSEUDOLINES = ("signs", "colex", "sequences")
COMPILED_FORMATS = ("cycles", "triples", "json")
"""What the compiled reader of long files can write."""
WRITE_FORMATS = (*COMPILED_FORMATS, *OF_PSEUDOLINES, "wiring")


def written(arrangement: Arrangement, form: str) -> str:
    match form:
        case "cycles":
            return str(arrangement)
        case "triples":
            return str(arrangement.chirotope())
        case "json":
            return json_text(arrangement)
        case "sequences":
            return sequences_text(arrangement)
        case "wiring":
            return wiring_text(arrangement)
    return signs_text(arrangement, "colex" if form == "colex" else "lex")


def lost_in(form: str, infinity: bool, arrangement: Arrangement | None = None) -> Iterator[str]:
    """In words, what a format cannot show of one arrangement, or of those that have a face at `infinity` or none."""
    if infinity and form not in ("cycles", "json", "wiring"):
        yield f"the format {form} does not show the face at infinity; to get an acyclic one back, read it with --plane"
    if infinity and form == "wiring" and arrangement and not arrangement.directed:
        yield "the format wiring fixes the way round the face at infinity, so * is read back as >"
    if form == "sequences" and not (arrangement and keeps_labels(arrangement)):
        yield "for local sequences, the pseudolines are renumbered and reoriented in the order of a sweep"
    elif form in OF_PSEUDOLINES and arrangement and arrangement.names != numbered(arrangement.order):
        yield f"the format {form} has no names: the curves are numbered from 1, in their order"
