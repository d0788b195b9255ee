"""The computations behind the records and the polygons in `data/theorems/`."""

import hashlib
import shutil
import subprocess
import time
from importlib.resources import as_file, files
from itertools import count
from pathlib import Path
from typing import Any

from chiro.queries.answers import Answer
from chiro.queries.example import example
from chiro.queries.prove import prove
from chiro.queries.verify import verify
from chiro.runtime.jobs.runs import Run
from chiro.runtime.notes import notes
from chiro.sat.proofs.folders import FORMULA
from chiro.sat.proofs.saved_cubes import saved_cubes
from chiro.validation.rows import Row
from chiro.validation.theorems import Theorem


def polygons(theorem: Theorem, order: int) -> Row:
    """Those that show a theorem to be the best possible, as `verify` checks them."""
    wanted = (theorem.example or theorem.statement.within("not {}")).text
    how: dict[str, Any] = {"plane": True, "where": wanted, "shape": theorem.example_shape, "time_limit": order**2}
    bodies = next(filter(None, (example(order, seed=seed, **how) for seed in count())))
    return Answer.of_bodies(
        theorem.example or theorem.statement, theorem.example is not None, bodies, how["shape"]
    ).as_json()


def proved(theorem: Theorem, order: int, second_route: bool, run: Run, folder: Path, time_limit: float | None) -> Row:
    """The proof goes into a folder within this one, and the checkpoint of a split proof beside that."""
    name = theorem.name + f"-{order}" * (len(theorem.orders) > 1) + ".second-route" * second_route
    proof, saved = folder / name, folder / f"{name}.checkpoint"
    row: Row = {"theorem": theorem.name, "order": order, "statement": theorem.statement.text}
    how: dict[str, Any] = (
        {"checkpoint": saved, "jobs": run.jobs, "scheduler": run.scheduler} if theorem.is_split else {}
    )
    start = time.process_time()
    found = prove(
        order, theorem.statement.text, second_route=second_route, proof=proof, time_limit=time_limit,
        progress=run.progress, **how,
    )  # fmt: skip
    if found.arrangement is not None:
        raise AssertionError(f"{name} fails for the arrangement {found.arrangement}")
    seconds = saved_cubes(saved).seconds_spent if theorem.is_split else time.process_time() - start
    row |= {"proved": bool(found), "cpu_seconds": round(seconds, 1)}
    if not found:
        notes.warning(f"{name} is {found.reason}")
        return row | (_so_far(saved) if theorem.is_split else {})
    start = time.process_time()
    if (checked := verify(proof)).statement != theorem.statement.text:
        raise AssertionError(f"the proof of {name} does not hold: {checked.reason}")
    return row | {
        "cpu_seconds_to_verify": round(time.process_time() - start, 1),
        "formula_sha256": hashlib.sha256((proof / FORMULA).read_bytes()).hexdigest(),
        "cubes": len(list(proof.glob("parts/*"))),
        "lrat_bytes": sum(path.stat().st_size for path in proof.rglob("*.lrat*")),
        "accepted_by_lean": _is_accepted_by_lean(proof),
    }


def _so_far(checkpoint: Path) -> Row:
    root = saved_cubes(checkpoint)
    cubes, estimate = list(root.leaves()), root.seconds_in_all
    return {
        "cubes": len(cubes),
        "cubes_refuted": sum(cube.is_refuted for cube in cubes),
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
