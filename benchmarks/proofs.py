"""What proofs cost, as ratios side by side. It needs two idle cores.

python benchmarks/proofs.py PYTHON [THEOREM N]

PYTHON has an earlier chiro, for instance from `git worktree add ../old 8ccea52` and a virtual environment there.
THEOREM is the one to prove in several ways: `hadwiger 7` takes a few minutes, and `convex-5-9 11` half an hour.
"""

import sys
import tempfile
from pathlib import Path

from measuring import CHIRO, Cost, measure
from statements import PROVED, refuted

THEOREMS = Path(__file__).parents[1] / "data" / "theorems"


def proving(name: str, order: object, *how: object) -> Cost:
    return measure(*CHIRO, "prove", order, THEOREMS / f"{name}.txt", *how)


def show(job: str, cost: Cost, ratio: str = "") -> None:
    print(f"{job:42} {cost.wall:6.1f} s {cost.cpu:6.1f} CPU s {cost.megabytes:5.0f} MB  {ratio}", flush=True)


def main(folder: Path, earlier: str, name: str = "hadwiger", order: str = "7") -> None:
    proving("separation-2", 5, "--proof", folder / "to compile")
    for question, theorem in (("separation from three", "separation-3"), ("P_5(8)", "convex-5-8")):
        bodies, breaks, _, literals = PROVED[question]
        then, second = refuted(earlier, bodies, breaks, literals), proving(theorem, bodies, "--second-route")
        show(f"{question}, second route", second, f"{second.cpu / then.cpu:.1f} of the earlier literals' CPU time")

    one, written = proving(name, order), proving(name, order, "--proof", folder / "proof")
    show(f"{name}, one solver", one)
    show("with its proof", written, f"{written.cpu / one.cpu:.2f} of one solver's CPU time")
    check = measure(*CHIRO, "verify", folder / "proof")
    show("verify, with its claim", check, f"{check.cpu / written.cpu:.2f} of the CPU time with its proof")
    split, two = (proving(name, order, "--split", "--jobs", jobs) for jobs in (1, 2))
    show("split, on one process", split, f"{split.cpu / one.cpu:.2f} of one solver's CPU time")
    show("split, on two processes", two, f"{split.wall / two.wall:.2f} times as fast")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), *sys.argv[1:])
