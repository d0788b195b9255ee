"""The greatest or the least value that a statistic can have on a simple arrangement.

Up to order 4 every class is looked at. Beyond, the most transversals are constructed. For digons and triangles,
annealing finds witnesses, and the solver is asked now and then for anything better. Any other statistic is left to
the solver alone, and so is any question with a statement.

A value is called optimal only after a pass over all classes, by a theorem, after the solver's no, or when it is 0.
The pass over order 5 is recorded in `data/`.
"""

import json
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import count
from typing import Any, Literal

import numpy as np

from chiro import data
from chiro.enumerate.census import count_listed
from chiro.enumerate.distributions import survey
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.tables import MOST_CURVES
from chiro.formats.patterns import FILTERS, filters_with
from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.cycles import numbered
from chiro.model.faces import outer_faces
from chiro.model.family import Family
from chiro.model.statistics import ENCODED, require_meaning
from chiro.mutation.pumping import grown
from chiro.queries.annealing import SIZES, anneal
from chiro.queries.most_transversals import most_transversals
from chiro.runtime.arguments import checked
from chiro.runtime.errors import Deadline, InputError, TimeLimit
from chiro.runtime.jobs.runs import Job, Run
from chiro.runtime.keywords import taking
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.circuits import require_encoding
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.models import found_by, session_for
from chiro.statements.filters import Filters
from chiro.statements.reading import Given

_MOST_FOR_SAT = 8
_MOST_CONSTRUCTED = 100
_MOST_STAGES = 400
_COOLINGS_BETWEEN_QUESTIONS = 2
_CONFLICTS_A_QUESTION = 5000
_NOTHING_BETTER = "the solver finds that the axioms allow nothing better"


@dataclass(frozen=True)
class Extreme:
    """The best value found, and an arrangement that has it. If it is `optimal`, `proof` says why."""

    value: int
    optimal: bool
    arrangement: Arrangement
    proof: str | None = None
    classes: int | None = None
    """After a pass over all classes, how many reach the value."""


@dataclass(frozen=True)
class _Question:
    family: Family
    statistic: str
    sign: int
    target: int | None
    filters: Filters

    @property
    def is_symmetric(self) -> bool:
        return self.filters.is_symmetric(self.family)

    def value(self, arrangement: Arrangement) -> int:
        return self.filters.statistic(arrangement, self.statistic)

    def score(self, arrangement: Arrangement) -> int:
        return self.sign * self.value(arrangement)

    def better_than(self, value: int | None) -> Filters:
        """With no value, any arrangement that passes the filters is better."""
        if value is None:
            return Filters(where=self.filters.where)
        if own := dict(self.filters.own).get(self.statistic):
            return Filters(where=(*self.filters.where, own.within(f"{{}} {'>' if self.sign > 0 else '<'} {value}")))
        bounds = Bounds(value + 1) if self.sign > 0 else Bounds(0, value - 1)
        return Filters(((self.statistic, bounds),), where=self.filters.where)

    def reached(self, arrangement: Arrangement) -> bool:
        return self.target is not None and self.score(arrangement) >= self.sign * self.target

    def answer(self, arrangement: Arrangement, proof: str | None = None, classes: int | None = None) -> Extreme:
        if self.family.affine and arrangement.infinity is None:
            arrangement = replace(arrangement, infinity=min(outer_faces(arrangement), key=sorted))
        if self.family.acyclic:
            arrangement = arrangement.relabel(reverse=[arrangement.names[k] for k in arrangement.infinity or ()])
            arrangement = arrangement.in_plane()
        verified = Arrangement.verified(arrangement.canonical() if self.is_symmetric else arrangement)
        if not self.filters.passes(verified):
            raise AssertionError(f"the statement does not hold for the arrangement found, {verified}")
        return Extreme(self.value(verified), proof is not None, verified, proof, classes)


@checked
@taking(FILTERS["where"], FILTERS["let"])
def search(
    order: int,
    *,
    maximize: str | None = None,
    minimize: str | None = None,
    mobius: bool = False,
    plane: bool = False,
    target: int | None = None,
    exhaustive: bool = False,
    seed: int = 0,
    time_limit: float | None = 60,
    jobs: int | None = None,
    progress: bool = False,
    **keywords: Any,
) -> Extreme | None:
    """The simple arrangement with the greatest or the least value of a statistic that was found.

    The search ends at a proof, at the target or at the time limit. The answer is `None` if no arrangement meets the
    statements, and `TimeLimit` is raised if none was found in time.

    Args:
        order: The number of double pseudolines.
        **keywords: Statements and definitions.
        maximize: The name of the statistic, such as `"triangles"`, or one of `let`. Any but `"automorphisms"` will do.
        minimize: The statistic to make least, in place of `maximize`.
        mobius: Search among the arrangements with a face at infinity.
        plane: Search among the acyclic ones, with that face. Statistics of the plane need it.
        target: A value that is good enough.
        exhaustive: At order 5, repeat the pass over all classes, however long it takes, and not trust its record.
        seed: Decides the random moves.
        time_limit: Seconds after which the best so far is the answer, or `None`.
        jobs: The cores to use; by default, all.
        progress: Show a bar, if standard error is a terminal.

    >>> best = search(4, maximize="transversals")
    >>> best.value, best.optimal
    (6, True)
    """
    statistic = (maximize or minimize or "").replace("-", "_")
    given, family = Given(keywords.get("where"), keywords.get("let")), Family(order, mobius=mobius, acyclic=plane)
    if bool(maximize) == bool(minimize) or statistic not in (*ENCODED, *given.names):
        raise InputError(f"give one thing to maximize or to minimize: {', '.join(ENCODED)}, or one that --let defines")
    filters, _ = filters_with(given, [statistic], {})
    require_meaning([statistic], plane)
    is_constructed = statistic == "transversals" and not filters
    most = 5 if exhaustive else _MOST_CONSTRUCTED if is_constructed else MOST_CURVES
    if order > most:
        raise InputError(f"the limit is order {most} for this search")
    filters.require_meaning(numbered(order), family.infinity, symmetric=exhaustive)
    question, run = _Question(family, statistic, 1 if maximize else -1, target, filters), Run(jobs, progress=progress)
    if filters.statements:
        is_passed_over = (order < 5 or exhaustive) and question.is_symmetric
        return _by_a_pass(question, run) if is_passed_over else _by_solver(question, Deadline(time_limit))
    if order < 3:
        return question.answer(next(Listing(question.family).arrangements(run)), "the only class", 1)
    if order < 5 or exhaustive:
        view = View.of(question.family)
        found = survey(order, [statistic], [view], run)
        classes = found.distribution(view, statistic)
        value = max(classes) if maximize else min(classes)
        return question.answer(found.example(view, statistic, value), "a pass over all classes", classes[value])
    if statistic in SIZES:
        return _by_annealing(question, seed, time_limit, Run(jobs))
    if statistic != "transversals":
        return _by_solver(question, Deadline(time_limit))
    built = most_transversals(order) if maximize else grown(Family(order))
    if not (answer := _proved(question, built)):
        raise AssertionError(f"the construction has {built.transversals} transversals")
    return answer


def _by_a_pass(question: _Question, run: Run) -> Extreme | None:
    """One pass finds the values, and another stops at the first class that has the best."""
    rows = count_listed(Listing(question.family, filters=question.filters, by=(question.statistic,)), run).rows
    if not rows:
        return None
    best = rows[-1 if question.sign > 0 else 0]
    reaching = question.better_than(best[question.statistic] - question.sign)
    found = next(Listing(question.family, filters=reaching).arrangements(run))
    return question.answer(found, "a pass over all classes", best["arrangements"])


def _proved(question: _Question, best: Arrangement) -> Extreme | None:
    if question.filters.own:
        return None
    value, recorded = question.value(best), None if question.filters else _recorded(question)
    if (question.statistic, question.sign, value) == ("transversals", 1, 2 * best.order - 2):
        return question.answer(best, "no arrangement of order n has more than 2n - 2", recorded and recorded[1])
    if recorded and value == recorded[0]:
        return question.answer(best, "the recorded pass over all classes", recorded[1])
    return question.answer(best, "no count is below 0") if question.sign < 0 and value == 0 else None


def _by_annealing(question: _Question, seed: int, time_limit: float | None, run: Run) -> Extreme:
    """Coolings that grow ever longer. The clock starts after the first, which is short, and which compiles."""
    family = question.family
    start = grown(family.projective)

    def cooling(number: int) -> Iterator[Arrangement]:
        stages, chance = min(4 + number**2, _MOST_STAGES), np.random.default_rng((seed, number))
        return anneal(start, question.statistic, question.sign, family.affine, chance, stages)

    *_, best = cooling(0)
    deadline = Deadline(time_limit)
    with closing(_Challenger(question, deadline)) as challenger, suppress(TimeLimit):
        for number, stages in enumerate(run.streams(Job("search", count(1), 0), cooling), start=1):
            for found in stages:
                if _proved(question, best) or question.reached(best):
                    return _proved(question, best) or question.answer(best)
                best = max(best, found, key=question.score)
                deadline.check()
            if number % _COOLINGS_BETWEEN_QUESTIONS == 0 and family.order <= _MOST_FOR_SAT:
                if (better := challenger.beat(question.sign * question.score(best))) is False:
                    return question.answer(best, _NOTHING_BETTER)
                best = better or best
    return _proved(question, best) or question.answer(best)


def _by_solver(question: _Question, deadline: Deadline) -> Extreme | None:
    """The solver is asked again and again to beat the best so far."""
    best = None if question.filters.statements else grown(question.family)
    for statement in question.filters.statements:
        require_encoding(statement.on(numbered(question.family.order), question.family.infinity))
    with closing(_Challenger(question, deadline)) as challenger:
        try:
            while not (best and (_proved(question, best) or question.reached(best))):
                if (better := challenger.beat(None if best is None else question.value(best))) is False:
                    return None if best is None else question.answer(best, _NOTHING_BETTER)
                best = better or best
        except TimeLimit:
            if best is None:
                raise
    return _proved(question, best) or question.answer(best)


@cache
def _recorded(question: _Question) -> tuple[int, int | None] | None:
    """The optimum at order 5, and the number of classes that reach it, which is not recorded for acyclic ones."""
    wanted = "mobius" if question.family.affine else "projective", question.statistic
    for row in map(json.loads, data.lines("order-5-faces.jsonl") if question.family.order == 5 else ()):
        if (row["family"], row["statistic"]) == wanted:
            best = max(map(int, row["classes"]), key=lambda value: question.sign * value)
            return best, None if question.family.acyclic else row["classes"][str(best)]
    return None


class _Challenger:
    """A solver that is asked to beat a value, and keeps what it has learnt while that value stands."""

    def __init__(self, question: _Question, deadline: Deadline) -> None:
        self._question, self._deadline = question, deadline
        self._sessions = ExitStack()
        self._demanded: Filters | None = None

    def beat(self, value: int | None) -> Arrangement | Literal[False] | None:
        """A better arrangement, `False` if there is none, or `None` if the budget did not tell."""
        family = self._question.family
        if (better := self._question.better_than(value)) != self._demanded:
            self.close()
            self._demanded, self._better = better, Instance(Builder(numbered(family.order), False, self._deadline))
            self._better.require(acyclic=family.mobius, plane=family.acyclic, filters=better)
            if self._question.is_symmetric:
                self._better.break_symmetry()
            self._session = self._sessions.enter_context(session_for(self._better, deadline=self._deadline))
        if not (answer := self._session.solve(conflicts=_CONFLICTS_A_QUESTION)):
            return answer
        found = found_by(self._better, self._session)
        return replace(found, infinity=frozenset()) if found and family.mobius else found

    def close(self) -> None:
        self._sessions.close()
