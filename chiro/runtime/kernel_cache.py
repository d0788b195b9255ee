"""Compiled kernels on disk.

numba's own cache can serve the wrong code. It misses a change to a callee in another file, and it keeps an index that
it writes before the data, under names that it uses again. Here there is no index. A file's name is a digest of all that
its code depends on, the file appears whole or not at all, and its content is checked when it is read.

Turning machine code into bytes takes private parts of numba. If anything fails there, the kernel is compiled afresh.
"""

import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba

from chiro.runtime.digests import module_digest
from chiro.runtime.files import whole_file

_CHECK_BYTES = hashlib.sha256().digest_size


def keep_on_disk(dispatcher: Any, function: Callable[..., Any]) -> None:
    """Gives a cache to the dispatcher of a function, if numba allows it and some folder can be written."""
    with suppress(Exception):
        dispatcher._cache = _Cache(function, dispatcher._cache)


def is_kept(function: Callable[..., Any]) -> bool:
    """Whether the kernels from the place of this function have a cache."""
    with suppress(Exception):
        return bool(_Cache(function, None))
    return False


class _Cache:
    def __init__(self, function: Callable[..., Any], no_cache: Any) -> None:
        from numba.core import caching

        self._no_cache = no_cache
        self._packer = caching.CompileResultCacheImpl(function)
        self._folder = Path(self._packer.locator.get_cache_path())
        self._kernel = f"{function.__module__.rpartition('.')[2]}.{function.__qualname__}"
        self._source = module_digest(function.__module__)[:20]

    def __getattr__(self, name: str) -> Any:
        """Whatever else numba asks of a cache is answered as if there were none."""
        return getattr(self._no_cache, name)

    def load_overload(self, *arguments: Any, **_: Any) -> Any:
        with suppress(Exception):
            signature, context = arguments
            context.refresh()
            content = self._path(signature, context.codegen()).read_bytes()
            check, code = content[:_CHECK_BYTES], content[_CHECK_BYTES:]
            if hashlib.sha256(code).digest() == check:
                return self._packer.rebuild(context, pickle.loads(code))
        return None

    def save_overload(self, *arguments: Any, **_: Any) -> None:
        with suppress(Exception):
            from numba.core.serialize import dumps

            signature, compiled = arguments
            if self._packer.check_cachable(compiled):
                code = dumps(self._packer.reduce(compiled))
                with whole_file(self._path(signature, compiled.codegen)) as stream:
                    stream.write(hashlib.sha256(code).digest() + code)
                for path in self._folder.glob(f"{self._kernel}-*.kernel"):
                    if self._source not in path.name:
                        path.unlink(missing_ok=True)

    def _path(self, signature: Any, codegen: Any) -> Path:
        """The name tells the kernel, its source, and then its types, the processor, the compilers and their options."""
        options = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_") and "CACHE" not in item[0])
        compilers = sys.version, numba.__version__, llvmlite.__version__, numba.config.BOUNDSCHECK, options
        variant = hashlib.sha256(repr((str(signature), codegen.magic_tuple(), compilers)).encode()).hexdigest()[:20]
        return self._folder / f"{self._kernel}-{self._source}-{variant}.kernel"
