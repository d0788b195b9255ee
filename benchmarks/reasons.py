"""Witnesses and pseudo-triangulations, beside `dual`, in one process: python benchmarks/reasons.py"""

import random
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import islice
from statistics import median

import chiro


def scattered(count: int, seed: int, as_discs: bool) -> chiro.Bodies:
    """Each body lies within a random disc, and these are disjoint."""
    chance, discs = random.Random(seed), list[tuple[int, int, int]]()
    while len(discs) < count:
        x, y, r = chance.randrange(10**6), chance.randrange(10**6), chance.randrange(10**4, 10**5)
        if all((x - a) ** 2 + (y - b) ** 2 > (r + s) ** 2 for a, b, s in discs):
            discs.append((x, y, r))
    corners = (0, -2), (1, -1), (1, 1), (-1, 1), (-2, 0)
    polygons = [[(x + u * r // 2, y + v * r // 2) for u, v in corners] for x, y, r in discs]
    return chiro.Bodies.parse(discs if as_discs else polygons)


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def listed(one: chiro.Arrangement, count: int) -> int:
    return sum(1 for _ in islice(one.pseudotriangulations(), count))


def each_further(order: int) -> float:
    """Without the time for the first."""
    spent, count = 0.0, 0
    for seed in range(400 if order < 6 else 8):
        next(listing := chiro.dual(scattered(order, seed, True), plane=True).pseudotriangulations())
        start = time.process_time()
        count += sum(1 for _ in islice(listing, 10_000))
        spent += time.process_time() - start
    return spent / count


def kilobytes(one: chiro.Arrangement, count: int) -> float:
    tracemalloc.start()
    listed(one, count)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most / 1000


def witnesses(polygons: chiro.Bodies) -> list[float]:
    """Questions on all bodies: as a random line has them, and the same with one body sent to the other side."""
    chance, times = random.Random(0), []
    for _ in range(10):
        a, b = chance.randint(-999, 999), chance.randint(1, 999)
        sides: dict[int, list[int]] = {1: [], -1: [], 0: []}
        for name, body in zip(polygons.names, polygons, strict=True):
            signs = {1 if a * (x - 500_000) + b * (y - 500_000) > 0 else -1 for x, y, _ in body.rays}
            sides[sum(signs)].append(name)
        left, right, cutting = sides.values()
        times.append(seconds(partial(polygons.line, left, right, cutting)))
        times.append(seconds(partial(polygons.line, left[1:], [left[0], *right], cutting)))
    return times


if __name__ == "__main__":
    discs, polygons = scattered(100, 0, True), scattered(100, 0, False)
    chiro.dual(scattered(20, 0, True), plane=True)
    of_discs, of_polygons = (seconds(partial(chiro.dual, bodies, plane=True)) for bodies in (discs, polygons))
    first = seconds(partial(listed, chiro.dual(discs, plane=True), 1))
    print(f"The first pseudo-triangulation of 100 discs: {first:.2f} s, {first / of_discs:.2f} of their dual")
    four, eight = each_further(4), each_further(8)
    print(f"Each further one of 8 discs: {eight * 1e6:.0f} µs, {eight / four:.1f} times that of 4")
    few, many = (kilobytes(chiro.dual(scattered(10, 0, True), plane=True), count) for count in (1000, 100_000))
    print(f"Memory for a thousand of 10 discs: {few:.0f} kB; for 100,000: {many:.0f} kB")
    ratios = [spent / of_polygons for spent in witnesses(polygons)]
    print(f"A witness among 100 polygons: in the median {median(ratios):.3f} of their dual, at most {max(ratios):.3f}")
