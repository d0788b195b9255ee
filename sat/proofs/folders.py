"""The files of a proof. They appear together or not at all, and an earlier run's are never taken for this run's."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chiro.runtime.errors import InputError, RunError
from chiro.runtime.files import make_folder
from chiro.runtime.jobs.checkpoint import locked_folder
from chiro.runtime.notes import notes

FORMULA, CLAIM = "formula.cnf", "claim.json"
DRAT, LRAT = "proof.drat", "proof.lrat"
CUBES, PARTS, COVER = "cubes.txt", "parts", "cover.lrat"

_DRAFT = ".unfinished"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


@contextmanager
def draft_in(folder: str | os.PathLike[str]) -> Iterator[Path]:
    """An empty folder for the files of a proof, which `publish` moves up. Whatever is not published is removed.

    Its parent is removed too, and so can hold temporary files.
    """
    new = [path for path in (Path(folder), *Path(folder).parents) if not path.exists()]
    try:
        with reporting_full_disk(), locked_folder(make_folder(folder) / _DRAFT, "folder") as draft:
            try:
                shutil.rmtree(draft / "files", ignore_errors=True)  # of a run that was killed
                yield make_folder(draft / "files")
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    finally:
        for path in new:
            with suppress(OSError):  # it holds the proof
                path.rmdir()


def publish(draft: Path) -> None:
    """Puts a finished proof in the place of any older one. The formula is removed first and put back
    last, so that an interrupted move leaves nothing that looks like a proof."""
    folder = draft.parent.parent
    for name in (FORMULA, CLAIM, DRAT, LRAT, CUBES, COVER):
        (folder / name).unlink(missing_ok=True)
    for part in folder.glob(f"{PARTS}/[0-9]*.lrat.gz"):
        part.unlink()
    with suppress(OSError):  # there is none, or the user keeps other files in it
        (folder / PARTS).rmdir()
    for path in sorted(draft.rglob("*.*"), key=lambda path: path.name == FORMULA):
        path.replace(make_folder(folder / path.parent.relative_to(draft)) / path.name)


@contextmanager
def reporting_full_disk() -> Iterator[None]:
    """A full disk leaves the question undecided. It is no fault of the input."""
    try:
        yield
    except (OSError, InputError) as error:
        cause = error if isinstance(error, OSError) else error.__context__
        if isinstance(cause, OSError) and cause.errno in _NO_ROOM:
            raise RunError(f"the work cannot be saved, so no proof is written: {cause.strerror}") from None
        raise


@contextmanager
def noting_older_proofs(folder: str | os.PathLike[str] | None, numbered: bool = False) -> Iterator[None]:
    """Gives a note if the folder still holds an earlier run's proof after the block. `numbered` includes `folder/K`."""
    paths = [Path(folder, FORMULA)] if folder else []
    if folder and numbered:
        paths += sorted(Path(folder).glob(f"[0-9]*/{FORMULA}"))
    before = {path: _identity(path) for path in paths}
    try:
        yield
    finally:
        for path, identity in before.items():
            if identity and identity == _identity(path):
                notes.warning(
                    f"this run wrote no proof in {path.parent}; the one there is older, and `chiro verify` says what it"
                    " proves"
                )


def _identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns
    return None
