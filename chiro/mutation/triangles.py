"""The mutations of a simple arrangement of double pseudolines, with their canonical forms, in much less time.

It gives what `fans.passing` and `symmetry.canonical` give, in their order. Here each fan is a triangle, and each vertex
one crossing. So a cycle fits in a string of bytes, which is renamed by one call, and by which its walks are remembered.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import Naming, SideCycles, curve_of, numbered, phase_of, renamed, twin
from chiro.model.faces import outer_faces
from chiro.model.flags import turning
from chiro.model.symmetry import least_walks_along, naming_by

Cycles = tuple[bytes, ...]

_VERTICES = list(zip(range(256)))
_TURNS = {(p, strip, on): turning(p, strip, on) for p in range(4) for strip in (False, True) for on in (False, True)}


class Packed(NamedTuple):
    cycles: Cycles
    infinity: frozenset[int] | None

    def like(self, other: Arrangement) -> Arrangement:
        """The arrangement, with the names of another."""
        return replace(other, cycles=tuple(map(_unpacked, self.cycles)), infinity=self.infinity)


@lru_cache(1 << 17)
def _unpacked(cycle: bytes) -> tuple[tuple[int], ...]:
    """Arrangements then share their cycles and their vertices, which saves most of the memory."""
    return tuple(map(_VERTICES.__getitem__, cycle))


def suits(arrangement: Arrangement) -> bool:
    return arrangement.order > 2 and not arrangement.pseudolines and arrangement.simple


def packed(arrangement: Arrangement) -> Packed:
    return Packed(tuple(bytes(crossing for (crossing,) in cycle) for cycle in arrangement.cycles), arrangement.infinity)


def inversions(arrangement: Arrangement, curves: Iterable[int]) -> Iterator[Packed]:
    """The results of inverting each triangle on one of these curves, unless it is the face at infinity."""
    cycles, infinity = packed(arrangement)
    for edges, is_in_a_strip in _triangles(cycles, curves).items():
        changed = list(cycles)
        for curve, edge in edges:
            cycle = cycles[curve][edge:] + cycles[curve][:edge]
            changed[curve] = _normal(cycle[1::-1] + cycle[2:])
        mutant = Packed(tuple(changed), infinity)
        if infinity is None or is_in_a_strip or infinity in outer_faces(mutant.like(arrangement)):
            yield mutant


def _triangles(cycles: Cycles, curves: Iterable[int]) -> dict[frozenset[tuple[int, int]], bool]:
    """The curve and number of the three edges of each, and `True` if it is seen to lie in some strip."""
    found, length = dict[frozenset[tuple[int, int]], bool](), len(cycles[0])
    others = set(range(len(cycles)))  # a triangle is found from the first of its curves
    for curve in curves:
        others.remove(curve)
        if len(others) < 2:
            break
        cycle = cycles[curve]
        corners = [(curve_of(crossing), twin(curve, crossing), phase_of(crossing)) for crossing in cycle]
        places = [cycles[other].index(there) for other, there, _ in corners]
        for strip in (False, True):
            for base in (*range(1, length), 0):
                (one, _, phase), (other, _, next_phase) = corners[base], corners[base + 1 - length]
                if one == other or one not in others or other not in others:
                    continue
                # A walker who comes to an end of the base turns onto a spoke. Do the two spokes meet at once?
                (outside_one, forward), (_, onward) = _TURNS[phase, strip, True], _TURNS[next_phase, strip, True]
                edge, other_edge = places[base] - (not forward), places[base + 1 - length] - (not onward)
                apex = cycles[one][(edge + forward) % length]
                if curve_of(apex) == other and cycles[other][(other_edge + onward) % length] == twin(one, apex):
                    sides = frozenset([(curve, base), (one, edge % length), (other, other_edge % length)])
                    found.setdefault(sides, strip or not outside_one)
    return found


def canonical(arrangement: Packed, pointed: int | None, directed: bool) -> Packed:
    cycles = arrangement.cycles
    starts = range(len(cycles)) if pointed is None else [pointed]
    walks = [_walks(start, cycles[start], directed) for start in starts]
    best = min(walks)[0]
    forms = [_renamed(arrangement, naming) for sequence, namings in walks if sequence == best for naming in namings]
    return min(forms, key=lambda form: (form.cycles, sorted(form.infinity or ()))) if forms[1:] else forms[0]


def _renamed(arrangement: Packed, naming: Naming) -> Packed:
    cycles, face = arrangement
    return Packed(
        tuple([_normal(cycles[curve][::way].translate(table)) for curve, way, table in _renaming(naming)]),
        face if face is None else SideCycles((), (), infinity=face).renamed_infinity(naming),
    )


def _normal(cycle: bytes) -> bytes:
    """It starts with the least crossing: that of phase 0 with curve 0, or on that curve itself, with curve 1."""
    start = cycle.index(0 if 0 in cycle else 4)
    return cycle[start:] + cycle[:start]


@lru_cache(1 << 17)
def _walks(curve: int, cycle: bytes, directed: bool) -> tuple[bytes, list[Naming]]:
    order = len(cycle) // 4 + 1
    plain = SideCycles(numbered(order), ((),) * order, directed=directed)
    sequence, walks = least_walks_along(cycle, directed)
    return bytes(sequence), [naming_by(plain, curve, *walk) for walk in walks]


@lru_cache(1 << 12)
def _renaming(naming: Naming) -> list[tuple[int, int, bytes]]:
    """For each curve in the new order: its old number, the way to read its cycle, and the new name of each crossing."""
    crossings = range(4 * len(naming))
    return [
        (curve, -1 if naming[curve] & 1 else 1, bytes(renamed(c, curve, naming) for c in crossings).ljust(256))
        for curve in sorted(range(len(naming)), key=naming.__getitem__)
    ]
