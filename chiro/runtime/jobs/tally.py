"""The sums that long runs collect."""

from collections import Counter
from collections.abc import Mapping

Key = str | tuple[str, *tuple[int, ...]]
"""What is counted, perhaps with the values that it is counted by: `("projective", 2)`."""


class Tally(Counter[Key]):
    """Whole numbers that are summed over units of work.

    >>> tally = Tally({("curves", 2): 7, ("curves", 1): 5, "bytes": 9})
    >>> tally.by_value("curves"), Tally.from_json(tally.to_json()) == tally
    ({1: 5, 2: 7}, True)
    """

    def by_value(self, what: str) -> dict[int, int]:
        """The entries `(what, value)`, by increasing value."""
        return {values[0]: number for values, number in self.by_values(what).items()}

    def by_values(self, what: str) -> dict[tuple[int, ...], int]:
        """The entries `(what, value, value, ...)`, in order."""
        return dict(sorted((key[1:], n) for key, n in self.items() if isinstance(key, tuple) and key[0] == what))

    def to_json(self) -> dict[str, int]:
        """The entries as a checkpoint holds them: the parts of a key are joined by spaces."""
        return {key if isinstance(key, str) else " ".join(map(str, key)): n for key, n in self.items()}

    @classmethod
    def from_json(cls, entries: Mapping[str, int]) -> "Tally":
        tally = cls()
        for text, number in entries.items():
            words, values = text.split(" "), list[int]()
            while words[-1].isdigit():
                values.insert(0, int(words.pop()))
            tally[(" ".join(words), *values) if values else text] = number
        return tally
