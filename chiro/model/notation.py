"""Side cycles as text: `1: +2 +2 -2 -2; 2: +1 +1 -1 -1`.

Tied crossings stand in parentheses. The mark is the curve `m`. A star stands on an edge whose disc side is the
face at infinity, and `>` takes its place in an acyclic arrangement. No curve at all is `empty`, and one
pseudoline alone, which no other cycle could show to be one, is `1: pseudoline`.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from chiro.model.cycles import MARK, Cycle, SideCycles, curve_of, is_leaving, name_text, normal, phase_of
from chiro.model.faces import outer_edges
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, Lines, parse_name, quoted

START = re.compile(r"(?:[0-9]+|m) *:|empty\b", re.IGNORECASE)
CROSSINGS_WITHIN = re.compile(r"(?: [+-][0-9]++){2}")
"""What shows a line to hold a cycle, even if its start is damaged."""
_HEAD = re.compile(r"(?<![0-9+-])([0-9]++|m) *+:")
_NAME = re.compile(r"[0-9]+|\bm\b")
_TOKEN = re.compile(r"(?:([+-]) *+)?([0-9]+|m\b)|(pseudoline\b|[()*>])|([^ ,;]+)")
_EMPTY = re.compile(r"empty *([*>]?)")


def cycle_tokens(cycle: Cycle, names: Sequence[int], pseudolines: frozenset[int]) -> list[str]:
    """The text of each vertex."""
    tokens = []
    for vertex in cycle:
        shown = [c for c in vertex if not (is_leaving(c) and curve_of(c) in pseudolines)]
        symbols = " ".join("++--"[phase_of(c)] + name_text(names[curve_of(c)]) for c in shown)
        tokens.append(symbols if len(shown) == 1 else f"({symbols})")
    return tokens


def all_tokens(cycles: SideCycles) -> list[list[str]]:
    """For each curve, its vertices and whatever else stands in its cycle."""
    tokens = [cycle_tokens(cycle, cycles.names, cycles.pseudolines) for cycle in cycles.cycles]
    if cycles.order == 1 and 0 in cycles.pseudolines:
        tokens[0].append("pseudoline")
    if cycles.infinity is not None and tokens:
        edges = ((curve, edge) for face, curve, edge in outer_edges(cycles) if face == cycles.infinity)
        curve, edge = next(edges, (0, 0))
        tokens[curve].insert(edge + 1, "*>"[cycles.directed])
    return tokens


def cycles_text(cycles: SideCycles) -> str:
    if not cycles.names:
        return "empty" if cycles.infinity is None else f"empty {'*>'[cycles.directed]}"
    rows = zip(cycles.names, all_tokens(cycles), strict=True)
    return "; ".join(" ".join([f"{name_text(name)}:", *tokens]) for name, tokens in rows)


def take_cycles(lines: Lines, is_after_refusal: bool = False) -> list[Line]:
    """The lines of one record. It ends once each curve mentioned has a cycle, or where a curve starts again.

    After a refusal, the first lines may be the rest of the refused record. They must not borrow the cycles that they
    lack from the next one, so the record also ends at a name that is lower than all before it.
    """
    taken: list[Line] = []
    heads: set[str] = set()
    mentioned: set[str] = set()
    while not taken or mentioned - heads:
        if (line := lines.peek()) is None:
            break
        text = line[1].lower()
        new = {head.lstrip("0") for head in _HEAD.findall(text)}
        if taken and (new & heads or not (new or text[0] in "+-(")):
            break
        if is_after_refusal and _starts_lower(new, heads):
            break
        taken.append(lines.take())
        heads |= new
        mentioned.update(name.lstrip("0") for name in set(_NAME.findall(text)))
        if len(mentioned) > limits.CURVES + 1:
            break
    return taken


def doubt(lines: Sequence[Line]) -> str | None:
    """A note if a record may have lost its first lines, and have taken those of the next."""
    if not lines[1:]:
        return None
    heads: set[str] = set()
    for number, text in lines:
        new = {head.lstrip("0") for head in _HEAD.findall(text.lower())}
        if _starts_lower(new, heads):
            return f"the cycles are out of order; if a new record starts on line {number}, one is missing above"
        heads |= new
    return None


def _starts_lower(new: set[str], heads: set[str]) -> bool:
    """Whether one of the new names comes before all the others. They have no leading zeros."""
    return bool(heads) and min(new | heads, key=lambda name: (name == "m", len(name), name)) not in heads


@dataclass
class _Written:
    """One cycle as it was typed."""

    line: int
    vertices: list[list[tuple[int, bool]]] = field(default_factory=list)
    """Each crossing as a name, and whether it has a minus."""
    infinity: list[tuple[str, int]] = field(default_factory=list)
    """Each star or arrow, and its edge."""
    pseudoline: bool = False


def parse_cycles(lines: Sequence[Line]) -> SideCycles:
    """The side cycles of one record. They are well formed, but may lie on any surface."""
    if empty := _EMPTY.fullmatch(lines[0][1].lower()):
        return SideCycles((), (), frozenset(), frozenset() if empty[1] else None, empty[1] == ">")
    written = _split(lines)
    names = (*sorted(written.keys() - {MARK}), *{MARK} & written.keys())
    number = {name: curve for curve, name in enumerate(names)}
    signs = [_signs(name, written[name], number) for name in names]
    pseudolines = _pseudolines(names, written, signs)
    cycles = []
    for name, met in zip(names, signs, strict=True):
        last = {other: found[-1] for other, found in met.items()}
        vertices = []
        for vertex in written[name].vertices:
            crossings = []
            for other, minus in ((number[other_name], minus) for other_name, minus in vertex):
                crossing = 4 * other + 2 * minus
                crossings += [crossing, crossing + 1] if other in pseudolines else [crossing + (last[other] == minus)]
                last[other] = minus
            vertices.append(tuple(sorted(crossings)))
        cycles.append(tuple(vertices))
    found = _with_infinity(SideCycles(names, tuple(cycles), pseudolines), [written[name] for name in names])
    return replace(found, cycles=tuple(map(normal, cycles)))


def _split(lines: Sequence[Line]) -> dict[int, _Written]:
    written: dict[int, _Written] = {}
    current = None
    for number, text in lines:
        try:
            before, *parts = _HEAD.split(text.lower().removesuffix("."), 2 * limits.CURVES)
            if current is not None:
                _read_symbols(before, current)
            elif before.strip():
                raise InputError(f"expected a curve's name and a colon, found {quoted(before)}")
            for head, body in zip(parts[::2], parts[1::2], strict=True):
                if (name := MARK if head == "m" else parse_name(head)) in written:
                    raise InputError(f"curve {name_text(name)} has two cycles")
                if len(written) == limits.CURVES:
                    raise InputError(f"an arrangement may have at most {limits.CURVES} curves")
                current = written[name] = _Written(number)
                _read_symbols(body, current)
        except InputError as error:
            raise error.at(number) from None
    if not written:
        raise InputError(f"expected side cycles, found {quoted(lines[0][1])}", lines[0][0])
    return written


def _read_symbols(text: str, cycle: _Written) -> None:
    tie: list[tuple[int, bool]] | None = None
    for count, token in enumerate(_TOKEN.finditer(text)):
        sign, name, special, _ = token.groups()
        if count + len(cycle.vertices) > 20 * limits.CURVES:
            raise InputError(f"this cycle is too long for the limit of {limits.CURVES} curves")
        if name:
            symbol = (MARK if name == "m" else parse_name(name), sign == "-")
            if tie is None:
                cycle.vertices.append([symbol])
            else:
                tie.append(symbol)
        elif special == "(" and tie is None:
            tie = []
        elif special == ")" and tie:
            cycle.vertices.append(tie)
            tie = None
        elif special in ("*", ">") and tie is None:
            cycle.infinity.append((special, len(cycle.vertices) - 1))
        elif special == "pseudoline":
            cycle.pseudoline = True
        else:
            raise InputError(f"expected a crossing such as +2 or -3, found {quoted(token[0])}")
    if tie is not None:
        raise InputError("a parenthesis is not closed")


def _signs(name: int, cycle: _Written, number: dict[int, int]) -> dict[int, list[bool]]:
    """For each curve that this one crosses, whether each crossing has a minus."""
    signs: dict[int, list[bool]] = {}
    for vertex in cycle.vertices:
        if len(vertex) > 1 and len(dict(vertex)) < len(vertex):
            raise InputError(f"a tie on curve {name_text(name)} names a curve twice", cycle.line)
        for other, minus in vertex:
            if other == name:
                raise InputError(f"curve {name_text(name)} crosses itself", cycle.line)
            if other not in number:
                cause = f"curve {name_text(name)} crosses curve {name_text(other)}, which has no cycle"
                raise InputError(cause, cycle.line)
            signs.setdefault(number[other], []).append(minus)
    return signs


def _pseudolines(
    names: tuple[int, ...], written: dict[int, _Written], signs: list[dict[int, list[bool]]]
) -> frozenset[int]:
    """The curves that are met twice, not four times, once every pair is seen to cross as it should."""
    curves = range(len(names))
    most = [max(len(met.get(curve, ())) for met in signs) for curve in curves]
    pseudolines = {c for c in curves if 0 < most[c] <= 2 or written[names[c]].pseudoline or names[c] == MARK}
    apart = set()
    if MARK in written:
        hosts = [curve for curve in curves[:-1] if curve not in signs[-1]]
        if len(hosts) != 1 or hosts[0] in pseudolines or curves[-1] in signs[hosts[0]]:
            cause = "the mark must miss one double pseudoline and cross all other curves"
            raise InputError(cause, written[MARK].line)
        apart = {hosts[0], curves[-1]}
    for curve, other in ((i, j) for i in curves for j in curves if i != j and {i, j} != apart):
        found, due = signs[curve].get(other, []), 2 if other in pseudolines else 4
        if len(found) == due and all(found[k] != found[k - due // 2] for k in range(due)):
            continue
        i, j = name_text(names[curve]), name_text(names[other])
        if len(found) == due:
            pattern = f"+{j} -{j}" if due == 2 else f"+{j} +{j} -{j} -{j} (or +{j} -{j} for a pseudoline)"
            cause = f"on curve {i}, the crossings with {j} must read {pattern} in cyclic order"
        else:
            how = "cut short" if len(found) < due else "too long"
            cause = f"the cycle of curve {i} is {how}: it has {len(found)} of the {due} crossings with {j}"
        raise InputError(cause, written[names[curve]].line)
    return frozenset(pseudolines)


def _with_infinity(cycles: SideCycles, written: list[_Written]) -> SideCycles:
    stars = [(curve, *star) for curve, cycle in enumerate(written) for star in cycle.infinity]
    if not stars:
        return cycles
    curve, symbol, edge = stars[-1]
    line = written[curve].line
    if len(stars) > 1:
        raise InputError("there can be only one * or >, as there is one face at infinity", line)
    face: frozenset[int] | None = frozenset()
    if cycles.order > 1:
        if not cycles.meets_all(curve):
            raise InputError(f"{symbol} must stand on a curve that crosses all others", line)
        here = (curve, edge % len(cycles.cycles[curve]))
        face = next((face for face, *place in outer_edges(cycles) if tuple(place) == here), None)
    if face is None:
        raise InputError(f"{symbol} stands inside a strip, but the face at infinity lies in every disc", line)
    if symbol == ">" and face:
        raise InputError("the curves do not all run the same way around the face at >; write * instead", line)
    return replace(cycles, infinity=face, directed=symbol == ">")
