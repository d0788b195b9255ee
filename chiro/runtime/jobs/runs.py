"""Long runs: units of work on threads or a cluster, with progress and checkpoints."""

import os
import time
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Generic, TypeVar

from chiro.runtime.errors import InputError
from chiro.runtime.files import move_into_place, open_draft, require_writable
from chiro.runtime.jobs.checkpoint import Checkpoint, Tally, locked_folder
from chiro.runtime.jobs.cluster import cluster
from chiro.runtime.jobs.processes import processes
from chiro.runtime.jobs.progress import with_progress
from chiro.runtime.jobs.threads import streaming_threads, threads
from chiro.runtime.jobs.workers import Workers
from chiro.runtime.notes import notes

Unit = TypeVar("Unit")
Piece = TypeVar("Piece")

_SAVE_EVERY = 1.0


@dataclass(frozen=True)
class Job(Generic[Unit]):
    """Some work, cut into units in a way that depends on its `name` alone."""

    name: str
    units: Iterable[Unit]
    size: int
    split: int = 1
    """Earlier releases had one unit where the first `split` are now. Their checkpoints are converted by this."""


@dataclass(frozen=True)
class Run:
    """Where and how a job is run: on how many cores, with which checkpoint and scheduler. The result is the same."""

    jobs: int | None = None
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: str | None = None
    progress: bool = False

    @property
    def is_resumable(self) -> bool:
        return bool(self.checkpoint or self.scheduler)

    @property
    def here(self) -> "Run":
        """For a side task of this run: on this machine, and with no checkpoint."""
        return Run(self.jobs, progress=self.progress)

    def workers(
        self, work: Callable[[Unit], Piece], holds_lock: bool = False
    ) -> AbstractContextManager[Workers[Unit, Piece]]:
        """The cluster, if there is one. Else threads, or processes if the work `holds_lock` of the interpreter."""
        if self.scheduler:
            return cluster(work, self.scheduler)
        return processes(work, self.jobs) if holds_lock else threads(work, self.jobs)

    def results(
        self, work: Callable[[Unit], Piece], units: Iterable[Unit], ahead: int = 8, holds_lock: bool = False
    ) -> Generator[Piece, None, None]:
        """The result of each unit, in order. The workers end when the iteration does."""
        with self.workers(work, holds_lock) as workers:
            yield from workers.in_order(units, ahead)

    def pieces(self, work: Callable[[Unit], Iterable[Piece]], units: Iterable[Unit]) -> Iterator[Iterable[Piece]]:
        """For each unit, in order, the pieces that the work yields. A cluster sends those of one unit together."""
        with self.workers(partial(_whole, work)) if self.scheduler else streaming_threads(work, self.jobs) as workers:
            yield from workers.in_order(units, 3)

    def stage(self, name: str) -> "Run":
        """For a run of several jobs. Each has a checkpoint of its own, inside that of the run."""
        return replace(self, checkpoint=Path(self.checkpoint, name)) if self.checkpoint else self

    def tally(self, job: Job[Unit], work: Callable[[Unit], Tally]) -> Tally:
        """The sum of the units' tallies."""
        return self.tally_when_ready(job, lambda: work)

    def tally_when_ready(self, job: Job[Unit], prepare: Callable[[], Callable[[Unit], Tally]]) -> Tally:
        """As `tally`, for work that takes long to prepare. A checkpoint that cannot serve is refused before that."""
        with self._saved(job) as saved:
            done, total = saved.load() if saved else (0, Tally())
            results = self.results(prepare(), islice(job.units, done, None), 16 if self.scheduler else 256)
            for result, due in _with_saves_due(self._shown(results, job, done), job.size - done):
                total.update(result)
                done += 1
                if saved and due:
                    saved.save(done, total)
        return total

    def has_begun(self, name: str) -> bool:
        """Whether the checkpoint belongs to the job of this name."""
        saved = Checkpoint(Path(self.checkpoint), name, 0) if self.checkpoint else None
        return saved is not None and saved.path.exists() and saved.read().get("job") == name

    def streams(
        self, job: Job[Unit], work: Callable[[Unit], Iterable[Piece]], done: int = 0
    ) -> Iterable[Iterable[Piece]]:
        """As `pieces`, for the units of a job after the first `done`, and with a progress bar."""
        return self._shown(self.pieces(work, islice(job.units, done, None)), job, done)

    def write_resumably(
        self, job: Job[Unit], work: Callable[[Unit], Iterable[bytes]], path: str, start: bytes = b""
    ) -> None:
        """Collects the units' bytes beside the checkpoint, and moves them to `path` when all are there.

        The file opens with `start`.
        """
        require_writable(path)
        with self._saved(job) as saved:
            assert saved is not None
            done, tally = saved.load()
            draft = saved.folder / "output.part"
            if done == job.size and not draft.exists():  # a finished run, whose output has been delivered
                done, tally = 0, Tally()
                saved.save(done, tally)
            try:
                with open_draft(draft, "a+b", like=path) as stream:
                    if _checksum(stream, tally["bytes"]) != tally["crc32"]:
                        raise saved.refused(f"does not match {draft}, which is damaged; delete both to start again")
                    stream.truncate(tally["bytes"])
                    _append(stream, () if done else (start,), tally)
                    for pieces, due in _with_saves_due(self.streams(job, work, done), job.size - done):
                        _append(stream, pieces, tally)
                        done += 1
                        if due:
                            stream.flush()
                            os.fsync(stream.fileno())
                            saved.save(done, tally)
            except OSError as error:
                raise InputError(f"cannot write {draft}: {error.strerror}; the same command resumes") from None
            move_into_place(draft, path)

    def confirm_written(self, job: Job[Unit], path: Path) -> None:
        """Refuses a file that is no longer as `write_resumably` delivered it."""
        with self._saved(job) as saved:
            assert saved is not None
            if not saved.path.exists():
                notes.warning(f"{path} cannot be checked, since {saved.path} with its digest is gone; it is believed")
                return
            done, tally = saved.load()
            with path.open("rb") as stream:
                if done < job.size or _checksum(stream, tally["bytes"]) != tally["crc32"] or stream.read(1):
                    raise saved.refused(f"does not match {path}, which is damaged; delete that to do its work again")

    @contextmanager
    def _saved(self, job: Job[Unit]) -> Iterator[Checkpoint | None]:
        if not self.checkpoint:
            yield None
            return
        with locked_folder(self.checkpoint) as folder:
            yield Checkpoint(folder, job.name, job.size, job.split)

    def _shown(self, results: Iterable[Piece], job: Job[Unit], done: int) -> Iterable[Piece]:
        return with_progress(results, job.size, job.name if self.progress else None, done)


def _whole(work: Callable[[Unit], Iterable[Piece]], unit: Unit) -> Iterable[Piece]:
    return list(work(unit))


def _with_saves_due(results: Iterable[Piece], count: int) -> Iterator[tuple[Piece, bool]]:
    """Each result, and whether to save after it: the first, the last, and now and then between."""
    last_save = -float("inf")
    for number, result in enumerate(results, start=1):
        due = number == count or time.monotonic() - last_save > _SAVE_EVERY
        last_save = time.monotonic() if due else last_save
        yield result, due


def _append(stream: IO[bytes], pieces: Iterable[bytes], tally: Tally) -> None:
    for piece in pieces:
        tally["bytes"] += stream.write(piece)
        tally["crc32"] = zlib.crc32(piece, tally["crc32"])


def _checksum(stream: IO[bytes], size: int) -> int | None:
    """The CRC of a stream's first bytes, or `None` if it is shorter."""
    stream.seek(0)
    crc = 0
    while size and (block := stream.read(min(size, 1 << 22))):
        crc, size = zlib.crc32(block, crc), size - len(block)
    return None if size else crc
