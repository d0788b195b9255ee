"""What it takes to realize an arrangement, as signs of determinants.

Give each vertex a vector: the line that is to be the common tangent. It suffices that the lines of each curve,
signed to be positive on its body, are the sides of a convex polygon in the order of its cycle. For take one
point inside each side, and let the body be their hull. The lines of phases 1 and 2 then part two bodies, those
of phases 0 and 3 part one from the other's negative, so the two are disjoint and have no other common tangent.
Ties cost nothing, as a line may serve any number of polygons. A pseudoline has a vector too, its point, about which
its lines must turn.

For a simple arrangement the conditions are also necessary, since its bodies may be made smooth. With ties they are not:
a tie may force three tangents through one corner of a body.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, count
from typing import NamedTuple

from chiro.model.cycles import SideCycles, curve_of, phase_of, twin

_LONG, _FEW = 20, (1, 2, 3, 5, 8, 12, 17, 25, 36, 50)


class Signed(NamedTuple):
    """One of the unknown vectors, or its negative."""

    vector: int
    sign: int = 1


@dataclass(frozen=True)
class Conditions:
    cycles: SideCycles
    vectors: int
    """The number of unknown vectors."""
    tangents: tuple[tuple[Signed, ...], ...]
    """For each curve, its lines in order."""
    points: dict[int, int]
    """For each pseudoline, its vector."""

    @classmethod
    def of(cls, cycles: SideCycles) -> "Conditions":
        fresh = count()
        lines: dict[tuple[int, int], Signed] = {}

        def spread(curve: int, place: int, line: Signed) -> None:
            lines[curve, place] = line
            for crossing in cycles.cycles[curve][place]:
                there = curve_of(crossing), cycles.places[curve_of(crossing)][twin(curve, crossing)]
                if there not in lines:
                    spread(*there, Signed(line.vector, line.sign if phase_of(crossing) in (0, 3) else -line.sign))

        tangents = []
        for curve, cycle in enumerate(cycles.cycles):
            for place in range(len(cycle)):
                if (curve, place) not in lines:
                    spread(curve, place, Signed(next(fresh)))
            ring = [lines[curve, place] for place in range(len(cycle))]
            while len(ring) < 3 and curve not in cycles.pseudolines:
                ring.append(Signed(next(fresh)))  # a polygon needs three sides
            tangents.append(tuple(ring))
        points = {curve: next(fresh) for curve in sorted(cycles.pseudolines)}
        return cls(cycles, next(fresh), tuple(tangents), points)

    def determinants(self, all_of_them: bool = True) -> Iterator[tuple[Signed, Signed, Signed]]:
        """The triples of vectors whose determinants must be positive. Of a long ring, a few nearly imply all."""
        for curve, ring in enumerate(self.tangents):
            size = len(ring)
            for k, line in enumerate(ring):
                if curve not in self.points:
                    steps = (s for s in range(1, size - 1) if all_of_them or size <= _LONG or s in (*_FEW, size - 3))
                    yield from ((ring[k - 1], line, ring[(k + step) % size]) for step in steps)
                elif k < size // 2:
                    point = Signed(self.points[curve])
                    yield from ((line, ring[k + step], point) for step in range(1, size // 2))
        for i, j in combinations(self.points, 2):
            yield (Signed(self.points[i]), Signed(self.points[j]), self.tangents[i][self.cycles.places[i][4 * j]])

    def incidences(self) -> list[tuple[int, int]]:
        """The pairs of a point and a line that must pass through it."""
        return sorted({(point, line.vector) for curve, point in self.points.items() for line in self.tangents[curve]})
