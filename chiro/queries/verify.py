"""Holding an answer of `realize` against its arrangement, and a proof against its formula."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from chiro.formats.evidence import Evidence
from chiro.geometry.bodies import Bodies, Point, Polygon
from chiro.model.arrangement import Arrangement
from chiro.realization.checker import Invalid, check_bodies, check_certificate, require
from chiro.runtime.errors import InputError
from chiro.runtime.files import ending_of
from chiro.runtime.lines import Typed, opened


def verdict_on(evidence: Evidence | None) -> tuple[bool | None, str]:
    """Whether the evidence holds, or `None` if nothing is claimed, and the reason."""
    if evidence is None or evidence[1:] == (None, None, None):
        return None, "nothing is claimed"
    arrangement, realizable, bodies, certificate = evidence
    try:
        require(not (bodies and certificate), "there are both bodies and a certificate that there are none")
        if bodies and realizable:
            _check_family(arrangement, bodies)
            return True, "the bodies have this dual"
        if certificate and realizable is False:
            check_certificate(arrangement, certificate)
            return True, f"there are no bodies, by {certificate.summary}"
    except Invalid as error:
        return False, str(error)
    return False, '"realizable" is not what is shown'


def verdict_on_proof(path: Path, proof: Path | None = None) -> tuple[bool, str, list[str]]:
    """Whether a folder, or a `proof` for a formula, shows that there is no model; the reason; and the comments."""
    from chiro.sat.proofs import checker

    if not proof and (path / "proof.drat").exists() and not (path / "proof.lrat").exists():
        raise InputError(
            f"{path} has proof.drat but no proof.lrat, as before version 1.2; check it with a DRAT checker such as"
            " drat-trim, or write the proof again"
        )
    try:
        if proof:
            (comments, formula), cubes = checker.read_formula(path), 0
            checker.check_file(formula, proof)
        else:
            (comments, cubes), path = checker.check_folder(path), path / "formula.cnf"
    except checker.Invalid as error:
        return False, str(error), []
    claims = [one for one in comments if not re.match(r"Arrangements of|chiro-format|ties 0|t pmc", one)]
    return True, f"{path} has no model" + (f", by {cubes:,} cubes" if cubes > 1 else ""), claims


def paired(paths: Sequence[str]) -> Iterator[tuple[str, str | None]]:
    """Each formula with the proof that is named next to it, and each other path with `None`."""
    waiting = list(paths)
    while waiting:
        if waiting[1:] and _is_formula(waiting[0]):
            yield waiting.pop(0), waiting.pop(0)
        elif waiting[1:] and is_proof(waiting[0]) and _is_formula(waiting[1]):
            yield waiting.pop(1), waiting.pop(0)
        else:
            yield waiting.pop(0), None


def is_proof(path: str) -> bool:
    return ending_of(path) in ("lrat", "drat") and not os.path.isdir(path)


def _is_formula(path: str) -> bool:
    if os.path.isdir(path) or isinstance(path, Typed):
        return False
    with suppress(InputError):
        if os.path.isfile(path) and ending_of(path) not in ("cnf", "lrat"):
            with opened(path) as stream:
                return bool(re.match(rb"(?:\xef\xbb\xbf)?\s*(?:c\s|p\s+cnf\s)", stream.read(100)))
    return ending_of(path) in ("cnf", "dimacs")


def _check_family(arrangement: Arrangement, bodies: Bodies) -> None:
    corners = []
    for name, body in zip(bodies.names, bodies, strict=True):
        if not isinstance(body, Polygon | Point):
            raise InputError(
                f"body {name}: only polygons and points are verified; `chiro dual` takes discs and segments, and is"
                " exact too"
            )
        corners.append(body.rays)
    if symbol := bodies.infinity:
        agrees = arrangement.infinity is not None and arrangement.directed == (symbol == ">")
        require(agrees, f'"infinity" is "{symbol}", but the arrangement has no {symbol}')
    check_bodies(arrangement, bodies.names, corners)
