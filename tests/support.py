"""What many tests need: running the command line, and arrangements to try things on."""

import json
import random
import subprocess
import sys
from functools import cache
from pathlib import Path

from chiro import data
from chiro.arrangement import Arrangement
from chiro.formats.cycles import parse_cycles

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
CHIRO = [sys.executable, "-m", "chiro"]


def chiro(*arguments, input="", **options):
    """Runs the real program. The result has `returncode`, `stdout`, `stderr` and `records()`."""
    raw = input if isinstance(input, bytes) else input.encode()
    done = subprocess.run([*CHIRO, *map(str, arguments)], input=raw, capture_output=True, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    done.records = lambda: [json.loads(line) for line in done.stdout.splitlines()]
    return done


@cache
def database(order):
    """The shipped simple classes of order 3 or 4."""
    lines = data.lines({3: "order-3.txt", 4: "order-4.txt.gz"}[order])
    return [Arrangement.trusted(parse_cycles([(1, line.split("#")[0])])) for line in lines]


def shuffled(arrangement, seed):
    """The arrangement with its names permuted and some curves reversed."""
    chance = random.Random(seed)
    names = arrangement.names[: arrangement.order]
    reverse = [] if arrangement.directed else [name for name in names if chance.random() < 0.5]
    return arrangement.relabel(dict(zip(names, chance.sample(names, len(names)), strict=True)), reverse)
