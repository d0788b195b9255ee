"""The weights of `canonical_labelling` at order 5, read from the path of the new curve with no table built.

Four in five extensions are dropped because an old curve is heavier than the new one, so this spares most of the work.

On each curve, the crossings with another cut its 16 edges into four arcs, and their lengths decide the spacing. Three
of the lengths, as three hexadecimal digits, make a *code*, under which the spacing is looked up. For two old curves the
code is that of the base, and each new point adds 1 to the digit of the arc that it falls in. One word holds the codes
of all other curves on one curve, so one addition serves them all.
"""

from functools import cache
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.insertion.curve_insertion import END, Paths, arc_of, offset_of
from chiro.enumerate.insertion.dual_graph import FIRST_FLAG, SPAN, Arcs, phase_across
from chiro.enumerate.representation.bits import BitSets
from chiro.enumerate.representation.canonical_labelling import add_spacing, spacing
from chiro.enumerate.representation.faces import flag_curve, flag_edge
from chiro.enumerate.representation.tables import PHASES, Table, around
from chiro.runtime.jit import Integers, Records, inline, kernel, lean_kernel, on_stack, record, unsigned, widened

_NEW = 4
_LENGTH = PHASES * _NEW
_CODES = _LENGTH**3
_CODE_BITS = 16
_LARGEST_SPACING = max(spacing(0, b, c, d, _LENGTH) for b, c, d in combinations(range(1, _LENGTH), 3))

_ARC = record("curve crossing along codes", np.uint64)
"""The old curve that an arc crosses, its crossing on the new one, its edge's start, and what it adds to the codes."""


class Weighing:
    """For one simple base of order 4, and the arcs of its dual graph."""

    def __init__(self, base: Table, arcs: Arcs) -> None:
        self._arcs, self._codes = _arcs_and_codes(base, arcs)

    def heavy(self, paths: Paths) -> tuple[Paths, BitSets]:
        """Those of the paths, in place, whose curve no old one outweighs; and for each, the heaviest curves."""
        chosen = np.empty(len(paths), np.int64)
        kept = _keep_heavy(self._arcs, self._codes, _spacings(), paths, chosen)
        return paths[:kept], chosen[:kept]


@cache
def _spacings() -> NDArray[np.int16]:
    """By code. Four places that are given backwards have lengths that go round three times, and the same spacing."""
    spacings = np.zeros(_CODES, np.int16)
    for one, two, three in product(range(1, _LENGTH), repeat=3):
        if one + two + three < _LENGTH:
            found = spacing(0, one, one + two, one + two + three, _LENGTH)
            spacings[[_code(0, way * one, way * (one + two), way * (one + two + three)) for way in (1, -1)]] = found
    return spacings


@inline
def _code(a: int, b: int, c: int, d: int) -> int:
    last = _LENGTH - 1  # a mask, for remainders
    return ((b - a) & last) + ((c - b) & last) * _LENGTH + ((d - c) & last) * _LENGTH * _LENGTH


@kernel
def _arcs_and_codes(base: Table, arcs: Arcs) -> tuple[Records, Integers]:
    """The arcs, and the codes on each curve of the base."""
    length = _LENGTH - PHASES
    by_edge, codes = np.zeros((_NEW, length), np.int64), np.zeros(_NEW, np.int64)
    for curve in range(_NEW):
        for other in range(_NEW):
            for phase in range(0 if other == curve else 3):
                digit, first = _LENGTH**phase << _CODE_BITS * other, base[curve, PHASES * other + phase]
                for step in range(around(base[curve, PHASES * other + phase + 1] - first, length)):
                    by_edge[curve, (first + step) % length] += digit
                    codes[curve] += digit
    described = np.empty(len(arcs), _ARC)
    for number in range(len(arcs)):
        arc, flag = described[number], arcs[number, FIRST_FLAG]
        arc.curve, arc.crossing = flag_curve(flag), PHASES * flag_curve(flag) + phase_across(flag)
        arc.along, arc.codes = SPAN * flag_edge(flag), by_edge[flag_curve(flag), flag_edge(flag)]
    return described, codes


@inline
def _place(point: int, one: int, two: int, three: int) -> int:
    """Up to a constant, the place of a new point on an old curve: its edge, and the other new points before it."""
    return point // SPAN + (one < point) + (two < point) + (three < point)


@lean_kernel
def _keep_heavy(arcs: Records, base_codes: Integers, spacings: NDArray[np.int16], paths: Paths, chosen: BitSets) -> int:
    on_new, on_old, added = on_stack(_LENGTH), on_stack(_LENGTH), on_stack(_LENGTH)  # by crossing on the new curve
    weights, kept = on_stack(_NEW + 1), 0
    weights[0] = weights[_NEW] = 0
    add_spacing(weights, 0, _NEW, _LARGEST_SPACING)
    most_from_others = _NEW * weights[_NEW]
    for number in range(len(paths)):
        for place in range(_LENGTH):
            point = paths[number, place]
            if point == END:  # never so; but the test keeps the compiler from slow scatter instructions
                break
            arc = arcs[unsigned(arc_of(point))]
            on_new[arc.crossing], added[arc.crossing] = place, arc.codes
            on_old[arc.crossing] = widened(arc.along) + offset_of(point)
        for curve in range(_NEW + 1):
            weights[curve] = 0
        for curve in range(_NEW):
            x = PHASES * curve
            code = _code(on_new[x], on_new[x + 1], on_new[x + 2], on_new[x + 3])
            add_spacing(weights, _NEW, curve, spacings[unsigned(code)])
        limit = weights[_NEW] + most_from_others
        for curve in range(_NEW):
            x = PHASES * curve
            codes = base_codes[curve] + added[x] + added[x + 1] + added[x + 2] + added[x + 3]
            for other in range(_NEW):  # a curve's code on itself is 0, and so is its spacing
                add_spacing(weights, curve, other, spacings[unsigned(codes >> _CODE_BITS * other & _CODES - 1)])
            a, b, c, d = on_old[x + 3], on_old[x + 1], on_old[x + 2], on_old[x]  # by the phases on the old curve
            code = _code(_place(a, b, c, d), _place(b, a, c, d), _place(c, a, b, d), _place(d, a, b, c))
            add_spacing(weights, curve, _NEW, spacings[unsigned(code)])
            if weights[curve] > limit:  # weights only grow, and the new curve cannot catch up
                break
        else:
            heavier, equal = False, 1 << _NEW
            for curve in range(_NEW):
                heavier |= weights[curve] > weights[_NEW]
                equal |= (weights[curve] == weights[_NEW]) << curve
            for place in range(_LENGTH):
                paths[unsigned(kept), place] = paths[number, place]
            chosen[unsigned(kept)] = equal
            kept += not heavier
    return kept
