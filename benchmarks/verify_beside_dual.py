"""The CPU time of `chiro verify` beside that of `chiro dual`, on the same bodies. It takes half a minute.

python benchmarks/verify_beside_dual.py
"""

import json
import random
import tempfile
from fractions import Fraction
from math import isqrt
from pathlib import Path

from measuring import chiro

FAMILIES = ((3, 200), (8, 200), (3, 1000), (8, 1000), (30, 200), (100, 4), (100, 1))
"""The number of bodies, and of the corners of each."""

RADIUS = 10**9


def body(x: int, y: int, corners: int, is_whole: bool, chance: random.Random) -> dict[str, object]:
    """Rational points on a circle about `(x, y)`. The circle is so large that they stay convex if they are rounded."""
    slopes = [Fraction(4 * k + chance.randrange(3), corners) - 2 for k in range(corners)]
    points = [(x + RADIUS * (1 - t * t) / (1 + t * t), y + RADIUS * 2 * t / (1 + t * t)) for t in slopes]
    rows = [[round(value) if is_whole else str(value) for value in point] for point in points]
    start = chance.randrange(corners)
    return {"polygon": rows[start:] + rows[:start]} if corners > 1 else {"point": rows[0]}


def family(count: int, corners: int, is_whole: bool) -> list[dict[str, object]]:
    """Bodies near the points of a square grid."""
    chance, width = random.Random(0), isqrt(count) + 1
    centres = ([4 * RADIUS * k + chance.randrange(RADIUS) for k in divmod(cell, width)] for cell in range(count))
    return [body(x, y, corners, is_whole, chance) for x, y in centres]


def main(folder: Path) -> None:
    given, dual, answer = (folder / name for name in ("bodies", "dual", "answer"))
    for count, corners in FAMILIES:
        for is_whole in (True, False):
            record = {"bodies": family(count, corners, is_whole)}
            given.write_text(json.dumps(record))
            chiro(f"dual -o {dual}", given)
            answer.write_text(json.dumps({"arrangement": dual.read_text(), **record}))
            forth, back = chiro("dual", given).cpu, chiro("verify", answer).cpu
            row = f"{count:3} bodies, {corners:4} corners, {'integers' if is_whole else 'fractions':9}"
            print(f"{row}  dual {forth:5.2f} CPU s  verify {back:5.2f} CPU s  ratio {back / forth:.1f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
