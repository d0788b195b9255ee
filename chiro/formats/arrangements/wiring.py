"""Double permutation sequences as text, in format 1: `wiring 1 1' 2 2': (1' 2) (1 2) (1' 2') (1 2')`.

The first permutation of the ends stands before the colon, and the switches follow it. A name that stands once is a
point, and no body at all is `wiring empty`. Without a colon, the text is a list of all the permutations. Where primes
show what a text is, the first word may be left out.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from chiro.model.arrangement import Arrangement
from chiro.model.plane.double_sequences import DoubleSequence, Turn
from chiro.model.plane.sweep import double_sequence
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, parse_name, quoted

End = tuple[int, bool]
"""A name, and whether it has a prime."""

_PRIME = re.compile(r"(?<=[0-9])(?:['`\u00b4\u02b9\u2018\u2019\u2032]|\^\\prime|\^\{(?:\\prime|')\})")
_ARROW = re.compile(r"--?>|[→⟶]|\\(?:to|rightarrow|longrightarrow)(?![a-z])")
_LABELLED_ARROW = re.compile(r"\\xrightarrow *+\{([^{}]*+)\}|\\(?:overset|stackrel)\{([^{}]*+)\} *+(?:\{ *+> *+\}|>)")
_SPACE = re.compile(r'["$~]|\\[,; \\]|\.$')
_MAY_START = re.compile(r'[ ,;"$(\[]*+(?:wiring|[0-9](?![0-9]*+:))', re.IGNORECASE)
_WORD = re.compile(r"^[ ,;]*+wiring(?![a-z])[ ,;:]*+")
_AFTER_WORD = re.compile(r"empty[ ,;]*+$|[0-9]++ *+:[ ,;]*+$|[(\[ ]*+[0-9]++(?:'|[ ,;:>()\[\]]++[0-9])")
_ROW = re.compile(r"[0-9' ,;>()\[\]]*+")
_MORE = re.compile(r"(?!\[\[|0[ 0]*+$)[ ,;>(\[]*+[0-9][^:]*+$|[ ,;]*+$")
"""A line that may go on with a record: it starts with an end, and is no list of lists, sign string or side cycle."""
_END = re.compile(r"([0-9]++)('?)|[^ ,;]++")
_DIGIT_END = re.compile(r"([0-9])('?)|[^ ,;]++")
_BRACKETED = re.compile(r"\(([^()\[\]]*+)\)|\[([^()\[\]]*+)\]")
_LONE_ENDS = re.compile(r"(?:[0-9]++'? *+(?:[,;][ ,;]*+|$))++")


def wiring_text(arrangement: Arrangement) -> str:
    found = double_sequence(arrangement.in_plane())
    switches = "".join(f" ({found.text(switch)})" for switch in found.switches)
    return f"wiring {found.text(found.start)}:{switches}" if found.names else "wiring empty"


def starts(text: str) -> bool:
    """Whether a line has the first word and then ends, or begins with a permutation that has both `i` and `i'`."""
    if not _MAY_START.match(text):
        return False
    if word := _WORD.match(text := _plain(text)):
        return bool(_AFTER_WORD.match(text, word.end()))
    head = re.split(r"[:>)\]]", text, maxsplit=1)[0]
    if "'" not in head or not _ROW.fullmatch(head):
        return False
    words = re.findall(r"[0-9']+", head)
    ends = re.findall(r"[0-9]'?", words[0]) if words[0].count("'") > 1 else words
    return not {f"{end}'" for end in ends}.isdisjoint(ends)


def parse_wiring(first: Line, lines: Lines) -> tuple[Arrangement, str | None]:
    """The record that starts with this line. Only if that is not yet whole does it take more from `lines`."""
    taken, written = [(first[0], _WORD.sub("", _plain(first[1])))], first[1]
    try:
        sequence = _sequence(taken)
    except InputError:
        while (line := lines.peek()) and _continues(taken, line[0], text := _plain(line[1])):
            taken.append((lines.take()[0], text))
            written += line[1]
        if not taken[1:]:
            raise
        sequence = _sequence([line for line in taken if line[1].strip(" ,;")] or taken)
    return Arrangement.verified(sequence.side_cycles()), _on_labels(written, sequence)


def _on_labels(text: str, sequence: DoubleSequence) -> str | None:
    """A note, unless the labels on the arrows, if there are any, name the bodies of the switches in turn."""
    labels = [re.findall(r"[^,;]+", one or other) for one, other in _LABELLED_ARROW.findall(_with_plain_marks(text))]
    said = [sorted(sorted(re.findall("[0-9]", switch)) for switch in label) for label in labels]
    made = (sorted(re.findall("[0-9]", sequence.text(switch))) for switch in sequence.switches)
    if all(sorted(islice(made, len(step))) == step for step in said):
        return None
    return "the labels of the arrows are not the bodies that switch, and are not used"


def _plain(text: str) -> str:
    """A line from print or from TeX, with one kind of prime and `>` for an arrow."""
    return _SPACE.sub(" ", _LABELLED_ARROW.sub(">", _with_plain_marks(text))).strip()


def _with_plain_marks(text: str) -> str:
    return _ARROW.sub(">", _PRIME.sub("'", text.lower()))


def _continues(taken: Sequence[Line], number: int, text: str) -> bool:
    """A list of permutations ends at an empty line if it may be whole, and switches end where a new record starts."""
    first, (last_number, last) = taken[0][1], taken[-1]
    if not _MORE.match(text):
        return False
    if ":" in first:
        return not starts(text)
    return number == last_number + 1 or _bodies_in(last) != _bodies_in(first)[::-1]


def _bodies_in(row: str) -> list[str]:
    names = re.findall(r"[0-9]+", row.replace("'", ""))
    return names if names[1:] else list("".join(names))


def _sequence(lines: Sequence[Line]) -> DoubleSequence:
    number, text = lines[0]
    if text.strip(" ,;") == "empty":
        return DoubleSequence((), ())
    head, has_switches, rest = text.partition(":")
    if has_switches:
        steps = [step for line in ((number, rest), *lines[1:]) for step in _groups(line, are_rows=False)]
        head = re.sub(r"^[(\[](.*)[)\]] *$", r"\1", head)
    else:
        rows = [row for line in lines for row in _groups(line, are_rows=bool(lines[1:]))]
        (number, head), *steps = rows or [(number, "")]
        if not steps and head.strip().isdigit():
            raise InputError(f"{quoted(head)} is a list of one permutation; one point is written `wiring 1:`", number)
    is_compact = bool(re.fullmatch(r"[0-9']+", head.strip()) and (steps or "'" in head))
    try:
        turn = _first_permutation(_ends(head, is_compact), needs_primes=bool(has_switches))
    except InputError as error:
        raise InputError(f"the first permutation: {error.cause}", number) from None
    _follow(turn, steps, bool(has_switches))
    return turn.finished()


def _groups(line: Line, are_rows: bool) -> Iterator[Line]:
    """The switches or permutations of a line. If it is one of several rows, its commas may part single ends."""
    number, text = line[0], line[1].strip(" ,;>")
    if re.search(r"[()\[\]]", text):
        if stray := _BRACKETED.sub("", re.sub(r"^\[(?= *[(\[])(.*)\]$", r"\1", text)).strip(" ,;>"):
            raise InputError(f"{quoted(stray)} is not enclosed in a pair of parentheses", number)
        parts = [inner[1] or inner[2] or "" for inner in _BRACKETED.finditer(text)]
    elif are_rows and _LONE_ENDS.fullmatch(text):
        parts = [text]
    else:
        separator = next((mark for mark in ">;," if mark in text), " " if re.search("'[0-9]", text) else "\n")
        parts = [part for part in text.split(separator) if part.strip()]
    return ((number, part) for part in parts)


def _ends(text: str, is_compact: bool) -> list[End]:
    """In compact text, each digit is a name."""
    ends: list[End] = []
    for token in (_DIGIT_END if is_compact else _END).finditer(text):
        if not token[1]:
            raise InputError(f"expected an end such as 2 or 2', found {quoted(token[0])}")
        if len(ends) == 2 * limits.CURVES:
            raise InputError(f"an arrangement may have at most {limits.CURVES} curves")
        ends.append((parse_name(token[1]), bool(token[2])))
    return ends


def _permutation(ends: Sequence[End]) -> list[End]:
    """The ends, with a prime on the second of each body, where it may have been left out."""
    seen: Counter[int] = Counter()
    for name, has_prime in ends:
        if has_prime and not seen[name]:
            raise InputError(f"no {name} stands before {name}'; the prime marks the later end of a shadow")
        seen[name] += 1
        if seen[name] > 2:
            raise InputError(f"body {name} has more than two ends")
    first = {name: place for place, (name, _) in reversed(list(enumerate(ends)))}
    return [(name, place > first[name]) for place, (name, _) in enumerate(ends)]


def _first_permutation(ends: Sequence[End], needs_primes: bool) -> Turn:
    if not ends:
        raise InputError("it has no ends; no body at all is written `wiring empty`")
    if len(names := tuple(sorted({name for name, _ in ends}))) > limits.CURVES:
        raise InputError(f"an arrangement may have at most {limits.CURVES} curves")
    primed = _permutation(ends)
    if needs_primes and (bare := set(primed) - set(ends)):
        raise InputError(f"write the second {min(bare)[0]} with a prime, so that the switches can name it")
    return Turn(names, tuple(2 * names.index(name) + has_prime for name, has_prime in primed))


def _follow(turn: Turn, steps: Sequence[Line], are_switches: bool) -> None:
    names = turn.first.names
    known = {(names[end // 2], bool(end % 2)): end for end in turn.order}
    for count, (number, text) in enumerate(steps, 1):
        try:
            ends = _ends(text, is_compact=max(names) < 10)
            ends = ends if are_switches else _permutation(ends)
            if strays := [end for end in ends if end not in known]:
                name, has_prime = strays[0]
                raise InputError(f"the first permutation has no end {name}" + "'" * has_prime)
            numbers = [known[end] for end in ends]
            if not are_switches and (missing := set(turn.order) - set(numbers)):
                raise InputError(f"this permutation lacks {turn.first.text([min(missing)])}; switches follow a colon")
            turn.step([turn.switch_of(numbers)] if are_switches else turn.switches_to(numbers))
        except InputError as error:
            raise InputError(f"step {count}: {error.cause}", number) from None
