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
    from chiro.enumerate.census import count
    from chiro.enumerate.extension import count_extensions, extensions
    from chiro.enumerate.listing import arrangements
    from chiro.errors import InputError, TimeLimit
    from chiro.formats.records import read
    from chiro.geometry.bodies import Bodies
    from chiro.geometry.drawing import draw
    from chiro.geometry.duality import dual
    from chiro.geometry.realization import realize
    from chiro.graphs import extension_graph, mutation_graph
    from chiro.joint.checking import check
    from chiro.joint.crosschecking import crosscheck
    from chiro.joint.searching import search
    from chiro.linearization import linearize
    from chiro.mutation import mutations
    from chiro.sat.formula import Formula
    from chiro.sat.generation import generate
    from chiro.triple_map import TripleMap

_HOMES = {
    "Arrangement": "arrangement",
    "Bodies": "geometry.bodies",
    "Formula": "sat.formula",
    "InputError": "errors",
    "TimeLimit": "errors",
    "TripleMap": "triple_map",
    "arrangements": "enumerate.listing",
    "check": "joint.checking",
    "count": "enumerate.census",
    "count_extensions": "enumerate.extension",
    "crosscheck": "joint.crosschecking",
    "draw": "geometry.drawing",
    "dual": "geometry.duality",
    "extension_graph": "graphs",
    "extensions": "enumerate.extension",
    "generate": "sat.generation",
    "linearize": "linearization",
    "mutation_graph": "graphs",
    "mutations": "mutation",
    "read": "formats.records",
    "realize": "geometry.realization",
    "search": "joint.searching",
}

__all__ = [
    "Arrangement",
    "Bodies",
    "Formula",
    "InputError",
    "TimeLimit",
    "TripleMap",
    "arrangements",
    "check",
    "count",
    "count_extensions",
    "crosscheck",
    "draw",
    "dual",
    "extension_graph",
    "extensions",
    "generate",
    "linearize",
    "mutation_graph",
    "mutations",
    "read",
    "realize",
    "search",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'chiro' has no attribute {name!r}")
    return getattr(importlib.import_module(f"chiro.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
