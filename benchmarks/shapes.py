"""Bodies of a shape, examples, and large families. It takes about forty minutes.

python benchmarks/shapes.py [PYTHON] [--only WORD]

PYTHON has another release of chiro, which is measured beside this one where it can do the job. All times are CPU
seconds with the kernels compiled. Gaps are computed here, from the corners.
"""

import argparse
import json
import random
import subprocess
import sys
import time
from itertools import combinations
from statistics import median

import chiro

SHAPES = "triangles", "segments", "discs", "unit-discs", "translates"
CONVEX = (3, 5, 8), (4, 7, 9), (5, 8, 8)


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def gap(bodies: "chiro.Bodies | None") -> float:
    from gaps import figures, shape

    return figures(list(map(shape, bodies.as_json()["bodies"])))[0] if bodies else 0


def random_polygons(count: int, seed: int) -> str:
    """The dual of disjoint triangles and parallelograms of many sizes, dropped into a square."""
    chance, rows = random.Random(seed), []
    while len(rows) < count:
        x, y, reach = chance.randrange(10**6), chance.randrange(10**6), chance.randrange(40_000, 220_000)
        corners = [[x + chance.randint(-reach, reach), y + chance.randint(-reach, reach)] for _ in range(3)]
        corners += [[a - b + c for a, b, c in zip(*corners, strict=True)]] * chance.randrange(2)
        try:
            chiro.dual([*rows, {"polygon": corners}])
        except chiro.InputError:
            continue
        rows.append({"polygon": corners})
    return str(chiro.dual(rows, plane=True))


def of_a_shape(shape: str) -> dict:
    """An even sample of the census. Its bodies were found with the seed 0, so this takes another."""
    from chiro import data

    known = [
        chiro.Arrangement.parse(json.loads(row)["arrangement"])
        for row in random.Random(0).sample(data.lines(f"shapes/{shape}.jsonl.gz"), 320)
    ]
    known = [one for one in known if one.order == 4][:300]
    runs = [timed(lambda one=one: chiro.realize(one, shape=shape, seed=1, time_limit=1)) for one in known]
    seconds = sorted(spent if found else 9 for found, spent in runs)
    shares = {f"within {limit} s": sum(spent <= limit for spent in seconds) / len(known) for limit in (1, 0.02)}
    return shares | {"median s": median(seconds)}


def lower_bound(k: int, m: int, order: int) -> dict:
    def work():
        formula = chiro.Formula(order, plane=True)
        for size, sign in (k, 1), (m, -1):
            for some in combinations(formula.names, size):
                formula.add_clause([sign * int(formula.in_convex_position(some))])
        formula.break_symmetry()
        return chiro.example(formula)

    bodies, seconds = timed(work)
    return {"s": seconds, "gap": gap(bodies)}


def large(texts: list[str]) -> dict:
    runs = [timed(lambda text=text: chiro.realize(text, time_limit=15)) for text in texts]
    return {"median gap": median(gap(found) for found, _ in runs), "most s": max(spent for _, spent in runs)}


def models(texts: list[str]) -> dict:
    found = [chiro.realizability(text, time_limit=25) for text in texts]
    gaps = [gap(one.bodies) for one in found if one.bodies]
    return {"decided": sum(one.realizable is not None for one in found), "median gap": median(gaps or [0])}


def jobs():
    """A name, a function of this file, a way to get its arguments, and whether earlier releases can do it."""
    for shape in SHAPES:
        yield f"order 4, {shape}", "of_a_shape", lambda shape=shape: [shape], False
    for k, m, order in CONVEX:
        yield f"example, P_{k}({m})", "lower_bound", lambda three=(k, m, order): three, True
    for count in (12, 16, 20):
        yield (
            f"{count} random polygons",
            "large",
            lambda n=count: [[random_polygons(n, k) for k in range(5)]],
            count < 20,
        )
    for first in (0, 20):  # the search was tuned on the first twenty
        generated = (str(next(chiro.generate(10, plane=True, seed=seed))) for seed in range(first, first + 20))
        yield f"models, from seed {first}", "models", lambda some=generated: [list(some)], True


if __name__ == "__main__":
    if sys.argv[1:] == ["--job"]:
        name, arguments = json.load(sys.stdin)
        chiro.realizability("-+++++++++", time_limit=60), chiro.example(chiro.Formula(3, plane=True))  # compiles
        print(json.dumps(globals()[name](*arguments)))
        raise SystemExit
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("python", nargs="?")
    parser.add_argument("--only", default="")
    given = parser.parse_args()
    for title, name, arguments, is_old in (job for job in jobs() if given.only in job[0]):
        job = json.dumps([name, arguments()])
        for label, python in [("this", sys.executable), *[("other", given.python)] * bool(given.python and is_old)]:
            done = subprocess.run([python, __file__, "--job"], input=job, stdout=subprocess.PIPE, text=True, check=True)
            figures = ", ".join(f"{key} {value:.3g}" for key, value in json.loads(done.stdout).items())
            print(f"{title:24}{label:6}{figures}", flush=True)
