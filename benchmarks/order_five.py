"""Order 5 beside the C++ baseline, on the same bases, in one run. It needs g++.

python benchmarks/order_five.py [--whole]   # --whole also lists all classes, which takes minutes
"""

import json
import sys
import tempfile
from pathlib import Path

from measuring import Cost, chiro, compiled_baseline, measure


def report(name: str, cost: Cost, remark: str = "") -> None:
    print(f"{name:28} {cost.wall:7.1f} s {cost.cpu:7.1f} CPU s {cost.megabytes:6.0f} MB  {remark}", flush=True)


def main(folder: Path) -> None:
    program, bases, few = compiled_baseline(folder), folder / "bases", folder / "few"
    chiro(f"enumerate 4 -o {bases}")
    chiro(f"enumerate 3 -o {few}")
    chiro("extend --count", few)
    chiro("count 5")

    baseline = measure(program, source=bases)
    curves = list(map(int, baseline.output.split()))
    report("baseline", baseline, f"{sum(curves):,} curves")
    extend = chiro("extend --count --jobs 1 --json", bases)
    if [json.loads(line)["curves"] for line in extend.output.splitlines()] != curves:
        raise SystemExit("the baseline finds other numbers")
    report("extend --count --jobs 1", extend, f"{baseline.cpu / extend.cpu:.1f} times the baseline's rate")
    one, two = chiro("count 5 --jobs 1"), chiro("count 5 --jobs 2")
    report("count 5 --jobs 1", one, f"{one.cpu / baseline.cpu:.2f} of the baseline's CPU time")
    report("count 5 --jobs 2", two, f"{one.wall / two.wall:.2f} times as fast as one core")
    if "--whole" in sys.argv:
        listing = chiro("enumerate 5")
        report("enumerate 5", listing, f"{listing.lines:,} lines")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
