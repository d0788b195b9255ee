"""The answer of a check, and the search for a small set of indices that shows a no."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from chiro.model import upward
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import listed

Item = TypeVar("Item")


@dataclass(frozen=True)
class Verdict:
    """Yes with the `arrangement`, or no with a `witness` and a `reason`. It is true when it says yes.

    The witness is a set of indices that fails on its own, and passes without any one of them. For a partial
    map, `conflict` holds given terms that no arrangement has together, and the witness their indices.
    """

    valid: bool
    """Whether the answer is yes."""
    arrangement: Arrangement | None = None
    witness: tuple[int, ...] | None = None
    reason: str | None = None
    conflict: tuple[str, ...] | None = None

    def __bool__(self) -> bool:
        return self.valid

    def _repr_html_(self) -> str:
        if self.arrangement is not None:
            return upward.captioned(f"yes: {self.arrangement}", self.arrangement)
        return upward.captioned("yes" if self.valid else no_in_words(self))


def no_in_words(verdict: Verdict) -> str:
    together = f"{listed(verdict.witness)} fail together: " if verdict.witness else ""
    return f"no: {together}{verdict.reason}"


def minimal(items: Sequence[Item], fails: Callable[[list[Item]], bool]) -> list[Item]:
    """A minimal failing part of some items that fail together.

    By the five-element theorem, one of any six blocks of indices can go. The cost of a test falls with the
    cube of their number, so that all tests together cost no more than a constant times the first.
    """
    kept, blocks = list(items), 6
    while True:
        blocks = min(blocks, len(kept))
        cuts = [len(kept) * block // blocks for block in range(blocks + 1)]
        parts = (kept[: cuts[block]] + kept[cuts[block + 1] :] for block in reversed(range(blocks)))
        if (smaller := next(filter(fails, parts), None)) is not None:
            kept = smaller
        elif blocks == len(kept):
            return kept
        else:
            blocks *= 2
