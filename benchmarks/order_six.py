"""Bases of order 5 beside the C++ baseline, and a shard of order 6 beside an earlier chiro. It needs g++.

python benchmarks/order_six.py PROGRAM [BASES]

PROGRAM is the earlier `chiro`. The baseline takes about half a second for each of the random BASES, 300 by default.
"""

import json
import sys
import tempfile
from pathlib import Path

from measuring import chiro, compiled_baseline, measure

SHARD = "12345/100000"


def main(folder: Path, earlier: str, sample: int) -> None:
    bases, few = folder / "bases", folder / "few"
    chiro(f"enumerate 3 -o {few}")
    chiro("compile")
    chiro(f"enumerate 5 --sample {sample} -o {bases}")
    baseline, ours = measure(compiled_baseline(folder), source=bases), chiro("extend --count --jobs 1 --json", bases)
    if [json.loads(line)["curves"] for line in ours.output.splitlines()] != list(map(int, baseline.output.split())):
        raise SystemExit("the baseline finds other numbers")
    print(f"{sample} bases agree with the baseline, in {ours.cpu / baseline.cpu:.3f} of its {baseline.cpu:.0f} CPU s")

    chiro(f"enumerate 5 --shard {SHARD} -o {bases}")
    measure(earlier, "extend", "--count", source=few)  # to compile
    then = measure(earlier, "extend", "--count", "--jobs", "1", "--json", source=bases)
    now = chiro(f"count 6 --chirotopes --shard {SHARD} --jobs 1 --json")
    groups = (json.loads(line)["automorphisms"] for line in chiro("info --json", bases).output.splitlines())
    curves = (json.loads(line)["curves"] for line in then.output.splitlines())
    if json.loads(now.output)["chirotopes"] != sum(2 * c * 3840 // g for c, g in zip(curves, groups, strict=True)):
        raise SystemExit("the earlier chiro finds another number")
    print(f"a shard of {then.lines} bases: {now.cpu / then.cpu:.2f} of {then.cpu:.1f} CPU s, {now.megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 300)
