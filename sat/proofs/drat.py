"""The same proof in the DRAT format, which has no ids and no hints."""

from collections.abc import Iterator


class Drat:
    """Translates an LRAT proof of chiro's, block by block. It remembers the clauses that have not been deleted."""

    def __init__(self) -> None:
        self._standing: dict[bytes, bytes] = {}

    def lines(self, block: bytes) -> Iterator[bytes]:
        for line in block.splitlines():
            step, _, rest = line.partition(b" ")
            if rest.startswith(b"d"):
                deleted = (self._standing.pop(one) for one in rest.split()[1:-1])
                yield from (b"d " + clause for clause in deleted if clause.count(b" ") > 1)  # checkers keep units
            else:
                self._standing[step] = rest[: (b" " + rest).index(b" 0 ")] + b"0\n"
                yield self._standing[step]
