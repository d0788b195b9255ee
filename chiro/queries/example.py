"""Bodies that meet some demands, or the clauses of a formula."""

from random import Random
from typing import Any

from chiro.formats.patterns import DEMANDS
from chiro.geometry.bodies import Bodies
from chiro.geometry.shapes import POLYGONS, require_shape
from chiro.model.arrangement import Arrangement
from chiro.model.family import FLAGS, Family
from chiro.model.triple_map import TripleMap
from chiro.queries.answers import Answer
from chiro.queries.bodies_for_demands import NO_MODEL, BodySearch, are_bodies_sought
from chiro.realization.polygons.body_search import MOST_VECTORS
from chiro.realization.search import compile_kernels
from chiro.runtime.arguments import checked, plain, wrong_type
from chiro.runtime.errors import Deadline, InputError, require_seed_and_time
from chiro.runtime.keywords import taking
from chiro.runtime.notes import notes
from chiro.sat.clauses.user_clauses import Invariance
from chiro.sat.formula import Formula, instance_of
from chiro.sat.generation import instance_for
from chiro.sat.proofs.claims import affirmation


@checked
@taking(FLAGS["non_simple"], FLAGS["full"], FLAGS["plane"], *DEMANDS.values())
def example(
    formula: Formula | int,
    *,
    seed: int = 0,
    time_limit: float | None = 60,
    acyclic: bool = False,
    given: TripleMap | Arrangement | str | None = None,
    shape: str = POLYGONS,
    **keywords: Any,
) -> Bodies | None:
    """Convex bodies that are easy to see, and whose `dual` is a model of a formula, or `None`.

    It tries many models, since some have no bodies or only cramped ones. In the plane it also searches among the bodies
    themselves. It keeps those whose least gap or thickness is largest, and stops once they are good, or no longer get
    better. After `None`, a note on the logger `chiro` says whether no model exists, or none was realized in time.

    Args:
        formula: The formula, or a number of bodies, which then meet the demands of `generate`. If these are acyclic,
            the bodies lie in the affine plane.
        **keywords: Beside a number, some flags of a family, and the demands.
        seed: Decides which models are tried, and the starting points of the search for bodies.
        time_limit: Seconds to search. With `None`, the search may not end.
        acyclic: Beside a number, all curves run the same way around some face that lies in every disc.
        given: Beside a number, triples whose types are fixed.
        shape: `polygons`, or in the plane `triangles`, `segments`, `discs`, `unit-discs` or `translates`.

    >>> from chiro import dual
    >>> len(dual(example(3, plane=True, transversals=3)).permutations)
    3
    """
    if not isinstance(formula, Formula):
        if type(order := plain(formula)) is not int:
            raise wrong_type("a Formula or a number of bodies", formula)
        found = answer_to(order, seed, time_limit, given, shape, acyclic=acyclic, **keywords)
        bodies, reason = found.bodies, found.reason
    elif keywords or acyclic or given is not None:
        raise InputError("a formula has its own demands; give these to its method `require`")
    else:
        instance = instance_of(formula)
        deadline = _started(len(formula.names), seed, time_limit, shape, instance.in_plane)
        search = BodySearch(lambda: instance, shape, Random(seed), deadline)
        reason, bodies = search.for_the_clearest(), search.best
    if bodies is None:
        notes.warning(reason)
    return bodies


def answer_to(
    order: int,
    seed: int,
    time_limit: float | None,
    given: TripleMap | Arrangement | str | None,
    shape: str,
    **keywords: Any,
) -> Answer:
    """Its statement is that the demands are met. With no bodies, that `holds` for none, or is undecided."""
    family, deadline = (
        Family.of(order, keywords),
        _started(order, seed, time_limit, shape, keywords.get("plane", False)),
    )
    demands = {name: keywords[name] for name in (*DEMANDS, "plane") if name in keywords}
    instance = instance_for(family, given, Deadline(), False, **demands)
    if given is None and instance.invariance() == Invariance.HOLDS:
        instance.break_symmetry()
    search = BodySearch(lambda: instance, shape, Random(seed), deadline)
    statement, reason = affirmation(instance), search.for_the_clearest()
    if search.best is None:
        return Answer(order, statement.text, False if reason == NO_MODEL else None, reason=reason, shape=shape)
    return Answer.of_bodies(statement, True, search.best, shape)


def _started(order: int, seed: int, time_limit: float | None, shape: str, in_plane: bool) -> Deadline:
    require_seed_and_time(seed, time_limit)
    require_shape(shape, in_plane)
    if not are_bodies_sought(order):
        raise InputError(
            f"the search for bodies takes at most {MOST_VECTORS} bitangents; ask for fewer than {order} bodies"
        )
    compile_kernels(False, shape)
    return Deadline(time_limit)
