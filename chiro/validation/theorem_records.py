"""The computations behind the files on theorems in `data/`."""

import hashlib
import shutil
import subprocess
import tempfile
import time
from importlib.resources import as_file, files
from itertools import count
from pathlib import Path
from typing import Any

from chiro.geometry.bodies import Bodies
from chiro.queries.example import example
from chiro.runtime.errors import TimeLimit
from chiro.runtime.jobs.runs import Run
from chiro.runtime.notes import notes
from chiro.sat.proofs.checker import check_folder
from chiro.sat.proofs.folders import FORMULA
from chiro.sat.proofs.saved_cubes import saved_cubes
from chiro.validation.corners import polygons_of
from chiro.validation.pinwheels import pinwheel
from chiro.validation.theorems import THEOREMS, NoneSeparated

Row = dict[str, Any]

LONGEST = "separation-4"
"""It takes hours, and so has a record of its own."""


def all_polygons(run: Run) -> list[Row]:
    names = [name for name, theorem in THEOREMS.items() if theorem.example]
    return list(run.here.results(polygons, names, holds_lock=True))


def polygons(name: str) -> Row:
    """Those that show a theorem to be the best possible."""
    wanted = THEOREMS[name].example
    assert wanted
    kind, size = wanted
    if isinstance(kind, NoneSeparated) and kind.k > 2:
        family: Bodies = pinwheel(kind.k)
    else:
        family = next(filter(None, (example(kind.formula(size), seed=seed, time_limit=size**2) for seed in count())))
    if len(family) != size or not kind.includes(polygons_of(family)):
        raise AssertionError(f"by their corners, {family} are no example for {name}")
    return {"command": "chiro rebuild theorem-bodies", "theorem": name, **family.as_json()}


def proofs(names: list[str], part: str, run: Run, folder: Path | None, time_limit: float | None) -> list[Row]:
    """Each proof goes into `folder/NAME`, and the checkpoint of a split one into `folder/NAME.checkpoint`."""
    with tempfile.TemporaryDirectory() as scratch:
        rows = (proved(name, run, folder or Path(scratch), time_limit) for name in names)
        return [{"command": f"chiro rebuild {part}", **row} for row in rows]


def proved(name: str, run: Run, folder: Path, time_limit: float | None = None) -> Row:
    theorem, proof = THEOREMS[name], folder / name
    formula, saved = theorem.impossible(), folder / f"{name}.checkpoint"
    row: Row = {"theorem": name, "statement": theorem.statement, "bodies": len(formula.names)}
    how: dict[str, Any] = (
        {"checkpoint": saved, "jobs": run.jobs, "scheduler": run.scheduler} if theorem.is_split else {}
    )
    start = time.process_time()
    try:
        if found := formula.solve(proof, time_limit=time_limit, progress=run.progress, **how):
            raise AssertionError(f"{name} fails for the arrangement {found.arrangement}")
    except TimeLimit as error:
        if not theorem.is_split:
            raise
        notes.warning(f"{name} is {error}")
        return row | {"proved": False, **_so_far(saved)}
    seconds = saved_cubes(saved).seconds_spent if theorem.is_split else time.process_time() - start
    start = time.process_time()
    _, cubes = check_folder(proof)
    return row | {
        "proved": True,
        "clauses": len(formula.clauses),
        "formula_sha256": hashlib.sha256((proof / FORMULA).read_bytes()).hexdigest(),
        "cubes": cubes,
        "lrat_bytes": sum(path.stat().st_size for path in proof.rglob("*.lrat*")),
        "cpu_seconds": round(seconds, 1),
        "cpu_seconds_to_verify": round(time.process_time() - start, 1),
        "accepted_by_lean": _is_accepted_by_lean(proof),
    }


def _so_far(checkpoint: Path) -> Row:
    root = saved_cubes(checkpoint)
    cubes, estimate = list(root.leaves()), root.seconds_in_all
    return {
        "cubes": len(cubes),
        "cubes_refuted": sum(cube.is_refuted for cube in cubes),
        "cpu_seconds": round(root.seconds_spent),
        "estimated_cpu_seconds_in_all": estimate and round(estimate),
    }


def _is_accepted_by_lean(proof: Path) -> bool | None:
    """It is `None` if there is no Lean to ask."""
    if not shutil.which("lean"):
        notes.warning("the program lean is not on the PATH, so only chiro checks the proofs")
        return None
    with as_file(files("chiro.data") / "check_proof.lean") as script:
        done = subprocess.run(["lean", "--run", script, proof], capture_output=True, text=True)
    if done.returncode or done.stdout != "accepted\n":
        raise AssertionError(f"Lean does not accept {proof}: {done.stdout}{done.stderr}")
    return True
