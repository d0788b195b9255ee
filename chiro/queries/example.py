"""Bodies for a model of a formula: the clearest that a search through many models finds."""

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

_POOR = 2
"""A round ends after so many models in a row whose bodies are missing, very cramped, or far worse than the best."""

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
    >>> formula = Formula(3, plane=True)
    >>> formula.require(transversals=3)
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
    search = _Search(formula, Random(seed), Deadline(time_limit))
    try:
        search.run()
    except TimeLimit:
        if search.best is None:
            tried = len(search.tried)
            cause = f"models exist, but none of the {tried} tried was realized" if tried else "no model was found"
            notes.warning(f"undecided: {cause} within the time limit of {time_limit:g} s")
    else:
        if search.best is None:
            notes.warning("no model exists, so there are no such bodies")
    return search.best


class _Search:
    """It goes in rounds, each with a new solver and seed. Within one, a hard formula's models are much alike."""

    def __init__(self, formula: Formula, chance: Random, deadline: Deadline) -> None:
        self.formula, self.chance, self.deadline = formula, chance, deadline
        self.good = _GOOD / sqrt(len(formula.names) or 1)
        self.tried = set[Arrangement]()
        self.best: Bodies | None = None
        self.clarity, self.in_vain = 0.0, 0

    def run(self) -> None:
        """Until the bodies are good or get no better, or it is known that there is no model. Raises `TimeLimit`."""
        for rounds in count(1):
            left, poor = None if self.deadline.seconds is None else max(self.deadline.left, 0), 0
            for model in islice(self.formula.arrangements(seed=self.chance.getrandbits(31), time_limit=left), _BATCH):
                found = self.attempt(model, rounds * _PAUSES)
                if self.clarity >= self.good or self.in_vain >= _PATIENCE:
                    return
                poor = poor + 1 if found < max(self.clarity / 3, self.good / 100) else 0
                if poor == _POOR:
                    break
            if not self.tried:
                return
            self.deadline.check()

    def attempt(self, model: Arrangement, pauses: int) -> float:
        """The clarity of the bodies found for a model, or 0."""
        self.tried.add(model)
        if (bodies := bodies_within(model, self.chance.getrandbits(31), pauses, self.deadline)) is None:
            return 0
        found = clarity(bodies)
        self.in_vain = 0 if found > 1.05 * self.clarity else self.in_vain + 1
        if self.best is None or found > self.clarity:
            self.best, self.clarity = bodies, found
        return found
