"""The saved state of a long run.

Units of work are summed in order, so the state is only how many are done and their tally. It is one small file,
replaced whole, so that a kill or a full disk leaves the state before. Format 1 is a JSON object with `format`,
`job` (the command that it belongs to), `units`, `done`, `tally`, `sources` (the version and the digest of each source
of chiro that did some of the work; absent before version 1.2), and `sha256`, a digest of the others. A job
whose units arise on the way has 0 of them, and its own account of them in `details`.

A run holds the folder by a lock of the operating system, which ends with the process, however that ends.
"""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from chiro.runtime.digests import this_source
from chiro.runtime.errors import InputError
from chiro.runtime.files import make_folder, write_text
from chiro.runtime.notes import notes

FORMAT = 1
_LARGEST = 1 << 28
_UNRECORDED = "an earlier release, whose source was not recorded and cannot be checked"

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
            is_by_values = all(word.removeprefix("-").isdigit() for word in words[1:])  # and no text that ends in -2
            while words[-1].isdigit() or (is_by_values and words[1:]):
                values.insert(0, int(words.pop()))
            tally[(" ".join(words), *values) if values else text] = number
        return tally


class Checkpoint:
    """The state of one job. Earlier releases had its first `split` units as one."""

    def __init__(self, folder: Path, job: str, units: int, split: int = 1) -> None:
        self.folder = folder
        self.path = folder / "checkpoint.json"
        self._header = {"format": FORMAT, "job": job, "units": units}
        self._gained = split - 1
        self._former_header = self._header | {"units": units - self._gained}
        self._other_sources: list[str] = []
        self.details: Any = None

    def load(self) -> tuple[int, Tally]:
        """The number of units done, and their tally. A new checkpoint is claimed for the job at once."""
        if not self.path.exists():
            self.save(0, Tally())
        state = self.read()
        header = {key: state.get(key) for key in self._header}
        if header not in (self._header, self._former_header):
            if header["job"] == self._header["job"]:
                raise self.refused("was written by another version of chiro, which cuts this job into other units")
            raise self.refused(f"belongs to `chiro {header['job']}`, not `chiro {self._header['job']}`")
        self.details = state.get("details")
        done = state["done"] + self._gained if state["done"] and header != self._header else state["done"]
        if done:
            self._other_sources = [one for one in state.get("sources", [_UNRECORDED]) if one != this_source()]
        if self._other_sources:
            notes.warning(
                f"the checkpoint {self.path} holds work of another source of chiro: {'; '.join(self._other_sources)}."
                f" This is {this_source()}. That work is kept; to do it again, delete the checkpoint"
            )
        return done, Tally.from_json(state["tally"])

    def save(self, done: int, tally: Tally) -> None:
        sources = [*(self._other_sources if done else ()), this_source()]
        self._other_sources = sources[:-1]
        state = self._header | {"done": done, "tally": tally.to_json(), "sources": sources}
        state |= {} if self.details is None else {"details": self.details}
        write_text(self.path, json.dumps(state | {"sha256": _digest(state)}) + "\n")

    def refused(self, cause: str) -> InputError:
        return InputError(f"the checkpoint {self.path} {cause}")

    def read(self) -> dict[str, Any]:
        try:
            with self.path.open("rb") as stream:
                state: dict[str, Any] = json.loads(stream.read(_LARGEST))
            if type(state["format"]) is int and state["format"] > FORMAT:
                raise self.refused(f"has format {state['format']}, and this chiro reads format {FORMAT}")
            sound = state.pop("sha256") == _digest(state)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, RecursionError):
            sound = False
        except OSError as error:
            raise self.refused(f"cannot be read: {error.strerror}") from None
        if not sound:
            raise self.refused("is damaged; delete it to start again")
        return state


@contextmanager
def locked_folder(path: str | os.PathLike[str], kind: str = "checkpoint") -> Iterator[Path]:
    """A folder, as of a checkpoint, which no other run can hold at the same time."""
    import filelock

    folder = make_folder(path)
    # The fallback locks by a file's existence, and a killed run would leave that behind.
    lock = filelock.FileLock(folder / "lock", timeout=0, thread_local=False, fallback_to_soft=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(f"the {kind} {folder} is in use by another run; wait for it to end") from None
    except PermissionError as error:
        raise InputError(f"cannot write in the folder {folder}: {error.strerror}") from None
    except OSError as error:
        notes.warning(f"{folder} cannot be locked ({error.strerror}); see to it that no second run uses it")
    try:
        yield folder
    finally:
        lock.release()


def _digest(state: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
