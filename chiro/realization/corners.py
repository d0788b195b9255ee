"""The value of a statement for bodies of the plane, from their corners and radii, in exact arithmetic.

No side cycles are used. Between the directions of two neighbouring bitangents, the shadows of the bodies keep their
order. So one direction in each such range, and one line in each gap between the shadows' ends, show all that lines can
do: which bodies are on the left, which are cut and in what order, and which are on the right.

The faces, the group and the types are those of the arrangement by definition, and are taken from there.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import curve_of, phase_of
from chiro.model.vocabulary import Free, Line, OnHull, Sight, Transversal, Word
from chiro.realization.bearings import Bearings, Corner, Outline, Way
from chiro.statements.evaluation import Evaluation
from chiro.statements.statement import Unfolded

Some = tuple[int, ...]


class Kind(NamedTuple):
    left: set[int]
    cut: list[int]
    right: set[int]


class FromCorners(Evaluation):
    """The bodies must be disjoint."""

    def __init__(self, unfolded: Unfolded, arrangement: Arrangement, bodies: Sequence[Outline]) -> None:
        self._bodies, self._bearings, self._all = bodies, Bearings(bodies), tuple(range(len(bodies)))
        self._kinds, self._ends = cache(self._find_kinds), cache(self._ends_after)
        super().__init__(unfolded, arrangement)

    def _of_atom(self, atom: Word | str) -> int:
        match atom:
            case Line(left, right, cutting, ordered):
                kinds = self._kinds(tuple(sorted((*left, *right, *cutting))))
                sides = (kind for kind in kinds if kind.left == set(left) and kind.right == set(right))
                return any(not ordered or tuple(kind.cut) == cutting for kind in sides)
            case Transversal(cutting):
                return self._of_atom(Line((), (), cutting, False))
            case OnHull(bodies, among):
                return self._hull(among).issuperset(bodies)
            case Sight(one, other):
                return (one, other) in self._neighbours
            case Free(curve, crossing):
                return self._is_free(curve, curve_of(crossing), phase_of(crossing))
            case "hull":
                return len(self._hull(self._all))
            case "free_bitangents":
                pairs = combinations(self._all, 2)
                return sum(self._is_free(i, j, phase) for i, j in pairs for phase in self._different_phases(i, j))
            case "transversals" if self._all[1:]:  # each order, up to reversal, is that of one component
                return len({tuple(kind.cut) for kind in self._kinds(self._all) if not kind.left | kind.right}) // 2
        return super()._of_atom(atom)

    def _ends_after(self, body: int, bearing: int) -> tuple[Corner, Corner]:
        return self._bearings.ends(body, self._bearings.beside(bearing)[1])

    def _shadows(self, some: Some) -> Iterator[dict[int, tuple[Corner, Corner]]]:
        """The ends of these bodies, just after the direction of each of their bitangents, either way."""
        bearings = [one for two in combinations(some, 2) for one in self._bearings.of_pair(*two)] or [0]
        for bearing in (one + half for one in bearings for half in (0, self._bearings.turn // 2)):
            yield {k: self._ends(k, bearing) for k in some}

    def _find_kinds(self, some: Some) -> list[Kind]:
        """Of all lines that touch none of these bodies."""
        found = []
        for ends in self._shadows(some):
            heights = sorted({height for two in ends.values() for height, _ in two}) or [0]
            for level in heights[0] - 1, *heights:  # the line runs just to the left of that
                left, right = {k for k in some if ends[k][0][0] > level}, {k for k in some if ends[k][1][0] <= level}
                along = {k: _along(*ends[k], level) for k in set(some) - left - right}
                found.append(Kind(left, sorted(along, key=along.__getitem__), right))
        return found

    def _hull(self, some: Some) -> set[int]:
        """Those that reach farthest in some direction."""
        return {max(ends, key=lambda k: ends[k][1]) for ends in self._shadows(some) if ends}

    @cached_property
    def _neighbours(self) -> set[tuple[int, int]]:
        return {two for kind in self._kinds(self._all) for two in pairwise(kind.cut)}

    def _different_phases(self, i: int, j: int) -> set[int]:
        """A point has one bitangent where another body has two."""
        one, other = (not (self._bodies[k].corners[1:] or self._bodies[k].reach) for k in (i, j))
        return {phase & ~(2 * one + other) for phase in range(4)}

    def _is_free(self, i: int, j: int, phase: int) -> bool:
        """A body that the bitangent cuts is also cut by the tangents of either body just before and just after it."""
        ahead, end = 1 if phase < 2 else -1, int(phase in (1, 2))

        def is_towards(body: int, own: int, side: int, sign: int, way: Way) -> bool:
            (level, place), (low, high) = self._bearings.ends(own, way)[side], self._bearings.ends(body, way)
            return low[0] < level < high[0] and sign * (_along(low, high, level) - place) > 0

        ways = self._bearings.beside(self._bearings.of_pair(i, j)[phase])
        return not any(
            all(is_towards(k, i, 0, ahead, way) and is_towards(k, j, end, -ahead, way) for way in ways)
            for k in self._all
        )


def _along(low: Corner, high: Corner, level: int) -> Fraction:
    """Where a line meets the segment from a body's lowest point to its highest. Each is a height and a place."""
    return low[1] + Fraction((high[1] - low[1]) * (level - low[0]), high[0] - low[0])
