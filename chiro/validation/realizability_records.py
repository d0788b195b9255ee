"""The computations behind the files on realizability in `data/`."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from chiro import data
from chiro.formats.evidence import realization_in
from chiro.geometry.shapes import POLYGONS, SHAPES
from chiro.model.arrangement import Arrangement
from chiro.model.family import Family
from chiro.realization.classification import classify
from chiro.realization.recorded import HARD_REALIZATIONS
from chiro.realization.refuting.shortening import length, shortened
from chiro.realization.search import Realizability
from chiro.runtime.jobs.runs import Run
from chiro.validation.rows import json_lines

CERTIFICATES = "certificates-5.jsonl.gz"

FAMILIES = (Family(4, non_simple=True), Family(0, pseudolines=9), Family(0, pseudolines=10), Family(5))

_ROUNDS = ((None, 4), (60, 60), (8, 600))
"""How many of the shortest certificates so far are shortened further, and with how many tries."""


def classifications(run: Run) -> dict[str, str]:
    """Each family has a checkpoint of its own, inside that of the run."""
    totals = []
    for family in FAMILIES:
        how = _options(run.stage(str(family).replace(" ", "")))
        found = classify(family.order, non_simple=family.non_simple, pseudolines=family.pseudolines, **how)
        totals.append({"command": f"chiro classify {family}", **found.totals()})
    rows = {"classifications.jsonl": totals, CERTIFICATES: found.having(False), HARD_REALIZATIONS: found.having(True)}
    files = {name: json_lines(rows[name]) for name in rows}
    for name, realizable, what in (("not-realizable", False, "come from no bodies"), ("undecided", None, "stay open")):
        header = f"# The simple classes of order 5 that {what}. Made by: chiro rebuild realizability\n"
        files[f"{name}-5.txt"] = header + "".join(f"{row['arrangement']}\n" for row in found.having(realizable))
    return files


def shapes(run: Run) -> Iterator[tuple[str, str]]:
    """For each shape the bodies that were found, and how many of these families have each number of transversals."""
    totals = []
    for shape in (shape for shape in SHAPES if shape != POLYGONS):
        records = []
        for order in (3, 4):
            found = classify(order, shape=shape, **_options(run.stage(f"{shape}-{order}")))
            records += (realized := found.having(True))
            counts = Counter(Arrangement.parse(row["arrangement"]).transversals for row in realized)
            command = f"chiro classify {order} --shape {shape}"
            totals.append({"command": command, **found.totals(), "by_transversals": dict(sorted(counts.items()))})
        rows = ({key: row[key] for key in row if key not in ("realizable", "certificate")} for row in records)
        yield f"shapes/{shape}.jsonl.gz", json_lines(rows)
    yield "shapes/census.jsonl", json_lines(totals)


def _options(run: Run) -> dict[str, Any]:
    return {field.name: getattr(run, field.name) for field in fields(Run)}


def shortest_certificate(run: Run) -> dict[str, str]:
    """The best that shortening makes of the shipped certificates."""
    rows = map(realization_in, map(json.loads, data.lines(CERTIFICATES)))
    proofs = [(row.arrangement, row.certificate) for row in rows if row.certificate]
    for kept, tries in _ROUNDS:
        tasks = [(*proof, tries) for proof in proofs[:kept]]
        shorter = run.here.results(lambda task: (task[0], shortened(*task)), tasks)
        proofs = sorted(shorter, key=lambda proof: length(proof[1]))
    answer = Realizability(proofs[0][0], certificate=proofs[0][1])
    return {"shortest-certificate.json": json_lines([answer.as_json()])}
