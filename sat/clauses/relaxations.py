"""Variables that a proof in the plane can mostly do without, thanks to the lemmas.

The clauses that have none of them are a *relaxation* of the formula. A solver is several times faster on it, and if it
has no model, the formula has none.
"""

from collections.abc import Iterable, Sequence

from chiro.model.cycles import curve_of, phase_of
from chiro.sat.clauses.encoding import Clause, Encoding


def only_in_surface(encoding: Encoding, beyond_the_axioms: Iterable[Clause]) -> set[int]:
    """Those for the cyclic order of three different curves' crossings, unless Order or the question needs them."""
    statements = encoding.statements().items()
    found = {v for v, (i, *points) in statements if _of_four_curves(points) and encoding.crossings[i][0] not in points}
    return found.difference(abs(literal) for clause in beyond_the_axioms for literal in clause)


def not_of_hulls(encoding: Encoding) -> set[int]:
    """Those about an inner bitangent, or about four bodies. The order on curve 0 stays, as symmetry is broken there."""
    return {
        variable
        for variable, (curve, *points) in encoding.statements().items()
        if any(phase_of(point) in (1, 2) for point in points)
        or (_of_four_curves(points) and (curve or encoding.crossings[0][0] not in points))
    }


def _of_four_curves(points: Sequence[int]) -> bool:
    return len(set(map(curve_of, points))) == 3
