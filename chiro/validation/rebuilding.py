"""The computations behind the files in `data/`. Each gives the files that it makes, by name."""

import json
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from chiro.enumerate.census import census, count_family, count_in, count_listed
from chiro.enumerate.distributions import survey
from chiro.enumerate.listing import INDEX_FILE, Listing
from chiro.enumerate.representation.classes import ALL_VIEWS, View
from chiro.model.arrangement import Arrangement
from chiro.model.family import Family
from chiro.model.plane.pseudotriangulations import Network
from chiro.model.triple_types import references
from chiro.runtime.jobs.checkpoint import Tally
from chiro.runtime.jobs.runs import Run
from chiro.validation import theorem_records
from chiro.validation.realizability_records import classifications, shapes, shortest_certificate
from chiro.validation.rows import json_lines
from chiro.validation.theorems import chosen, theorems

Files = dict[str, str]


@dataclass(frozen=True)
class Rebuild(Run):
    """With what only the parts that prove theorems need: a folder for the proofs, the time for each, and which."""

    proofs: Path | None = None
    time_limit: float | None = None
    only: tuple[str, ...] = ()


BLANK_CELLS = {
    Family(0, pseudolines=10): True,
    Family(1, pseudolines=8): False,
    Family(2, pseudolines=5): True,
    Family(3, pseudolines=3): True,
    Family(4, non_simple=True, marked=True): False,
    Family(0, non_simple=True, pseudolines=9): False,
    Family(1, non_simple=True, pseudolines=6): True,
    Family(1, non_simple=True, pseudolines=7): False,
    Family(2, non_simple=True, pseudolines=4): True,
    Family(2, non_simple=True, pseudolines=5): False,
    Family(3, non_simple=True, pseudolines=2): True,
    Family(4, non_simple=True, pseudolines=1): False,
}
"""The families whose cells the paper leaves blank and that take minutes, and whether a second route does too."""

COMMANDS = {
    "crosschecks": [
        "chiro crosscheck 4",
        "chiro crosscheck 4 --acyclic",
        "chiro crosscheck 5",
        "chiro crosscheck 5 --non-simple --sample 8",
        "chiro crosscheck 4 --non-simple",
    ],
    "statement-crosschecks": [
        f"chiro crosscheck 5 --plane --where '{statement}' --sample {bases}"
        for statement, bases in (
            ("all(has_transversal(S) for S in combinations(bodies, 4)) and not has_transversal(bodies)", 200),
            ("any(separable([a], S) for a in bodies for S in combinations(bodies - {a}, 3))", 40),
            ("all(sees(a, b) for a, b in combinations(bodies, 2))", 20),
        )
    ],
    "estimates": ["chiro estimate 6 --sample 20000", "chiro estimate 5 --non-simple --sample 500"],
    "extremes": [f"chiro search {n} --maximize transversals{flag}" for flag in ("", " --mobius") for n in range(6, 13)],
}


def databases(run: Run) -> Files:
    """The simple classes of orders 3 and 4. The triple types are names, not results, and are only verified."""
    classes = {a.canonical() for a in Listing(Family(3, non_simple=True)).arrangements(run)}
    named = [Arrangement.verified(cycles).canonical() for cycles in references().values()]
    if len(named) != len(classes) or set(named) != classes:
        raise AssertionError("the triple types are not one for each class of order 3")
    files = {}
    for order, name in ((3, "order-3.txt"), (4, "order-4.txt.gz")):
        rows = (
            f"{a.canonical()}  # group order {a.automorphisms().order}\n"
            for a in Listing(Family(order)).arrangements(run)
        )
        header = f"# The simple arrangements of order {order}, in canonical form. Made by: chiro rebuild databases\n"
        files[name] = header + "".join(rows)
    return files


def order_five(run: Run) -> Files:
    """A pass over all classes of order 5, held against the count that does not visit them."""
    surveyed, statistics = (View.PROJECTIVE, View.MOBIUS), ("digons", "triangles", "transversals")
    family, found = Family(5), survey(5, statistics, surveyed, run)
    counts = list(_counts(family, census(family, ALL_VIEWS, run), found.tally))
    views = [view for view in View if view != View.PARENT]
    index = ["# For each class of order 4, the classes of order 5 listed under it. Made by: chiro rebuild order-5"]
    index.append(",".join(view.key for view in views))
    index += [",".join(str(sizes[view]) for view in views) for sizes in found.sizes]
    faces = []
    for view, statistic in product(surveyed, statistics):
        classes = found.distribution(view, statistic)
        row = {"command": "chiro rebuild order-5", "family": view.key, "statistic": statistic, "classes": classes}
        for end, value in (("least", min(classes)), ("most", max(classes))):
            row[end] = str(Arrangement.verified(found.example(view, statistic, value)))
        faces.append(row)
    return {
        INDEX_FILE: "\n".join(index) + "\n",
        "order-5-counts.jsonl": json_lines(counts),
        "order-5-faces.jsonl": json_lines(faces),
    }


def order_five_in_the_plane(run: Run) -> Files:
    """The table has no second route. Its sums are held against the count that does not visit the classes."""
    family = Family(5, acyclic=True)
    table, whole = count_listed(Listing(family, by=("hull", "free_bitangents")), run), count_family(family, run)
    if table.totals() != whole.totals():
        raise AssertionError(f"the table adds up to {table}, and the family has {whole}")
    command = "chiro count 5 --plane --by hull,free-bitangents"
    return {"order-5-plane.jsonl": json_lines({"command": command, **row, "second_route": False} for row in table.rows)}


def pseudotriangulations(run: Run) -> Files:
    """Each class is counted by flips, and again by following all ways to thread its network."""
    rows = ["# The simple classes of order 4 in the plane, each with its number of pseudo-triangulations."]
    rows.append("# Made by: chiro rebuild pseudotriangulations")
    for one in Listing(Family(4, acyclic=True)).arrangements(run):
        if (count := one.count_pseudotriangulations()) != _threadings(one):
            raise AssertionError(f"two routes disagree on the pseudo-triangulations of {one}")
        rows.append(f"{one.canonical()}  # {count}")
    return {"pseudotriangulations-4.txt.gz": "\n".join(rows) + "\n"}


def _threadings(one: Arrangement) -> int:
    """The ways to reverse the wires of its network, in which no two of them cross twice."""
    start = tuple(range(2 * one.order - 2))
    ways = Counter([start])
    for k in Network(one).levels:
        ways.update({(*w[:k], w[k + 1], w[k], *w[k + 2 :]): count for w, count in ways.items() if w[k] < w[k + 1]})
    return ways[start[::-1]]


def blank_cells(run: Run) -> Files:
    counts: list[dict[str, Any]] = []
    for family, twice in BLANK_CELLS.items():
        second = census(family, ALL_VIEWS, run, second_route=True) if twice else None
        counts += _counts(family, census(family, ALL_VIEWS, run), second)
    return {"blank-cells.jsonl": json_lines(counts)}


def by_one_route(family: Family, file: str, run: Run) -> Files:
    return {file: json_lines(_counts(family, census(family, ALL_VIEWS, run), None))}


def _counts(family: Family, tally: Tally, second: Tally | None) -> Iterator[dict[str, Any]]:
    for variant in (family, replace(family, full=True), replace(family, mobius=True), replace(family, acyclic=True)):
        found = count_in(variant, tally)
        if second is not None and count_in(variant, second) != found:
            raise AssertionError(f"two routes disagree on {variant}: {found} and {count_in(variant, second)}")
        if found.arrangements:
            yield {"command": f"chiro count {variant}", **found.totals(), "second_route": second is not None}


def answers(name: str, run: Run) -> Files:
    """The answers of the `COMMANDS` of one file, each with its command."""
    rows = []
    for command in COMMANDS[name]:
        jobs = ["--jobs", str(run.jobs)] if run.jobs else []
        done = subprocess.run([sys.executable, "-m", *shlex.split(command), *jobs, "--json"], stdout=subprocess.PIPE)
        if done.returncode not in (0, 3):
            raise AssertionError(f"`{command}` ended with status {done.returncode}: {done.stdout!r}")
        rows.append({"command": command, **json.loads(done.stdout)})
    return {f"{name}.jsonl": json_lines(rows)}


def theorem_bodies(run: Rebuild) -> Iterator[tuple[str, str]]:
    for theorem in chosen(run.only or list(theorems())):
        if rows := [theorem_records.polygons(theorem, order) for order in theorem.example_orders]:
            command = f"# Made by: chiro rebuild theorem-bodies --only {theorem.name}\n"
            yield f"theorems/{theorem.name}.bodies.jsonl", command + json_lines(rows)


def theorem_proofs(part: str, run: Rebuild) -> Iterator[tuple[str, str]]:
    """Unless they are named, those that must be split are left out. Each record is given as soon as it is there."""
    names = ["separation-4"] if part == "separation-from-four" else run.only
    is_second = part == "second-routes"
    for theorem in chosen(names or [name for name, one in theorems().items() if not one.is_split]):
        limit = "" if run.time_limit is None else f" --time-limit {run.time_limit:g}"
        command = {
            "command": f"chiro rebuild {'second-routes' if is_second else 'theorems'} --only {theorem.name}{limit}"
        }
        with tempfile.TemporaryDirectory() as scratch:
            how = is_second, run, run.proofs or Path(scratch), run.time_limit
            rows = [command | theorem_records.proved(theorem, order, *how) for order in theorem.orders]
        if rows:
            yield f"theorems/{theorem.name}.{'second-route' if is_second else 'proof'}.jsonl", json_lines(rows)


PARTS: dict[str, Callable[[Rebuild], Files | Iterator[tuple[str, str]]]] = {
    "databases": databases,
    "order-5": order_five,
    "order-5-plane": order_five_in_the_plane,
    "pseudotriangulations": pseudotriangulations,
    "order-5-ties": partial(by_one_route, Family(5, non_simple=True), "order-5-ties.jsonl"),
    "pseudolines-11": partial(by_one_route, Family(0, pseudolines=11), "pseudolines-11.jsonl"),
    "blank-cells": blank_cells,
    "realizability": classifications,
    "shapes": shapes,
    "shortest-certificate": shortest_certificate,
    **{name: partial(answers, name) for name in COMMANDS},
    "theorem-bodies": theorem_bodies,
    **{part: partial(theorem_proofs, part) for part in ("theorems", "second-routes", "separation-from-four")},
}
