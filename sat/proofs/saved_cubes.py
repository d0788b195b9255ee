"""What a split run has done so far: its tree of cubes, and the proofs of the refuted ones, perhaps in a checkpoint."""

import hashlib
import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chiro.runtime.files import make_folder, whole_file
from chiro.runtime.jobs.checkpoint import Checkpoint, Tally, locked_folder
from chiro.runtime.notes import notes
from chiro.sat.proofs.cubes import Cube, cover
from chiro.sat.proofs.folders import COVER, CUBES, PARTS
from chiro.sat.proofs.one_solver import Problem

_JOB = "generate --split, formula "


class SavedCubes:
    """The proofs of the cubes are kept in the folder `store`. If that is `None`, no proof was asked for."""

    def __init__(self, store: Path | None, saved: Checkpoint | None = None) -> None:
        self.store, self._saved, self._next_save = store, saved, 0.0
        self.root = Cube.from_json(saved.details) if saved and saved.details else Cube()

    def keep(self, cube: Cube, proof: bytes) -> None:
        with whole_file(self._path(cube), packed=True) as stream:
            stream.write(proof)
        cube.digest = hashlib.sha256(proof).hexdigest()

    def save(self, unless_just_saved: bool = False) -> None:
        """With `unless_just_saved`, calls are skipped so that saving takes at most a tenth of the time."""
        if self._saved and not (unless_just_saved and time.monotonic() < self._next_save):
            start, self._saved.details = time.monotonic(), self.root.to_json()
            self._saved.save(sum(cube.is_refuted for cube in self.root.leaves()), Tally())
            self._next_save = start + 10 * (time.monotonic() - start - 0.1)

    def reopen_unproved(self) -> None:
        """Takes back each refuted cube whose proof is wanted, and is missing or has changed."""
        refuted = [cube for cube in self.root.leaves() if cube.is_refuted]
        unproved = [cube for cube in refuted if self.store and not self._has_proof(cube)]
        for cube in unproved:
            cube.is_refuted, cube.digest = False, None
        if unproved:
            notes.warning(
                f"{len(unproved)} of the {len(refuted)} finished cubes are done again: their proofs in {self.store} are"
                " damaged, or were never written, as no proof was asked for"
            )

    def write_proof(self, clauses: int, folder: Path) -> None:
        """Writes the cubes, their proofs and the proof that they cover all. The formula has so many `clauses`."""
        cubes, parts = list(self.root.leaves()), make_folder(folder / PARTS)
        with whole_file(folder / CUBES) as stream:
            stream.writelines(" ".join(["a", *map(str, cube.literals), "0\n"]).encode() for cube in cubes)
        with whole_file(folder / COVER) as stream:
            stream.writelines(cover([cube.literals for cube in cubes], clauses))
        for number, cube in enumerate(cubes):
            try:
                os.link(self._path(cube), part := parts / f"{number}.lrat.gz")
            except OSError:  # another file system, or one without links
                shutil.copyfile(self._path(cube), part)

    def _path(self, cube: Cube) -> Path:
        assert self.store
        return self.store / f"{hashlib.sha256(str(cube.literals).encode()).hexdigest()[:24]}.gz"

    def _has_proof(self, cube: Cube) -> bool:
        with suppress(FileNotFoundError), self._path(cube).open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest() == cube.digest
        return False


@contextmanager
def saved_cubes_in(
    checkpoint: str | os.PathLike[str] | None, problem: Problem, draft: Path | None
) -> Iterator[SavedCubes]:
    """The saved cubes of a checkpoint, which must be of this very formula. Proofs are kept if there is a `draft`."""
    if not checkpoint:
        yield SavedCubes(draft and draft.parent)
        return
    digest = hashlib.sha256(repr((problem.variables, problem.clauses)).encode()).hexdigest()[:32]
    with locked_folder(checkpoint) as folder:
        saved = Checkpoint(folder, _JOB + digest, 0)
        job = saved.read()["job"] if saved.path.exists() else ""
        if job.startswith(_JOB) and job != _JOB + digest:
            raise saved.refused("belongs to another formula; give each question a folder of its own")
        saved.load()
        progress = SavedCubes(draft and make_folder(folder / "cubes"), saved)
        progress.reopen_unproved()
        try:
            yield progress
        finally:
            progress.save()


def saved_cubes(checkpoint: Path) -> Cube:
    return Cube.from_json(Checkpoint(checkpoint, _JOB, 0).read()["details"])
