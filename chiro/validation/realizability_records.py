"""The computations behind the files on realizability in `data/`."""

import json
from dataclasses import fields

from chiro import data
from chiro.formats.evidence import realization_in
from chiro.model.family import Family
from chiro.realization.classification import classify
from chiro.realization.recorded import HARD_REALIZATIONS
from chiro.realization.refuting.shortening import length, shortened
from chiro.realization.search import Realizability
from chiro.runtime.jobs.runs import Run

CERTIFICATES = "certificates-5.jsonl.gz"

FAMILIES = (Family(4, non_simple=True), Family(0, pseudolines=9), Family(0, pseudolines=10), Family(5))

_ROUNDS = ((None, 4), (60, 60), (8, 600))
"""How many of the shortest certificates so far are shortened further, and with how many tries."""


def classifications(run: Run) -> dict[str, str]:
    """Each family has a checkpoint of its own, inside that of the run."""
    totals = []
    for family in FAMILIES:
        stage = run.stage(str(family).replace(" ", ""))
        how = {field.name: getattr(stage, field.name) for field in fields(Run)}
        found = classify(family.order, non_simple=family.non_simple, pseudolines=family.pseudolines, **how)
        totals.append({"command": f"chiro classify {family}", **found.totals()})
    rows = {"classifications.jsonl": totals, CERTIFICATES: found.having(False), HARD_REALIZATIONS: found.having(True)}
    files = {name: "".join(f"{json.dumps(row)}\n" for row in rows[name]) for name in rows}
    for name, realizable, what in (("not-realizable", False, "come from no bodies"), ("undecided", None, "stay open")):
        header = f"# The simple classes of order 5 that {what}. Made by: chiro rebuild realizability\n"
        files[f"{name}-5.txt"] = header + "".join(f"{row['arrangement']}\n" for row in found.having(realizable))
    return files


def shortest_certificate(run: Run) -> dict[str, str]:
    """The best that shortening makes of the shipped certificates."""
    rows = map(realization_in, map(json.loads, data.lines(CERTIFICATES)))
    proofs = [(row.arrangement, row.certificate) for row in rows if row.certificate]
    for kept, tries in _ROUNDS:
        tasks = [(*proof, tries) for proof in proofs[:kept]]
        shorter = run.here.results(lambda task: (task[0], shortened(*task)), tasks)
        proofs = sorted(shorter, key=lambda proof: length(proof[1]))
    answer = Realizability(proofs[0][0], certificate=proofs[0][1])
    return {"shortest-certificate.json": f"{json.dumps(answer.as_json())}\n"}
