"""Writing files that appear whole or not at all."""

import gzip
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from chiro.errors import InputError

Divert = Callable[[Path], Path | None]
"""Asked at the end where a file is to go after all, if anywhere."""


@contextmanager
def whole_file(path: str | os.PathLike[str], packed: bool = False, divert: Divert | None = None) -> Iterator[IO[bytes]]:
    """A stream that replaces `path` once the block has ended well.

    A name in `.gz` is compressed, unless the content comes `packed`.
    A failure to write raises `InputError`. A device or a pipe cannot be replaced, and is written as it is.
    """
    try:
        with _replacing(Path(path), divert) as stream:
            if os.fspath(path).lower().endswith(".gz") and not packed:
                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packing:
                    yield cast(IO[bytes], packing)
            else:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


@contextmanager
def _replacing(path: Path, divert: Divert | None = None) -> Iterator[IO[bytes]]:
    if path.exists() and not path.is_file():
        with path.open("wb") as stream:
            yield stream
        return
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        if target := divert(path) if divert else path:
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with whole_file(path) as stream:
        stream.write(text.encode())


def move_into_place(source: Path, path: str | os.PathLike[str]) -> None:
    """Moves a finished file, as it is, to where it appears whole. If that fails, the source stays."""
    target = Path(path)
    try:
        with suppress(OSError):  # another file system
            if target.is_file() or not target.exists():
                source.replace(target.resolve())
                return
        with source.open("rb") as content, _replacing(target) as stream:
            shutil.copyfileobj(content, stream)
        source.unlink()
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None


def make_folder(path: str | os.PathLike[str]) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {os.fspath(path)}: {error.strerror}") from None
    return Path(path)
