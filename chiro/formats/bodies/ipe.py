"""Drawings of Ipe, in XML. Each page is a family, whose bodies count from 1 in the order of the file.

A `<path>` is a polygon, a segment or a circle, and a mark, `<use>`, is a point. The user may pick layers, or only the
marks. A file that declares an entity is refused, so none is ever expanded.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from chiro.formats.bodies import ipe_shapes
from chiro.formats.parsing import foreign
from chiro.formats.parsing.reading import Reading
from chiro.formats.parsing.record import Record, joined
from chiro.geometry.bodies import Bodies, Body, Origin
from chiro.model.cycles import numbered
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import Line, lines_named, printable, quoted

START = re.compile(r"<(?:\?xml|!DOCTYPE|!--|ipe\b|ipeselection\b)")

ANNOTATIONS = "chiro-annotations"
"""The layer on which chiro draws all but the bodies. It is read only if it is asked for."""

_PAGES = ("page", "ipeselection")
_NO_OBJECTS = (*_PAGES, "group", "layer", "view", "map", "transform", "notes", "pagevariant", "bitmap")


def pages(lines: Iterator[Line], reading: Reading) -> Iterator[Record[Bodies]]:
    reader, size = _Reader(reading), 0
    for reader.line, text in lines:
        size += len(text) + 16
        if size > limits.RECORD_CHARACTERS:
            raise InputError(f"a page may have at most {limits.RECORD_CHARACTERS:,} characters", reader.line)
        reader.feed(printable(text).lstrip("\ufeff ") + "\n")
        while reader.finished:
            size = 0
            yield reader.finished.pop(0)
    reader.feed("")


class _Element(NamedTuple):
    line: int
    attributes: dict[str, str]
    text: list[str]


@dataclass
class _Page:
    line: int
    reading: Reading
    layers: dict[str, None] = field(default_factory=dict)
    """Their names, in order."""
    layer: str | None = None
    """That of the last object, which holds for the next unless it names its own."""
    views: list[set[str]] = field(default_factory=list)
    moved: dict[str, int] = field(default_factory=dict)
    """The layers that some view transforms, each with the line that says so."""
    bodies: dict[Body, tuple[int, str]] = field(default_factory=dict)
    """Each with its line and its layer."""
    notes: dict[str, int] = field(default_factory=dict)
    """Each remark, with the first line that gave rise to it."""
    refused: list[InputError] = field(default_factory=list)

    def enter(self, tag: str, element: _Element, is_outermost: bool) -> None:
        """Follows the layers and the views."""
        line, attributes, _ = element
        if tag == "layer":
            self.layers[attributes.get("name", "")] = None
        elif tag == "view":
            self.views.append(set(attributes.get("layers", "").split()))
        elif tag == "transform":
            self.moved.setdefault(attributes.get("layer", ""), line)
        elif is_outermost and (tag == "group" or tag not in _NO_OBJECTS):
            self.layer = attributes.get("layer") or self.layer or next(iter(self.layers), "alpha")
            self.layers[self.layer] = None

    def add(self, tag: str, element: _Element, groups: list[_Element]) -> None:
        """Takes the bodies of an object, if it is among those asked for."""
        line, attributes, text = element
        name = attributes.get("name", "")
        is_mark = tag == "mark" or (tag == "use" and (name.startswith("mark/") if name else "pos" in attributes))
        if self.layer not in self.reading.layers and (self.reading.layers or self.layer == ANNOTATIONS):
            return

        def remark(note: str) -> None:
            self.notes.setdefault(note, line)

        if self.reading.marks and not is_mark:
            if tag == "use":
                remark(f"the symbol {quoted(name)} is no mark and is passed over")
            return
        around, found = [group.attributes for group in groups], list[Body]()
        try:
            if tag == "path":
                found += ipe_shapes.shapes("".join(text), ipe_shapes.matrix_of([*around, attributes], remark), remark)
                if attributes.keys() & {"arrow", "rarrow"}:
                    remark("an arrow is read as a body")
            elif is_mark or (tag == "use" and "pos" in attributes):
                found.append(ipe_shapes.mark(attributes, around, remark))
                if not is_mark:
                    remark(f"the symbol {quoted(name)} is no mark, but is read as a point")
            else:
                return remark(f"<{tag}> is no body and is passed over")
        except InputError as error:
            return self.refused.append(InputError(f"this <{tag}> is no body: {error.cause}", line))
        for body in found:
            if body in self.bodies:
                remark("a body that is drawn twice, such as a point with two marks, counts once")
            self.bodies.setdefault(body, (line, self.layer or ""))
        for group in groups:
            if "clip" in group.attributes:
                self.notes.setdefault("a group's clip is not applied, so bodies that it hides are read too", group.line)

    def record(self) -> Record[Bodies]:
        layers = f"this page's layers are {', '.join(map(_shown, self.layers or ['alpha']))}"
        marks = "" if self.reading.marks else ", and --marks only the marks"
        advice = f"--layer NAME takes only that layer{marks}; {layers}"
        if unknown := [name for name in self.reading.layers if name not in (self.layers or ["alpha"])]:
            return Record(self.line, InputError(f"there is no layer {_shown(unknown[0])}; {layers}", self.line))
        if self.refused:
            first, *others = self.refused
            more = f"nor is what stands on {lines_named(error.line or 0 for error in others)}" if others else None
            return Record(self.line, InputError(f"{joined(first.cause, more, advice)}", first.line))
        note = joined(*(f"{remark}, first on line {line}" for remark, line in self.notes.items()), *self._unseen())
        if not 1 <= len(self.bodies) <= limits.CURVES:
            cause = f"a page must have 1 to {limits.CURVES} bodies, and {len(self.bodies)} are taken; {advice}"
            return Record(self.line, InputError(cause, self.line), note)
        bodies, lines = tuple(self.bodies), tuple(line for line, _ in self.bodies.values())
        return Record(self.line, Bodies(numbered(len(bodies)), bodies, origin=Origin(lines, advice)), note)

    def _unseen(self) -> Iterator[str]:
        """Notes on how the bodies differ from what Ipe shows."""
        used = dict.fromkeys(layer for _, layer in self.bodies.values())
        for layer in filter(self.moved.__contains__, used):
            yield f"the view on line {self.moved[layer]} moves the layer {_shown(layer)}, and that is not applied"
        if self.reading.layers or not self.views or any(used.keys() <= view for view in self.views):
            return
        if hidden := [layer for layer in used if not any(layer in view for view in self.views)]:
            which = f"no view shows the layer{'s' * (len(hidden) > 1)} {', '.join(map(_shown, hidden))}"
        else:
            which = f"no view shows the layers {', '.join(map(_shown, used))} together"
        yield f"{which}, but all layers are read; --layer NAME takes only that one"


def _shown(layer: str) -> str:
    """The whole name, since the user may have to type it."""
    return repr(layer[:200])


class _Reader:
    def __init__(self, reading: Reading) -> None:
        self.line, self.finished = 1, list[Record[Bodies]]()
        self._reading = reading
        self._page: _Page | None = None
        self._open: list[_Element] = []
        """The page, and the elements in it that are not yet closed."""
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._root, self._end
        self._parser.StartDoctypeDeclHandler = lambda name, *_: foreign.refuse_file(f"<{name}", self.line)
        self._parser.CharacterDataHandler = lambda text: self._open[-1].text.append(text) if self._open else None
        self._parser.EntityDeclHandler = self._parser.SkippedEntityHandler = self._refuse_entity

    def feed(self, text: str) -> None:
        """An empty text is the end."""
        try:
            self._parser.Parse(text, not text)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code) if text else "the file is cut short"
            raise InputError(f"not XML: {cause}", self.line) from None

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(f"the XML entity {quoted(name)} is not expanded; Ipe writes none", self.line)

    def _root(self, tag: str, attributes: dict[str, str]) -> None:
        foreign.refuse_file(f"<{tag} {' '.join(attributes.values())}", self.line)
        if tag not in ("ipe", *_PAGES):
            raise InputError(f"this XML is no drawing of Ipe: it starts with {quoted(tag)}, and not 'ipe'", self.line)
        self._parser.StartElementHandler = self._start
        self._start(tag, attributes)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._page is None and tag in _PAGES:
            self._page = _Page(self.line, self._reading)
        if self._page:
            self._open.append(_Element(self.line, attributes, []))
            self._page.enter(tag, self._open[-1], is_outermost=len(self._open) == 2)
        if len(self._open) > limits.NESTING:
            raise InputError(f"groups may be nested at most {limits.NESTING} deep", self.line)

    def _end(self, tag: str) -> None:
        if (page := self._page) is None:
            return
        element = self._open.pop()
        if tag not in _NO_OBJECTS:
            page.add(tag, element, self._open)
        if not self._open:
            self.finished.append(page.record())
            self._page = None
