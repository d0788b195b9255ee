"""Checking evidence: bodies against their arrangement or their statement, and a proof against its claim."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

from chiro.formats.evidence import Evidence, Realized, Stated, evidence_in, evidence_records
from chiro.formats.parsing.record import Record
from chiro.model.cycles import listed
from chiro.queries.answers import called, check_family, check_value
from chiro.realization.checker import Invalid, check_certificate, require
from chiro.runtime.arguments import checked, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location, ending_of
from chiro.runtime.lines import Typed, file_lines, opened, text_lines

if TYPE_CHECKING:
    from chiro.sat.proofs.checker import Clauses
    from chiro.sat.proofs.claims import Claim


@dataclass(frozen=True)
class Verification:
    """What `verify` has found. It is true only if the evidence holds."""

    valid: bool | None
    """`None` if a record claims nothing, as one that was left undecided."""
    reason: str
    comments: tuple[str, ...] | None = None
    """Of a proof, the comments above its formula. They are not checked."""
    parts: "tuple[Verification, ...]" = field(default=(), repr=False)
    """Of several records, the result for each."""
    statement: str | None = field(default=None, repr=False)
    """If a statement was checked, its text. It holds for all of a proof's family, or has its value for some bodies."""

    def __bool__(self) -> bool:
        return bool(self.valid)


@checked
def verify(evidence: Any, proof: Location | None = None) -> Verification:
    """Checks bodies, a certificate or a proof, in exact arithmetic and with no solver.

    For a folder with a claim, the clauses are built again from that, and compared. Several records are valid
    only if each is. Whatever cannot be read raises `InputError`.

    Args:
        evidence: A result of `realizability` or `prove`, or its JSON, a list of these, or a file or a text with some;
            or the folder of a proof; or the file of a formula.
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
    parts = tuple(record.then(_on_record).unpacked() for record in _records(evidence))
    if len(parts) < 2:
        return parts[0] if parts else Verification(None, "nothing is claimed")
    for valid in (False, None):
        if failing := [number for number, part in enumerate(parts) if part.valid is valid]:
            return Verification(valid, f"record {failing[0] + 1}: {parts[failing[0]].reason}", parts=parts)
    return Verification(True, f"all {len(parts):,} records hold", parts=parts)


def _records(given: Any) -> Iterator[Record[Evidence | None]]:
    if isinstance(given, str | os.PathLike):
        is_file = isinstance(given, os.PathLike) or not re.match(
            r"\s*(?:[{#]|not found|undecided$|undecided: |yes: )", given
        )
        yield from evidence_records(file_lines(given) if is_file else text_lines(str(given)))
    elif given is None or isinstance(given, Evidence):
        yield Record(None, given)
    elif isinstance(given, Mapping) or hasattr(given, "as_json"):
        yield Record(None, evidence_in(given if isinstance(given, Mapping) else given.as_json()))
    elif isinstance(given, Iterable):
        yield from chain.from_iterable(map(_records, given))
    else:
        raise wrong_type("a result of `realizability`, a path or a text", given)


def _on_record(evidence: Evidence | None) -> Verification:
    if not isinstance(evidence, Stated):
        return Verification(*_on_realization(evidence))
    order, statement, holds, arrangement, bodies, shape = evidence
    if bodies is None or holds is None:
        return Verification(None, "nothing is claimed of any bodies; a yes is checked by the folder of its proof")
    try:
        require(order in (None, len(bodies)), f'there are {len(bodies)} bodies, and "order" is {order}')
        reason = check_value(statement, holds, arrangement, bodies, shape)
    except Invalid as error:
        return Verification(False, str(error))
    return Verification(True, f"{reason}:\n{statement}", statement=statement.text)


def _on_realization(evidence: Realized | None) -> tuple[bool | None, str]:
    if evidence is None or evidence[1:4] == (None, None, None):
        return None, "nothing is claimed"
    arrangement, realizable, bodies, certificate, shape = evidence
    try:
        require(not (bodies and certificate), "there are both bodies and a certificate that there are none")
        if bodies and realizable:
            check_family(arrangement, bodies, shape)
            are = "" if called(shape) == "bodies" else f" are {called(shape)}, and"
            return True, f"the bodies{are} have this dual"
        if certificate and realizable is False:
            check_certificate(arrangement, certificate)
            curves = listed(sorted(certificate.curves))
            return True, f"there are no bodies, by {certificate.summary}; it uses the curves {curves}"
    except Invalid as error:
        return False, str(error)
    return False, '"realizable" is not what is shown'


def _on_proof(path: Path, proof: Path | None) -> Verification:
    from chiro.sat.proofs import checker
    from chiro.sat.proofs.folders import CLAIM, FORMULA

    if not proof and (path / "proof.drat").exists() and not (path / "proof.lrat").exists():
        raise InputError(
            f"{path} has proof.drat but no proof.lrat, as before version 1.2; check it with a DRAT checker such as"
            " drat-trim, or write the proof again"
        )
    formula_path = path if proof else path / FORMULA
    try:
        comments, formula = checker.read_formula(formula_path)
        claim, doubt = (None, "only the folder of a proof has a claim") if proof else _claim_in(path / CLAIM)
        try:
            if claim and not _is_meant(claim, formula):
                return Verification(False, f"{path / CLAIM} gives other clauses than those of {formula_path}", ())
        except InputError as error:
            raise InputError(f"{path / CLAIM}: {error}") from None
        if proof:
            checker.check_file(formula, proof)
        cubes = 0 if proof else checker.check_folder(formula, path)
    except checker.Invalid as error:
        return Verification(False, str(error), ())
    shown = tuple(one for one in comments if not re.match(r"Arrangements of|chiro-format|ties 0|t pmc", one))
    reason = f"{formula_path} has no model" + (f", by {cubes:,} cubes" if cubes > 1 else "")
    if claim:
        reason += f"\nits clauses are those of its claim, so {claim.theorem}"
        return Verification(True, reason, shown, statement=claim.statement.text)
    return Verification(True, f"{reason}\nthe meaning of its clauses was not checked: {doubt}", shown)


def _is_meant(claim: "Claim", formula: "Clauses") -> bool:
    """The code that builds clauses loads PySAT, which a proof with no claim does without."""
    from chiro.sat.meaning import is_meant

    return is_meant(claim, formula)


def _claim_in(path: Path) -> "tuple[Claim | None, str]":
    """Or else why there is none."""
    if not os.path.lexists(path):
        return None, "there is no claim, as after clauses of your own, or in a proof of version 1.2"
    from chiro.sat.proofs.claims import Claim, Unknown

    try:
        return Claim.parse("\n".join(line for _, line in file_lines(path))), ""
    except Unknown as unknown:
        return None, str(unknown)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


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
