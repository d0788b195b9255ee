"""Checking by either method."""

import os
from dataclasses import replace

from chiro.formats.inputs import as_subject
from chiro.model.oriented_matroids import SignMap
from chiro.model.triple_map import TripleMap
from chiro.recognition.direct import Subject, check_directly, require_complete
from chiro.recognition.verdict import Verdict
from chiro.runtime.arguments import checked
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.notes import notes


def for_partial(error: InputError) -> InputError:
    """The error for an input that cannot be read, with what a partial one must look like."""
    what = "as triples, such as C04(1,2,3) C07(1,-4,2), or as a string of signs with ? for the unknown, such as ++?+"
    return type(error)(f"{error.cause}; a partial map is written {what}", error.line)


@checked
def check(
    subject: Subject | str,
    *,
    method: str | None = None,
    partial: bool = False,
    acyclic: bool = False,
    plane: bool = False,
    proof: str | os.PathLike[str] | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
) -> Verdict:
    """Decides whether a triple map, or a text in any format, is an arrangement's.

    Args:
        subject: A triple map, side cycles, or a text with one record.
        method: `"direct"`, in polynomial time, or `"sat"`. It is direct unless something asks for SAT: missing
            triples, a `solver` or a `proof`.
        partial: Allow missing triples, or `?` among signs, and ask whether they can be filled in.
        acyclic: Ask too that the curves run the same way around some face.
        plane: As `acyclic`, and the arrangement of a yes carries that face.
        proof: A folder for the formula and the proof of a no.
        solver: The name of one of PySAT's solvers.
        time_limit: Seconds after which SAT raises `TimeLimit`.

    >>> check("C04(1,2,3)").arrangement.order
    3
    >>> verdict = check("C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4)")
    >>> verdict.valid, verdict.witness
    (False, (1, 2, 3, 4))
    >>> check("C04(1,2,3) C07(1,-4,2)", partial=True).valid
    True
    """
    if method not in (None, "direct", "sat"):
        raise InputError(f"unknown method {method!r}; the methods are direct and sat")
    try:
        subject = as_subject(subject)
    except InputError as error:
        raise for_partial(error) if partial else error from None
    has_gaps = isinstance(subject, TripleMap | SignMap) and not subject.complete
    if isinstance(subject, TripleMap | SignMap) and not partial:
        require_complete(subject)
    if method == "direct" and (proof or solver):
        raise InputError("only the method sat uses a solver or writes a proof")
    if method == "direct" and has_gaps:
        notes.warning("the direct method cannot fill in missing triples, so SAT does")
    if method != "sat" and not (has_gaps or proof or solver):
        verdict = check_directly(subject, acyclic or plane)
    else:
        from chiro.sat.check_by_sat import SatCheck
        from chiro.sat.solving.sessions import DEFAULT_SOLVER

        verdict = SatCheck(acyclic or plane, solver or DEFAULT_SOLVER, Deadline(time_limit), proof).check(subject)
    return replace(verdict, arrangement=verdict.arrangement.in_plane()) if plane and verdict.arrangement else verdict
