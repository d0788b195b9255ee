"""Finding arrangements with given properties, at orders beyond the reach of enumeration."""

import os
import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, count, islice
from typing import Any

from chiro.arrangement import Arrangement
from chiro.bounds import Range
from chiro.errors import Deadline, InputError
from chiro.family import Family
from chiro.sat.encoding import require_memory
from chiro.sat.formula import Formula, as_map
from chiro.sat.proofs import write_proof
from chiro.sat.solving import DEFAULT_SOLVER, require_solver
from chiro.triple_map import TripleMap
from chiro.triple_types import TripleType, all_types


def generate(
    order: int,
    *,
    non_simple: bool = False,
    acyclic: bool = False,
    full: bool = False,
    given: TripleMap | Arrangement | str | None = None,
    digons: Range | None = None,
    triangles: Range | None = None,
    transversals: Range | None = None,
    avoid: Iterable[str] | str = (),
    up_to_isomorphism: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    solver: str = DEFAULT_SOLVER,
    proof: str | os.PathLike[str] | None = None,
) -> Iterator[Arrangement]:
    """All arrangements of `order` named and oriented curves with some properties, lazily, found by SAT.

    `given` fixes the types of some triples, and `avoid` names classes that no triple may have. A range of faces
    is a number, a pair of bounds, or a text such as `"3.."`. With `up_to_isomorphism` each class comes once;
    acyclic classes are taken up to renaming alone. If there is none, a `proof` folder gets the certificate.
    `TimeLimit` is raised once `time_limit` seconds have passed.

    >>> next(generate(6, digons=0, triangles="12..")).digons
    0
    >>> len(list(generate(3, up_to_isomorphism=True)))
    13
    """
    require_solver(solver)
    deadline = Deadline(time_limit)
    demands = {"digons": digons, "triangles": triangles, "transversals": transversals, "avoid": avoid}
    demands["avoid"] = avoid if isinstance(avoid, str) else list(avoid)
    family = Family(order, non_simple, full, acyclic=acyclic)
    formula = formula_for(family, given, deadline, **demands)
    may_break_symmetry = up_to_isomorphism and given is None and not proof
    if may_break_symmetry:
        break_symmetry(formula, acyclic)
    found = formula._arrangements(random.Random(seed), deadline, solver)
    return _reported(_classes(found, acyclic) if up_to_isomorphism else found, formula, proof, deadline)


def formula_for(
    family: Family, given: TripleMap | Arrangement | str | None, deadline: Deadline, **demands: Any
) -> Formula:
    """The given curves keep their names, and the others take the first that are free. Given ties allow ties."""
    triples = TripleMap({}) if given is None else as_map(given)
    if (free := family.order - len(triples.names)) < 0:
        raise InputError(f"the given triples have {len(triples.names)} indices, more than the order {family.order}")
    require_memory(family.order)
    names = (*triples.names, *islice((name for name in count(1) if name not in triples.names), free))
    formula = Formula._made(tuple(sorted(names)), family.non_simple or not triples.simple, deadline)
    formula.require(acyclic=family.acyclic, full=family.full, given=triples if len(triples) else None, **demands)
    return formula


def break_symmetry(formula: Formula, acyclic: bool = False) -> None:
    """Keeps a labelling of each class, where nothing demanded depends on the labels.

    The classes of triples are ranked, the least symmetric first. The first three curves are then a triple of the
    best rank that occurs, in one fixed labelling. Acyclic curves may only be renamed, not reversed.
    """
    if len(formula.names) < 3:
        return
    classes: dict[Arrangement, list[TripleType]] = {}
    for kind in all_types(formula.non_simple):
        arrangement = Arrangement.trusted(kind.cycles)
        if arrangement.acyclic or not acyclic:
            classes.setdefault(class_of(arrangement, acyclic), []).append(kind)
    ranked = sorted(classes.values(), key=len, reverse=True)
    first, *others = combinations(formula.names, 3)
    leads = [formula._has_type(first, kinds[0]) for kinds in ranked]
    formula.add_clause(leads)
    for triple in others[: 3 * (len(formula.names) - 3) + 6]:  # more would cost more clauses than they save
        for rank, kinds in enumerate(ranked):
            for kind in kinds:
                formula.add_clause([-formula._has_type(triple, kind), *leads[: rank + 1]])


def class_of(arrangement: Arrangement, acyclic: bool) -> Arrangement:
    return (replace(arrangement, infinity=frozenset(), directed=True) if acyclic else arrangement).canonical()


def _classes(found: Iterator[Arrangement], acyclic: bool) -> Iterator[Arrangement]:
    seen = set()
    for arrangement in found:
        if (key := str(class_of(arrangement, acyclic))) not in seen:
            seen.add(key)
            yield arrangement


def _reported(
    found: Iterator[Arrangement], formula: Formula, proof: str | os.PathLike[str] | None, deadline: Deadline
) -> Iterator[Arrangement]:
    if (first := next(found, None)) is not None:
        yield first
        yield from found
    elif proof:
        write_proof(formula, proof, deadline)
