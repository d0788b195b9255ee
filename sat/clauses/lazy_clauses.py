"""Lazy clauses: the solver gets those of Order and Surface only where one of its models breaks them.

This is the refinement by counterexamples of Clarke, Grumberg, Jha, Lu and Veith (2000). At large orders these two
axioms are over nine tenths of the formula, and they are *withheld* at first. If the rest has no model, the formula has
none. A model counts only once it obeys all clauses. Until then the solver gets all of Order for each curve that is out
of order, and then all of Surface for each four curves on a wrong surface. Python keeps no copy of these clauses.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from chiro.model.cycles import curve_of, phase_of
from chiro.sat.clauses.axioms import surface_clauses, surface_instances, transitivity
from chiro.sat.clauses.encoding import Clause, Encoding


def broken_by(encoding: Encoding, model: Sequence[int]) -> Iterator[list[Clause]]:
    """Blocks of clauses, some of which the model breaks. There are none if it obeys Order and Surface."""
    places, is_ordered = _places(encoding, model), True
    for curve, crossings in enumerate(encoding.crossings):
        if len(set(places[curve, crossings].tolist())) < len(crossings):
            is_ordered = False
            yield from transitivity(encoding, curve)
    if is_ordered:
        yield from (surface_clauses(encoding, curves) for curves in _on_wrong_surfaces(places))


def _places(encoding: Encoding, model: Sequence[int]) -> NDArray[np.int16]:
    """For each curve and crossing, the number of crossings before it. These differ just if "before" is transitive."""
    before = np.array(encoding.before, np.intp)
    is_before = np.array([0, *model[: int(before.max())]])[abs(before)] * before > 0
    places: NDArray[np.int16] = (is_before.sum(axis=1) + before.any(axis=1)).astype(np.int16)  # the cut is before all
    return places


def _on_wrong_surfaces(places: NDArray[np.int16]) -> list[list[int]]:
    fours = np.array(list(combinations(range(len(places)), 4)), np.intp).reshape(-1, 4)
    (statements, instances), holds = surface_instances(), []
    for curve, *points in statements:
        x, y, z = (places[fours[:, curve], 4 * fours[:, curve_of(point)] + phase_of(point)] for point in points)
        holds.append(~((x < y) ^ (y < z) ^ (z < x)))  # two of the three hold in a cyclic order, and else one
    wrong: list[list[int]] = fours[np.array(holds)[instances].all(axis=1).any(axis=0)].tolist()
    return wrong
