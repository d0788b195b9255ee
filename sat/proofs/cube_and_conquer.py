"""Cube and conquer, after Heule, Kullmann, Wieringa and Biere (2011): a hard question is cut into many cases, or cubes.

Here the workers attempt one cube after another, and cut again any that takes too long. Each cube gets a new solver, so
that its proof stands alone. Effort is measured in conflicts, so a proof does not depend on the speed of the workers.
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
from chiro.sat.proofs.cubes import PIECES, Cube, cut
from chiro.sat.proofs.folders import reporting_full_disk
from chiro.sat.proofs.one_solver import Problem
from chiro.sat.proofs.saved_cubes import SavedCubes, saved_cubes_in

FIRST_CONFLICTS, CONFLICTS = 8_000, 300_000
"""The conflicts allowed for a cube: few while there are too few cubes for the workers, and many afterwards.

A new solver must learn again what the others know, and a cut wastes the attempt before it. So large cubes are best.
"""

_CUBES_A_WORKER = 4


Model = list[int] | None


class Task(NamedTuple):
    literals: tuple[int, ...]
    conflicts: int
    seconds: float | None


class Outcome(NamedTuple):
    """What became of a cube: it has a `model`, it was cut into `smaller` ones, or, with neither, it is refuted."""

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
        with reporting_full_disk(), tempfile.TemporaryFile(dir=self.scratch) as log:
            found = problem.attempt(task.literals, deadline, log, task.conflicts)
            smaller = cut(problem.with_ids(found.ids), task.literals, log) if found.answer is None else []
            if found.answer is False and self.with_proofs:
                with gzip.GzipFile("", "wb", 1, proof, mtime=0) as packing:
                    problem.write_proof(task.literals, found, log, packing.write)
        return Outcome(time.thread_time() - start, found.model if found.answer else None, smaller, proof.getvalue())


def conquer(problem: Problem, draft: Path | None, run: Run, deadline: Deadline) -> Model:
    """A model, or `None` if there is none. Then the folder `draft`, if given, gets the cubes and their proofs."""
    with reporting_full_disk(), saved_cubes_in(run.checkpoint, problem, draft) as progress:
        try:
            attempts = _attempts(problem, progress, run, deadline)
            with closing(attempts), share_shown("cubes" if run.progress else None) as show:
                for model in attempts:
                    if model is not None:
                        return model
                    if run.progress:
                        show(progress.root.share_refuted, standing(progress.root))
        except TimeLimit:
            told = f"undecided within the time limit of {deadline.seconds:g} s; {standing(progress.root)}"
            raise TimeLimit(told) from None
        if draft:
            progress.write_proof(len(problem.clauses), draft)
    return None


def standing(root: Cube) -> str:
    """How far the run has got, in words."""
    cubes = list(root.leaves())
    words = f"{sum(cube.is_refuted for cube in cubes):,} of {len(cubes):,} cubes are refuted"
    if (hours := ((root.seconds_in_all or 0) - root.seconds_spent) / 3600) < 0.1:
        return words
    return f"{words}, and by that sample the rest takes {hours:,.1f} CPU hours or more"


def _attempts(problem: Problem, progress: SavedCubes, run: Run, deadline: Deadline) -> Generator[Model, None, None]:
    """Attempts the cubes that are open, and gives the model of each, if it has one.

    After a cut, one of the smaller cubes comes next, and so on down to one that is refuted. Then the largest open cube
    starts another such descent. So the finished cubes are a sample from all over the tree, which the estimate needs.
    """
    cubes: dict[tuple[int, ...], tuple[Cube, int]] = {}
    waiting: list[tuple[bool, int, int, tuple[int, ...]]] = []

    def line_up(cube: Cube, cuts: int, is_next: bool) -> None:
        for smaller in cube.smaller:
            line_up(smaller, cuts + 1, smaller is cube.smaller[0])
        if not (cube.smaller or cube.is_refuted):
            cubes[cube.literals] = cube, cuts
            heapq.heappush(waiting, (not is_next, cuts, _random_rank(cube.literals), cube.literals))

    def take() -> Task | None:
        if not waiting:
            return None
        _, cuts, _, literals = heapq.heappop(waiting)
        are_enough = PIECES**cuts >= _CUBES_A_WORKER * workers.size
        return Task(literals, CONFLICTS if are_enough else FIRST_CONFLICTS, deadline.seconds and deadline.left)

    line_up(progress.root, 0, True)
    work = Work(problem, bool(progress.store), None if run.scheduler else progress.store)
    with run.workers(work, holds_lock=True) as workers:
        for task, outcome in workers.as_they_end(take, deadline):
            if outcome.model is None:
                cube, cuts = cubes.pop(task.literals)
                if outcome.proof:
                    progress.keep(cube, outcome.proof)
                cube.smaller = [Cube(literals) for literals in sorted(outcome.smaller, key=_random_rank)]
                cube.seconds, cube.is_refuted = outcome.seconds, not cube.smaller
                progress.save(unless_just_saved=True)
                line_up(cube, cuts, False)
            yield outcome.model


def _random_rank(literals: tuple[int, ...]) -> int:
    """For an order of the cubes that is the same in every run, and unrelated to their hardness."""
    return int.from_bytes(hashlib.sha256(str(literals).encode()).digest()[:8])
