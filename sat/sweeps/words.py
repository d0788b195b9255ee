"""The literal of each word, by what the bodies do at the bitangents.

A line that touches no body can be moved, with no change, until it is about to touch two. So it is enough to try the
lines beside the bitangents. Each of the two bodies that a bitangent touches may then be cut, or left on its side.

The line at a rise is directed so that what is below is on its left. The axis turns counterclockwise, so of two bodies
that the line cuts, the one whose shadow rises faster is met later.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise, permutations, product
from typing import Any

from chiro.model.cycles import crossings_with, curve_of, phase_of
from chiro.model.plane.transversals import last_crossing
from chiro.model.triple_types import TripleType
from chiro.model.vocabulary import Forms, Free, Line, OnHull, Sight, Transversal, Types, Word
from chiro.sat.clauses.subarrangements import occurrences
from chiro.sat.sweeps.sweep import Rise, Sweep, body, is_upper, rises_among


def lies(sweep: Sweep, rise: Rise, one: int, on_the_left: bool) -> int:
    """Some lines beside a bitangent have a body on their left, or else on their right."""
    if own := [end for end in rise if body(end) == one]:
        return sweep.true if is_upper(own[0]) == on_the_left else -sweep.true
    return sweep.is_below(rise, 2 * one + 1, rise[0]) if on_the_left else sweep.is_below(rise, rise[0], 2 * one)


def is_cut(sweep: Sweep, rise: Rise, one: int) -> int:
    if one in map(body, rise):
        return sweep.true
    return sweep.all_of([-lies(sweep, rise, one, True), -lies(sweep, rise, one, False)])


def is_later(sweep: Sweep, rise: Rise, i: int, j: int) -> int:
    """Of two bodies that are cut or touched, `i` is met later: its shadow has entered that of `j` from below."""
    return sweep.soon[(2 * i + 1, 2 * j), rise]


def _has_line(sweep: Sweep, word: Line) -> int:
    if len(among := {*word.left, *word.right, *word.cutting}) < 2:
        return sweep.true
    steps = list(pairwise(word.cutting)) if word.ordered else []

    def does(rise: Rise) -> int:
        parts = [lies(sweep, rise, k, True) for k in word.left] + [lies(sweep, rise, k, False) for k in word.right]
        parts += [is_cut(sweep, rise, k) for k in word.cutting] + [is_later(sweep, rise, j, i) for i, j in steps]
        return sweep.all_of(parts)

    return sweep.any_of(list(map(does, rises_among(among))))


def begins_to_overlap(sweep: Sweep, word: Transversal) -> int:
    """Some shadows do not always share a point. If they ever do, that begins as an upper end rises above a lower one.

    This literal means the same as the other, and is easier to make true.
    """
    rises = [(a, b) for a, b in rises_among(word.cutting) if is_upper(a) and not is_upper(b) and a < b]
    ways = [sweep.all_of([is_cut(sweep, rise, k) for k in word.cutting]) for rise in rises]
    return sweep.any_of(ways) if rises else sweep.true


def hull_bitangents(sweep: Sweep, among: Sequence[int]) -> dict[Rise, int]:
    """For each outer bitangent, the literal for "all these bodies are on one side of it"."""
    outer = (rise for rise in rises_among(among) if all(map(is_upper, rise)))
    return {rise: sweep.all_of([lies(sweep, rise, k, True) for k in among]) for rise in outer}


def _on_hull(sweep: Sweep, word: OnHull) -> int:
    """A body is on the hull if its upper end rises to the top."""
    if len(word.among) < 2:
        return sweep.true
    hull = hull_bitangents(sweep, word.among)
    return sweep.all_of([sweep.any_of(x for rise, x in hull.items() if body(rise[0]) == k) for k in word.bodies])


def is_clear(sweep: Sweep, rise: Rise, i: int, j: int) -> int:
    """A bitangent cuts no body between two others. Those that it touches are left aside."""
    between = []
    for k in sorted(set(range(sweep.order)) - {i, j, *map(body, rise)}):
        x, y = is_later(sweep, rise, i, k), is_later(sweep, rise, k, j)
        between += [sweep.all_of([is_cut(sweep, rise, k), sign * x, sign * y]) for sign in (1, -1)]
    return -sweep.any_of(between)


def _sees(sweep: Sweep, word: Sight) -> int:
    two = word.one, word.other
    ways = ([*(is_cut(sweep, rise, k) for k in two), is_clear(sweep, rise, *two)] for rise in sweep.bitangents)
    return sweep.any_of(list(map(sweep.all_of, ways)))


def rise_of(curve: int, crossing: int) -> Rise:
    """With the body of the curve on its left, the line has the other ahead in phases 0 and 1, and left in 0 and 3."""
    own, other = 2 * curve + 1, 2 * curve_of(crossing) + (phase_of(crossing) in (0, 3))
    return (other, own) if phase_of(crossing) < 2 else (own, other)


def _is_free(sweep: Sweep, word: Free) -> int:
    return is_clear(sweep, rise_of(word.curve, word.crossing), word.curve, curve_of(word.crossing))


def _has_type(sweep: Sweep, curves: Sequence[int], kind: TripleType) -> int:
    """At each bitangent of two, the third lies as in the type: cut and ahead, right, cut and behind, or left."""
    if not kind.cycles.simple:
        return -sweep.true
    parts = []
    for (i, j, k), phase in product(permutations(range(3)), range(4)):
        place = phase_of(last_crossing(kind.cycles, i, k, kind.cycles.places[i][4 * j + phase]))
        rise = rise_of(curves[i], crossings_with(curves[j])[phase])
        if place in (1, 3):
            parts.append(lies(sweep, rise, curves[k], place == 3))
        else:
            later = is_later(sweep, rise, curves[k], curves[i])
            parts += [is_cut(sweep, rise, curves[k]), later if place == 0 else -later]
    return sweep.all_of(parts)


def _types(sweep: Sweep, word: Types) -> int:
    return sweep.all_of([_has_type(sweep, *typed) for typed in sorted(word.triples, key=lambda typed: typed[0])])


def _forms(sweep: Sweep, word: Forms) -> int:
    ways = (way for pattern in sorted(word.patterns, key=str) for way in occurrences(pattern, word.among, False))
    return sweep.any_of([_types(sweep, Types(frozenset(way))) for way in ways])


LITERALS: dict[type[Word], Callable[[Sweep, Any], int]] = {
    Line: _has_line,
    Transversal: lambda sweep, word: _has_line(sweep, Line((), (), word.cutting, False)),
    OnHull: _on_hull,
    Free: _is_free,
    Sight: _sees,
    Types: _types,
    Forms: _forms,
}
