"""Cube and conquer: the workers attempt one cube after another, and cut those that take too long.

Each cube gets a solver of its own, so that its proof stands alone. One that is kept from cube to cube is no faster.
Effort is measured in conflicts, so a proof does not depend on the speed of the workers.
"""

import gzip
import hashlib
import heapq
import io
import tempfile
import time
from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from chiro.runtime.errors import Deadline, TimeLimit
from chiro.runtime.jobs.progress import share_shown
from chiro.runtime.jobs.runs import Run
from chiro.sat.proofs.attempts import Problem
from chiro.sat.proofs.cubes import Cube
from chiro.sat.proofs.cutting import PIECES, cut
from chiro.sat.proofs.folders import full_disk_told
from chiro.sat.proofs.ledger import Ledger, ledger_in

FIRST_CONFLICTS, CONFLICTS = 8_000, 300_000
"""The effort on a cube that is only to show where to cut it, until there are enough for all workers, and on any other.

A new solver must learn again what the others know, and a cut wastes an attempt. So cubes are best left large.
"""

_CUBES_A_WORKER = 4


Model = list[int] | None


class Task(NamedTuple):
    literals: tuple[int, ...]
    conflicts: int
    seconds: float | None


class Outcome(NamedTuple):
    """A cube has a model, is cut, or else is refuted."""

    seconds: float
    model: Model
    smaller: list[tuple[int, ...]]
    proof: bytes


@dataclass(frozen=True)
class Work:
    problem: Problem
    with_proofs: bool
    scratch: Path | None
    """The folder for the solver's log. By default it is the temporary one."""

    def __call__(self, task: Task) -> Outcome:
        start, deadline, proof = time.thread_time(), Deadline(task.seconds), io.BytesIO()
        problem = self.problem
        with full_disk_told(), tempfile.TemporaryFile(dir=self.scratch) as log:
            found = problem.attempt(task.literals, deadline, log, task.conflicts)
            smaller = cut(problem.with_ids(found.ids), task.literals, log) if found.answer is None else []
            if found.answer is False and self.with_proofs:
                with gzip.GzipFile("", "wb", 1, proof, mtime=0) as packing:
                    problem.write_proof(task.literals, found, log, packing.write)
        return Outcome(time.thread_time() - start, found.model if found.answer else None, smaller, proof.getvalue())


def conquer(problem: Problem, draft: Path | None, run: Run, deadline: Deadline) -> Model:
    """A model, or else `None`. Then the folder `draft`, if there is one, has all files of the proof but the formula."""
    with full_disk_told(), ledger_in(run.checkpoint, problem, draft) as ledger:
        try:
            attempts = _attempts(problem, ledger, run, deadline)
            with closing(attempts), share_shown("cubes" if run.progress else None) as show:
                for model in attempts:
                    if model is not None:
                        return model
                    if run.progress:
                        show(ledger.root.share_refuted, standing(ledger.root))
        except TimeLimit:
            told = f"undecided within the time limit of {deadline.seconds:g} s; {standing(ledger.root)}"
            raise TimeLimit(told) from None
        if draft:
            ledger.write_proof(len(problem.clauses), draft)
    return None


def standing(root: Cube) -> str:
    cubes = list(root.leaves())
    words = f"{sum(cube.is_refuted for cube in cubes):,} of {len(cubes):,} cubes are refuted"
    if (hours := ((root.seconds_in_all or 0) - root.seconds_spent) / 3600) < 0.1:
        return words
    return f"{words}, and by that sample the rest takes {hours:,.1f} CPU hours or more"


def _attempts(problem: Problem, ledger: Ledger, run: Run, deadline: Deadline) -> Generator[Model, None, None]:
    """Attempts the cubes that are open, and gives the model of each, if it has one.

    After a cut, one of the smaller cubes is next. Where such a descent ends, the largest open cube starts another. So
    the cubes that are done are a sample from all over the tree.
    """
    cubes: dict[tuple[int, ...], tuple[Cube, int]] = {}
    waiting: list[tuple[bool, int, int, tuple[int, ...]]] = []

    def line_up(cube: Cube, cuts: int, is_next: bool) -> None:
        for smaller in cube.smaller:
            line_up(smaller, cuts + 1, smaller is cube.smaller[0])
        if not (cube.smaller or cube.is_refuted):
            cubes[cube.literals] = cube, cuts
            heapq.heappush(waiting, (not is_next, cuts, _lot(cube.literals), cube.literals))

    def take() -> Task | None:
        if not waiting:
            return None
        _, cuts, _, literals = heapq.heappop(waiting)
        are_enough = PIECES**cuts >= _CUBES_A_WORKER * workers.size
        return Task(literals, CONFLICTS if are_enough else FIRST_CONFLICTS, deadline.seconds and deadline.left)

    line_up(ledger.root, 0, True)
    work = Work(problem, bool(ledger.store), None if run.scheduler else ledger.store)
    with run.workers(work, holds_lock=True) as workers:
        for task, outcome in workers.as_they_end(take, deadline):
            if outcome.model is None:
                cube, cuts = cubes.pop(task.literals)
                if outcome.proof:
                    ledger.keep(cube, outcome.proof)
                cube.smaller = [Cube(literals) for literals in sorted(outcome.smaller, key=_lot)]
                cube.seconds, cube.is_refuted = outcome.seconds, not cube.smaller
                ledger.save(unless_just_saved=True)
                line_up(cube, cuts, False)
            yield outcome.model


def _lot(literals: tuple[int, ...]) -> int:
    """An order of the cubes that has nothing to do with how hard they are."""
    return int.from_bytes(hashlib.sha256(str(literals).encode()).digest()[:8])
