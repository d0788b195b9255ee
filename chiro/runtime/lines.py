"""From a file, however it was saved, to clean numbered lines. Every reader starts here.

A file may be compressed, and in UTF-8, UTF-16 or UTF-32. `Lines` drops comments and empty lines, and replaces the
spaces, dashes and quotes of word processors by plain ones. A byte that is not UTF-8 is kept as it is, so that these few
characters are known in the code page of Windows too. No format gives a meaning to any other character outside ASCII.
"""

import codecs
import gzip
import io
import json
import os
import re
import sys
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple

from chiro.runtime import limits
from chiro.runtime.errors import InputError

Line = tuple[int, str]
"""A line's number, from 1, and its text."""

_PIECE = 1 << 20

_PLAIN = str.maketrans(
    dict.fromkeys("\f\v\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\udca0", " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\udc96\udc97", "-")
    | dict.fromkeys("\u201c\u201d\udc93\udc94", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a", "")
    | dict.fromkeys("\udc91\udc92\udcb4", "'")
    | {"\u2217": "*"}
)
_BEFORE_COMMENT = re.compile(r'(?:[^"#]++|"(?:[^"\\]++|\\.)*+"|")*+')
_FAILED_CELL = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")  # a value is missing here


class UnreadableError(InputError):
    """A fault of the file as a whole, after which no further record can be read."""


class Typed(str):
    """A text that stands in the place of a file's name, and is read as that file's content."""


def file_name(path: str | os.PathLike[str]) -> str:
    """A file as a message calls it."""
    if isinstance(path, Typed):
        return f"the argument {quoted(path)}"
    return "standard input" if path == "-" else os.fspath(path)


class Block(NamedTuple):
    """Whole lines that one read of the file has brought."""

    first: int
    """The number of the first."""
    text: str
    lines: list[str]


class Source(Iterator[Line]):
    """The numbered lines of a text that comes in pieces. It asks for a piece only when it has no line left."""

    def __init__(self, pieces: Iterable[str]) -> None:
        self._blocks = _blocks(pieces)
        self.block, self.row = Block(1, "", []), 0

    def __next__(self) -> Line:
        if self.row == len(self.block.lines):
            self.block, self.row = next(self._blocks), 0
        self.row += 1
        return self.block.first + self.row - 1, self.block.lines[self.row - 1]


def text_lines(text: str) -> Iterator[Line]:
    return Source([io.StringIO(text, newline=None).read()])


def file_lines(path: str | os.PathLike[str]) -> Iterator[Line]:
    """The decoded lines of a file, or of standard input for `-`."""
    return Source(_decoded(path))


@contextmanager
def opened(path: str | os.PathLike[str], is_text: bool = True) -> Iterator[io.BufferedReader]:
    """The bytes of a file, or of standard input for `-`, unpacked. Binary data is packed only if its name says so."""
    if path == "-" and sys.stdin is None:
        raise UnreadableError("cannot be read: it is closed")
    try:
        with ExitStack() as stack:
            if isinstance(path, Typed):
                stream: Any = io.BytesIO(os.fsencode(path))
            else:
                stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            if not hasattr(stream, "peek"):
                stream = io.BufferedReader(stream)
            if stream.peek(2).startswith(b"\x1f") if is_text else os.fspath(path).lower().endswith(".gz"):
                stream = stack.enter_context(gzip.GzipFile(fileobj=stream))
            yield stream
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise UnreadableError(f"the compressed data is damaged or cut short ({error})") from None
    except OSError as error:
        raise UnreadableError(f"cannot be read: {error.strerror}") from None


def _decoded(path: str | os.PathLike[str]) -> Iterator[str]:
    with opened(path) as stream:
        encoding = json.detect_encoding(stream.peek(4)[:4])
        decoder = codecs.getincrementaldecoder(encoding)("surrogateescape" if "utf-8" in encoding else "replace")
        newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
        while piece := stream.read1(_PIECE):  # which does not wait for more than has arrived
            yield newlines.decode(piece)
        yield newlines.decode(b"", final=True)


def _blocks(pieces: Iterable[str]) -> Iterator[Block]:
    number, begun, size = 1, list[str](), 0
    for piece in pieces:
        whole, newline, rest = piece.rpartition("\n")
        if newline:
            text = "".join([*begun, whole, newline])
            lines, begun, size = text.split("\n")[:-1], [], 0
            if len(text) > limits.RECORD_CHARACTERS:
                _require_short(max(map(len, lines)), number + lines.index(max(lines, key=len)))
            yield Block(number, text, lines)
            number += len(lines)
        begun.append(rest)
        _require_short(size := size + len(rest), number)
    if last := "".join(begun):
        yield Block(number, last + "\n", [last])


def _require_short(characters: int, number: int) -> None:
    if characters >= limits.RECORD_CHARACTERS:
        raise UnreadableError(f"a line may have at most {limits.RECORD_CHARACTERS:,} characters", number)


def plain_characters(text: str) -> str:
    return text.translate(_PLAIN)


def _parted(line: str) -> tuple[str, str]:
    """The text of a line and its comment, in plain characters."""
    line = plain_characters(line)
    if "#" in line and (kept := _BEFORE_COMMENT.match(line)) and not _FAILED_CELL.match(line, kept.end()):
        return kept[0], line[kept.end() :]
    return line, ""


class Lines:
    """Clean lines, with a look at the next one, for records that end where something else begins."""

    def __init__(self, lines: Iterator[Line]) -> None:
        self._lines = lines
        self._ahead: Line | None = None
        self._size = 0
        self._is_whole, self._written = False, ""
        self.with_tabs = ""
        """The line that `peek` has shown, with its tabs kept, since they may separate the cells of a table."""
        self.comments: deque[Line] = deque(maxlen=50)
        """The last lines above it that are only a comment, without their `#`."""

    def __iter__(self) -> Iterator[Line]:
        while self.peek():
            self.begin_record()
            yield self.take()

    def peek(self) -> Line | None:
        if self._ahead is None:
            self.comments.clear()
            self._is_whole = True
            for number, line in self._lines:
                text, comment = _parted(line)
                if bare := text.strip():
                    self._ahead, self.with_tabs = (number, bare.replace("\t", " ")), text.rstrip().lstrip(" ")
                    self._written = line
                    break
                if comment := comment.lstrip("# ").rstrip():
                    self.comments.append((number, comment[:1000]))
        return self._ahead

    def begin_record(self) -> None:
        self._size = 0

    def take(self) -> Line:
        """The line that `peek` has shown."""
        assert self._ahead is not None
        line, self._ahead = self._ahead, None
        self._size += len(line[1]) + 16  # a line costs memory however short it is
        if self._size > limits.RECORD_CHARACTERS:
            raise UnreadableError(f"a record may have at most {limits.RECORD_CHARACTERS:,} characters", line[0])
        return line

    def put_back(self, line: Line) -> None:
        """Makes the rest of the line just taken the next one."""
        self._ahead, self._is_whole = line, False

    def take_as_written(self) -> list[Line]:
        """As `take`, with the comments above the line, and with its own tabs and comment."""
        return [*((number, f"#{comment}") for number, comment in self.comments), (self.take()[0], self._written)]

    def rest(self) -> Iterator[Line]:
        """The lines that are not yet taken, as they were written."""
        if self.peek():
            yield from self.take_as_written()
        yield from self._lines

    def arrived(self) -> tuple[Block, int] | None:
        """For the compiled reader: the block and the row of the line that `peek` has shown, if that line is whole."""
        return (self._lines.block, self._lines.row - 1) if self._is_whole and isinstance(self._lines, Source) else None

    def skip(self, count: int) -> None:
        """Passes over so many lines, from the one that `peek` has shown on, since the compiled reader has them."""
        assert isinstance(self._lines, Source)
        self._ahead = None
        self._lines.row += count - 1


def quoted(text: str) -> str:
    """A piece of input, short and printable, for a message."""
    return repr(text if len(text) <= 30 else text[:27] + "...")


def lines_named(numbers: Iterable[int]) -> str:
    """Some lines, for a message. Of many, the first are named and the others counted."""
    different = list(dict.fromkeys(numbers))
    names = [*map(str, different[:10]), *([f"{len(different) - 10} more"] if different[10:] else [])]
    return f"lines {', '.join(names[:-1])} and {names[-1]}" if names[1:] else f"line {names[0]}"


def parse_name(digits: str) -> int:
    if len(digits) > limits.NAME_DIGITS:
        raise InputError(f"the name {quoted(digits)} has more than {limits.NAME_DIGITS} digits")
    return int(digits)


_UNFIT_FOR_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Users' text for SVG and GraphML, with a replacement for each control character and each undecodable byte."""
    return _UNFIT_FOR_XML.sub("\ufffd", text)
