"""How to read a file: what the user has said about it, beside its path."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from chiro.formats.parsing.record import Record, Value, joined, noted
from chiro.runtime.arguments import wrong_type
from chiro.runtime.errors import InputError

BINARY_FORMATS = ("b08", "b16")
BODY_TEXT_FORMATS = ("points", "discs", "polygons", "polymake", "ipe")
BODY_FORMATS = (*BODY_TEXT_FORMATS, *BINARY_FORMATS)
_OF_PSEUDOLINES = ("signs", "lex", "colex", "sequences", "transpositions")
READ_FORMATS = ("cycles", "triples", "json", *_OF_PSEUDOLINES, "wiring", *BODY_FORMATS)


@dataclass(frozen=True)
class Reading:
    form: str | None = None
    """The format, or `None` to recognise it."""
    points: int | None = None
    """The size of each record in a binary file."""
    layers: tuple[str, ...] = ()
    """The layers to take of a page of Ipe. With none named, all are taken."""
    marks: bool = False
    """Whether to take only the marks of such a page."""

    @classmethod
    def of(cls, form: str | None, points: int | None, layers: str | Iterable[str] | None, marks: bool) -> "Reading":
        """From the arguments of a public function."""
        given = () if layers is None else layers
        names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
        if not all(isinstance(name, str) for name in names):
            raise wrong_type("the name of a layer, or a list of names", layers)
        return cls(form, points, names, marks)

    def binary_format(self, path: str | os.PathLike[str], known: tuple[str, ...]) -> str | None:
        """The format of a file, if that is a binary one. A format that is asked for must be `known`."""
        if self.form not in (None, *known):
            raise InputError(f"unknown format {self.form!r}; the formats are {', '.join(known)}")
        form = self.form or os.fspath(path).lower().removesuffix(".gz").rpartition(".")[2]
        return form if form in BINARY_FORMATS else None

    def idle(self, is_binary: bool = False, is_ipe: bool = False) -> str | None:
        """A note on the options that have no effect on this kind of input."""
        return joined(
            self.points is not None and not is_binary and "--points has no effect on a text file",
            bool(self.layers) and not is_ipe and "--layer has no effect on a file that is not Ipe's",
            self.marks and not is_ipe and "--marks has no effect on a file that is not Ipe's",
        )

    def telling(self, found: Iterator[Record[Value]], **kind: bool) -> Iterator[Record[Value]]:
        """The records, with that note on the first."""
        return noted(found, self.idle(**kind))


BY_CONTENT = Reading()
