"""Counting the models on five curves over a base of four, by a join of the solver's models on four.

A model on five curves is a model on each four, such that each curve is cyclically ordered (see `five_to_four`). The
base is one of the fours. Each other four is a triple of the base with the new curve, and two of them must agree on
the triple that they share. A join that stops there counts the maps that are valid on every four indices.

Order remains. Only four crossings with four different curves can break it, as any fewer lie in one four. So
on each curve take three others as a frame and the last as a probe. For each probe crossing, every four says
between which two crossings of the frame it lies, and these three arcs must overlap.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from chiro.model import symmetry
from chiro.model.cycles import Naming, SideCycles, renamed
from chiro.model.triple_types import TripleType, all_types, type_of
from chiro.runtime.jit import Array, inline, kernel, lean_kernel

_TYPES = 216
_PAIRS = np.array([(0, 1), (0, 2), (1, 2)])


class Fours(NamedTuple):
    """All models on four curves, sorted by the types of the triples 012, 013, 023 and 123."""

    starts: Array
    """The first row with given types of 012, 013 and 023, read as a number in base 216."""
    types: Array
    """For each row, the types of 013, 023 and 123."""
    last: Array
    """For each row, curve and probe crossing, the frame's crossing before it. The probe is the last other curve."""
    newest: Array
    """For each row, the places of the crossings on curve 3."""


def fours_from(models: Mapping[TripleType, Array]) -> Fours:
    """The table, from the places in the models over one type of each class, by symmetry."""
    codes = np.array([_code(kind.shuffles) for kind in all_types(False)])
    by_name = {kind.name: (kind, places) for kind, places in models.items()}
    parts, keys = [], []
    for kind in all_types(False):
        solved, places = by_name[kind.name]
        places = _renamed(places, (*symmetry.compose(symmetry.inverse(solved.spelling), kind.spelling), 6))
        found, last = _describe(places)
        types = np.argsort(codes)[np.searchsorted(np.sort(codes), found).clip(0, _TYPES - 1)]
        if (codes[types] != found).any():
            raise AssertionError("a model has a triple of no type")
        key = ((kind.number * _TYPES + types[:, 0]) * _TYPES + types[:, 1]) * _TYPES + types[:, 2]
        order = np.argsort(key)
        if len(np.unique(key)) < len(key):
            raise AssertionError("two models on four curves have the same map")
        keys.append(key[order] // _TYPES)
        parts.append((types[order].astype(np.uint8), last[order], places[order, 3]))
    starts = np.zeros(_TYPES**3 + 1, np.int32)
    np.cumsum(np.bincount(np.concatenate(keys), minlength=_TYPES**3), out=starts[1:])
    return Fours(starts, *(np.concatenate(column) for column in zip(*parts, strict=True)))


def join(fours: Fours, base: SideCycles, places: Array) -> tuple[int, int]:
    """The ways to add an oriented curve: those valid on every four, and those of them that keep Order.

    `places` has the place of each crossing on each curve of the base, as the models of `fours_from` have.
    """
    types = np.array([type_of(base, *triple).number for triple in combinations(range(4), 3)])
    return _join(fours, types, places, np.empty((5, 3, 8), np.int64))


def _code(shuffles: Sequence[Sequence[int]]) -> int:
    """A simple type as a number: seven places, of three bits, from each shuffle."""
    return sum(place << 21 * row + 3 * k for row, shuffle in enumerate(shuffles) for k, place in enumerate(shuffle[1:]))


def _renamed(places: Array, naming: Naming) -> Array:
    image = np.empty_like(places)
    for curve, new in enumerate(naming):
        columns = [renamed(crossing, curve, naming) for crossing in range(16)]
        image[:, new >> 1, columns] = 11 - places[:, curve] if new & 1 else places[:, curve]
    return image


@inline
def _shuffle_code(places: Array, j: int, k: int) -> int:
    code = 0
    for symbol in range(1, 8):
        far = (places[4 * j + symbol if symbol < 4 else 4 * k + symbol - 4] - places[4 * j] + 12) % 12
        for phase in range(4):
            rank = int((places[4 * j + phase] - places[4 * j] + 12) % 12 < far)
            rank += int((places[4 * k + phase] - places[4 * j] + 12) % 12 < far)
            code += rank << 3 * (symbol - 1)
    return code


@inline
def _last_before(places: Array, j: int, k: int, place: int) -> int:
    """Of the eight crossings with two curves, numbered from 0, the last at or before a place."""
    best, nearest = 0, 12
    for symbol in range(8):
        far = place - places[4 * j + symbol if symbol < 4 else 4 * k + symbol - 4]
        far += 12 if far < 0 else 0
        if far < nearest:
            best, nearest = symbol, far
    return best


@kernel
def _describe(places: Array) -> tuple[Array, Array]:
    codes, last = np.empty((len(places), 3), np.int64), np.empty((len(places), 4, 4), np.uint8)
    for row in range(len(places)):
        model = places[row]
        for pair in range(3):
            i, j = _PAIRS[pair]
            codes[row, pair] = _shuffle_code(model[i], j, 3) | _shuffle_code(model[j], i, 3) << 21
            codes[row, pair] |= _shuffle_code(model[3], i, j) << 42
        for curve in range(4):
            j, k = _PAIRS[2 - curve if curve < 3 else 0]
            for phase in range(4):
                place = model[curve, (12 if curve < 3 else 8) + phase]
                last[row, curve, phase] = _last_before(model[curve], j, k, place)
    return codes, last


@lean_kernel
def _find_arcs(places: Array, j: int, k: int, arcs: Array) -> None:
    """For each crossing with two curves of a frame, the frame's edges up to the next such crossing, as bits."""
    for symbol in range(8):
        arcs[symbol] = 0
    for edge in range(12):
        arcs[_last_before(places, j, k, edge)] |= 1 << edge


@inline
def _overlap(
    last: Array, one: tuple[Array, int, int], two: tuple[Array, int, int], three: tuple[Array, int, int]
) -> bool:
    """Whether three fours agree on a place for each probe crossing. Each is its arcs, its row and the curve."""
    agreed = True
    for phase in range(4):
        common = one[0][last[one[1], one[2], phase]] & two[0][last[two[1], two[2], phase]]
        agreed &= common & three[0][last[three[1], three[2], phase]] != 0
    return agreed


@lean_kernel
def _join(fours: Fours, types: Array, base: Array, arcs: Array) -> tuple[int, int]:
    """`a`, `b`, `c` and `d` are rows for the new curve with the triples 012, 013, 023 and 123 of the base."""
    starts, kinds, last = fours.starts, fours.types, fours.last
    on_new = arcs[4]
    for four, triple in enumerate(((0, 1, 2), (0, 1, 3), (0, 2, 3), (1, 2, 3))):
        for own in range(3):
            j, k = _PAIRS[2 - own]
            _find_arcs(base[triple[own]], triple[j], triple[k], arcs[four, own])
    square = _TYPES * _TYPES
    valid_on_fours = ordered = 0
    for a in range(starts[types[0] * square], starts[(types[0] + 1) * square]):
        t01, t02, t12 = kinds[a, 0], kinds[a, 1], kinds[a, 2]
        for pair in range(3):
            _find_arcs(fours.newest[a], _PAIRS[pair, 0], _PAIRS[pair, 1], on_new[pair])
        for b in range(starts[types[1] * square + t01 * _TYPES], starts[types[1] * square + (t01 + 1) * _TYPES]):
            c_key = types[2] * square + t02 * _TYPES + kinds[b, 1]
            d_key = types[3] * square + t12 * _TYPES + kinds[b, 2]
            c, c_end, d, d_end = starts[c_key], starts[c_key + 1], starts[d_key], starts[d_key + 1]
            while c < c_end and d < d_end:
                c_type, d_type = kinds[c, 2], kinds[d, 2]
                if c_type == d_type:
                    valid_on_fours += 1
                    ordered += (
                        _overlap(last, (arcs[0, 0], a, 0), (arcs[1, 0], b, 0), (arcs[2, 0], c, 0))
                        & _overlap(last, (arcs[0, 1], a, 1), (arcs[1, 1], b, 1), (arcs[3, 0], d, 0))
                        & _overlap(last, (arcs[0, 2], a, 2), (arcs[2, 1], c, 1), (arcs[3, 1], d, 1))
                        & _overlap(last, (arcs[1, 2], b, 2), (arcs[2, 2], c, 2), (arcs[3, 2], d, 2))
                        & _overlap(last, (on_new[0], b, 3), (on_new[1], c, 3), (on_new[2], d, 3))
                    )
                c, d = c + (c_type <= d_type), d + (d_type <= c_type)
    return valid_on_fours, ordered
