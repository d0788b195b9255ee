"""chiro's clauses beside a plain encoding of the same axioms, on instances with and without models.

The plain one has a variable for every cyclic triple, every word and every type, and all of Surface.

python benchmarks/encodings_compared.py
"""

import random
import time
from collections.abc import Iterator
from itertools import combinations
from math import prod
from pathlib import Path
from typing import Any

from chiro import TripleMap, generate
from chiro.model.cycles import crossing_on, numbered
from chiro.model.triple_types import all_types
from chiro.sat.clauses import axioms
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import flat
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.sessions import Session


def plain(order: int) -> Builder:
    builder = Builder(numbered(order), False, without=("triple", "surface"))
    encoding = builder.encoding
    for curve, crossings in enumerate(encoding.crossings):
        for points in combinations(crossings, 3):
            encoding.cyclic(curve, *points)
    for curves in combinations(range(order), 3):
        types = []
        for kind in all_types(False):
            orders = ([crossing_on(curves, c) for c in flat(cycle)] for cycle in kind.cycles.cycles)
            words = (encoding.all_of(encoding.in_order(*on_curve)) for on_curve in zip(curves, orders, strict=True))
            types.append(encoding.all_of(words))
        encoding.clauses.append(types)
    for curves in combinations(range(order), 4):
        encoding.clauses += axioms.forbidding(encoding, axioms.SURFACE_PATTERN, curves)
    return builder


def instances() -> Iterator[tuple[str, int, dict[str, Any]]]:
    for order in (8, 10):
        types = next(generate(order, seed=1)).chirotope().types
        some = random.Random(0).sample(sorted(types), len(types) // 5)
        yield "a fifth of a map", order, {"given": TripleMap({triple: types[triple] for triple in some})}
    yield "no digon", 7, {"digons": 0}
    yield "8 transversals", 5, {"transversals": 8}
    yield "22 triangles", 5, {"triangles": "22.."}
    hard = (Path(__file__).parent.parent / "tests" / "cases" / "valid-on-four-only.txt").read_text().splitlines()[1]
    yield "valid on four only", 8, {"given": hard}
    yield "7 transversals", 4, {"transversals": "7.."}
    yield "13 digons", 4, {"digons": "13.."}
    yield "2 triangles", 4, {"triangles": "..2"}


if __name__ == "__main__":
    for order in (6, 10):
        ours, theirs = len(Builder(numbered(order)).clauses), len(plain(order).clauses)
        print(f"clauses at order {order}: {ours:,} against {theirs:,}, or {ours / theirs:.2f}", flush=True)
    ratios = []
    for name, order, demands in instances():
        seconds, answers = [], set()
        for builder in (Builder(numbered(order)), plain(order)):
            Instance(builder).require(**demands)
            start = time.process_time()
            with Session(builder.clauses) as session:
                answers.add(session.solve())
            seconds.append(time.process_time() - start)
        (answer,) = answers
        ratios.append(seconds[0] / seconds[1])
        print(
            f"{name:20} {order:2} {'sat' if answer else 'unsat':6} {seconds[0]:6.2f} s against {seconds[1]:6.2f} s",
            flush=True,
        )
    print(f"geometric mean of the ratios: {prod(ratios) ** (1 / len(ratios)):.2f}")
