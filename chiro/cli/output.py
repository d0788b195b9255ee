"""Where results go, and how arrangements are written there."""

import json
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from chiro.cli.options import is_given, without_effect
from chiro.cli.outcome import Status, note, note_once, outcome
from chiro.formats.arrangements.writing import lost_in, written
from chiro.formats.sheets import CORNERS, Sheet, corner_rows
from chiro.model.arrangement import Arrangement
from chiro.model.family import Shard
from chiro.runtime.errors import InputError
from chiro.runtime.files import KNOWN_ENDINGS, ending_of, whole_file, would_replace

_OTHER_PACKINGS = (".bz2", ".xz", ".zst", ".zip", ".7z", ".lz4", ".tgz")
_JSON = ("json", "jsonl")


class Output:
    """Results as text for people, or as JSON. Arrangements are written in the format `to`.

    The JSON of a *sheet* is turned into a table afterwards.
    """

    def __init__(self, stream: IO[bytes], as_json: bool = False, to: str = "cycles", is_sheet: bool = False) -> None:
        self.stream = stream
        self.as_json = as_json
        self.form = chosen_format(to, as_json)
        self.is_sheet = is_sheet
        self.empty = True

    def write(self, content: bytes) -> None:
        self.stream.write(content)
        self.empty = False

    def line(self, text: str) -> None:
        self.write(text.encode() + b"\n")

    def heading(self, text: str) -> None:
        """A line for people only, set off by an empty one."""
        if not self.as_json:
            self.line(text if self.empty else f"\n{text}")

    def only_part(self, shard: Shard) -> dict[str, str]:
        """Says so if the results are those of one shard, and gives the JSON key for that."""
        if shard.parts == 1:
            return {}
        self.heading(f"shard {shard} only, a part of the whole")
        return {"shard": str(shard)}

    def answer(self, text: str, **record: Any) -> None:
        """One result, at once: `text` for people, or the keywords as JSON."""
        self.line(json.dumps(record) if self.as_json else text)
        self.stream.flush()

    def table(self, columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> None:
        """Numbers under a header, or a JSON object for each row."""
        cells = [columns, *([f"{row[column]:,}" for column in columns] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        header, *texts = ("  ".join(map(str.rjust, line, widths)) for line in cells)
        if not self.as_json:
            self.line(header)
        for text, row in zip(texts, rows, strict=True):
            self.answer(text, **row)

    def listed(self, arrangement: Arrangement) -> None:
        """One arrangement of many, in the format asked for."""
        self.line(self._text(arrangement))

    def found(self, arrangement: Arrangement) -> None:
        """An arrangement as an answer, whose JSON has the key `arrangement`."""
        text = str(arrangement) if self.as_json else self._text(arrangement)
        self.answer(text, arrangement=text)

    def _text(self, arrangement: Arrangement) -> str:
        text = written(arrangement, self.form)
        for loss in lost_in(self.form, arrangement.infinity is not None, arrangement):
            note_once(loss)
        return text


def chosen_format(to: str, as_json: bool) -> str:
    if as_json and to != "json":
        without_effect("beside --json, which always gives side cycles", "to")
    return "json" if as_json else to


def warn_of_packing(path: str) -> None:
    if path.lower().endswith(_OTHER_PACKINGS):
        note(f"{path} is written uncompressed; only a name in .gz is compressed")


def is_json(path: str | None, as_json: bool, to: str | None = None) -> bool:
    """Whether results that are no table go as JSON. An option decides that, or else the name of their file."""
    ending, is_picked = ending_of(path or ""), as_json or bool(to and is_given("to"))
    if is_picked and ending in KNOWN_ENDINGS and not (ending in _JSON and (as_json or to == "json")):
        note(f"{path} is written as {'JSON' if as_json else to}, whatever its name says")
    if not is_picked and ending in KNOWN_ENDINGS and ending not in _JSON:
        raise InputError(
            f"{path}: this command writes text, or JSON under a name in .json or .jsonl, and no .{ending}; tables come"
            " from `count`, `select --by`, `table` and `info`, and pictures from `draw`"
        )
    return as_json or (not is_picked and ending in _JSON)


@contextmanager
def output(path: str | None, as_json: bool = False, to: str | None = None) -> Iterator[Output]:
    """For the results of a command. One that lists arrangements has a format `to`."""
    with file_output(path, as_json=is_json(path, as_json, to), to=to or "cycles") as results:
        yield results


@contextmanager
def table_output(path: str | None, as_json: bool, sheet: Sheet) -> Iterator[Output]:
    """For results that are to be the rows of this sheet."""
    ending = ending_of(path or "")
    if not path or as_json or ending not in KNOWN_ENDINGS or ending == "jsonl":
        with output(path, as_json) as results:
            yield results
        return
    from chiro.figures.table_files import CHARTS, content, require_ending

    require_ending(path, sheet.by)
    if ending in CHARTS:
        from chiro.figures.style import forget_user_settings

        forget_user_settings()
    with file_output(path) as file, tempfile.TemporaryFile() as kept:  # the columns are known only at the end
        yield (rows := Output(kept, as_json=True, is_sheet=ending != "json"))
        if not rows.empty or outcome().status != Status.BAD_INPUT:
            for piece in content(sheet._replace(rows=_Rows(kept)), ending):
                file.write(piece)


@contextmanager
def bodies_output(path: str | None, as_json: bool) -> Iterator[Output]:
    """For answers that may have bodies. Under the name of a table, their corners are its rows."""
    is_table = not as_json and ending_of(path or "") in ("csv", "tsv", "tex")
    with table_output(path, False, CORNERS) if is_table else output(path, as_json) as results:
        yield _Corners(results) if is_table else results


class _Corners(Output):
    def __init__(self, rows: Output) -> None:
        super().__init__(rows.stream)
        self._rows, self._families = rows, 0

    def answer(self, text: str, **record: Any) -> None:
        self._families += 1
        if not record.get("bodies"):
            verdict = text.splitlines()[0].lstrip("# ")
            note(f"the table has no rows for answer {self._families}, which has no bodies: {verdict}")
        for row in corner_rows(record.get("bodies") or ()):
            self._rows.answer("", family=self._families, **row)


class _Rows:
    """The JSON objects of a file, as often as they are asked for, one reading at a time."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def __iter__(self) -> Iterator[dict[str, Any]]:
        self._stream.seek(0)
        yield from map(json.loads, self._stream)


@contextmanager
def file_output(path: str | None, packed: bool = False, as_json: bool = False, to: str = "cycles") -> Iterator[Output]:
    """Standard output, or a file. After a bad record the file would not be whole, so it gets another name."""
    if path in (None, "-"):
        if sys.stdout is None:
            raise InputError("standard output is closed")
        yield Output(sys.stdout.buffer, as_json, to)
        return

    def divert(target: Path) -> Path | None:
        if outcome().status != Status.BAD_INPUT:
            return target
        if results.empty:
            _tell_if_older(path)
            return None
        target = target.with_stem(f"{target.stem}.partial")
        note(f"{path} is left as it was; the answers to the good records are in {target.name} beside it")
        return target

    warn_of_packing(path)
    with whole_file(path, packed, divert) as stream:
        results = Output(stream, as_json, to)
        try:
            yield results
        except BaseException:
            _tell_if_older(path)
            raise


def _tell_if_older(path: str) -> None:
    if would_replace(path, path) and Path(path).exists():
        note(f"{path} is left as it was, and holds nothing of this run")


def aligned(rows: Iterable[tuple[str, object]]) -> str:
    """Labelled values, one a line."""
    rows = list(rows)
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:{width}}  {value}" for label, value in rows)
