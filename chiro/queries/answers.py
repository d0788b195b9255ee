"""What `prove` and `example` find, and the check of such a record from the corners of its bodies."""

from dataclasses import dataclass, field, replace
from typing import Any

from chiro.geometry.bodies import Bodies, Point, Polygon, side_of_infinity
from chiro.geometry.dual import dual_arrangement
from chiro.model import upward
from chiro.model.arrangement import Arrangement
from chiro.model.subarrangements import infinity_symbol
from chiro.realization.checker import Invalid, check_bodies, require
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

    @classmethod
    def of_bodies(cls, statement: Statement, value: bool, bodies: Bodies) -> "Answer":
        try:
            reason = check_value(statement, value, arrangement := dual_arrangement(bodies), bodies)
        except Invalid as error:
            raise AssertionError(f"{bodies} are no example for {statement}: {error}") from None
        return cls(len(bodies), statement.text, value, arrangement, replace(bodies, statement=statement.text), reason)

    def __bool__(self) -> bool:
        return bool(self.holds)

    def _repr_html_(self) -> str:
        return upward.captioned(self.reason, self.bodies or self.arrangement)

    def as_json(self) -> dict[str, Any]:
        """The line of `chiro prove --json`, which `chiro verify` checks if it has bodies."""
        head = {"order": self.order, "statement": self.statement, "holds": self.holds}
        arrangement = None if self.arrangement is None else str(self.arrangement)
        return head | {"arrangement": arrangement} | (self.bodies.as_json() if self.bodies else {"bodies": None})


def check_family(arrangement: Arrangement, bodies: Bodies) -> None:
    """Raises `Invalid` unless the bodies are convex and disjoint, and have this dual."""
    corners = _corners(bodies)
    if symbol := bodies.infinity:
        agrees = arrangement.infinity is not None and arrangement.directed == (symbol == ">")
        require(agrees, f'"infinity" is "{symbol}", but the arrangement has no {symbol}')
    check_bodies(arrangement, bodies.names, corners)


def check_value(statement: Statement, value: bool, arrangement: Arrangement | None, bodies: Bodies) -> str:
    """Raises `Invalid` unless the statement has this value for the bodies. Else it says so, in words."""
    corners = _corners(bodies)
    try:
        arrangement = dual_arrangement(bodies) if arrangement is None else arrangement
    except InputError as error:
        raise Invalid(error.cause) from None
    check_family(arrangement, bodies)
    if all(side_of_infinity(body) == 1 for body in bodies):
        unfolded = statement.on(bodies.names, infinity_symbol(arrangement := _in_the_plane(arrangement)))
        found, how = FromCorners(unfolded, arrangement, corners).truth(unfolded.literal), "by their corners"
    else:
        found, how = holds(statement, arrangement), "by their dual, since they are not in the plane"
    words = f"the statement {'holds' if found else 'fails'} for these {len(bodies)} bodies, {how}"
    require(found == value, words)
    return words


def _in_the_plane(arrangement: Arrangement) -> Arrangement:
    """Counterclockwise bodies of the plane all run the same way round its line at infinity."""
    return arrangement if arrangement.directed else arrangement.in_plane()


def _corners(bodies: Bodies) -> list[Any]:
    for name, body in zip(bodies.names, bodies, strict=True):
        if not isinstance(body, Polygon | Point):
            raise InputError(
                f"body {name}: only polygons and points are verified; `chiro dual` takes discs and segments, and is"
                " exact too"
            )
    return [body.rays for body in bodies if isinstance(body, Polygon | Point)]
