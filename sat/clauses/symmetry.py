"""Breaking symmetry: clauses that keep few namings of each class.

The idea is that of Crawford, Ginsberg, Luks and Roy (1996). Take any curve as the first, and any crossing on it at
which we enter a strip. Name and orient the other curves as we meet them from there, each when we first enter its strip,
so that this crossing has phase 0. Crossings that are tied may come in either order.

In an acyclic arrangement no curve may be reversed. There, take a body on the hull as the first, and start from an edge
on the hull. On it the last phase of every other curve is 3, so each is met first at phase 0.
Where the question is about lines, it is about twice as fast to name the bodies after the first two by phase 2 instead.

This is sound if all demands treat the curves alike. A statement's circuit tells that, and so do the `user_clauses`.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

from chiro.model.cycles import SideCycles, crossings_with, curve_of, phase_of
from chiro.model.faces import outer_edges
from chiro.runtime.notes import notes
from chiro.sat.clauses.encoding import Clause, Encoding, flat
from chiro.sat.clauses.ties import Ties
from chiro.sat.clauses.user_clauses import Invariance

_NOTES = {
    Invariance.FAILS: "symmetry is left unbroken, since your clauses or statements, as they are written, do not treat"
    " all curves alike; if you know that their meaning does, insist by break_symmetry(trust=True)",
    Invariance.HIDDEN: "symmetry is broken, and a no holds only if your clauses treat all curves alike; variables of"
    " your own kept chiro from checking that",
}


def symmetry_clauses(encoding: Encoding, ties: Ties, acyclic: bool, phase: int = 0) -> Iterator[Clause]:
    """A `phase` other than 0 needs an acyclic formula without ties."""
    start = crossings_with(1)[0]
    entries = [crossings_with(curve)[0] for curve in range(2, encoding.order)]
    for entry in entries:
        is_first = encoding.follows(0, entry + 3, start) if acyclic else encoding.cyclic(0, start, entry, entry + 2)
        yield [is_first, *ties.tied(0, start, entry)]
    for entry, later in pairwise(entries):
        is_earlier = encoding.cyclic(0, start, entry + phase, later + phase)
        yield [is_earlier, *ties.tied(0, start, entry), *ties.tied(0, entry, later)]


def kept_order(cycles: SideCycles, phase: int) -> list[int]:
    """The curves of a simple acyclic arrangement, in an order in which they meet these clauses."""
    first, edge = next((curve, edge) for face, curve, edge in outer_edges(cycles) if not face)
    start, *rest = flat(cycles.cycles[first][edge + 1 :] + cycles.cycles[first][: edge + 1])
    return list(dict.fromkeys([first, curve_of(start), *(curve_of(x) for x in rest if phase_of(x) == phase)]))


class Breaking:
    """The wish to break symmetry. Its clauses are kept apart from the others, since they may become unsound."""

    def __init__(self) -> None:
        self.at: int | None = None
        """Where they go among the others, if they were asked for."""
        self.is_trusted, self.invariance = False, Invariance.HOLDS
        self._judged: object = None

    def is_allowed(self, state: object, judge: Callable[[], Invariance]) -> bool:
        """The invariance is judged anew for each state of the formula, with a note if it is in doubt."""
        if self.at is not None and self._judged != state:
            before, self.invariance, self._judged = self.invariance, judge(), state
            if self.invariance != before and self.invariance in _NOTES and not self.is_trusted:
                notes.warning(_NOTES[self.invariance])
        return self.at is not None and (self.is_trusted or self.invariance != Invariance.FAILS)
