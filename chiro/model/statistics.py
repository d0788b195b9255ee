"""The statistics: whole numbers that are the same for all arrangements of a class.

Options, help, keywords, `--by`, `info`, `batches` and `search` follow from the table here. A new statistic needs a row,
a property of `Arrangement`, a kernel in `chiro.enumerate.selecting.statistics` and an encoding in
`chiro.sat.clauses.statistics`. `docs/contributing.md` works through an example.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import NamedTuple

from chiro.model.arrangement import Arrangement
from chiro.model.symmetry import canonical_namings
from chiro.runtime.errors import InputError


class Statistic(NamedTuple):
    name: str
    definition: str
    of: Callable[[Arrangement], int]
    """The plain function, against which kernel and encoding are tested."""
    is_encoded: bool = True
    """Whether a formula can count it, so that `generate` and `search` take it."""
    needs_plane: bool = False
    """Whether it has a meaning only for acyclic arrangements with their face at infinity."""
    most: Callable[[int], int] = lambda n: 8 * n * n + 1
    """For `n` curves, a number that it never exceeds. The default exceeds that of the flags on their disc sides."""


def _most_faces(n: int) -> int:
    """By Euler's formula, there is one face more than there are vertices, if there are no ties."""
    return 2 * n * (n - 1) + 1


def _group_order(arrangement: Arrangement) -> int:
    return len(canonical_namings(arrangement))


_ROWS = (
    Statistic("digons", "the number of faces with two edges", attrgetter("digons"), most=_most_faces),
    Statistic("triangles", "the number of faces with three edges", attrgetter("triangles"), most=_most_faces),
    Statistic(
        "transversals", "the number of components of the lines that cut every body", attrgetter("transversals"),
        most=_most_faces,
    ),
    Statistic(
        "hull", "the number of bodies on the convex hull", attrgetter("hull"), needs_plane=True, most=lambda n: n
    ),
    Statistic(
        "free_bitangents", "the number of free bitangents", attrgetter("free_bitangents"), needs_plane=True,
        most=lambda n: 2 * n * (n - 1),
    ),
    Statistic("automorphisms", "the order of the group", _group_order, is_encoded=False),
)  # fmt: skip

STATISTICS = {row.name: row for row in _ROWS}
ENCODED = tuple(row.name for row in _ROWS if row.is_encoded)


def statistic(arrangement: Arrangement, name: str) -> int:
    return STATISTICS[name].of(arrangement)


def meaningful(in_plane: bool) -> tuple[str, ...]:
    """The statistics that arrangements have, in the plane or else."""
    return tuple(name for name, row in STATISTICS.items() if in_plane or not row.needs_plane)


def require_meaning(names: Iterable[str], in_plane: bool) -> None:
    for name in names:
        if name in STATISTICS and name not in meaningful(in_plane):
            raise InputError(f"the statistic {name} needs the plane; add --plane, or plane=True")


def statistics_named(names: str | Iterable[str], own: Iterable[str] = ()) -> tuple[str, ...]:
    """The statistics in a list, or in a text with commas. A hyphen may stand for an underscore, as in an option.

    `own` are the names that the user has defined.
    """
    listed = [name.strip() for name in names.split(",")] if isinstance(names, str) else names
    found, known = tuple(listed) if isinstance(listed, Iterable) else (listed,), [*STATISTICS, *own]
    found = tuple(name.replace("-", "_") if isinstance(name, str) else name for name in found)
    for name in found:
        if not isinstance(name, str) or name not in known:
            raise InputError(
                f"unknown statistic {name!r}; the statistics are {', '.join(known)}, and --let defines others"
            )
        if found.count(name) > 1:
            raise InputError(f"the statistic {name} is named twice")
    return found
