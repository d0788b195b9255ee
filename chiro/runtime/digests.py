"""Digests of chiro's own source, which tell whether compiled code or another machine has the same."""

import hashlib
import re
import sys
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from chiro import __version__

_IMPORT = re.compile(rb"^(?:from (chiro[\w.]*) import (\([^)]*\)|.*)|import (chiro[\w.]*))", re.MULTILINE)


@cache
def module_digest(module: str) -> str:
    """Of a module that is loaded, and all modules of chiro that it imports at its top, directly or not.

    A kernel can call only such modules' functions, and read only their constants.
    """
    reached = [module]
    for name in reached:
        reached += [found for found in _imports(name) if found not in reached]
    return _digest(map(_source, reached))


@cache
def package_digest() -> str:
    """Of all the code. It is the same for a checkout and an installed copy."""
    specs = (find_spec(name) for name in ("chiro", "chiro.enumerate", "chiro.sat", "chiro.data"))
    folders = (Path(spec.origin).parent for spec in specs if spec and spec.origin)
    return _digest(path.read_bytes() for folder in folders for path in folder.rglob("*.py"))


def this_source() -> str:
    """The version and the start of the digest, for people to compare."""
    return f"{__version__} {package_digest()[:16]}"


@cache
def _source(module: str) -> bytes:
    return Path(sys.modules[module].__file__ or "").read_bytes()


@cache
def _imports(module: str) -> list[str]:
    names = []
    for package, members, plain in _IMPORT.findall(_source(module)):
        names += [package or plain, *(package + b"." + member for member in re.findall(rb"\w+", members))]
    return sorted({name.decode() for name in names} & sys.modules.keys())


def _digest(sources: Iterable[bytes]) -> str:
    each = {hashlib.sha256(source.replace(b"\r\n", b"\n")).digest() for source in sources}
    return hashlib.sha256(b"".join(sorted(each))).hexdigest()
