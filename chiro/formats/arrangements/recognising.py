"""Which format a line starts."""

import re
from collections.abc import Sequence

from chiro.formats.arrangements import signs, triples, wiring
from chiro.model import notation
from chiro.runtime.lines import Line

ANSWER = re.compile(
    r"(?:yes:|no:|(?:arrangement|undecided:)(?= +(?:[0-9]+:|empty))) +(?=[0-9m]|empty)"
    r"|undecided$|(?P<proved>yes: it holds)"
)
"""The start of a line of `chiro check` or `chiro prove`, or of the last that `chiro search` prints."""

REMARK = re.compile(r"(?:value|classes)  +[0-9]+$|optimal  +(?:yes|not proved): ")
"""The other lines of `chiro search`."""

_ZERO_ROW = re.compile(r"[+-]?0 +[+-]?0(?: +0)?")
_TERM = re.compile(rf"[a-z][a-z0-9]*+\*? *+\([-+0-9 ,;]*+(?:\)|$)|[cn][0-9]{{2}}\b|{triples.PRINTED}", re.IGNORECASE)


def recognise(text: str) -> str | None:
    """The format of the record that starts with this line, if that is no table."""
    if wiring.starts(text):
        return "wiring"
    if text.startswith(("{", "[")):
        return "json"
    starts = (("signs", signs.START), ("cycles", notation.START), ("triples", triples.START))
    return next((kind for kind, start in starts if start.match(text)), None)


def starts_arrangement(text: str) -> bool:
    """Whether a line starts cycles, triples, signs or a wiring, and cannot be a title, a header or a row of a table."""
    match recognise(text):
        case "triples":
            return bool(_TERM.match(text))
        case "signs":
            return not _ZERO_ROW.fullmatch(text)
        case kind:
            return kind in ("cycles", "wiring") or bool(ANSWER.match(text) or REMARK.match(text))


def is_list(lines: Sequence[Line]) -> bool:
    """Whether something in brackets holds only numbers, and no JSON object."""
    return lines[0][1].startswith("[") and not any("{" in text for _, text in lines)
