"""CPU time of questions that are put as statements, as shares of what an earlier chiro takes. It takes five minutes.

python benchmarks/statements.py PYTHON

PYTHON is that of a virtual environment with the earlier chiro, which has the same questions put to it as literals.
"""

import sys
from pathlib import Path

from measuring import Cost, chiro, measure

SHARD = "count", "5", "--plane", "--shard", "3/20", "--jobs", "1"
COUNTED = {
    "transversals": "all(has_transversal(S) for S in combinations(bodies, 4)) and not has_transversal(bodies)",
    "orders": "any(all(has_transversal(S, True) for S in combinations(P, 3)) for P in permutations(bodies))",
    "sees": "all(sees(a, b) for a, b in combinations(bodies, 2))",
}

EVERY_AND_NONE = "all({0}(S) for S in combinations(bodies, {1})) and not any({0}(S) for S in combinations(bodies, {2}))"
AS_LITERALS = "[f.add_clause([sign * f.{0}(S)]) for sign, k in [(1, {1}), (-1, {2})] for S in combinations(f.names, k)]"
PROVED = {
    "every four with a transversal, and no five": (
        7, True, EVERY_AND_NONE.format("has_transversal", 4, 5), AS_LITERALS.format("has_transversal", 4, 5),
    ),
    "separation from three": (
        8, True, "not any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, 3))",
        "[f.add_clause([-f.separable([a], S)]) for a in f.names for S in combinations(set(f.names) - {a}, 3)]",
    ),
    "P_5(8)": (
        9, True, EVERY_AND_NONE.format("in_convex_position", 5, 8), AS_LITERALS.format("in_convex_position", 5, 8),
    ),
    "Hadwiger's theorem": (
        7, False, "all(has_transversal(S, True) for S in combinations(bodies, 3)) and not has_transversal(bodies)",
        "[f.add_clause([f.has_transversal(S, True)]) for S in combinations(f.names, 3)];"
        " f.add_clause([-f.has_transversal(f.names)])",
    ),
}  # fmt: skip
"""The number of bodies, whether symmetry is broken, and a counterexample as a statement and as literals."""


def refuted(python: str, order: int, breaks: bool, demands: str) -> Cost:
    script = f"from itertools import combinations; import chiro; f = chiro.Formula({order}, plane=True); {demands}"
    return measure(python, "-P", "-c", f"{script}; {'f.break_symmetry(); ' * breaks}assert not f.solve()")


def show(name: str, now: Cost, then: Cost) -> None:
    print(
        f"{name:50} {now.cpu:6.1f} CPU s {now.megabytes:5.0f} MB  {now.cpu / then.cpu:.2f} of {then.cpu:.1f}",
        flush=True,
    )


def main(python: str) -> None:
    program = str(Path(python).with_name("chiro"))
    chiro("compile")
    measure(program, "compile")
    table = measure(program, *SHARD, "--by", "hull,free-bitangents")
    for name, statement in COUNTED.items():
        show(f"count, with {name}", measure(sys.executable, "-m", "chiro", *SHARD, "--where", statement), table)
    for name, (order, breaks, statement, literals) in PROVED.items():
        now = refuted(sys.executable, order, breaks, f"f.require(where={statement!r})")
        show(name, now, refuted(python, order, breaks, literals))


if __name__ == "__main__":
    main(sys.argv[1])
