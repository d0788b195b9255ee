"""What a command has found so far: its exit status, and the notes that it gives on the way."""

from contextlib import suppress
from dataclasses import dataclass, field
from enum import IntEnum

import click

from chiro.runtime.errors import place


class Status(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASH = 70
    CLOSED_PIPE = 141


_BEST_TO_WORST = (Status.YES, Status.NO, Status.UNDECIDED, Status.BAD_INPUT)


@dataclass
class Outcome:
    status: Status = Status.YES
    """The worst so far. A command reports it before printing, so that it stands even if no one reads on."""
    gives_verdicts: bool = False
    """Whether status 0 says yes to all of several questions."""
    how_to_resume: str = ""
    """The end of the message for a run that is cut short."""
    told: set[tuple[str, str]] = field(default_factory=set)

    @property
    def status_if_unread(self) -> Status:
        """The status when the output's reader has left, as `head` does. Questions that were not reached have no yes."""
        return Status.CLOSED_PIPE if self.gives_verdicts and self.status == Status.YES else self.status


def outcome() -> Outcome:
    return click.get_current_context().ensure_object(Outcome)


def report(status: Status) -> None:
    outcome().status = max(outcome().status, status, key=_BEST_TO_WORST.index)


def note(message: str) -> None:
    with suppress(OSError):  # the terminal may be gone
        click.echo(f"chiro: {message}", err=True)


def note_once(message: str, file: str = "", line: int | None = None) -> None:
    """A note that might come for each record. It is given at the first of each file."""
    if (file, message) not in outcome().told:
        outcome().told.add((file, message))
        note(f"{file}: {place(line)}{message}" if file else message)
