"""The CPU time and the memory of everyday commands, start-up included.

python benchmarks/commands.py [WORD...]   # only the rows with a WORD in their names
"""

import json
import math
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from measuring import Cost, chiro

from chiro import data, dual


def scattered(count: int, corners: int = 0) -> list[dict[str, object]]:
    """Discs, or regular polygons, with six decimals: one in each cell of a grid."""
    chance, side = random.Random(0), math.isqrt(count) + 1
    family: list[dict[str, object]] = []
    for cell in range(count):
        x, y = (round(10 * place + chance.uniform(-2, 2), 6) for place in divmod(cell, side))
        r = round(chance.uniform(0.5, 2.9), 6)
        angles = (math.tau * k / corners for k in range(corners))
        polygon = [[round(x + r * math.cos(a), 6), round(y + r * math.sin(a), 6)] for a in angles]
        family.append({"polygon": polygon} if corners else {"disc": [x, y, r]})
    return family


def rows(folder: Path) -> Iterator[tuple[str, Callable[[], Cost]]]:
    def on(command: str, text: object) -> Cost:
        (folder / "input").write_text(str(text))
        return chiro(command, folder / "input", (0, 1))

    def warm(command: str, text: object = "") -> Cost:
        """The second of two runs, so that no kernel is compiled."""
        return on(command, text) and on(command, text)

    yield "count 4, on first use", partial(chiro, "count 4", NUMBA_CACHE_DIR=str(folder / "cache"))
    for command in (
        "count 4",
        "enumerate 5 --index 123456789",
        "generate 10",
        "search 13 --maximize triangles --target 150",
    ):
        yield command, partial(warm, command)
    for command in ("crosscheck 4", "graph 4"):
        yield command, partial(chiro, command)
    for order in (5, 50):
        yield f"check, {order} indices", partial(on, "check", dual(scattered(order)).chirotope())
    yield "dual, 100 discs", partial(on, "dual", json.dumps(scattered(100)))
    yield "dual, 100 polygons with 20 corners", partial(on, "dual", json.dumps(scattered(100, 20)))
    yield "realize, a refuted class of order 5", partial(warm, "realize", data.lines("not-realizable-5.txt")[0])
    for order in (3, 12):
        yield f"draw, order {order}", partial(on, "draw -o -", dual(scattered(order)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, job in rows(Path(scratch)):
            if not sys.argv[1:] or any(word in name for word in sys.argv[1:]):
                cost = job()
                print(f"{name:50} {cost.cpu:7.1f} CPU s {cost.megabytes:6.0f} MB", flush=True)
