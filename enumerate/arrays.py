"""The simple classes as numpy arrays, for the user's own numpy or numba code."""

from collections.abc import Iterator
from dataclasses import make_dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chiro.enumerate.listing import Listing, WantedChildren
from chiro.enumerate.representation.bits import EVERYTHING
from chiro.enumerate.representation.classes import presented
from chiro.enumerate.representation.tables import ABSENT, PHASES, Tables, to_table
from chiro.enumerate.selecting.statistics import Values
from chiro.enumerate.tree.generation_tree import Level, is_tiny
from chiro.formats.patterns import FILTERS, filters_with
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.family import FLAGS, Family, Shard
from chiro.model.statistics import STATISTICS, meaningful
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jit import Integers, lean_kernel
from chiro.runtime.jobs.runs import Run
from chiro.runtime.keywords import taking
from chiro.statements.reading import Given

_Columns: Any = make_dataclass(
    "_Columns", ["family", "cycles", "phases", *((name, Integers, None) for name in STATISTICS)], frozen=True, eq=False
)


class ClassArrays(_Columns):  # type: ignore[misc]
    """Some classes of one family. Every array has an entry for each class, and is the caller's to keep.

    Beside these two, there is an array for each statistic, under its name; or `None`, if it needs the plane and the
    family has none.
    """

    cycles: NDArray[np.int8]
    """`cycles[k, i]` is the side cycle of curve `i + 1` in class `k`, as it prints: `+j` and `-j`, as 8-bit integers.
    With pseudolines the cycles differ in length, and the shorter ones end in zeros."""
    phases: NDArray[np.int8]
    """The phase of each of these crossings."""

    def __len__(self) -> int:
        return len(self.cycles)

    def arrangement(self, number: int) -> Arrangement:
        """One of the classes, as `arrangements` gives it.

        Args:
            number: Its place in the arrays.
        """
        rows = (" ".join(f"{j:+}" for j in row if j) for row in self.cycles[number].tolist())
        plain = Arrangement.parse("; ".join(f"{name}: {row}" for name, row in enumerate(rows, start=1)))
        return replace(plain, infinity=frozenset() if self.family.affine else None, directed=self.family.acyclic)


@checked
@taking(*(flag for name, flag in FLAGS.items() if name not in ("non_simple", "marked")), *FILTERS.values())
def batches(
    order: int,
    *,
    shard: tuple[int, int] = (0, 1),
    index: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    **keywords: Any,
) -> Iterator[ClassArrays]:
    """The classes that `arrangements` gives, in its order, a few thousand at a time as numpy arrays.

    A batch has `cycles`, `phases`, and an array for each statistic, such as `digons`, and those that `let` defines.
    With a face at infinity, all curves run the same way around it.

    Args:
        order: The number of double pseudolines. There must be two curves or more in all.
        **keywords: The flags of the family, and the filters.
        shard: `(i, m)` gives only part `i`, from 0, of `m`.
        index: Only the class with this number, among those that pass.
        sample: Only so many different classes, uniformly at random among those that pass.
        seed: Decides the sample.
        jobs: The cores to use; by default, all.

    >>> (batch,) = batches(3, triangles="7..")
    >>> batch.cycles.shape, sorted(batch.triangles.tolist())
    ((3, 3, 8), [7, 7, 8])
    """
    family = Family.of(order, keywords)
    family.require_reach()
    if family.curves < 2:
        raise InputError("fewer than two curves have no crossings to put in an array")
    given = Given(keywords.pop("where", None), keywords.pop("let", None))
    by = *meaningful(family.acyclic), *given.numbers(numbered(family.curves), family.infinity)
    listing, run = Listing(family, Shard(*shard), index, sample, seed, *filters_with(given, by, keywords)), Run(jobs)
    return (
        batch for pieces in run.streams(listing.job(run), partial(_of_unit, listing)) for batch in pieces if len(batch)
    )


def _of_unit(listing: Listing, unit: list[WantedChildren]) -> Iterator[ClassArrays]:
    family = listing.family
    if is_tiny(family):
        for one in listing.tiny():
            values = [listing.filters.statistic(one, name) for name in listing.by]
            yield _arrays(listing, to_table(one)[None], np.array([values]))
        return
    for tables, classes, rows in listing.selected(unit):
        yield _arrays(listing, presented(tables, classes, Level.of(family).usual_naming, EVERYTHING), rows)


def _arrays(listing: Listing, tables: Tables, values: Values) -> ClassArrays:
    family = listing.family
    longest = PHASES * family.order + 2 * family.pseudolines - (2 if family.pseudolines else PHASES)
    cycles, phases = np.zeros((2, len(tables), family.curves, longest), np.int8)
    _write_cycles(tables, cycles, phases)
    batch = ClassArrays(family, cycles, phases)
    batch.__dict__.update(zip(listing.by, np.ascontiguousarray(values.T), strict=True))
    return batch


@lean_kernel
def _write_cycles(tables: Tables, cycles: NDArray[np.int8], phases: NDArray[np.int8]) -> None:
    for row in range(len(tables)):
        for curve in range(tables.shape[1]):
            for other in range(tables.shape[1]):
                for phase in range(PHASES - 1, -1, -1):  # of the two phases that a pseudoline ties, the first stays
                    place = tables[row, curve, PHASES * other + phase]
                    if place != ABSENT:
                        cycles[row, curve, place] = other + 1 if phase < 2 else -other - 1
                        phases[row, curve, place] = phase
