"""Sorting all classes of a family into realized, refuted and undecided.

First the `sieve` realizes nearly all. Then each class that is left gets the full search for bodies or a certificate.
In the plane there is no sieve, and each class gets a search of its own, for bodies of one shape.
"""

import json
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from chiro.enumerate.listing import Listing, WantedChildren
from chiro.enumerate.representation.classes import TABLE
from chiro.enumerate.representation.tables import from_table
from chiro.enumerate.tree.generation_tree import Level, is_tiny
from chiro.geometry.shapes import POLYGONS, require_shape
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.model.family import Family, Shard
from chiro.realization import SECONDS_A_CLASS, STARTS_A_CLASS, census
from chiro.realization.numerical.sieve import unrealized
from chiro.realization.search import decided, on_one_thread
from chiro.runtime.arguments import checked
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.checkpoint import locked_folder
from chiro.runtime.jobs.runs import Job, Run

Unit = TypeVar("Unit")
Answer = dict[str, Any]


@dataclass(frozen=True)
class Classification:
    """How many classes of a family come from convex bodies. If only a `shard` was taken, it speaks of that alone."""

    order: int
    arrangements: int
    """The number of classes."""
    answers: list[Answer] = field(repr=False)
    """What `chiro realize --json` prints for each class that the sieve has left, or in the plane for each class."""
    shard: str | None = None
    shape: str | None = field(default=None, repr=False)
    """In the plane, the shape that was sought. The realized classes are then a lower bound on those that have it."""

    @property
    def realized(self) -> int:
        """The classes for which bodies were found."""
        return self.arrangements - len(self.exceptions)

    @property
    def refuted(self) -> int:
        """The classes with a certificate that there are no bodies."""
        return len(self.having(False))

    @property
    def undecided(self) -> int:
        """The classes with neither."""
        return len(self.having(None))

    @property
    def exceptions(self) -> list[dict[str, Any]]:
        """The refuted and then the undecided classes, as `chiro realize --json` prints them for `verify`."""
        return self.having(False) + self.having(None)

    def having(self, realizable: bool | None) -> list[Answer]:
        return [answer for answer in self.answers if answer["realizable"] is realizable]

    def totals(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in ("arrangements", "realized", "refuted", "undecided")}


@checked
def classify(
    order: int,
    *,
    non_simple: bool = False,
    pseudolines: int = 0,
    shard: tuple[int, int] = (0, 1),
    time_limit: float | None = SECONDS_A_CLASS,
    jobs: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool = False,
    plane: bool = False,
    shape: str = POLYGONS,
    starts: int = STARTS_A_CLASS,
) -> Classification:
    """Counts the classes of a family that are realized, refuted and undecided.

    Args:
        order: The number of double pseudolines.
        non_simple: Allow three curves through one point.
        pseudolines: With so many pseudolines too.
        shard: `(i, m)` takes only part `i`, from 0, of `m`.
        time_limit: Seconds for each class that needs a search of its own.
        jobs: The cores to use; by default, all.
        checkpoint: A folder in which the run saves its progress, and from which it resumes.
        scheduler: The address of a Dask scheduler, whose workers do the work.
        progress: Show a bar, if standard error is a terminal.
        plane: Take the classes in the plane, and keep the bodies of each.
        shape: `polygons`, `triangles`, `segments`, `discs`, `unit-discs` or `translates`. All but the first imply the
            plane.
        starts: For such a shape, the search for a class is given up after so many starts.

    >>> found = classify(3)
    >>> found.arrangements, found.realized, found.refuted, found.undecided
    (13, 13, 0, 0)
    >>> classify(3, shape="unit-discs").totals()
    {'arrangements': 22, 'realized': 7, 'refuted': 0, 'undecided': 15}
    """
    require_shape(shape)
    if starts < 1:
        raise InputError("a search needs at least one start")
    (family := Family(order, non_simple, pseudolines=pseudolines, acyclic=plane or shape != POLYGONS)).require_reach()
    listing, run = Listing(family, Shard(*shard)), Run(jobs, checkpoint, scheduler, progress)
    with on_one_thread():
        return (
            _census(listing, run, shape, starts, time_limit)
            if family.acyclic
            else _classified(listing, run, time_limit)
        )


def _census(listing: Listing, run: Run, shape: str, starts: int, time_limit: float | None) -> Classification:
    units = census.units_of(listing.arrangements(Run(run.jobs)))
    options = f"--shard {listing.shard} --shape {shape} --starts {starts} --time-limit {time_limit}"
    job = Job(f"classify {listing.family} {options}", units, len(units))
    with locked_folder(run.checkpoint) if run.checkpoint else nullcontext():
        results = _results(run.stage("census"), job, partial(_shaped, shape, starts, time_limit)) if units else []
    answers = [answer for result in results for answer in result["answers"]]
    return Classification(listing.family.order, len(answers), answers, _part(listing), shape)


def _shaped(shape: str, starts: int, time_limit: float | None, unit: list[census.Search]) -> Answer:
    return {"answers": list(census.answers_to(unit, shape, starts, time_limit))}


def _part(listing: Listing) -> str | None:
    return str(listing.shard) if listing.shard.parts > 1 else None


def _classified(listing: Listing, run: Run, time_limit: float | None) -> Classification:
    name = f"classify {listing.family} --shard {listing.shard}"
    with locked_folder(run.checkpoint) if run.checkpoint else nullcontext():
        sieve = run.stage("sieve")
        sifted = _results(sieve, listing.job(sieve, name), partial(_sift, listing))
        left = [text for result in sifted for text in result["left"]]
        search, job = run.stage(f"search-{time_limit}"), Job(f"{name} --time-limit {time_limit}", left, len(left))
        answers = _results(search, job, partial(_decide, time_limit)) if left else []
    if [answer["arrangement"] for answer in answers] != left:
        raise InputError(f"{search.checkpoint}.jsonl is about other classes than the sieve has left; delete it")
    return Classification(listing.family.order, sum(result["classes"] for result in sifted), answers, _part(listing))


def _sift(listing: Listing, unit: list[WantedChildren]) -> Answer:
    family = listing.family
    if is_tiny(family):
        classes, left = len(listing.tiny()), listing.tiny()
    else:
        classes, left, pseudolines = 0, [], Level.of(family).new_curve.pseudoline_mask
        for tables, rows, _ in listing.selected(unit):
            classes, own = classes + len(rows), tables[rows[:, TABLE]]
            left += [from_table(table, numbered(family.curves), pseudolines) for table in own[unrealized(family, own)]]
    return {"classes": classes, "left": [str(one.canonical()) for one in left]}


def _decide(time_limit: float | None, text: str) -> Answer:
    return decided(Arrangement.parse(text), 0, time_limit, None).as_json()


def _results(run: Run, job: Job[Unit], work: Callable[[Unit], Answer]) -> list[Answer]:
    """The result of each unit. A finished stage stays beside its checkpoint as a file, with a line for each unit."""
    if not run.checkpoint:
        return _loaded(line for lines in run.streams(job, partial(_as_line, work)) for line in lines)
    path, header = Path(f"{run.checkpoint}.jsonl"), {"job": job.name}
    if path.exists():
        run.confirm_written(job, path)
    else:
        run.write_resumably(job, partial(_as_line, work), str(path), f"{json.dumps(header)}\n".encode())
    try:
        first, *results = _loaded(path.read_bytes().splitlines())
    except ValueError:
        first, results = header, []
    if first != header:
        raise InputError(f"the checkpoint {path} belongs to `chiro {first.get('job')}`, not `chiro {job.name}`")
    if len(results) != job.size:
        raise InputError(f"the checkpoint {path} is damaged; delete it to do that stage again")
    return results


def _as_line(work: Callable[[Unit], Answer], unit: Unit) -> Iterator[bytes]:
    yield f"{json.dumps(work(unit))}\n".encode()


def _loaded(lines: Iterable[bytes]) -> list[Answer]:
    return list(map(json.loads, lines))
