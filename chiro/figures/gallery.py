"""Figures of arrangements and of bodies, alone or in a gallery."""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from math import ceil, sqrt
from numbers import Number
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from chiro.figures.arrangements import draw_arrangement, margin
from chiro.figures.bodies import draw_bodies
from chiro.figures.layout.splines import Layout, layout
from chiro.figures.scenes import Overlays, Scene, scene_of
from chiro.figures.style import INK, Details, Picture, inches_in, picture_format, rendered, save, write
from chiro.figures.wiring import Diagram, draw_wiring
from chiro.formats.bodies.protocols import is_foreign, is_one_body
from chiro.formats.inputs import as_arrangement, as_bodies, in_plane
from chiro.formats.parsing.record import only_one
from chiro.formats.subjects import records
from chiro.geometry.bodies import Bodies, Point
from chiro.model.arrangement import Arrangement, ArrangementLike
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import type_of
from chiro.runtime.arguments import checked, wholes, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.files import Location
from chiro.runtime.lines import text_lines
from chiro.runtime.notes import notes
from chiro.statements.reading import Let, Text, statement_of
from chiro.statements.statement import Statement

Subject = Arrangement | Bodies
Panel = Layout | Scene | Diagram

MOST_PANELS = 200
"""Pictures in a gallery."""

_CAPTION_INCHES = 0.25


@checked
def draw(
    subject: Any,
    path: Location | None = None,
    *,
    transversals: bool = False,
    labels: bool = True,
    titles: str | Sequence[str] | None = None,
    columns: int | None = None,
    bitangents: bool = True,
    strips: int | Iterable[int] = (),
    size: float | str | None = None,
    ax: Axes | Iterable[Axes] | None = None,
    wiring: bool = False,
    plane: bool = False,
    explain: Text | bool = True,
    let: Let = None,
    hull: bool = False,
    free_bitangents: bool = False,
    pseudotriangulation: int | None = None,
) -> Figure:
    """A matplotlib figure of an arrangement, of bodies, or of several of these as a gallery.

    An arrangement is drawn in a disc whose opposite boundary points are identified, and bodies, given as for
    `dual`, with their bitangents.

    Args:
        subject: What to draw. An arrangement may be given by its text or its triple map.
        path: A file to save the figure in: `.svg`, `.pdf`, `.png`, `.ipe`, or `.tex` for TikZ.
        transversals: Shade the faces that lie in every strip. Through bodies, draw a line for each of these.
        labels: Write the names of curves and bodies.
        titles: Plain text, one for each picture. Without them, a gallery is captioned with the names of classes of
            order 3, and else with numbers.
        columns: The pictures in each row of a gallery.
        bitangents: Draw the bitangents of bodies.
        strips: The name of a curve whose strip is to be tinted, or several.
        size: The width of each picture: inches, or a text such as `"6cm"`.
        ax: Axes of your own to draw on, one for each picture. The result is then their figure.
        wiring: Draw wiring diagrams, of acyclic arrangements or of bodies in the plane. All strips are tinted, unless
            `strips` names some.
        plane: Give each acyclic arrangement its face at infinity, and refuse any other.
        explain: A statement, or its file. The few lines that give it its value are drawn through the bodies. By default
            it is the statement that they come with, as from `prove`; `False` leaves that out.
        let: Definitions for that statement, by name.
        hull: Draw the convex hull of the bodies.
        free_bitangents: Draw the bitangents that cut no body between their points of contact.
        pseudotriangulation: Draw the pseudo-triangulation with this number, from 0.

    >>> figure = draw(["C04(1,2,3)", Arrangement.parse("C64(1,2,3)")], transversals=True, strips=1)
    >>> len(figure.axes)
    2
    """
    if path is not None:
        picture_format(path)
    details = Details(transversals, labels, bitangents, tuple(wholes(strips if np.iterable(strips) else [strips])))
    overlays = Overlays(to_explain(explain, let), hull, free_bitangents, pseudotriangulation)
    panels = [panel(in_plane(one) if plane else one, wiring, overlays) for one in _subjects(subject)]
    if ax is None:
        figure = gallery(panels, details, titles, columns, None if size is None else inches_in(size))
    elif columns is None and size is None:
        figure = _on_axes(panels, details, titles, list(np.ravel(np.array(ax, object))))
    else:
        raise InputError("with ax, the axes decide the columns and the size")
    if path is not None:
        save(figure, path)
    return figure


def svg(subject: Subject) -> str:
    """The picture of an arrangement or of bodies, as the text of an SVG file."""
    return rendered(draw(subject), "svg").decode()


def to_explain(explain: Text | bool, let: Let) -> Statement | bool:
    if isinstance(explain, bool | None) and let:
        raise InputError("definitions need a statement that is given to explain")
    return bool(explain) if isinstance(explain, bool | None) else statement_of(explain, let)


def panel(subject: Subject, wiring: bool, overlays: Overlays) -> Panel:
    """All the work on one subject that can fail."""
    if overlays and (wiring or not isinstance(subject, Bodies)):
        remedy = "not in a wiring diagram" if wiring else "which `realize` finds for an arrangement"
        raise InputError(f"lines, hulls, free bitangents and pseudo-triangulations are drawn on bodies, {remedy}")
    if wiring:
        return Diagram.of(as_arrangement(in_plane(subject)))
    if isinstance(subject, Arrangement):
        return layout(subject)
    return scene_of(subject, overlays)


def gallery(
    panels: list[Panel], details: Details, titles: str | Sequence[str] | None, columns: int | None, inches: float | None
) -> Figure:
    subjects = _shown(panels, details)
    captions = _captions(subjects, titles)
    if columns is not None and columns < 1:
        raise InputError("a gallery needs at least one column")
    inches = inches or max(_inches(one, is_alone=len(panels) == 1) for one in panels)
    high = max(one.height(inches) if isinstance(one, Diagram) else inches for one in panels)
    across = min(columns or ceil(sqrt(1.5 * len(subjects) * (high / inches))), len(subjects))
    down = ceil(len(subjects) / across)
    tall = high + _CAPTION_INCHES if any(captions) else high
    figure = Picture(figsize=(across * inches, down * tall))
    for number, (one, caption) in enumerate(zip(panels, captions, strict=True)):
        row, column = divmod(number, across)
        height = high / tall / down
        axes = figure.add_axes((column / across, 1 - row / down - height, 1 / across, height))
        _paint(axes, one, inches, high, details, caption)
    return figure


def _on_axes(panels: list[Panel], details: Details, titles: str | Sequence[str] | None, given: list[Any]) -> Figure:
    if not all(isinstance(axes, Axes) for axes in given):
        raise wrong_type("matplotlib's axes for ax", given[0])
    if len(given) < len(panels):
        raise InputError(f"{len(panels)} pictures need as many axes, and ax has {len(given)}")
    for axes, one, caption in zip(given, panels, _captions(_shown(panels, details), titles), strict=False):
        width, height = axes.bbox.size / axes.figure.dpi
        _paint(axes, one, width, height, details, caption)
    figure: Figure = given[0].figure.figure  # the whole one, also from a subfigure
    return figure


def _paint(axes: Axes, one: Panel, width: float, height: float, details: Details, caption: str) -> None:
    inches = height if isinstance(one, Diagram) else max(1, min(width, height))
    if isinstance(one, Diagram):
        draw_wiring(axes, one, width, height, details)
    elif isinstance(one, Layout):
        draw_arrangement(axes, one, inches, details)
    else:
        draw_bodies(axes, one, inches, details)
    if caption:
        write(axes, 0.5 - 0.3j * _CAPTION_INCHES / inches, caption, color=INK, fontsize=10, transform=axes.transAxes)


def _shown(panels: list[Panel], details: Details) -> list[Subject]:
    """The subjects, once each strip that is asked for is known to be in a picture."""
    subjects = [one.bodies if isinstance(one, Scene) else one.arrangement for one in panels]
    arrangements = (one for one in subjects if isinstance(one, Arrangement))
    strips = {one.names[curve] for one in arrangements for curve in one.curves if curve not in one.pseudolines}
    if unknown := set(details.strips) - strips:
        raise InputError(f"no double pseudoline is named {min(unknown)}, so there is no such strip to tint")
    return subjects


def _subjects(given: Any) -> list[Subject]:
    if (
        isinstance(given, ArrangementLike | Bodies | Mapping | os.PathLike)
        or is_foreign(given)
        or not np.iterable(given)
    ):
        return [_subject(given)]
    rest = iter(given)
    found = list(islice(rest, MOST_PANELS + 1))
    if not found:
        raise InputError("there is nothing to draw")
    if _is_body(found[0]):
        return [as_bodies(chain(found, rest))]
    if len(found) > MOST_PANELS:
        raise InputError(f"a gallery may have at most {MOST_PANELS} pictures")
    subjects = list(map(_subject, found))
    if all(isinstance(one, list | tuple | np.ndarray) for one in found) and all(map(_are_points, subjects)):
        notes.warning("each list of points is a picture of its own; for polygons, draw Bodies.parse of the whole list")
    return subjects


def _are_points(subject: Subject) -> bool:
    return isinstance(subject, Bodies) and all(isinstance(body, Point) for body in subject)


def _subject(given: Any) -> Subject:
    if hasattr(given, "holds") and hasattr(given, "bodies"):  # an answer of `prove`
        if given.bodies is None and given.arrangement is None:
            raise InputError(f"this answer has no bodies to draw: {given.reason}")
        subject: Subject = given.bodies or given.arrangement
        return subject
    if isinstance(given, str) and not os.path.isfile(given):
        found = only_one(records(text_lines(given), bodies_first=True), "record")
        return found if isinstance(found, Bodies) else as_arrangement(found)
    if not (isinstance(given, Arrangement | os.PathLike) or np.iterable(given) or is_foreign(given)):
        raise wrong_type("an arrangement, bodies, or a list of these", given)
    return as_arrangement(given) if isinstance(given, Arrangement | TripleMap) else as_bodies(given)


def _is_body(entry: Any) -> bool:
    """Whether an entry of a list is one body, as a dictionary or a row, and not a whole picture."""
    if isinstance(entry, Mapping) and isinstance(entry.get("x"), Number):
        return True
    if is_foreign(entry):
        return is_one_body(entry)
    if isinstance(entry, Mapping):
        return "bodies" not in entry
    return isinstance(entry, tuple | list | np.ndarray) and len(entry) > 0 and not np.iterable(entry[0])


def _captions(subjects: list[Subject], titles: str | Sequence[str] | None) -> Sequence[str]:
    if titles is None:
        return [class_name(one) or str(k) for k, one in enumerate(subjects, 1)] if subjects[1:] else [""]
    captions = [titles] if isinstance(titles, str) else list(map(str, titles))
    if len(captions) != len(subjects):
        raise InputError(f"the number of titles, {len(captions)}, is not that of the pictures, {len(subjects)}")
    return captions


def class_name(subject: Subject) -> str | None:
    """A name such as `C07`, for three double pseudolines."""
    if isinstance(subject, Arrangement) and subject.order == 3 and not subject.pseudolines:
        return type_of(subject, 0, 1, 2).name
    return None


def _inches(one: Panel, is_alone: bool) -> float:
    """A width at which the crossings lie as far apart as in any other picture."""
    if isinstance(one, Diagram):
        return one.width()
    scale = 1.3 if is_alone else 1
    if isinstance(one, Scene):
        return scale * max(2.4, 0.6 * sqrt(len(one.bodies)), 2.2 + 0.12 * len(one.lines))
    arcs = 2 * len(one.arrangement.cycles) - len(one.arrangement.pseudolines)
    return scale * (0.28 * max(arcs, 6) + 2 * margin(one.arrangement))
