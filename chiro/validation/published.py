"""The figures of Ferté, Pilaud and Pocchiola, each computed beside the printed one."""

import csv
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from chiro import data
from chiro.enumerate.census import Count, census, count_in
from chiro.enumerate.distributions import survey
from chiro.enumerate.representation.classes import ALL_VIEWS, View
from chiro.enumerate.tree.generation_tree import Level, is_tiny
from chiro.model.family import Family
from chiro.mutation.graphs import family_graph
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Run
from chiro.runtime.machine import cores

_CHIROTOPES_NOTE = (
    "The paper prints 214. It reads one class with a group of order 24 off its first figure, but there are two,"
    " as its own list of group orders says, and the second adds 48 / 24 = 2 chirotopes."
)
_EDGES_NOTE = "The paper prints 54,544, the sum of the degrees, which counts each edge twice."
_PRINTED_EDGES = 54_544
_GRAPH_CPU_SECONDS = 20


@dataclass(frozen=True)
class PublishedFigure:
    """A figure of the paper: a number, or a dictionary of numbers by size.

    `computed` is `None` if it was skipped. For a misprint, `corrected` has the right value, and `note` the reason.
    """

    table: str
    quantity: str
    family: str
    printed: Any
    computed: Any
    corrected: int | None = None
    note: str | None = None

    @property
    def agrees(self) -> bool | None:
        """Whether the computed value is the printed or the corrected one, or `None` if it was skipped."""
        return None if self.computed is None else bool(self.computed == (self.corrected or self.printed))


@checked
def table(max_seconds: float = 60, *, jobs: int | None = None, progress: bool = False) -> Iterator[PublishedFigure]:
    """The figures of Ferté, Pilaud and Pocchiola, lazily, each computed beside the printed one.

    Args:
        max_seconds: Skip each figure that is expected to take longer.
        jobs: The cores to use; by default, all.
        progress: Show a bar, if standard error is a terminal.

    >>> first = next(table(0))
    >>> first.printed == first.computed, first.agrees
    (True, True)
    """
    if not max_seconds >= 0:
        raise InputError("max_seconds must not be negative")
    return Recomputation(max_seconds, Run(jobs, progress=progress)).figures()


def _family(quantity: str, row: dict[str, str]) -> Family:
    flags = {name: quantity.startswith(name) for name in ("full", "mobius", "acyclic", "marked")}
    order, pseudolines = int(row["double_pseudolines"]), int(row.get("pseudolines", 0))
    return Family(order, row["simple_only"] == "no", pseudolines=pseudolines, **flags)


def published_counts() -> list[tuple[Family, dict[str, str]]]:
    return [(_family(row["quantity"], row), row) for row in csv.DictReader(data.lines("published-counts.csv"))]


class Recomputation:
    """Computes the figures that are expected to take at most `max_seconds` each, compiling aside."""

    def __init__(self, max_seconds: float, run: Run) -> None:
        self._budget, self._run = max_seconds * cores(run.jobs), run
        self._tallies: dict[Family, Tally] = {}
        self._sizes: dict[Family, int] = {}
        for family, row in published_counts():
            self._sizes.setdefault(family.projective, int(row["printed"]))

    def figures(self) -> Iterator[PublishedFigure]:
        for family, row in published_counts():
            found, corrected = self._count(family), int(row["corrected"] or 0) or None
            value = found and (found.chirotopes if "chirotopes" in row["quantity"] else found.arrangements)
            title = "Mixed arrangements" if family.pseudolines else "Arrangements and chirotopes"
            note = _CHIROTOPES_NOTE if corrected else None
            yield PublishedFigure(title, row["quantity"], str(family), int(row["printed"]), value, corrected, note)
        for row in csv.DictReader(data.lines("published-groups.csv")):
            family = _family(row["family"], row)
            printed = {int(k): int(n) for k, n in (pair.split(":") for pair in row["classes_by_group_order"].split())}
            found = self._count(family)
            yield PublishedFigure(
                "Classes by the order of their group", "groups", str(family), printed, found and found.automorphisms
            )
        yield from self._mutation_figures()

    def _count(self, family: Family) -> Count | None:
        if is_tiny(family):
            return _by_mutations(family)
        if self._cpu_seconds(family.projective) > self._budget:
            return None
        if family.projective not in self._tallies:
            self._tallies[family.projective] = census(family.projective, ALL_VIEWS, self._run)
        return count_in(family, self._tallies[family.projective])

    def _cpu_seconds(self, family: Family) -> float:
        """A forecast from the printed size: each class is met once for each curve of the last kind."""
        met = self._sizes[family] * Level.of(family).new_curve.rivals.bit_count()
        return met * (0.05 if family == Family(5) else 1.5 if family.order else 6) / 1e6

    def _mutation_figures(self) -> Iterator[PublishedFigure]:
        rows, title = list(csv.reader(data.lines("published-mutations.csv")))[1:], "The mutation graph"
        degrees, triangles = ({int(row[0]): int(row[k]) for row in rows if row[k] != "0"} for k in (1, 2))
        found = None
        if self._count(Family(4)):
            found = survey(4, ["triangles"], [View.PROJECTIVE], self._run).distribution(View.PROJECTIVE, "triangles")
        yield PublishedFigure(title, "triangles", "4", triangles, found)
        edges = found = None
        if self._budget >= _GRAPH_CPU_SECONDS:
            graph = family_graph(Family(4), self._run.jobs)
            edges, found = graph.number_of_edges(), dict(sorted(Counter(d for _, d in graph.degree).items()))
        yield PublishedFigure(title, "degrees", "4", degrees, found)
        yield PublishedFigure(title, "edges", "4", _PRINTED_EDGES, edges, _PRINTED_EDGES // 2, _EDGES_NOTE)


def _by_mutations(family: Family) -> Count:
    """The enumerator starts from two curves, and takes them as given. Here they are drawn by pumping, and mutated."""
    groups = Counter(arrangement.automorphisms().order for arrangement in family_graph(family, 1))
    return Count.of(family, dict(sorted(groups.items())))


def recorded_counts() -> list[dict[str, Any]]:
    """The counts in `data/` that the paper does not print in full."""
    names = ("order-5-counts", "order-5-ties", "blank-cells", "pseudolines-11")
    return [json.loads(line) for name in names for line in data.lines(f"{name}.jsonl")]
