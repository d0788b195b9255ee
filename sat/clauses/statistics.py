"""The encoding of each statistic: literals to count."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from chiro.sat.clauses.encoding import Encoding, require_memory
from chiro.sat.clauses.properties import small_faces, transversal_turns
from chiro.sat.clauses.ties import Ties


class Counted(NamedTuple):
    """The number of these literals that are true is so many `times` the statistic."""

    literals: Iterable[int]
    times: int = 1


def _faces(size: int, encoding: Encoding, ties: Ties) -> Counted:
    require_memory(encoding.order, (1 if size == 2 else 4) * (4 if ties.variables else 1))
    return Counted(small_faces(encoding, ties, size))


ENCODINGS: dict[str, Callable[[Encoding, Ties], Counted]] = {
    "digons": partial(_faces, 2),
    "triangles": partial(_faces, 3),
    "transversals": lambda encoding, _: Counted(transversal_turns(encoding), times=2),
}
"""Each is asked only about three curves or more."""
