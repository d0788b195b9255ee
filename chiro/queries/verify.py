"""Holding an answer of `realize` against its arrangement."""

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
