"""Pseudo-triangulations, from the side cycles alone, after Pilaud and Pocchiola (2012).

A *pseudo-triangulation* of `n` bodies is a largest set of free bitangents that do not cross. It has `3n - 3`.

Take a double permutation sequence, and drop its first and its last level, with the switches there, which are the
bitangents of the hull. That leaves a sorting network on `2n - 2` levels. Let each two of its wires cross just once, and
let them only *touch* at all other switches. Those, with the hull, are a pseudo-triangulation, and all arise so.
To *flip* one of them is to exchange it with the crossing of the two wires that touch there.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from chiro.model.cycles import SideCycles, curve_of, phase_of, renamed_vertex, unchanged
from chiro.model.plane.double_sequences import body_of
from chiro.model.plane.sweep import half_turn
from chiro.runtime.errors import InputError

Bitangent = tuple[int, int, int]
"""The names of two bodies, the lesser first, and the phase on the curve of that one."""

Pseudotriangulation = frozenset[Bitangent]


class Network:
    """With one way for its wires to cross and touch. Switches are known by their numbers."""

    def __init__(self, cycles: SideCycles) -> None:
        if cycles.pseudolines:
            raise InputError("pseudo-triangulations are those of bodies; `inflate()` turns points into small bodies")
        if not cycles.simple:
            raise InputError("pseudo-triangulations need a simple arrangement, and here a line touches three bodies")
        self.hull, self.bitangents, self.levels = list[Bitangent](), list[Bitangent](), list[int]()
        self._wires = range(2 * cycles.order - 2)
        for level, bitangent in _switches(cycles):
            if 0 < level < len(self._wires):
                self.bitangents.append(bitangent)
                self.levels.append(level - 1)
            else:
                self.hull.append(bitangent)
        self.touching: dict[int, tuple[int, int]] = {}
        """The two wires of each switch at which they touch."""
        self._crossing = [[-1] * len(self._wires) for _ in self._wires]
        self._thread(None)

    @property
    def pseudotriangulation(self) -> Pseudotriangulation:
        return frozenset([*self.hull, *map(self.bitangents.__getitem__, self.touching)])

    def take(self, bitangents: Iterable[tuple[int, ...]]) -> None:
        """Goes to this pseudo-triangulation, or raises an `InputError`."""
        given = frozenset(bitangents)
        self._thread(given)
        is_sorted = all(self._crossing[a][b] >= 0 for a, b in combinations(self._wires, 2))
        if self.pseudotriangulation != given or not is_sorted:
            raise InputError(
                "these bitangents are no pseudo-triangulation of this arrangement; each is (i, j, phase on curve i),"
                " with i < j"
            )

    def flip(self, switch: int) -> int:
        """Gives the switch that takes its place. Between the two, the two wires change their names."""
        a, b = self.touching.pop(switch)
        of_a, of_b = self._crossing[a], self._crossing[b]
        low, high = sorted((switch, other := of_a[b]))
        for between, (x, y) in self.touching.items():
            if low < between < high:
                self.touching[between] = a + b - x if x in (a, b) else x, a + b - y if y in (a, b) else y
        for c, row in enumerate(self._crossing):
            if low < row[a] < high or low < row[b] < high:  # then so do both, as a wire that enters there must leave
                of_a[c], of_b[c] = row[a], row[b] = row[b], row[a]
        of_a[b] = of_b[a] = switch
        self.touching[other] = a, b
        return other

    def visit_all(self) -> Iterator[None]:
        """Pauses at each pseudo-triangulation once, by the greedy flips of Brönnimann, Kettner, Pocchiola and Snoeyink.

        From the first, whose wires cross as early as they can, just one chain of flips leads to each other one, if each
        flip moves a touching to an earlier switch, and starts earlier than the flip before it.
        """
        undoing, last = list[int](), len(self.levels)
        yield
        while True:
            open_ones = [k for k, (a, b) in self.touching.items() if self._crossing[a][b] < k < last]
            if open_ones:
                undoing.append(self.flip(last := max(open_ones)))
                yield
            elif undoing:
                last = self.flip(undoing.pop())
            else:
                return

    def _thread(self, touching: frozenset[tuple[int, ...]] | None) -> None:
        """The wires cross wherever they have not yet, and are not to touch."""
        wires, self.touching = list(self._wires), {}
        for row in self._crossing:
            row[:] = [-1] * len(row)
        for switch, level in enumerate(self.levels):
            a, b = wires[level : level + 2]
            if a > b or (touching and self.bitangents[switch] in touching):
                self.touching[switch] = a, b
            else:
                wires[level : level + 2] = b, a
                self._crossing[a][b] = self._crossing[b][a] = switch


def _switches(cycles: SideCycles) -> Iterator[tuple[int, Bitangent]]:
    """Those of half a turn, each with the lower of its two levels."""
    if cycles.order < 2:
        return
    (start, stops), same = half_turn(cycles), unchanged(cycles.order)
    level = {end: number for number, end in enumerate(start)}
    for (end, place), (other, _) in stops:
        curve, crossing = renamed_vertex(body_of(end), cycles.cycles[body_of(end)][place][0], same)
        yield level[end], (cycles.names[curve], cycles.names[curve_of(crossing)], phase_of(crossing))
        level[end], level[other] = level[other], level[end]
