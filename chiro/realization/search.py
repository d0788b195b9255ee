"""Bodies, or a proof that there are none. The searches for the two take turns."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import Any

from threadpoolctl import ThreadpoolController

from chiro.geometry.bodies import Bodies
from chiro.geometry.shapes import POLYGONS, named_shape, require_shape
from chiro.model import upward
from chiro.model.arrangement import Arrangement, ArrangementLike, arrangement_of
from chiro.model.certificate import Certificate
from chiro.realization.checker import Invalid, check_certificate
from chiro.realization.numerical.problems import Problem
from chiro.realization.polygons.body_search import MOST_VECTORS, is_within_reach, search_bodies
from chiro.realization.polygons.clarity import note_if_cramped
from chiro.realization.recorded import recorded_bodies
from chiro.realization.refuting.refutation import refute, searches
from chiro.runtime.arguments import checked
from chiro.runtime.errors import Deadline, InputError, TimeLimit, require_seed_and_time
from chiro.runtime.notes import notes

_HEAD_START = 0.1
"""Seconds in which only bodies are sought, which most arrangements have."""


@dataclass(frozen=True)
class Realizability:
    """What is known of an arrangement: `bodies`, a `certificate` that there are none, or neither.

    It is true only if there are bodies.
    """

    arrangement: Arrangement
    bodies: Bodies | None = None
    certificate: Certificate | None = None
    shape: str = field(default=POLYGONS, repr=False)
    """The one that was asked for. A certificate rules out convex bodies of every shape."""

    @property
    def realizable(self) -> bool | None:
        """`True` if realized, `False` if refuted, and `None` if undecided."""
        return True if self.bodies else False if self.certificate else None

    def __bool__(self) -> bool:
        return self.bodies is not None

    def _repr_html_(self) -> str:
        if self.certificate:
            return upward.captioned(f"not realizable, by {self.certificate.summary}", self.arrangement)
        return upward.captioned("realizable" if self.bodies else "undecided", self.bodies or self.arrangement)

    def as_json(self) -> dict[str, Any]:
        """The line of `chiro realize --json`, which `chiro verify` checks."""
        return {
            "arrangement": str(self.arrangement),
            "realizable": self.realizable,
            **named_shape(self.shape, self.bodies),
            **(self.bodies.as_json() if self.bodies else {"bodies": None}),
            "certificate": self.certificate and self.certificate.as_json(),
        }


@checked
def realizability(
    arrangement: ArrangementLike,
    *,
    seed: int = 0,
    time_limit: float | None = 10,
    plane: bool = False,
    shape: str = POLYGONS,
) -> Realizability:
    """Decides whether an arrangement comes from disjoint convex bodies of the real projective plane, if it can.

    The result has `realizable`, which is `True`, `False` or `None`, with `bodies` for a yes and a `certificate` for a
    no. Both have been checked exactly.

    Args:
        arrangement: An arrangement without a mark, its text or its triple map.
        seed: Decides the starting points of the search.
        time_limit: Seconds to search. With `None`, the search may not end.
        plane: Give the arrangement, which must be acyclic, its face at infinity. The bodies then keep that face.
        shape: `polygons`, or in the plane `triangles`, `segments`, `discs`, `unit-discs` or `translates`.

    >>> from chiro import data
    >>> realizability("C64(1,2,3)").realizable, realizability(data.lines("not-realizable-5.txt")[0]).realizable
    (True, False)
    """
    arrangement = _checked(arrangement_of(arrangement, plane), seed, time_limit, shape)
    if known := recorded_bodies(arrangement) if shape == POLYGONS else None:
        notes.info("for a class that is hard to realize, the bodies are made from recorded ones, and checked anew")
    if (found := decided(arrangement, seed, time_limit, known, shape)).bodies:
        note_if_cramped(found.bodies)
    return found


def decided(
    arrangement: Arrangement,
    seed: int,
    time_limit: float | None,
    known: Bodies | None,
    shape: str = POLYGONS,
    starts: int | None = None,
) -> Realizability:
    """As `realizability`, without the recorded bodies. `known` and `starts` are those of `search_bodies`."""
    with on_one_thread(), suppress(TimeLimit):
        refutations = searches(arrangement, seed)
        compile_kernels(bool(refutations), shape)
        deadline = Deadline(time_limit)
        for_bodies = search_bodies(arrangement, seed, deadline, known, shape, starts)
        found = _first([for_bodies] * _is_searched(arrangement), refutations, deadline)
        if isinstance(found, Certificate):
            try:
                check_certificate(arrangement, found)
            except Invalid as error:
                raise AssertionError(f"the certificate {found} for {arrangement} fails: {error}") from None
            return Realizability(arrangement, certificate=found, shape=shape)
        return Realizability(arrangement, found, shape=shape)
    return Realizability(arrangement, shape=shape)


@checked
def realize(
    arrangement: ArrangementLike,
    *,
    seed: int = 0,
    time_limit: float | None = 10,
    plane: bool = False,
    shape: str = POLYGONS,
) -> Bodies | None:
    """Convex bodies with exact coordinates whose `dual` is the arrangement, or `None` if none were found.

    Names, orientations and the face at infinity are kept, and a pseudoline becomes a point. The bodies of an
    acyclic arrangement lie in the affine plane; others need homogeneous coordinates. In the plane the bodies are
    moved well apart. `None` does not say whether there are no such bodies or the time has run out:
    `realizability` does.

    Args:
        arrangement: An arrangement without a mark, its text or its triple map.
        seed: Decides the starting points of the search.
        time_limit: Seconds to search. With `None`, the search may not end.
        plane: Give the arrangement, which must be acyclic, its face at infinity. The bodies then keep that face.
        shape: `polygons`, or in the plane `triangles`, `segments`, `discs`, `unit-discs` or `translates`.

    >>> arrangement = Arrangement.parse("C25*(7,-2,5)")
    >>> bodies = realize(arrangement)
    >>> from chiro import dual
    >>> bodies.names, dual(bodies) == arrangement
    ((2, 5, 7), True)
    >>> len({disc.radius for disc in realize("C04(1,2,3)", plane=True, shape="unit-discs")})
    1
    """
    if not _is_searched(arrangement := _checked(arrangement_of(arrangement, plane), seed, time_limit, shape)):
        return None
    return realizability(arrangement, seed=seed, time_limit=time_limit, shape=shape).bodies


def bodies_within(arrangement: Arrangement, seed: int, pauses: int, deadline: Deadline, shape: str) -> Bodies | None:
    """Bodies, if the search finds them before it has paused so many times. Unlike a time limit, that is repeatable."""
    with on_one_thread():
        for found in islice(search_bodies(arrangement, seed, deadline, shape=shape), pauses):
            if found:
                return found
            deadline.check()
    return None


def _checked(arrangement: Arrangement, seed: int, time_limit: float | None, shape: str) -> Arrangement:
    if arrangement.marked:
        raise InputError("a marked arrangement is no dual of disjoint bodies: the mark lies inside its host")
    require_seed_and_time(seed, time_limit)
    require_shape(shape, arrangement.directed)
    return arrangement


def _is_searched(arrangement: Arrangement) -> bool:
    if not (within := is_within_reach(arrangement)):
        notes.info(f"the search for bodies takes at most {MOST_VECTORS} vertices and pseudolines")
    return within


def _first(
    for_bodies: list[Iterator[Bodies | None]], refutations: list[Iterator[Certificate | None]], deadline: Deadline
) -> Bodies | Certificate | None:
    """What one of the searches finds first. The search for bodies gets as much time as all others together."""
    spent: dict[Iterator[Bodies | Certificate | None], float] = dict.fromkeys(for_bodies, -_HEAD_START)
    spent |= dict.fromkeys(refutations, 0.0)
    while spent:
        deadline.check()
        search, begun = min(spent, key=spent.__getitem__), time.thread_time()
        try:
            if found := next(search):
                return found
            spent[search] += (time.thread_time() - begun) * (1 if search in for_bodies else len(spent) - 1 or 1)
        except StopIteration:
            del spent[search]
    return None


def on_one_thread() -> AbstractContextManager[object]:
    """For linear algebra. Threads slow such small matrices down, on a busy machine greatly, and change the rounding."""
    limit: AbstractContextManager[object] = _libraries().limit(limits=1)
    return limit


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


@cache
def compile_kernels(with_refutation: bool, shape: str = POLYGONS) -> None:
    """Runs the kernels on a small case, so that a time limit is not spent on compiling them."""
    small = Arrangement.parse("C04(1,2,3)")
    next(filter(None, search_bodies(small, 0, Deadline())))
    if with_refutation or shape == POLYGONS:
        list(Problem(small).attempt(0, 1))
    if with_refutation:
        list(refute(small, small.names, False, [(0, crossing) for crossing in range(4, 12)], 1))
