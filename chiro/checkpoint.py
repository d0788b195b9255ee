"""The saved state of a long run.

Units of work are summed in order, so the state is only how many are done and their tally. It is one small file,
replaced whole, so that a kill or a full disk leaves the state before. Format 1 is a JSON object with `format`,
`job` (the command that it belongs to), `units`, `done`, `tally`, and `sha256`, a digest of the others.
"""

import hashlib
import json
import os
from collections import Counter
from typing import Any

from chiro.errors import InputError
from chiro.formats.files import make_folder, write_text

FORMAT = 1
_LARGEST = 1 << 24

Tally = Counter[str]


class Checkpoint:
    def __init__(self, folder: str | os.PathLike[str], job: str, units: int) -> None:
        self.folder = make_folder(folder)
        self.path = self.folder / "checkpoint.json"
        self._header = {"format": FORMAT, "job": job, "units": units}

    def load(self) -> tuple[int, Tally]:
        """The number of units done, and their tally. A new checkpoint is claimed for the job at once."""
        if not self.path.exists():
            self.save(0, Counter())
        try:
            with self.path.open("rb") as stream:
                state = json.loads(stream.read(_LARGEST))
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
        if any(state.get(key) != value for key, value in self._header.items()):
            raise self.refused(f"belongs to `chiro {state.get('job')}`, not `chiro {self._header['job']}`")
        return state["done"], Counter(state["tally"])

    def save(self, done: int, tally: Tally) -> None:
        state = self._header | {"done": done, "tally": tally}
        write_text(self.path, json.dumps(state | {"sha256": _digest(state)}) + "\n")

    def refused(self, cause: str) -> InputError:
        return InputError(f"the checkpoint {self.path} {cause}")


def _digest(state: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(state, sort_keys=True).encode()).hexdigest()
