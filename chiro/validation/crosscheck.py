"""Holding enumeration and SAT against each other.

Up to order 4, one labelled base is taken from each class of the order below, and its extensions are compared
as sets. Order 5 has too many to list, so either some bases are sampled, or all are compared through a join.
"""

import os
import random
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from chiro.enumerate.census import count_listed
from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.listing import Listing, note_the_slow_way
from chiro.enumerate.representation.tables import to_table
from chiro.formats.patterns import FILTERS, filters_of
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.family import Family, Shard
from chiro.model.triple_types import TripleType, namings, type_of
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jit import Array
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.runs import Job, Run
from chiro.runtime.keywords import taking
from chiro.runtime.notes import notes
from chiro.sat.clauses.builder import AXIOM_NAMES
from chiro.sat.clauses.circuits import require_encoding
from chiro.sat.five_to_four import broken_link
from chiro.sat.generation import generate
from chiro.sat.join import fours_from, join
from chiro.statements.filters import Filters
from chiro.validation.comparison import SHOWN, Comparison, Outcome

_SUMS = ("enumerated", "sat", "on_four", "compared")
_ALL = Filters()


@dataclass(frozen=True)
class Crosscheck:
    """What a cross-check found. It is true if both engines agree.

    `enumerated` and `sat` are the chirotopes found by each. They stand for all labellings of the bases, unless these
    were `sampled`. `compared` is the number of chirotopes really held against each other, one by one or, in the
    join, by count. `valid_on_four_only` is the join's number of maps that pass on every four indices and not on five.
    If only a `shard` was compared, all of this speaks of that part alone.
    """

    agree: bool
    """Whether both have found the same."""
    enumerated: int
    sat: int
    bases: int
    """The number of smaller arrangements that were extended."""
    compared: int
    sampled: bool
    differences: tuple[str, ...]
    """The first disagreements, in words."""
    valid_on_four_only: int | None = None
    shard: str | None = None

    def __bool__(self) -> bool:
        return self.agree


@checked
@taking(FILTERS["where"], FILTERS["let"])
def crosscheck(
    order: int,
    *,
    non_simple: bool = False,
    acyclic: bool = False,
    plane: bool = False,
    sample: int | None = None,
    seed: int = 0,
    without: Iterable[str] = (),
    shard: tuple[int, int] = (0, 1),
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    **keywords: Any,
) -> Crosscheck:
    """Compares the chirotopes that enumeration finds with the models of the axioms, in both directions.

    With a statement, each engine keeps those for which it holds: the one by its kernels, and the other by its clauses.

    Args:
        order: The number of double pseudolines: 3, 4 or 5.
        **keywords: Statements and definitions.
        non_simple: Allow three curves through one point.
        acyclic: Compare only the acyclic chirotopes.
        plane: The same as `acyclic`.
        sample: Extend so many random bases, in place of all.
        seed: Decides the sample, and the labelling of each base.
        without: Axioms to leave out, to see that they are needed.
        shard: `(i, m)` takes only part `i`, from 0, of `m` parts of the bases. An empty part is refused.
        jobs: The cores to use; by default, all.
        checkpoint: A folder from which the whole of order 5 resumes.
        scheduler: The address of a Dask scheduler, on whose workers the comparisons run.
        progress: Show a bar, if standard error is a terminal.

    >>> found = crosscheck(3, jobs=1)
    >>> found.agree, found.enumerated, found.sat
    (True, 216, 216)
    >>> crosscheck(3, without=["triple"], jobs=1).agree
    False
    """
    dropped = (without,) if isinstance(without, str) else tuple(sorted(set(without)))
    if unknown := set(dropped).difference(AXIOM_NAMES):
        raise InputError(f"unknown axiom {min(unknown)!r}; the axioms are {', '.join(AXIOM_NAMES)}")
    if not 3 <= order <= 5:
        below = "below, there are no triples to compare"
        above = "above, the classes are too many to enumerate; `chiro generate` still verifies each model by its faces"
        raise InputError(f"the limits of a cross-check are orders 3 and 5: {below if order < 3 else above}")
    if sample is not None and sample < 1:
        raise InputError("a sample needs at least one base")
    family, run = Family(order, non_simple, acyclic=acyclic or plane), Run(jobs, checkpoint, scheduler, progress)
    for name in dropped:
        if (name in ("tie", "point") and not non_simple) or (name == "surface" and order < 4):
            notes.warning(f"the axiom {name} has no clause in this comparison, so leaving it out shows nothing")
    part, joining = Shard(*shard), order == 5 and sample is None
    filters = filters_of(**keywords)
    filters.require_meaning(numbered(order), family.infinity)
    for statement in filters.where:
        require_encoding(statement.on(numbered(order), family.infinity))
    if sample or shard != (0, 1) or not filters.is_symmetric(family):  # else the count of the classes tells of it
        note_the_slow_way(filters, family)
    if joining and (non_simple or family.acyclic or filters):
        raise InputError(
            "the whole of order 5 is compared for simple projective arrangements, with no statement; use --sample"
        )
    if checkpoint and not joining:
        raise InputError("only the whole of order 5 keeps a checkpoint; shards cut up any other run")
    bases = Listing(replace(family, order=order - 1), part, sample=sample, seed=seed)
    if next(bases.arrangements(Run(jobs)), None) is None:
        raise InputError(f"shard {part} has no base, so it would compare nothing; take fewer shards")
    if joining:
        found = _by_join(part, dropped, run)
    else:
        found = _summary(family, bases, _compared(family, bases, dropped, run, filters=filters), filters)
    return replace(found, shard=str(part)) if part.parts > 1 else found


def _compared(
    family: Family, bases: Listing, without: tuple[str, ...], run: Run, for_join: bool = False, filters: Filters = _ALL
) -> dict[Comparison, Outcome]:
    """A base stands for all its labellings. If a statement tells these apart, each is taken."""
    chance, comparisons = random.Random(bases.seed), []
    takes_each = not (bases.sample or filters.is_symmetric(family))
    for base in bases.arrangements(Run(run.jobs)):
        # The clauses favour some names over others, so names and orientations are dealt at random.
        everyone = numbered(family.order)
        *names, new = everyone if for_join else chance.sample(everyone, family.order)
        reverse = [name for name in base.names if not family.acyclic and chance.random() < 0.5]
        plain = replace(base, infinity=None, directed=False)
        placed = plain.relabel(dict(zip(base.names, names, strict=True)), reverse)
        slice_seed = chance.getrandbits(32) if family.non_simple and family.order == 5 else None
        how = family.non_simple, family.acyclic, without, slice_seed, for_join, filters.where
        if takes_each:
            ways = (naming for naming in namings(base.order) if not (family.acyclic and any(k & 1 for k in naming)))
            comparisons += [Comparison(one, family.order, *how) for one in dict.fromkeys(map(plain.renamed, ways))]
        else:
            comparisons.append(Comparison(placed, new, *how))
    where = run if comparisons[1:] else replace(run, jobs=1)
    outcomes = where.results(Comparison.outcome, comparisons, holds_lock=True)
    shown = with_progress(outcomes, len(comparisons), f"crosscheck {family}" if run.progress else None)
    return dict(zip(comparisons, shown, strict=True))


def _summary(
    family: Family, bases: Listing, outcomes: dict[Comparison, Outcome], filters: Filters = _ALL
) -> Crosscheck:
    enumerated = sat = compared = 0
    is_symmetric = filters.is_symmetric(family)
    for comparison, outcome in outcomes.items():
        symmetries = _class_of(comparison.base, family.acyclic).automorphisms().order
        labellings = 1 if bases.sample or not is_symmetric else bases.family.labellings // symmetries
        enumerated += labellings * outcome.enumerated
        sat += labellings * outcome.sat
        compared += outcome.enumerated
    differences = [f"only enumerated: {text}" for o in outcomes.values() for text in o.only_enumerated][:SHOWN]
    differences += [f"only by SAT: {text}" for o in outcomes.values() for text in o.only_sat][:SHOWN]
    if not bases.sample and bases.shard.parts == 1:  # a class that is missing would go unseen by both
        differences += _missing_bases(bases.family, [comparison.base for comparison in outcomes])
        counted = count_listed(Listing(family, filters=filters), Run(1)).chirotopes if is_symmetric else enumerated
        if counted != enumerated:
            differences.append(f"the classes stand for {counted:,} chirotopes, and the extensions for {enumerated:,}")
    return Crosscheck(not differences, enumerated, sat, len(outcomes), compared, bool(bases.sample), tuple(differences))


def _class_of(arrangement: Arrangement, acyclic: bool) -> Arrangement:
    return (replace(arrangement, infinity=frozenset(), directed=True) if acyclic else arrangement).canonical()


def _missing_bases(family: Family, bases: list[Arrangement]) -> list[str]:
    """The classes that SAT finds and that were not among the bases."""
    known = {_class_of(base, family.acyclic) for base in bases}
    models = generate(family.order, non_simple=family.non_simple, acyclic=family.acyclic, up_to_isomorphism=True)
    return [f"a base only by SAT: {model}" for model in models if _class_of(model, family.acyclic) not in known]


def _by_join(shard: Shard, without: tuple[str, ...], run: Run) -> Crosscheck:
    bases = list(Listing(Family(4), shard).arrangements(Run(run.jobs)))
    units = [bases[first : first + 8] for first in range(0, len(bases), 8)]
    job = Job(f"crosscheck 5 --shard {shard}" + "".join(f" --without {name}" for name in without), units, len(units))
    try:
        tally = run.tally_when_ready(job, lambda: _Join(_sound_fours(without, run)))
    except _BrokenOnFour as broken:
        return broken.found
    differences = tuple(key for key in tally if isinstance(key, str) and key not in _SUMS)[:SHOWN]
    totals = tally["enumerated"], tally["sat"], len(bases), tally["compared"]
    return Crosscheck(not differences, *totals, False, differences, tally["on_four"] - tally["sat"])


@dataclass
class _BrokenOnFour(Exception):
    found: Crosscheck


def _sound_fours(without: tuple[str, ...], run: Run) -> dict[TripleType, Array]:
    """The solver's models on four curves, once they and their link to five curves are shown to be right."""
    outcomes = _compared(Family(4), Listing(Family(3)), without, run, for_join=True)
    on_four = _summary(Family(4), Listing(Family(3)), outcomes)
    if not on_four.agree:
        raise _BrokenOnFour(replace(on_four, differences=tuple(f"on four curves, {t}" for t in on_four.differences)))
    if fault := broken_link(without):
        raise _BrokenOnFour(replace(on_four, agree=False, differences=(fault,)))
    tables = {type_of(c.base, 0, 1, 2): o.tables for c, o in outcomes.items() if o.tables is not None}
    return {kind: models[:, :, :-1] for kind, models in tables.items()}


class _Join:
    """The work on some bases. A cluster is sent only the models, as the table that is made of them is far larger."""

    def __init__(self, models: dict[TripleType, Array]) -> None:
        self._models, self._fours = models, fours_from(models)

    def __reduce__(self) -> tuple[Any, ...]:
        return _Join, (self._models,)

    def __call__(self, bases: list[Arrangement]) -> Tally:
        """Every true extension is in the join, as its fours are true and its curves ordered. So counts are enough.

        The tally has the `_SUMS`, and an entry in words for each base on which the counts differ.
        """
        tally = Tally()
        for base in bases:
            weight = Family(4).labellings // base.automorphisms().order
            true = 2 * count_new_curves(to_table(base)).curves
            on_four, admitted = join(self._fours, base, to_table(base))
            tally.update(enumerated=weight * true, sat=weight * admitted, on_four=weight * on_four, compared=true)
            if admitted != true:
                tally[f"{true:,} extensions and {admitted:,} models over {base}"] = 1
        return tally
