"""Checking evidence: an answer of `realize` against its arrangement, and a proof against its formula."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

from chiro.formats.evidence import Evidence, evidence_in, evidence_records
from chiro.formats.parsing.record import Record
from chiro.geometry.bodies import Bodies, Point, Polygon
from chiro.model.arrangement import Arrangement
from chiro.realization.checker import Invalid, check_bodies, check_certificate, require
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location, ending_of
from chiro.runtime.lines import Typed, file_lines, opened, text_lines


@dataclass(frozen=True)
class Verification:
    """What `verify` has found. It is true only if the evidence holds."""

    valid: bool | None
    """`None` if a record claims nothing, as one that was left undecided."""
    reason: str
    comments: tuple[str, ...] | None = None
    """Of a proof, the comments above its formula."""
    parts: "tuple[Verification, ...]" = field(default=(), repr=False)
    """Of several records, the result for each."""

    def __bool__(self) -> bool:
        return bool(self.valid)


@checked
def verify(evidence: Any, proof: Location | None = None) -> Verification:
    """Checks bodies, a certificate or a proof, in exact arithmetic and with no solver.

    Several records are valid only if each is. Whatever cannot be read raises `InputError`.

    Args:
        evidence: A result of `realizability` or its JSON, a list of these, or a file or a text with some; or the folder
            of a proof; or the file of a formula.
        proof: Beside a formula, the file of its LRAT proof.

    >>> from chiro import realizability
    >>> verify(realizability("C64(1,2,3)"))
    Verification(valid=True, reason='the bodies have this dual', comments=None)
    """
    is_path = isinstance(evidence, os.PathLike) or (isinstance(evidence, str) and not isinstance(evidence, Typed))
    if proof is not None and not is_path:
        raise wrong_type("the path of the formula that the proof refutes", evidence)
    if is_path and (proof is not None or os.path.isdir(evidence)):
        return _on_proof(Path(evidence), None if proof is None else Path(proof))
    if is_path and is_proof(os.fspath(evidence)):
        raise InputError(f"{evidence}: this is a proof; name its formula before it, or give the folder with both")
    parts = tuple(record.then(lambda one: Verification(*_on_record(one))).unpacked() for record in _records(evidence))
    if len(parts) < 2:
        return parts[0] if parts else Verification(None, "nothing is claimed")
    for valid in (False, None):
        if failing := [number for number, part in enumerate(parts) if part.valid is valid]:
            return Verification(valid, f"record {failing[0] + 1}: {parts[failing[0]].reason}", parts=parts)
    return Verification(True, f"all {len(parts):,} records hold", parts=parts)


def _records(given: Any) -> Iterator[Record[Evidence | None]]:
    if isinstance(given, str | os.PathLike):
        is_file = isinstance(given, os.PathLike) or not re.match(r"\s*(?:[{#]|not found)", given)
        yield from evidence_records(file_lines(given) if is_file else text_lines(str(given)))
    elif given is None or isinstance(given, Evidence):
        yield Record(None, given)
    elif isinstance(given, Mapping) or hasattr(given, "as_json"):
        yield Record(None, evidence_in(given if isinstance(given, Mapping) else given.as_json()))
    elif isinstance(given, Iterable):
        yield from chain.from_iterable(map(_records, given))
    else:
        raise wrong_type("a result of `realizability`, a path or a text", given)


def _on_record(evidence: Evidence | None) -> tuple[bool | None, str]:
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


def _on_proof(path: Path, proof: Path | None) -> Verification:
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
        return Verification(False, str(error), ())
    claims = tuple(one for one in comments if not re.match(r"Arrangements of|chiro-format|ties 0|t pmc", one))
    return Verification(True, f"{path} has no model" + (f", by {cubes:,} cubes" if cubes > 1 else ""), claims)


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
