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
        raise InputError(
            "the limits of a cross-check are orders 3 and 5: below, there are no triples to compare"
        )
    if sample is not None and sample < 1:
        raise InputError("a sample needs at least one base")
    family, run = Family(order, non_simple, acyclic=acyclic), Run(jobs, checkpoint, progress=progress)
    if order == 5 and sample is None:
        if non_simple or acyclic:
            raise InputError(
                "the whole of order 5 is compared for simple projective arrangements; use --sample"
            )
        return _by_join(Shard(*shard), dropped, run)
    if checkpoint:
        raise InputError("only the whole of order 5 keeps a checkpoint; shards cut up any other run")
    return _as_sets(
        family, Listing(replace(family, order=order - 1), Shard(*shard), None, sample, seed), dropped, run
    )[0]


def _as_sets(
    family: Family, bases: Listing, without: tuple[str, ...], run: Run, for_join: bool = False
) -> tuple[Crosscheck, list[tuple[Comparison, Outcome]]]:
    chance, comparisons, weights = random.Random(bases.seed), [], []
    for base in bases.arrangements(run):
        weights.append(1 if bases.sample else bases.family.labellings // base.automorphisms().order)
        # The clauses favour some names over others, so names and orientations are dealt at random.
        *names, new = (
            range(1, family.order + 1)
            if for_join
            else chance.sample(range(1, family.order + 1), family.order)
        )
        reverse = [name for name in base.names if not family.acyclic and chance.random() < 0.5]
        placed = replace(base, infinity=None, directed=False).relabel(
            dict(zip(base.names, names, strict=True)), reverse
        )
        slice_seed = chance.getrandbits(32) if family.non_simple and family.order == 5 else None
        comparisons.append(
            Comparison(placed, new, family.non_simple, family.acyclic, without, slice_seed, for_join)
        )
    jobs = 1 if len(comparisons) == 1 else run.jobs
    label = f"crosscheck {family}" if run.progress else None
    outcomes = list(
        with_progress(on_processes(Comparison.outcome, comparisons, jobs), len(comparisons), label)
    )

    differences = [f"only enumerated: {text}" for outcome in outcomes for text in outcome.only_enumerated][
        :SHOWN
    ]
    differences += [f"only by SAT: {text}" for outcome in outcomes for text in outcome.only_sat][:SHOWN]
    enumerated = sum(weight * outcome.enumerated for weight, outcome in zip(weights, outcomes, strict=True))
    sat = sum(weight * outcome.sat for weight, outcome in zip(weights, outcomes, strict=True))
    if not bases.sample and bases.shard.parts == 1:  # a base that is missing would go unseen by both
        if (counted := count_family(family, Run(run.jobs)).chirotopes) != enumerated:
            differences.append(
                f"the classes stand for {counted:,} chirotopes, and the bases' extensions for {enumerated:,}"
            )
        differences += _missing_bases(family, [comparison.base for comparison in comparisons])
    compared = sum(outcome.enumerated for outcome in outcomes)
    found = Crosscheck(
        not differences, enumerated, sat, len(outcomes), compared, bool(bases.sample), tuple(differences)
    )
    return found, list(zip(comparisons, outcomes, strict=True))


def _missing_bases(family: Family, bases: list[Arrangement]) -> list[str]:
    """The classes of the order below that SAT finds and that were not among the bases."""
    known = {class_of(base, family.acyclic) for base in bases}
    models = generate(
        family.order - 1, non_simple=family.non_simple, acyclic=family.acyclic, up_to_isomorphism=True
    )
    return [
        f"a base only by SAT: {model}" for model in models if class_of(model, family.acyclic) not in known
    ]


def _by_join(shard: Shard, without: tuple[str, ...], run: Run) -> Crosscheck:
    bases = list(Listing(Family(4), shard).arrangements(run))
    units = [bases[first : first + 8] for first in range(0, len(bases), 8)]
    job = Job(
        " ".join([f"crosscheck 5 --shard {shard}", *(f"--without {name}" for name in without)]),
        units,
        len(units),
    )
    run.require_checkpoint_fits(job)
    on_four, outcomes = _as_sets(Family(4), Listing(Family(3)), without, run, for_join=True)
    if not on_four.agree:
        return replace(on_four, differences=tuple(f"on four curves, {text}" for text in on_four.differences))
    if fault := broken_link(without):
        return replace(on_four, agree=False, differences=(fault,))
    fours = fours_from(
        {type_of(c.base, 0, 1, 2): o.tables[:, :, :16] for c, o in outcomes if o.tables is not None}
    )
    tally = run.tally(job, partial(_joined, fours))
    differences = tuple(key.removeprefix("differs ") for key in tally if key.startswith("differs "))[:SHOWN]
    return Crosscheck(
        not differences, tally["enumerated"], tally["sat"], len(bases), tally["compared"], False, differences,
        tally["on four"] - tally["sat"],
    )  # fmt: skip


def _joined(fours: Fours, bases: list[Arrangement]) -> Tally:
    """Every true extension is in the join, as its fours are true and its curves ordered. So counts are enough."""
    tally: Tally = Counter()
    for base in bases:
        weight, true = (
            Family(4).labellings // base.automorphisms().order,
            2 * count_extensions(to_table(base)).curves,
        )
        on_four, admitted = join(fours, base)
        tally.update(
            {
                "enumerated": weight * true,
                "sat": weight * admitted,
                "on four": weight * on_four,
                "compared": true,
            }
        )
        if admitted != true and len(tally) == 4:
            tally[f"differs {true:,} extensions and {admitted:,} models over {base}"] = 1
    return tally
