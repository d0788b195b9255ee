"""The tree of cubes. A cube that takes too long is cut into smaller ones, which together cover it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any


@dataclass(eq=False)
class Cube:
    literals: tuple[int, ...] = ()
    seconds: float = 0
    """The CPU time of the attempt at it."""
    smaller: list["Cube"] = field(default_factory=list)
    """If it was cut. They are the leaves of a tree in which each node fixes one more variable, in both ways."""
    is_refuted: bool = False
    digest: str | None = None
    """Of the file with its proof, if there is one."""

    def leaves(self) -> Iterator["Cube"]:
        """The cubes that are not cut."""
        for cube in self.smaller:
            yield from cube.leaves()
        if not self.smaller:
            yield self

    @property
    def share_refuted(self) -> float:
        return fmean(cube.share_refuted for cube in self.smaller) if self.smaller else self.is_refuted

    @property
    def seconds_spent(self) -> float:
        return self.seconds + sum(cube.seconds_spent for cube in self.smaller)

    @property
    def seconds_in_all(self) -> float | None:
        """Knuth's estimate: the smaller cubes that were attempted stand for the others too.

        It tends to be too low, since a few cubes take most of the time, and a sample is likely to miss these.
        """
        if not (self.is_refuted or self.smaller):
            return None
        sample = [seconds for cube in self.smaller if (seconds := cube.seconds_in_all) is not None]
        return self.seconds + len(self.smaller) * fmean(sample or [0])

    def to_json(self, known: int = 0) -> list[Any]:
        """The first `known` literals are those of the larger cube, and are left out."""
        smaller = [cube.to_json(len(self.literals)) for cube in self.smaller]
        return [self.literals[known:], round(self.seconds, 2), smaller, self.is_refuted, self.digest]

    @classmethod
    def from_json(cls, saved: list[Any], known: tuple[int, ...] = ()) -> "Cube":
        further, seconds, smaller, is_refuted, digest = saved
        literals = (*known, *further)
        return cls(literals, seconds, [cls.from_json(cube, literals) for cube in smaller], is_refuted, digest)


def cover(cubes: Sequence[tuple[int, ...]], clauses: int) -> Iterator[bytes]:
    """The LRAT proof that the leaves of a tree leave nothing out. Their negations follow so many `clauses`.

    The negations of two cubes that differ only in the sign of their last literal give that of the rest.
    """
    waiting: dict[tuple[int, ...], int] = {}
    last = clauses + len(cubes)
    for number, cube in enumerate(cubes, start=clauses + 1):
        if not cube:
            yield f"{last + 1} 0 {number} 0\n".encode()
        while cube and (other := waiting.pop((*cube[:-1], -cube[-1]), None)):
            cube, last = cube[:-1], last + 1
            yield " ".join(map(str, [last, *(-literal for literal in cube), 0, other, number, "0\n"])).encode()
            number = last
        waiting[cube] = number
