"""Arrangements of double pseudolines: the combinatorial types of families of disjoint convex bodies.

>>> import chiro
>>> chiro.count(3).chirotopes
216
>>> chiro.check(chiro.TripleMap.parse("C04(1,2,3)")).arrangement.triangles
4

Only the names in `__all__` are public. Each is imported on first use, so that no one waits for numba
or a solver without needing it.
"""

import importlib
import os
from typing import TYPE_CHECKING, Any

__version__ = "1.0.0"

# In a checkout, `enumerate`, `sat` and `data` lie beside this folder, not inside it.
if not os.path.isdir(os.path.join(__path__[0], "sat")):
    __path__.append(os.path.dirname(__path__[0]))

if TYPE_CHECKING:
    from chiro.arrangement import Arrangement
    from chiro.errors import InputError, TimeLimit
    from chiro.joint.checking import check
    from chiro.triple_map import TripleMap

_HOMES = {
    "Arrangement": "arrangement",
    "InputError": "errors",
    "TimeLimit": "errors",
    "TripleMap": "triple_map",
    "check": "joint.checking",
}

__all__ = [
    "Arrangement",
    "InputError",
    "TimeLimit",
    "TripleMap",
    "check",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chiro' has no attribute {name!r}")
    return getattr(importlib.import_module(f"chiro.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
