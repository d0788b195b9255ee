"""Triple maps as text: `C04(1,2,3) C07(1,-4,2).`

A record ends at a full stop or the end of the file. The term `indices(1,2)` names indices that are in no triple.
A term may also be as in print, `C_{04}(1,\\bar{2},3)`, where a bar reverses a curve.
"""

import re
from collections.abc import Sequence

from chiro.model.triple_map import Triple, TripleMap
from chiro.model.triple_types import TripleType, references, spelled
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, parse_name, quoted

PRINTED = r"\$?[cn](?:_\{?[0-9]|[₀-₉]|[0-9]++\^|(?<=\$.)[0-9])[^(]{0,12}+\("
"""The start of a term as it is in print, or in TeX."""
START = re.compile(rf"[a-z][a-z0-9]*+\*? *+\(|[cn][0-9]|{PRINTED}", re.IGNORECASE)
TERM_WITHIN = re.compile(r"[0-9]\*?\(-?[0-9]++, ?-?[0-9]++, ?-?[0-9]++\)")
"""What shows a line to hold triples, even if its start is damaged."""
_STOP = re.compile(r"\.(?![-+0-9, ]*+\))")
_BAR = re.compile(r"\\(?:bar|overline) *+(?:\{ *+([0-9]++) *+\}|([0-9]))|(?<![0-9])((?:[0-9][\u0304\u0305])++)")
_TYPESET = re.compile(r"\$|(?<=[CNcn])_?\{?([0-9]++)(?:\^?\{?(\*)\}?)?\}?(?:\^\{?(\*)\}?)?")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_TERM = re.compile(r"([A-Z][A-Z0-9]*+\*?) *+\(([^()]*+)\)|[^ ,;]+")
_INDEX = re.compile(r"(?:([+-]) *+)?([0-9]+)|[^ ,;]+")


def take_triples(lines: Lines) -> list[Line]:
    """The lines of one record, without its full stop."""
    taken = []
    while lines.peek():
        number, text = lines.take()
        stop = _STOP.search(text)  # one within a term is a slip, and ends nothing
        taken.append((number, text[: stop.start()] if stop else text))
        if stop:
            if after := text[stop.end() :].lstrip(" ,;$"):
                lines.put_back((number, after))
            break
    return taken


def parse_triples(lines: Sequence[Line]) -> TripleMap:
    types: dict[Triple, TripleType] = {}
    names: set[int] = set()
    for number, text in lines:
        try:
            for term in _TERM.finditer(plain(text).upper()):
                if not term[1]:
                    raise InputError(f"expected a term such as C04(1,2,3), found {quoted(term[0])}")
                indices = _indices(term[2], term[0])
                names.update(indices)
                if len(names) > limits.INDICES:
                    raise InputError(f"a triple map may have at most {limits.INDICES} indices")
                if term[1] != "INDICES":
                    triple, kind = _typed(term[1], indices, term[0])
                    if types.setdefault(triple, kind) is not kind:
                        raise InputError(
                            f"one triple has two different values, {types[triple].term(triple)} and"
                            f" {term[0]}; if these are two maps, end the first with a full stop"
                        )
        except InputError as error:
            raise error.at(number) from None
    return TripleMap(types, names)


def plain(text: str) -> str:
    """Terms as they are typed, from those in print or in TeX."""
    if text.isascii() and not ("_" in text or "^" in text or "$" in text or "\\" in text):
        return text
    text = _BAR.sub(lambda bar: " -" + "".join(filter(str.isdigit, bar[0])) + " ", text.translate(_SUBSCRIPTS))
    return _TYPESET.sub(lambda name: "".join(name.groups("")), re.sub(r"\\(?:ast|star)\b", "*", text))


def type_name(text: str) -> str:
    """The name of one of the 46 classes, as the reference file spells it."""
    if (name := text.upper()) not in references():
        simple = " ".join(name for name in references() if name.startswith("C"))
        raise InputError(f"unknown type {quoted(text)}; the simple types are {simple}, and N01 to N40 have ties")
    return name


def _indices(text: str, term: str) -> dict[int, bool]:
    """Each index of a term, and whether it is reversed."""
    indices: dict[int, bool] = {}
    for index in _INDEX.finditer(text):
        if not index[2]:
            raise InputError(f"{quoted(term)} has {quoted(index[0])} where an index should stand")
        if (name := parse_name(index[2])) in indices:
            raise InputError(f"{quoted(term)} repeats the index {name}")
        indices[name] = index[1] == "-"
        if len(indices) > limits.INDICES:
            break
    return indices


def _typed(name: str, indices: dict[int, bool], term: str) -> tuple[Triple, TripleType]:
    name = type_name(name)
    if len(indices) != 3:
        raise InputError(f"{quoted(term)} has {len(indices)} indices, not three")
    i, j, k = sorted(indices)
    return (i, j, k), spelled(name, tuple(2 * (i, j, k).index(n) + minus for n, minus in indices.items()))
