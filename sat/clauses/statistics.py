"""The encoding of each statistic: literals to count."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import combinations
from typing import NamedTuple

from chiro.model.cycles import crossings_with
from chiro.sat.clauses.encoding import Encoding, require_memory
from chiro.sat.clauses.face_literals import small_faces, transversal_turns
from chiro.sat.clauses.plane import Plane
from chiro.sat.clauses.ties import Ties


class Counted(NamedTuple):
    """The number of these literals that are true equals `times` multiplied by the statistic."""

    literals: Iterable[int]
    times: int = 1


def _faces(size: int, encoding: Encoding, ties: Ties) -> Counted:
    require_memory(encoding.order, (1 if size == 2 else 4) * (4 if ties.variables else 1))
    return Counted(small_faces(encoding, ties, size))


def _hull(encoding: Encoding, ties: Ties) -> Counted:
    plane, bodies = Plane(encoding, ties), range(encoding.order)
    return Counted(plane.on_hull(body, bodies) for body in bodies)


def _free_bitangents(encoding: Encoding, ties: Ties) -> Counted:
    plane, pairs = Plane(encoding, ties), combinations(range(encoding.order), 2)
    return Counted(plane.is_free(i, crossing) for i, j in pairs for crossing in crossings_with(j))


ENCODINGS: dict[str, Callable[[Encoding, Ties], Counted]] = {
    "digons": partial(_faces, 2),
    "triangles": partial(_faces, 3),
    "transversals": lambda encoding, _: Counted(transversal_turns(encoding), times=2),
    "hull": _hull,
    "free_bitangents": _free_bitangents,
}
"""They are used for three curves or more. Two curves lie in only one way, which is tested directly."""
