"""Undoing ties, by making every strip a little wider or a little narrower.

Each curve moves far more than those numbered before it. So where curves meet, the last one leaves the
vertex of the others, and the result on any three curves depends on those three alone. Widening also turns a
pseudoline into a thin double pseudoline. The surface does not change, as all happens in a disc about each vertex.
"""

from chiro.model.cycles import SideCycles, curve_of, is_leaving, normal
from chiro.model.flags import Flag, fan


def perturbed(cycles: SideCycles, widen: bool) -> SideCycles:
    """The simple cycles next to these. Pseudolines can only be widened."""
    resolved = []
    for curve, cycle in enumerate(cycles.cycles):
        crossings = []
        for place, vertex in enumerate(cycle):
            later = [crossing for crossing in vertex if curve_of(crossing) > curve]
            met = fan(cycles, Flag(curve, place - 1, not widen, True))
            crossings += [crossing for crossing in reversed(later) if is_leaving(crossing) != widen]
            crossings += [crossing for crossing in met if curve_of(crossing) < curve]
            crossings += [crossing for crossing in later if is_leaving(crossing) == widen]
        resolved.append(normal((crossing,) for crossing in crossings))
    return SideCycles(cycles.names, tuple(resolved))
