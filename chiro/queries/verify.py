"""Holding an answer of `realize` against its arrangement, and a proof against its formula."""

import re
from pathlib import Path

from chiro.formats.evidence import Evidence
from chiro.geometry.bodies import Bodies, Point, Polygon
from chiro.model.arrangement import Arrangement
from chiro.realization.checker import Invalid, check_bodies, check_certificate, require
from chiro.runtime.errors import InputError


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


def verdict_on_proof(folder: Path) -> tuple[bool, str, list[str]]:
    """Whether a folder proves that its formula has no model, the reason, and what the formula's comments claim."""
    from chiro.sat.proofs import checker

    if (folder / "proof.drat").exists() and not (folder / "proof.lrat").exists():
        raise InputError(
            f"{folder} has proof.drat but no proof.lrat, as before version 1.2; check it with a DRAT checker such as"
            " drat-trim, or write the proof again"
        )
    try:
        comments, cubes = checker.check_folder(folder)
    except checker.Invalid as error:
        return False, str(error), []
    claims = [one for one in comments if not re.match(r"Arrangements of|chiro-format|ties 0", one)]
    return True, f"{folder / 'formula.cnf'} has no model" + (f", by {cubes:,} cubes" if cubes > 1 else ""), claims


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
