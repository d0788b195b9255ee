"""The shipped bodies of those simple classes of order 5 that the sieve leaves. A search may need minutes for one."""

import json
from functools import cache
from typing import Any

from chiro import data
from chiro.formats.bodies.values import parse_bodies
from chiro.geometry.bodies import Bodies
from chiro.geometry.exact import negated
from chiro.model.arrangement import Arrangement
from chiro.model.symmetry import canonical_namings
from chiro.realization.polygons.rounding import shapes_of, through

HARD_REALIZATIONS = "hard-realizations-5.jsonl.gz"


def recorded_bodies(arrangement: Arrangement) -> Bodies | None:
    """Those of its class, if there are any, with its names and orientations. A face at infinity is not heeded."""
    if arrangement.order != 5 or arrangement.pseudolines or not arrangement.simple:
        return None
    plain = Arrangement(arrangement.names, arrangement.cycles)
    if (record := _records().get(str(plain.canonical()))) is None:
        return None
    shapes = shapes_of(parse_bodies(record)[0])
    turned = ([negated(ray) if new & 1 else ray for ray in shapes[new >> 1]] for new in canonical_namings(plain)[0])
    return Bodies(plain.names, tuple(map(through, turned)))


@cache
def _records() -> dict[str, dict[str, Any]]:
    return {record["arrangement"]: record for record in map(json.loads, data.lines(HARD_REALIZATIONS))}
