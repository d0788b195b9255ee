"""The files of a proof, and the care that one of an earlier run is not taken for this run's."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chiro.runtime.notes import notes

FORMULA, PROOF = "formula.cnf", "proof.drat"


@contextmanager
def older_proofs_told(folder: str | os.PathLike[str] | None, numbered: bool = False) -> Iterator[None]:
    """However the block ends, tells of a proof that it has left as it was; if `numbered`, in `folder/K` too."""
    paths = [Path(folder, PROOF)] if folder else []
    if folder and numbered:
        paths += sorted(Path(folder).glob(f"[0-9]*/{PROOF}"))
    before = {path: _identity(path) for path in paths}
    try:
        yield
    finally:
        for path, identity in before.items():
            if identity and identity == _identity(path):
                notes.warning(
                    f"this run wrote no proof in {path.parent}; the one there is older, and the comments of"
                    f" {path.parent / FORMULA} say what it proves"
                )


def _identity(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_mtime_ns
    return None
