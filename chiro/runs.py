"""Long runs: units of work on threads or a cluster, with progress and checkpoints."""

import os
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import IO, Generic, TypeVar

from chiro.checkpoint import Checkpoint, Tally
from chiro.errors import InputError
from chiro.formats.files import move_into_place
from chiro.parallel import on_cluster, on_threads, streams_on_threads, with_progress

Unit = TypeVar("Unit")
Piece = TypeVar("Piece")

_SAVE_EVERY = 1.0
_BACKLOG = 64


@dataclass(frozen=True)
class Job(Generic[Unit]):
    """Some work, cut into units in a way that depends on its `name` alone."""

    name: str
    units: Iterable[Unit]
    size: int


@dataclass(frozen=True)
class Run:
    """How to do a job. None of this changes the result."""

    jobs: int | None = None
    checkpoint: str | os.PathLike[str] | None = None
    scheduler: str | None = None
    progress: bool = False

    def tally(self, job: Job[Unit], work: Callable[[Unit], Tally]) -> Tally:
        """The sum of the units' tallies."""
        saved = Checkpoint(self.checkpoint, job.name, job.size) if self.checkpoint else None
        done, total = saved.load() if saved else (0, Counter())
        units = islice(job.units, done, None)
        if self.scheduler:
            results = on_cluster(work, units, self.scheduler, 16)
        else:
            results = on_threads(work, units, self.jobs, 256)
        for result, due in _with_saves_due(self._shown(results, job, done), job.size - done):
            total.update(result)
            done += 1
            if saved and due:
                saved.save(done, total)
        return total

    def require_checkpoint_fits(self, job: Job[Unit]) -> None:
        """Refuses another job's checkpoint now, for a job that takes long to prepare."""
        if self.checkpoint:
            Checkpoint(self.checkpoint, job.name, job.size).load()

    def streams(
        self, job: Job[Unit], work: Callable[[Unit], Iterable[Piece]], done: int = 0
    ) -> Iterable[Iterable[Piece]]:
        """For each unit after the first `done`, the pieces that it yields."""
        units = islice(job.units, done, None)
        if self.scheduler:
            return self._shown(on_cluster(partial(_whole, work), units, self.scheduler, 3), job, done)
        return self._shown(streams_on_threads(work, units, self.jobs, _BACKLOG), job, done)

    def write_resumably(self, job: Job[Unit], work: Callable[[Unit], Iterable[bytes]], path: str) -> None:
        """Collects the units' bytes beside the checkpoint, and moves them to `path` when all are there."""
        assert self.checkpoint is not None
        saved = Checkpoint(self.checkpoint, job.name, job.size)
        done, tally = saved.load()
        draft = saved.folder / "output.part"
        if done == job.size and not draft.exists():  # a finished run, whose output has been delivered
            done, tally = 0, Counter()
            saved.save(done, tally)
        try:
            with draft.open("a+b") as stream:
                if _checksum(stream, tally["bytes"]) != tally["crc32"]:
                    raise saved.refused(f"does not match {draft}, which is damaged; delete both to start again")
                stream.truncate(tally["bytes"])
                for pieces, due in _with_saves_due(self.streams(job, work, done), job.size - done):
                    for piece in pieces:
                        tally["bytes"] += stream.write(piece)
                        tally["crc32"] = zlib.crc32(piece, tally["crc32"])
                    done += 1
                    if due:
                        stream.flush()
                        os.fsync(stream.fileno())
                        saved.save(done, tally)
        except OSError as error:
            raise InputError(f"cannot write {draft}: {error.strerror}; the same command resumes") from None
        move_into_place(draft, path)

    def _shown(self, results: Iterable[Piece], job: Job[Unit], done: int) -> Iterable[Piece]:
        return with_progress(results, job.size, job.name if self.progress else None, done)


def _whole(work: Callable[[Unit], Iterable[Piece]], unit: Unit) -> list[Piece]:
    return list(work(unit))


def _with_saves_due(results: Iterable[Piece], count: int) -> Iterator[tuple[Piece, bool]]:
    """Each result, and whether to save after it: the first, the last, and now and then between."""
    last_save = -float("inf")
    for number, result in enumerate(results, start=1):
        due = number == count or time.monotonic() - last_save > _SAVE_EVERY
        last_save = time.monotonic() if due else last_save
        yield result, due


def _checksum(stream: IO[bytes], size: int) -> int | None:
    """The CRC of a stream's first bytes, or `None` if it is shorter."""
    stream.seek(0)
    crc = 0
    while size and (block := stream.read(min(size, 1 << 22))):
        crc, size = zlib.crc32(block, crc), size - len(block)
    return None if size else crc
