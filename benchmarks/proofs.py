"""What proofs cost, as ratios side by side. It needs two idle cores.

python benchmarks/proofs.py PYTHON [THEOREM]

PYTHON has an earlier chiro, for instance from `git worktree add ../old 6e2362d` and a virtual environment there.
THEOREM is the one to split: `hadwiger-7` takes a few minutes, and `convex-5-9` half an hour.
"""

import sys
import tempfile
from pathlib import Path

from measuring import Cost, chiro, measure

BY_HAND = """
import chiro
from itertools import combinations, permutations
formula = chiro.Formula(8)
formula.require(acyclic=True)
for i, j in permutations(formula.names, 2):
    for others in combinations(set(formula.names) - {i, j}, 2):
        formula.add_clause([-formula.cyclic(i, (k, 1), (j, 1), (k, 2)) for k in others])
formula.break_symmetry()
assert not any(formula.arrangements())
"""
"""Eight bodies and separation from three: at each inner bitangent, at most one further body lies on the right."""


def solving(name: str, how: str = "") -> Cost:
    code = f"from chiro.validation.theorems import THEOREMS; assert not THEOREMS[{name!r}].impossible().solve({how})"
    return measure(sys.executable, "-c", code)


def show(job: str, cost: Cost, ratio: str = "") -> None:
    print(f"{job:42} {cost.wall:6.1f} s {cost.cpu:6.1f} CPU s {cost.megabytes:5.0f} MB  {ratio}", flush=True)


def main(folder: Path, earlier: str, name: str = "hadwiger-7") -> None:
    solving("separation-2", repr(str(folder / "to compile")))
    by_hand, by_words = measure(earlier, "-P", "-c", BY_HAND), solving("separation-3")
    show("separation from three, by hand, earlier", by_hand)
    show("separation from three", by_words, f"{by_words.cpu / by_hand.cpu:.2f} of that CPU time")

    proof, one = folder / "proof", solving(name)
    show(f"{name}, one solver", one)
    for job, how in (("with its proof", repr(str(proof))), ("split, on one process", "split=True, jobs=1")):
        show(job, cost := solving(name, how), f"{cost.cpu / one.cpu:.2f} of one solver's CPU time")
    show(
        "split, on two processes",
        two := solving(name, "split=True, jobs=2"),
        f"{cost.wall / two.wall:.2f} times as fast",
    )
    show("verify", check := chiro(f"verify {proof}"), f"{check.cpu / one.cpu:.2f} of one solver's CPU time")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), *sys.argv[1:])
