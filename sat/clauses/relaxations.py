"""Thanks to the lemmas, a proof can mostly do without certain variables.

The clauses that have none of these are a *relaxation* of the formula. A solver is several times faster on it, and if it
has no model, the formula has none.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from chiro.model.cycles import curve_of, phase_of
from chiro.model.vocabulary import OnHull
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.demands import Acyclic
from chiro.sat.clauses.encoding import Encoding
from chiro.sat.clauses.instance import Instance


def relaxations(instance: Instance) -> Iterator[set[int]]:
    """Sets of variables whose clauses a solver should first try to do without, the largest set first."""
    builder = instance.builder
    if not builder.lemmas_added:
        return
    if instance.subjects - {Acyclic, "hull"} == {OnHull} and not builder.non_simple:
        yield _not_of_hulls(builder.encoding)
    if unused := _only_in_surface(builder):
        yield unused


def _only_in_surface(builder: Builder) -> set[int]:
    """The variables that compare crossings with three different curves, and that only Surface needs."""
    statements, crossings = builder.encoding.statements().items(), builder.encoding.crossings
    found = {v for v, (i, *points) in statements if _of_four_curves(points) and crossings[i][0] not in points}
    return found.difference(map(abs, set(chain.from_iterable(builder.clauses[builder.axiom_clauses :]))))


def _not_of_hulls(encoding: Encoding) -> set[int]:
    """The variables about an inner bitangent or about four bodies, but for those on curve 0 that break symmetry."""
    return {
        variable
        for variable, (curve, *points) in encoding.statements().items()
        if any(phase_of(point) in (1, 2) for point in points)
        or (_of_four_curves(points) and (curve or encoding.crossings[0][0] not in points))
    }


def _of_four_curves(points: Sequence[int]) -> bool:
    return len(set(map(curve_of, points))) == 3
