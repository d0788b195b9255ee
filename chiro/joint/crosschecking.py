"""Holding enumeration and SAT against each other.

Up to order 4, one labelled base is taken from each class of the order below, and its extensions are compared
as sets. Order 5 has too many to list, so either some bases are sampled, or all are compared through a join.
"""

import os
import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

from chiro.arrangement import Arrangement
from chiro.checkpoint import Tally
from chiro.cycles import numbered
from chiro.enumerate.census import count_family
from chiro.enumerate.counting import count_extensions
from chiro.enumerate.listing import Listing
from chiro.enumerate.tables import to_table
from chiro.errors import InputError
from chiro.family import Family, Shard
from chiro.joint.comparing import SHOWN, Comparison, Outcome
from chiro.parallel import on_processes, with_progress
from chiro.runs import Job, Run
from chiro.sat.axioms import AXIOMS
from chiro.sat.generation import class_of, generate
from chiro.sat.join import Fours, fours_from, join
from chiro.sat.link import broken_link
from chiro.sat.ties import TIE_AXIOMS
from chiro.triple_types import type_of


@dataclass(frozen=True)
class Crosscheck:
    """What a cross-check found.

    `enumerated` and `sat` are the chirotopes found by each. They stand for all labellings of the bases, unless these
    were `sampled`. `compared` is the number of chirotopes really held against each other, one by one or, in the
    join, by count. `valid_on_four_only` is the join's number of maps that pass on every four indices and not on five.
    """

    agree: bool
    enumerated: int
    sat: int
    bases: int
    compared: int
    sampled: bool
    differences: tuple[str, ...]
    valid_on_four_only: int | None = None


def crosscheck(
    order: int,
    *,
    non_simple: bool = False,
    acyclic: bool = False,
    sample: int | None = None,
    seed: int = 0,
    without: Iterable[str] = (),
    shard: tuple[int, int] = (0, 1),
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> Crosscheck:
    """Compares the chirotopes that enumeration finds with the models of the axioms, in both directions.

    `sample` takes so many random bases in place of all. `without` names axioms to leave out, to see that they are
    needed. A `checkpoint` folder serves the whole of order 5.

    >>> found = crosscheck(3, jobs=1)
    >>> found.agree, found.enumerated, found.sat
    (True, 216, 216)
    >>> crosscheck(3, without=["triple"], jobs=1).agree
    False
    """
    dropped, known = tuple(sorted(set(without))), [axiom.__name__ for axiom in (*AXIOMS, *TIE_AXIOMS)]
    if unknown := set(dropped).difference(known):
        raise InputError(f"unknown axiom {min(unknown)!r}; the axioms are {', '.join(known)}")
    if not 3 <= order <= 5:
        raise InputError("the limits of a cross-check are orders 3 and 5: below, there are no triples to compare")
    if sample is not None and sample < 1:
        raise InputError("a sample needs at least one base")
    family, run = Family(order, non_simple, acyclic=acyclic), Run(jobs, checkpoint, progress=progress)
    if order == 5 and sample is None:
        if non_simple or acyclic:
            raise InputError("the whole of order 5 is compared for simple projective arrangements; use --sample")
        return _by_join(Shard(*shard), dropped, run)
    if checkpoint:
        raise InputError("only the whole of order 5 keeps a checkpoint; shards cut up any other run")
    bases = Listing(replace(family, order=order - 1), Shard(*shard), sample=sample, seed=seed)
    return _summary(family, bases, _compared(family, bases, dropped, run))


def _compared(
    family: Family, bases: Listing, without: tuple[str, ...], run: Run, for_join: bool = False
) -> dict[Comparison, Outcome]:
    chance, comparisons = random.Random(bases.seed), []
    for base in bases.arrangements(run):
        # The clauses favour some names over others, so names and orientations are dealt at random.
        everyone = numbered(family.order)
        *names, new = everyone if for_join else chance.sample(everyone, family.order)
        reverse = [name for name in base.names if not family.acyclic and chance.random() < 0.5]
        plain = replace(base, infinity=None, directed=False)
        placed = plain.relabel(dict(zip(base.names, names, strict=True)), reverse)
        slice_seed = chance.getrandbits(32) if family.non_simple and family.order == 5 else None
        comparisons.append(Comparison(placed, new, family.non_simple, family.acyclic, without, slice_seed, for_join))
    outcomes = on_processes(Comparison.outcome, comparisons, 1 if len(comparisons) == 1 else run.jobs)
    shown = with_progress(outcomes, len(comparisons), f"crosscheck {family}" if run.progress else None)
    return dict(zip(comparisons, shown, strict=True))


def _summary(family: Family, bases: Listing, outcomes: dict[Comparison, Outcome]) -> Crosscheck:
    enumerated = sat = compared = 0
    for comparison, outcome in outcomes.items():
        symmetries = class_of(comparison.base, family.acyclic).automorphisms().order
        labellings = 1 if bases.sample else bases.family.labellings // symmetries
        enumerated += labellings * outcome.enumerated
        sat += labellings * outcome.sat
        compared += outcome.enumerated
    differences = [f"only enumerated: {text}" for o in outcomes.values() for text in o.only_enumerated][:SHOWN]
    differences += [f"only by SAT: {text}" for o in outcomes.values() for text in o.only_sat][:SHOWN]
    if not bases.sample and bases.shard.parts == 1:  # a class that is missing would go unseen by both
        differences += _missing_bases(bases.family, [comparison.base for comparison in outcomes])
        if (counted := count_family(family, Run(1)).chirotopes) != enumerated:
            differences.append(f"the classes stand for {counted:,} chirotopes, and the extensions for {enumerated:,}")
    return Crosscheck(not differences, enumerated, sat, len(outcomes), compared, bool(bases.sample), tuple(differences))


def _missing_bases(family: Family, bases: list[Arrangement]) -> list[str]:
    """The classes that SAT finds and that were not among the bases."""
    known = {class_of(base, family.acyclic) for base in bases}
    models = generate(family.order, non_simple=family.non_simple, acyclic=family.acyclic, up_to_isomorphism=True)
    return [f"a base only by SAT: {model}" for model in models if class_of(model, family.acyclic) not in known]


def _by_join(shard: Shard, without: tuple[str, ...], run: Run) -> Crosscheck:
    bases = list(Listing(Family(4), shard).arrangements(run))
    units = [bases[first : first + 8] for first in range(0, len(bases), 8)]
    job = Job(f"crosscheck 5 --shard {shard}" + "".join(f" --without {name}" for name in without), units, len(units))
    run.require_checkpoint_fits(job)

    outcomes = _compared(Family(4), Listing(Family(3)), without, run, for_join=True)
    on_four = _summary(Family(4), Listing(Family(3)), outcomes)
    if not on_four.agree:
        return replace(on_four, differences=tuple(f"on four curves, {text}" for text in on_four.differences))
    if fault := broken_link(without):
        return replace(on_four, agree=False, differences=(fault,))
    models = {type_of(c.base, 0, 1, 2): o.tables[:, :, :16] for c, o in outcomes.items() if o.tables is not None}

    tally = run.tally(job, partial(_joined, fours_from(models)))
    differences = tuple(key.removeprefix("differs ") for key in tally if key.startswith("differs "))[:SHOWN]
    totals = tally["enumerated"], tally["sat"], len(bases), tally["compared"]
    return Crosscheck(not differences, *totals, False, differences, tally["on_four"] - tally["sat"])


def _joined(fours: Fours, bases: list[Arrangement]) -> Tally:
    """Every true extension is in the join, as its fours are true and its curves ordered. So counts are enough."""
    tally: Tally = Counter()
    for base in bases:
        weight = Family(4).labellings // base.automorphisms().order
        true = 2 * count_extensions(to_table(base)).curves
        on_four, admitted = join(fours, base)
        tally.update(enumerated=weight * true, sat=weight * admitted, on_four=weight * on_four, compared=true)
        if admitted != true:
            tally[f"differs {true:,} extensions and {admitted:,} models over {base}"] = 1
    return tally
