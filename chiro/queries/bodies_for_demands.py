"""Bodies for a question of the solver. Three searches take turns, of which the first two need the plane.

1. Random bodies are moved until they meet the demands. That finds loose examples at once, and tight ones seldom.
2. The solver finds a model, and bodies are moved until they have as much of it as the demands need.
3. Such a model is realized whole.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice
from math import sqrt, ulp
from operator import attrgetter
from random import Random

import numpy as np

from chiro.geometry.bodies import Bodies
from chiro.geometry.dual import dual_arrangement
from chiro.model.arrangement import Arrangement
from chiro.queries.needs import needs_of
from chiro.realization.placing.figures import Figure
from chiro.realization.placing.needs import Needs
from chiro.realization.placing.placer import Placer
from chiro.realization.placing.starts import anywhere, near, places_for
from chiro.realization.polygons.body_search import MOST_VECTORS
from chiro.realization.polygons.clarity import clarity, note_if_cramped
from chiro.realization.search import bodies_within, compile_kernels, on_one_thread
from chiro.runtime.errors import Deadline, TimeLimit
from chiro.sat.clauses.instance import Instance
from chiro.sat.clauses.symmetry import kept_order
from chiro.sat.proofs.claims import affirmation
from chiro.sat.solving.models import fixing, is_model, verified_models
from chiro.sat.solving.sessions import DEFAULT_SOLVER

NO_MODEL = "no model exists, so there are no such bodies"

_BATCH = 16
"""So many models of one seed have random starts of their own. Later ones differ little from each other."""

_POOR = 2
"""A round ends after so many models in a row whose bodies are missing, very cramped, or far worse than the best."""

_ANYWHERE, _PAUSES, _NEAR = 30, 60, 6
"""In the first round: the effort of the first search, that of each other on a model, and the starts of the second.

An effort is a number of pauses, which come after each start and after a fixed amount of work. Round k gets k times as
much."""

_SHARE = 12
"""While the solver is at work, the first search goes on by so many pauses for each of its slices."""

_GOOD = 0.2
"""Bodies are good if their clarity is this share of the side of a cell, in a square grid with a cell for each."""

_PATIENCE = 40
"""The search ends once so many families in a row were hardly clearer than the best before them."""


class Enough(Exception):
    """The bodies are good, or get no better."""


def are_bodies_sought(order: int) -> bool:
    return 2 * order * (order - 1) <= MOST_VECTORS


class BodySearch:
    """It goes in rounds, each with a new solver and seed. Within one, a hard formula's models are much alike."""

    def __init__(self, instance: Callable[[], Instance], shape: str, chance: Random, deadline: Deadline) -> None:
        self._build, self._shape, self._chance, self.deadline = instance, shape, chance, deadline
        self._numbers = np.random.default_rng(chance.getrandbits(31))
        self._tried = set[Arrangement]()
        self._wandering: Iterator[Figure | None] | None = None
        self._takes_any, self._clarity, self._in_vain = False, 0.0, 0
        self.best: Bodies | None = None

    def for_the_clearest(self) -> str:
        """Gives the reason if there are no bodies."""
        try:
            with self._ending():
                self._run(None)
        except TimeLimit:
            tried = len(self._tried)
            cause = f"models exist, but none of the {tried} tried was realized" if tried else "no model was found"
            return f"undecided: {cause} within the time limit of {self.deadline.seconds:g} s"
        return NO_MODEL

    def for_any(self, model: Arrangement, deadline: Deadline) -> None:
        """For one model, or else for another of the same question."""
        self._takes_any, self.deadline = True, deadline
        with suppress(TimeLimit), self._ending():
            self._for_model(model, 1)
            self._run(model)

    @contextmanager
    def beside_a_proof(self, after: float, share: float) -> Iterator[None]:
        """After so many slices of a solver, the first search gets this `_SHARE`. Any bodies end the block."""
        self._takes_any = True
        with self._ending(), self._sharing(after, share):
            yield

    @cached_property
    def _question(self) -> Instance:
        return self._build()

    @cached_property
    def _needs(self) -> Needs | None:
        question = self._question
        if not question.builder.is_acyclic:
            return None
        compile_kernels(False, self._shape)
        return needs_of(affirmation(question), question.builder.names, question.user, self.deadline)

    @property
    def _placer(self) -> Placer | None:
        """Its bodies are still to be `_admitted`."""
        names = self._question.builder.names
        return self._needs and Placer(self._needs, self._shape, names, attrgetter("simple"), self.deadline)

    @contextmanager
    def _ending(self) -> Iterator[None]:
        try:
            with suppress(Enough), on_one_thread():
                yield
        finally:
            if self.best:
                note_if_cramped(self.best)

    @contextmanager
    def _sharing(self, after: float, share: float) -> Iterator[None]:
        owed = -after * share

        def meanwhile(slices: float) -> None:
            nonlocal owed
            owed += share * slices
            owed -= (pauses := max(int(owed), 0))
            self._from_anywhere(pauses)

        self.deadline.meanwhile = meanwhile
        try:
            yield
        finally:
            self.deadline.meanwhile = None

    def _run(self, known: Arrangement | None) -> None:
        """Until it is `Enough`, or there is no model. One that is `known` spares a hard search for the first."""
        literals = fixing(self._question, known) if known and known.simple else []
        for rounds in count(1):
            self._from_anywhere(rounds * _ANYWHERE)
            seed, poor = self._chance.getrandbits(31), 0
            with self._sharing(0, _SHARE):
                models = verified_models(self._question, seed, self.deadline, DEFAULT_SOLVER, literals)
                for model in islice(models, _BATCH):
                    found = self._for_model(model, rounds)
                    poor = poor + 1 if found < max(self._clarity / 3, self._good / 100, ulp(0)) else 0
                    if poor == _POOR:
                        break
            if not self._tried:
                return
            self.deadline.check()

    def _from_anywhere(self, pauses: int) -> None:
        """It goes on from where it was."""
        if pauses and (placer := self._placer):
            starts = (anywhere(len(placer.names), self._shape, self._numbers) for _ in count())
            self._wandering = self._wandering or chain.from_iterable(map(placer.attempt, starts))
            for figure in islice(self._wandering, pauses):
                self._judge(self._finished(figure))

    def _for_model(self, model: Arrangement, effort: int) -> float:
        """The clarity of the bodies found, or 0."""
        self._tried.add(model)
        if placer := self._placer if model.simple else None:
            narrow, places = replace(placer, needs=placer.needs.as_in(model)), places_for(model)
            starts = (near(places, frozenset(), self._shape, self._numbers) for _ in range(effort * _NEAR))
            for figure in islice(chain.from_iterable(map(narrow.attempt, starts)), effort * _PAUSES):
                if found := self._judge(self._finished(figure)):
                    return found
        whole = bodies_within(model, self._chance.getrandbits(31), effort * _PAUSES, self.deadline, self._shape)
        freer = self._admitted(placer.finished(Figure.of_bodies(whole))) if whole and placer else None
        return self._judge(max(filter(None, (whole, freer)), key=clarity, default=None))

    def _finished(self, figure: Figure | None) -> Bodies | None:
        """While they move apart, the bodies are free to meet the demands in any way."""
        self.deadline.check()
        return self._admitted(placer.finished(figure)) if figure and (placer := self._placer) else None

    def _admitted(self, found: Bodies | None) -> Bodies | None:
        """Bodies that no solver has seen, under names with which their dual is a model, if it is one."""
        if found is None:
            return None
        if self._question.symmetry():
            order = kept_order(dual_arrangement(found), self._question.naming_phase)
            found = replace(found, bodies=tuple(found.bodies[k] for k in order))
        if not is_model(self._question, dual_arrangement(found), Deadline()):
            return None
        return found if self._question.in_plane else replace(found, infinity=None)

    @property
    def _good(self) -> float:
        return _GOOD / sqrt(len(self._question.builder.names) or 1)

    def _judge(self, bodies: Bodies | None) -> float:
        if bodies is None:
            return 0
        found = clarity(bodies)
        self._in_vain = 0 if found > 1.05 * self._clarity else self._in_vain + 1
        if self.best is None or found > self._clarity:
            self.best, self._clarity = bodies, found
        if self._takes_any or self._clarity >= self._good or self._in_vain >= _PATIENCE:
            raise Enough
        return found
