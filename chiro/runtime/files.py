"""Writing files that appear whole or not at all, and keep the permissions of those that they replace."""

import errno
import gzip
import os
import re
import secrets
import shutil
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from chiro.runtime.errors import InputError

Location = str | os.PathLike[str]

Divert = Callable[[Path], Path | None]
"""Called once a file is written, with its intended path. It gives the path to use, or `None` to discard the file."""

_ENDINGS = (
    "json jsonl csv tsv tex tikz html htm xml yaml yml toml rtf doc docx odt xls xlsx ods parquet feather arrow",
    "npy npz pickle pkl mat h5 hdf5 sobj rds db sqlite",
    "svg svgz pdf png jpg jpeg gif bmp tif tiff webp eps ps pgf ipe fig asy ggb dxf",
    "wkt geojson shp gpkg off obj ply stl poly ine b08 b16 graphml gml gexf dot gv g6 cnf dimacs drat lrat",
)
KNOWN_ENDINGS = frozenset(" ".join(_ENDINGS).split())
"""Endings that promise a format, so that nothing else is written under them. Any other gets the screen's text."""

_OWN_DESCRIPTORS = re.compile(r"/dev/fd|/proc/([0-9]+)(?:/task/[0-9]+)?/fd")
_MOST_LINKS = 40


@contextmanager
def whole_file(path: Location, packed: bool = False, divert: Divert | None = None) -> Iterator[IO[bytes]]:
    """A stream that replaces `path` once the block has ended well.

    A name in `.gz` is compressed, unless the content comes `packed`. A failure to write raises `InputError`.
    A device, a pipe or an open descriptor such as `/dev/stdout` cannot be replaced, and is written as it is.
    """
    with _refusing(path), _replacing(Path(path), divert) as stream:
        if os.fspath(path).lower().endswith(".gz") and not packed:
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packing:
                yield cast(IO[bytes], packing)
        else:
            yield stream


def ending_of(path: Location) -> str:
    """The ending that names the format, in lower case: `csv` for `Table.CSV.gz`."""
    return Path(os.fspath(path).lower().removesuffix(".gz")).suffix[1:]


def write_text(path: Location, text: str) -> None:
    with whole_file(path) as stream:
        stream.write(text.encode())


def require_writable(path: Location) -> None:
    """Refuses now a file that could not be written at the end of a long run."""
    if Path(path).is_dir() or _is_replaceable(Path(path)):
        with whole_file(path, divert=lambda _: None):
            pass


def would_replace(path: Location, other: Location) -> bool:
    """Whether writing one file would do away with the other."""
    return os.fspath(path) != "-" and Path(path).resolve() == Path(other).resolve() and _is_replaceable(Path(path))


def move_into_place(source: Path, path: Location) -> None:
    """Moves a finished file, as it is, to where it appears whole. If that fails, the source stays."""
    target = Path(path)
    with _refusing(path):
        with suppress(OSError):  # another file system
            if _is_replaceable(target):
                _copy_permissions(target, source)
                source.replace(target.resolve())
                return
        with source.open("rb") as content, _replacing(target) as stream:
            shutil.copyfileobj(content, stream)
        source.unlink()


@contextmanager
def open_draft(draft: Path, mode: str, like: Location) -> Iterator[IO[bytes]]:
    """Opens a file that is to replace `like`, and gives it the permissions of `like` before anything is written."""
    with draft.open(mode) as stream:
        if _is_replaceable(Path(like)):
            _copy_permissions(Path(like), draft)
        yield stream


def make_folder(path: Location) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {os.fspath(path)}: {error.strerror}") from None
    return Path(path)


@contextmanager
def _refusing(path: Location) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


@contextmanager
def _replacing(path: Path, divert: Divert | None = None) -> Iterator[IO[bytes]]:
    if not _is_replaceable(path):
        descriptor = _descriptor(path)  # to open it by name would empty the file that the shell appends to
        with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
            yield stream
        return
    path = path.resolve()
    if path.exists() and not os.access(path, os.W_OK):  # its folder would let it be replaced all the same
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.with_name(f".{path.name[:50]}.{secrets.token_hex(4)}.part")
    try:
        with open_draft(draft, "xb", like=path) as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target := divert(path) if divert else path:
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _is_replaceable(path: Path) -> bool:
    return _descriptor(path) is None and (path.is_file() or not path.exists())


def _descriptor(path: Path) -> int | None:
    """The open descriptor of this process that a path leads to, as `/dev/stdout` leads to 1."""
    for _ in range(_MOST_LINKS):
        folder = _OWN_DESCRIPTORS.fullmatch(os.path.realpath(path.parent))
        if folder and folder[1] in (None, str(os.getpid())) and path.name.isdecimal():
            return int(path.name)
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))


def _copy_permissions(model: Path, draft: Path) -> None:
    """The mode of a file if there is one, and its group and owner as far as this user may give them."""
    if not model.exists():
        return
    status = model.stat()
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, status.st_gid)
            os.chown(draft, status.st_uid, -1)
    with suppress(OSError):  # a file system without modes
        draft.chmod(stat.S_IMODE(status.st_mode))
