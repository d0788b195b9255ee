"""What `prove` and `example` find, and the check of such a record from the corners of its bodies."""

from dataclasses import dataclass, field, replace
from typing import Any

from chiro.geometry.bodies import Bodies, Disc, Segment, side_of_infinity
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.shapes import POLYGONS, fault_of_shape, named_shape
from chiro.model import upward
from chiro.model.arrangement import Arrangement
from chiro.model.subarrangements import infinity_symbol
from chiro.realization.bearings import Outline, check_in_the_plane
from chiro.realization.checker import Invalid, check_bodies, require, thickened
from chiro.realization.corners import FromCorners
from chiro.runtime.errors import InputError
from chiro.statements.evaluation import holds
from chiro.statements.statement import Statement


@dataclass(frozen=True)
class Answer:
    """What `prove` has found. It is true only if the statement holds."""

    order: int
    """The number of bodies."""
    statement: str
    """With the definitions that it uses."""
    holds: bool | None
    """Its value for the `bodies`, or with no bodies for all; `None` if that is undecided."""
    arrangement: Arrangement | None = None
    """The dual of the bodies. With no bodies, one for which the statement fails, and which may come from none."""
    bodies: Bodies | None = None
    """They have been checked exactly, from their corners."""
    reason: str = field(default="", compare=False)
    """In words."""
    shape: str = field(default=POLYGONS, repr=False)
    """The one that was asked of the bodies. A yes holds for convex bodies of every shape."""

    @classmethod
    def of_bodies(cls, statement: Statement, value: bool, bodies: Bodies, shape: str = POLYGONS) -> "Answer":
        try:
            reason = check_value(statement, value, arrangement := dual_arrangement(bodies), bodies, shape)
        except Invalid as error:
            raise AssertionError(f"{bodies} are no example for {statement}: {error}") from None
        bodies = replace(bodies, statement=statement.text)
        return cls(len(bodies), statement.text, value, arrangement, bodies, reason, shape)

    def __bool__(self) -> bool:
        return bool(self.holds)

    def _repr_html_(self) -> str:
        return upward.captioned(self.reason, self.bodies or self.arrangement)

    def as_json(self) -> dict[str, Any]:
        """The line of `chiro prove --json`, which `chiro verify` checks if it has bodies."""
        head: dict[str, Any] = {"order": self.order, "statement": self.statement, "holds": self.holds}
        arrangement = None if self.arrangement is None else str(self.arrangement)
        head |= {"arrangement": arrangement, **named_shape(self.shape, self.bodies)}
        return head | (self.bodies.as_json() if self.bodies else {"bodies": None})


def check_family(arrangement: Arrangement, bodies: Bodies, shape: str | None = None) -> None:
    """Raises `Invalid` unless the bodies are convex and disjoint, and have this dual, and the shape if one is named."""
    outlines = _outlines(bodies)
    if symbol := bodies.infinity:
        agrees = arrangement.infinity is not None and arrangement.directed == (symbol == ">")
        require(agrees, f'"infinity" is "{symbol}", but the arrangement has no {symbol}')
    if fault := shape and fault_of_shape(bodies, shape):
        raise Invalid(fault)
    if not any(outline.reach for outline in outlines):
        check_bodies(arrangement, bodies.names, [outline.corners for outline in outlines])
    elif all(side_of_infinity(body) == 1 for body in bodies):
        check_in_the_plane(arrangement, bodies.names, outlines)
    else:
        raise InputError("beside discs, only counterclockwise bodies of the plane are verified; `chiro dual` takes all")
    if any(isinstance(body, Segment) for body in bodies):
        dual_arrangement(bodies)  # it refuses segments whose arrangement depends on how they are thickened


def check_value(
    statement: Statement, value: bool, arrangement: Arrangement | None, bodies: Bodies, shape: str | None = None
) -> str:
    """Raises `Invalid` unless the statement has this value for the bodies. Else it says so, in words."""
    try:
        arrangement = dual_arrangement(bodies) if arrangement is None else arrangement
    except InputError as error:
        raise Invalid(error.cause) from None
    check_family(arrangement, bodies, shape)
    if all(side_of_infinity(body) == 1 for body in bodies):
        unfolded = statement.on(bodies.names, infinity_symbol(arrangement := _in_the_plane(arrangement)))
        found = FromCorners(unfolded, arrangement, _outlines(bodies)).truth(unfolded.literal)
        how = "by their coordinates" if any(isinstance(body, Disc) for body in bodies) else "by their corners"
    else:
        found, how = holds(statement, arrangement), "by their dual, since they are not in the plane"
    words = f"the statement {'holds' if found else 'fails'} for these {len(bodies)} {called(shape)}, {how}"
    require(found == value, words)
    return words


def called(shape: str | None) -> str:
    return "bodies" if shape in (None, POLYGONS) else str(shape).replace("-", " ")


def _in_the_plane(arrangement: Arrangement) -> Arrangement:
    """Counterclockwise bodies of the plane all run the same way round its line at infinity."""
    return arrangement if arrangement.directed else arrangement.in_plane()


def _outlines(bodies: Bodies) -> list[Outline]:
    given = [Outline([body.centre], body.reach) if isinstance(body, Disc) else Outline(body.rays) for body in bodies]
    largest = max((abs(x) for one in given for corner in one.corners for x in (*corner, one.reach)), default=0)
    return [Outline(thickened(one.corners, largest)) if len(one.corners) == 2 else one for one in given]
