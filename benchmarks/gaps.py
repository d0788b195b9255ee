"""How far apart the bodies of `realize` stand, how large they are, and what they cost. It takes a few minutes.

python benchmarks/gaps.py [PROGRAM] [--only WORD] [--share S]   # only rows with WORD; S times the usual sample

PROGRAM is another `chiro` to measure beside this one. Lengths are shares of the larger side of the bounding box. They
are computed here, from the printed corners. The time is that of the command, less that of a run on one class.
"""

import argparse
import json
import random
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from statistics import median

from measuring import CHIRO, measure

import chiro

Shape = list[complex]


def shape(body: dict) -> Shape:
    rows = ([*map(Fraction, corner), 1] for corner in body.get("polygon") or [body["point"]])
    return [complex(x / w, y / w) for x, y, w, *_ in rows]


def sides(corners: Shape) -> Iterator[tuple[complex, complex]]:
    return zip(corners, corners[1:] + corners[:1], strict=True)


def distance(point: complex, start: complex, end: complex) -> float:
    if start != end and 0 < (seen := (point - start) / (end - start)).real < 1:
        return abs(seen.imag * (end - start))
    return min(abs(point - start), abs(point - end))


def breadth(corners: Shape) -> float:
    """The width of the narrowest strip that holds a polygon."""
    return min(max(abs(((p - a) / (b - a)).imag * (b - a)) for p in corners) for a, b in sides(corners))


def figures(shapes: list[Shape]) -> tuple[float, float, float]:
    """The least gap, and the least diameter and breadth of a polygon."""
    corners, polygons = [p for one in shapes for p in one], [one for one in shapes if one[1:]]
    width = max(max(abs((p - q).real), abs((p - q).imag)) for p, q in combinations(corners, 2))
    gap = min(distance(p, *side) for a in shapes for b in shapes if a is not b for p in a for side in sides(b))
    diameter = min((max(abs(p - q) for p in one for q in one) for one in polygons), default=float("nan"))
    return gap / width, diameter / width, min(map(breadth, polygons), default=float("nan")) / width


def discs(count: int, seed: int) -> chiro.Arrangement:
    chance = random.Random(seed)
    cells = chance.sample([(x, y) for x in range(5) for y in range(5)], count)
    rows = [[1000 * k + chance.randrange(300) for k in cell] + [chance.randrange(50, 340)] for cell in cells]
    return chiro.dual([{"disc": row} for row in rows], acyclic=True)


def samples(share: float) -> Iterator[tuple[str, list[chiro.Arrangement]]]:
    many, some, few = (max(2, round(share * size)) for size in (200, 50, 10))
    yield "order 4", list(chiro.arrangements(4, acyclic=True, sample=many))
    yield "order 4, clockwise bodies", [a for a in chiro.arrangements(4, sample=some) if not (a.full or a.acyclic)]
    yield "order 4, ties", list(chiro.arrangements(4, acyclic=True, non_simple=True, sample=some))
    yield "7 points", list(chiro.arrangements(0, pseudolines=7, acyclic=True, sample=some))
    yield "6 points, ties", list(chiro.arrangements(0, pseudolines=6, acyclic=True, non_simple=True, sample=some))
    for count in (7, 10):
        yield f"{count} random discs", [discs(count, seed) for seed in range(few)]
    for count in (7, 8):
        yield (
            f"generate {count} --plane",
            [next(chiro.generate(count, plane=True, seed=seed)) for seed in range(2 * few)],
        )


def row(program: tuple[str, ...], arrangements: list[chiro.Arrangement], source: Path) -> str:
    costs = []
    for some in (arrangements[:1], arrangements[:1], arrangements):  # the first run may compile
        source.write_text("".join(f"{one}\n" for one in some))
        costs.append(measure(*program, "realize", "--json", "--jobs", 1, source=source, statuses=(0, 3)))
    answers = [bodies for line in costs[2].output.splitlines() if (bodies := json.loads(line)["bodies"])]
    columns = zip(*(figures(list(map(shape, bodies))) for bodies in answers), strict=True)
    lengths = "".join(f"{median(column):9.4f}{min(column):9.5f}" for column in columns)
    seconds = (costs[2].cpu - costs[1].cpu) / max(len(arrangements) - 1, 1)
    return f"{len(answers):4}/{len(arrangements):<4}{lengths}{seconds:8.3f}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program", nargs="?")
    parser.add_argument("--only", default="")
    parser.add_argument("--share", type=float, default=1)
    given = parser.parse_args()
    programs = {"this": CHIRO} | ({"other": (given.program,)} if given.program else {})
    print(f"{'median and least of:':33} realized{'gap':>18}{'diameter':>18}{'breadth':>18}   CPU s")
    with tempfile.TemporaryDirectory() as scratch:
        for name, sample in samples(given.share):
            for label, command in programs.items() if given.only in name else ():
                print(f"{name:27}{label:6}{row(command, sample, Path(scratch, 'sample'))}", flush=True)
