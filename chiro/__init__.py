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
import sys

from chiro.former_paths import MOVED, Redirection

__version__ = "1.2.0"

# In a checkout, `enumerate`, `sat` and `data` lie beside this folder, not inside it.
if not os.path.isdir(os.path.join(__path__[0], "sat")):
    __path__.append(os.path.dirname(__path__[0]))

sys.meta_path.insert(0, Redirection())

TYPE_CHECKING = False  # to import `typing` would delay the moment from which the command catches Ctrl-C
if TYPE_CHECKING:
    from chiro.enumerate.arrays import batches
    from chiro.enumerate.census import count
    from chiro.enumerate.chirotopes import count_chirotopes
    from chiro.enumerate.estimation import estimate
    from chiro.enumerate.extension import count_extensions, extensions
    from chiro.enumerate.listing import arrangements
    from chiro.figures.gallery import draw
    from chiro.formats.inputs import read
    from chiro.geometry.bodies import Bodies
    from chiro.model.arrangement import Arrangement
    from chiro.model.triple_map import TripleMap
    from chiro.mutation.fans import mutations
    from chiro.mutation.graphs import extension_graph, mutation_graph
    from chiro.mutation.linearization import linearize
    from chiro.queries.check import check
    from chiro.queries.dual import dual
    from chiro.queries.example import example
    from chiro.queries.prove import prove
    from chiro.queries.search import search
    from chiro.queries.verify import verify
    from chiro.realization.classification import classify
    from chiro.realization.search import realizability, realize
    from chiro.runtime.errors import InputError, RunError, TimeLimit
    from chiro.sat.formula import Formula
    from chiro.sat.generation import generate
    from chiro.sat.solving.decoding import decode
    from chiro.streams.select import select
    from chiro.validation.crosscheck import crosscheck
    from chiro.validation.published import table

_HOMES = {
    "Arrangement": "model.arrangement",
    "Bodies": "geometry.bodies",
    "Formula": "sat.formula",
    "InputError": "runtime.errors",
    "RunError": "runtime.errors",
    "TimeLimit": "runtime.errors",
    "TripleMap": "model.triple_map",
    "arrangements": "enumerate.listing",
    "batches": "enumerate.arrays",
    "check": "queries.check",
    "classify": "realization.classification",
    "count": "enumerate.census",
    "count_chirotopes": "enumerate.chirotopes",
    "count_extensions": "enumerate.extension",
    "crosscheck": "validation.crosscheck",
    "decode": "sat.solving.decoding",
    "draw": "figures.gallery",
    "dual": "queries.dual",
    "estimate": "enumerate.estimation",
    "example": "queries.example",
    "extension_graph": "mutation.graphs",
    "extensions": "enumerate.extension",
    "generate": "sat.generation",
    "linearize": "mutation.linearization",
    "mutation_graph": "mutation.graphs",
    "mutations": "mutation.fans",
    "prove": "queries.prove",
    "read": "formats.inputs",
    "realizability": "realization.search",
    "realize": "realization.search",
    "search": "queries.search",
    "select": "streams.select",
    "table": "validation.published",
    "verify": "queries.verify",
}

__all__ = [
    "Arrangement",
    "Bodies",
    "Formula",
    "InputError",
    "RunError",
    "TimeLimit",
    "TripleMap",
    "arrangements",
    "batches",
    "check",
    "classify",
    "count",
    "count_chirotopes",
    "count_extensions",
    "crosscheck",
    "decode",
    "draw",
    "dual",
    "estimate",
    "example",
    "extension_graph",
    "extensions",
    "generate",
    "linearize",
    "mutation_graph",
    "mutations",
    "prove",
    "read",
    "realizability",
    "realize",
    "search",
    "select",
    "table",
    "verify",
]


def __getattr__(name: str) -> object:
    if f"chiro.{name}" in MOVED:
        return importlib.import_module(f"chiro.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'chiro' has no attribute {name!r}")
    return getattr(importlib.import_module(f"chiro.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
