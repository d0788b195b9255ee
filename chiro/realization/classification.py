"""Sorting all classes of a family into realized, refuted and undecided.

First the `sieve` realizes nearly all. Then each class that is left gets the full search for bodies or a certificate.
"""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from chiro.enumerate.listing import Listing, WantedChildren
from chiro.enumerate.representation.classes import TABLE
from chiro.enumerate.representation.tables import from_table
from chiro.enumerate.tree.generation_tree import Level, is_tiny
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import numbered
from chiro.realization.numerical.sieve import unrealized
from chiro.realization.search import decided
from chiro.runtime.errors import InputError
from chiro.runtime.jobs.checkpoint import locked_folder
from chiro.runtime.jobs.runs import Job, Run

Unit = TypeVar("Unit")
Answer = dict[str, Any]


class Classification(NamedTuple):
    classes: int
    answers: list[Answer]
    """For each class that the sieve has left, in canonical form, what `chiro realize --json` prints."""

    def having(self, realizable: bool | None) -> list[Answer]:
        return [answer for answer in self.answers if answer["realizable"] is realizable]

    def totals(self) -> dict[str, int]:
        refuted, undecided = len(self.having(False)), len(self.having(None))
        realized = self.classes - refuted - undecided
        return {"arrangements": self.classes, "realized": realized, "refuted": refuted, "undecided": undecided}


def classify(listing: Listing, run: Run, time_limit: float | None) -> Classification:
    """The time limit holds for each class that the sieve leaves."""
    name = f"classify {listing.family} --shard {listing.shard}"
    with locked_folder(run.checkpoint) if run.checkpoint else nullcontext():
        sieve = run.stage("sieve")
        sifted = _results(sieve, listing.job(sieve, name), partial(_sift, listing))
        left = [text for result in sifted for text in result["left"]]
        search, job = run.stage(f"search-{time_limit}"), Job(f"{name} --time-limit {time_limit}", left, len(left))
        answers = _results(search, job, partial(_decide, time_limit)) if left else []
    if [answer["arrangement"] for answer in answers] != left:
        raise InputError(f"{search.checkpoint}.jsonl is about other classes than the sieve has left; delete it")
    return Classification(sum(result["classes"] for result in sifted), answers)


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
