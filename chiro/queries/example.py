"""Bodies for a model of a formula: the clearest that a search through many models finds."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import count, islice
from math import sqrt, ulp
from random import Random
from typing import Any

from chiro.formats.patterns import DEMANDS
from chiro.geometry.bodies import Bodies
from chiro.model.arrangement import Arrangement
from chiro.model.family import FLAGS, Family
from chiro.model.triple_map import TripleMap
from chiro.queries.answers import Answer
from chiro.realization.polygons.body_search import MOST_VECTORS
from chiro.realization.polygons.clarity import clarity
from chiro.realization.search import bodies_within, compile_kernels
from chiro.runtime.arguments import checked, plain, wrong_type
from chiro.runtime.errors import Deadline, InputError, TimeLimit, require_seed_and_time
from chiro.runtime.keywords import taking
from chiro.runtime.notes import notes
from chiro.sat.clauses.encoding import flat
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.user_clauses import Invariance
from chiro.sat.formula import Formula
from chiro.sat.generation import instance_for
from chiro.sat.proofs.claims import affirmation
from chiro.sat.solving.models import verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER

Models = Callable[[int, float | None], Iterator[Arrangement]]
"""Those of a question, for a seed and within so many seconds."""

_NO_MODEL = "no model exists, so there are no such bodies"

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
@taking(FLAGS["non_simple"], FLAGS["full"], FLAGS["plane"], *DEMANDS.values())
def example(
    formula: Formula | int,
    *,
    seed: int = 0,
    time_limit: float | None = 60,
    acyclic: bool = False,
    given: TripleMap | Arrangement | str | None = None,
    **keywords: Any,
) -> Bodies | None:
    """Convex polygons that are easy to see, and whose `dual` is a model of a formula, or `None`.

    It tries many models, since some have no bodies or only cramped ones, and keeps the bodies whose least gap or
    thickness is largest. It stops once they are good, or no longer get better. After `None`, a note on the logger
    `chiro` says whether no model exists, or none was realized in time.

    Args:
        formula: The formula, or a number of bodies, which then meet the demands of `generate`. If these are acyclic,
            the bodies lie in the affine plane.
        **keywords: Beside a number, some flags of a family, and the demands.
        seed: Decides which models are tried, and the starting points of the search for bodies.
        time_limit: Seconds to search. With `None`, the search may not end.
        acyclic: Beside a number, all curves run the same way around some face that lies in every disc.
        given: Beside a number, triples whose types are fixed.

    >>> from chiro import dual
    >>> len(dual(example(3, plane=True, transversals=3)).permutations)
    3
    """
    if not isinstance(formula, Formula):
        if type(order := plain(formula)) is not int:
            raise wrong_type("a Formula or a number of bodies", formula)
        found = answer_to(order, seed=seed, time_limit=time_limit, acyclic=acyclic, given=given, **keywords)
        bodies, reason = found.bodies, found.reason
    elif keywords or acyclic or given is not None:
        raise InputError("a formula has its own demands; give these to its method `require`")
    else:
        search = _started(len(formula.names), seed, time_limit)
        reason = search.for_the_clearest(lambda seed, left: formula.arrangements(seed=seed, time_limit=left))
        bodies = search.best
    if bodies is None:
        notes.warning(reason)
    return bodies


def answer_to(
    order: int, seed: int, time_limit: float | None, given: TripleMap | Arrangement | str | None, **keywords: Any
) -> Answer:
    """Its statement is that the demands are met. With no bodies, that `holds` for none, or is undecided."""
    family, search = Family.of(order, keywords), _started(order, seed, time_limit)
    demands = {name: keywords[name] for name in (*DEMANDS, "plane") if name in keywords}
    instance = instance_for(family, given, Deadline(), False, **demands)
    if given is None and instance.invariance() == Invariance.HOLDS:
        instance.break_symmetry()
    statement, reason = affirmation(instance), search.for_the_clearest(partial(_models, instance, None))
    if search.best is None:
        return Answer(order, statement.text, False if reason == _NO_MODEL else None, reason=reason)
    return Answer.of_bodies(statement, True, search.best)


def _started(order: int, seed: int, time_limit: float | None) -> "BodySearch":
    require_seed_and_time(seed, time_limit)
    if not _is_within_reach(order):
        raise InputError(
            f"the search for bodies takes at most {MOST_VECTORS} bitangents; ask for fewer than {order} bodies"
        )
    compile_kernels(False)
    return BodySearch(order, Random(seed), Deadline(time_limit))


def _is_within_reach(order: int) -> bool:
    return 2 * order * (order - 1) <= MOST_VECTORS


def _models(instance: Instance, known: Arrangement | None, seed: int, seconds: float | None) -> Iterator[Arrangement]:
    """One that is `known` spares a hard search for the first."""
    cycles = enumerate(known.cycles if known and known.simple else ())
    literals = [literal for curve, cycle in cycles for literal in instance.encoding.fixing(curve, flat(cycle))]
    return verified_models(instance, seed, Deadline(seconds), DEFAULT_SOLVER, literals)


class BodySearch:
    """It goes in rounds, each with a new solver and seed. Within one, a hard formula's models are much alike."""

    def __init__(self, order: int, chance: Random, deadline: Deadline) -> None:
        self.order, self.chance, self.deadline = order, chance, deadline
        self.good = _GOOD / sqrt(order or 1)
        self.tried = set[Arrangement]()
        self.best: Bodies | None = None
        self.clarity, self.in_vain = 0.0, 0

    def for_the_clearest(self, models: Models) -> str:
        """Gives the reason if there are no bodies."""
        try:
            self._run(models)
        except TimeLimit:
            tried = len(self.tried)
            cause = f"models exist, but none of the {tried} tried was realized" if tried else "no model was found"
            return f"undecided: {cause} within the time limit of {self.deadline.seconds:g} s"
        return _NO_MODEL

    def for_any(self, model: Arrangement, instance: Callable[[], Instance]) -> None:
        """For one model, or else for another of the same question."""
        self.good = ulp(0)
        with suppress(TimeLimit):
            if _is_within_reach(self.order) and not self._attempt(model, _PAUSES) and self.best is None:
                self._run(partial(_models, instance(), model))

    def _run(self, models: Models) -> None:
        """Until the bodies are good or get no better, or it is known that there is no model. Raises `TimeLimit`."""
        for rounds in count(1):
            left, poor = None if self.deadline.seconds is None else max(self.deadline.left, 0), 0
            for model in islice(models(self.chance.getrandbits(31), left), _BATCH):
                found = self._attempt(model, rounds * _PAUSES)
                if self.clarity >= self.good or self.in_vain >= _PATIENCE:
                    return
                poor = poor + 1 if found < max(self.clarity / 3, self.good / 100, ulp(0)) else 0
                if poor == _POOR:
                    break
            if not self.tried:
                return
            self.deadline.check()

    def _attempt(self, model: Arrangement, pauses: int) -> float:
        """The clarity of the bodies found for a model, or 0."""
        self.tried.add(model)
        if (bodies := bodies_within(model, self.chance.getrandbits(31), pauses, self.deadline)) is None:
            return 0
        found = clarity(bodies)
        self.in_vain = 0 if found > 1.05 * self.clarity else self.in_vain + 1
        if self.best is None or found > self.clarity:
            self.best, self.clarity = bodies, found
        return found
