"""Bodies for a model of a formula: the clearest that a search through many models finds."""

from collections.abc import Iterator
from itertools import count, islice
from math import sqrt
from random import Random

from chiro.geometry.bodies import Bodies
from chiro.model.arrangement import Arrangement
from chiro.realization.polygons.body_search import MOST_VECTORS
from chiro.realization.polygons.clarity import clarity
from chiro.realization.search import bodies_within, compile_kernels
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import Deadline, InputError, TimeLimit
from chiro.runtime.notes import notes
from chiro.sat.formula import Formula

_BATCH = 16
"""So many models of one seed have random starts of their own. Later ones differ little from each other."""

_PAUSES = 40
"""The effort on a model in the first round. Round k gets k times as much."""

_GOOD = 0.3
"""Bodies are good if their clarity is this share of the side of a cell, in a square grid with a cell for each."""

_PATIENCE = 40
"""The search ends once so many families in a row were hardly clearer than the best before them."""


@checked
def example(formula: Formula, *, seed: int = 0, time_limit: float | None = 60) -> Bodies | None:
    """Convex polygons that are easy to see, and whose `dual` is a model of a formula, or `None`.

    It tries many models, since some have no bodies or only cramped ones, and keeps the bodies whose least gap or
    thickness is largest. It stops once they are good, or no longer get better. After `None`, a note on the logger
    `chiro` says whether no model exists, or none was realized in time.

    Args:
        formula: The formula. If it demands acyclic arrangements, the bodies lie in the affine plane.
        seed: Decides which models are tried, and the starting points of the search for bodies.
        time_limit: Seconds to search. With `None`, the search may not end.

    >>> from chiro import dual
    >>> formula = Formula(3)
    >>> formula.require(acyclic=True, transversals=3)
    >>> len(dual(example(formula)).permutations)
    3
    """
    if not isinstance(formula, Formula):
        raise wrong_type("a Formula", formula)
    if seed < 0 or not (time_limit is None or time_limit >= 0):
        raise InputError("the seed and the time limit must not be negative")
    if 2 * (order := len(formula.names)) * (order - 1) > MOST_VECTORS:
        raise InputError(
            f"the search for bodies takes at most {MOST_VECTORS} bitangents; ask for fewer than {order} bodies"
        )
    compile_kernels(False)
    chance, deadline = Random(seed), Deadline(time_limit)
    tried, best, best_clarity, in_vain = set[Arrangement](), None, 0.0, 0
    try:
        for model, rounds in _models(formula, chance, deadline):
            tried.add(model)
            if bodies := bodies_within(model, chance.getrandbits(31), rounds * _PAUSES, deadline):
                found = clarity(bodies)
                in_vain = 0 if found > 1.05 * best_clarity else in_vain + 1
                if best is None or found > best_clarity:
                    best, best_clarity = bodies, found
                if best_clarity * sqrt(order or 1) >= _GOOD or in_vain >= _PATIENCE:
                    break
    except TimeLimit:
        if best is None:
            cause = f"models exist, but none of the {len(tried)} tried was realized" if tried else "no model was found"
            notes.warning(f"undecided: {cause} within the time limit of {time_limit:g} s")
        return best
    if best is None:
        notes.warning("no model exists, so there are no such bodies")
    return best


def _models(formula: Formula, chance: Random, deadline: Deadline) -> Iterator[tuple[Arrangement, int]]:
    """Models without end, unless there is none, each with its round. A round has a seed of its own."""
    for rounds in count(1):
        deadline.check()
        left = None if deadline.seconds is None else max(deadline.left, 0)
        model = None
        for model in islice(formula.arrangements(seed=chance.getrandbits(31), time_limit=left), _BATCH):
            yield model, rounds
        if model is None:
            return
