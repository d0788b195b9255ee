"""What several test files need. The most used names are here; the others are in a module for each subject.

`naive`, `plain_bodies` and `by_the_manual` are slow, obvious twins of the fast code.
"""

from support.commands import CHIRO, chiro, notes, posix, wait_for
from support.examples import PAIR, case, database, discs, shuffled, wandered
from support.paths import CASES, ROOT

__all__ = [
    "CASES",
    "CHIRO",
    "PAIR",
    "ROOT",
    "case",
    "chiro",
    "database",
    "discs",
    "notes",
    "posix",
    "shuffled",
    "wait_for",
    "wandered",
]
