"""The crossings of pseudolines in the order of a sweep, as Sage lists them: `[(0, 1), (0, 2), (1, 2)]`.

The lines count from 0 or from 1, in the order in which they start. Each crossing names lines that are neighbours at
that moment, and reverses them. Three or more are a multiple point.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import comb

from chiro.formats.arrangements import sequences
from chiro.formats.parsing.nested import Nested, flat
from chiro.model.cycles import SideCycles
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import quoted


def cycles_of(crossings: Sequence[Nested]) -> SideCycles:
    return sequences.cycles_of(_local_sequences(crossings))


def doubt(pairs: Sequence[Sequence[Nested]]) -> str | None:
    """A note for points that could as well be the crossings of three or more pseudolines."""
    if len(pairs) < 3 or not all(len(pair) == 2 and str(pair[0]).isdigit() for pair in pairs):
        return None
    if len(pairs) != comb(size := len({str(name) for pair in pairs for name in pair}), 2):
        return None
    try:
        first = sequences.first_name(_local_sequences(list(map(list, pairs))))
    except InputError:
        return None
    return (
        f"read as points, but every pair from {first} to {first + size - 1} occurs once, so these may be the crossings"
        f" of {size} pseudolines in the order of a sweep; `chiro convert --from transpositions` reads them so"
    )


def _local_sequences(crossings: Sequence[Nested]) -> list[Nested]:
    named = {name for crossing in crossings for name in flat(crossing)}
    if len(named) > limits.CURVES:
        raise InputError(f"an arrangement may have at most {limits.CURVES} curves")
    first = int("0" not in named)
    order = [str(first + k) for k in range(len(named))]
    if strays := named - set(order):
        raise InputError(f"the {len(order)} lines must be numbered from 0 or 1 on, and one is {quoted(min(strays))}")
    rows: dict[str, list[Nested]] = {name: [] for name in order}
    for number, crossing in enumerate(crossings, start=1):
        lines = flat(crossing)
        if lines != crossing or not 2 <= len(set(lines)) == len(lines):
            raise InputError(f"crossing {number} must be a list of two or more different lines")
        start = min(map(order.index, lines))
        block = order[start : start + len(lines)]
        if set(block) != set(lines):
            raise InputError(f"crossing {number} is out of turn: lines {', '.join(lines)} are no neighbours by then")
        if block != sorted(block, key=int):
            raise InputError(f"crossing {number} repeats one: of lines {', '.join(lines)}, two have crossed before")
        order[start : start + len(lines)] = block[::-1]
        for name in block:
            rows[name].append([other for other in block if other != name])
    for name, following in pairwise(order):
        if int(name) < int(following):
            raise InputError(f"lines {name} and {following} never cross; every two lines must")
    return list(rows.values())
