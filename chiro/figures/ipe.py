"""A figure as a drawing of Ipe, with a page for each picture.

Bodies of the plane keep their own coordinates, on the layer `bodies`. All else is on a layer that chiro does not read.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any
from xml.sax.saxutils import escape

from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Transform

from chiro.figures.frames import BODY, Frame, Placing, decimal
from chiro.figures.renderer import Renderer, in_points
from chiro.formats.bodies.ipe import ANNOTATIONS
from chiro.formats.latex import escaped
from chiro.geometry.bodies import Body, Disc, Point, Segment, side_of_infinity
from chiro.model.cycles import numbered
from chiro.runtime.notes import notes

_ROOM_FOR_A_CAPTION = 0, -20, 0, 0
_PLACES = 12
_KEPT_DIGITS = 6
"""Ipe rounds to so many when it saves a drawing."""

_MARK = """<symbol name="mark/disk(sx)" transformations="translations">
<path fill="sym-stroke">0.5 0 0 0.5 0 0 e</path>
</symbol>"""


def ipe(figure: Figure) -> str:
    with in_points(figure):
        pages = list(map(_Page, figure.axes))
    left, low, right, high = (pick(page.box[k] for page in pages) for k, pick in enumerate((min, min, max, max)))
    size, origin = (" ".join(decimal(x, _PLACES) for x in two) for two in ((right - left, high - low), (-left, -low)))
    style = (
        '<ipestyle name="chiro">',
        f'<layout paper="{size}" origin="{origin}" frame="{size}"/>',
        _MARK,
        "</ipestyle>",
    )
    head = '<?xml version="1.0"?>', '<!DOCTYPE ipe SYSTEM "ipe.dtd">', '<ipe version="70218" creator="chiro">'
    return "\n".join([*head, *style, *(line for page in pages for line in page.lines), "</ipe>", ""])


class _Page(Renderer):
    def __init__(self, axes: Axes) -> None:
        super().__init__()
        frame = Frame.of(axes)
        self.placing = placing = Placing.of(axes, frame) if frame else Placing(*map(Fraction, axes.bbox.p0.tolist()))
        corners = zip(map(float, axes.bbox.extents), _ROOM_FOR_A_CAPTION, placing[:2] * 2, strict=True)
        self.box = [Fraction(placing.length(Fraction(value + more) - start)) for value, more, start in corners]
        self.lines = ["<page>", '<layer name="bodies"/>', f'<layer name="{ANNOTATIONS}"/>']
        self.lines.append(f'<view layers="bodies {ANNOTATIONS}" active="bodies"/>')
        own = [artist for artist in axes.get_children() if artist.get_label() == BODY]
        for body, artist in zip(frame.bodies, own, strict=True) if frame else ():
            self.lines.append(self._body(body, artist))
            artist.set_visible(False)
        try:
            axes.draw(self)
        finally:
            for artist in own:
                artist.set_visible(True)
        self.lines.append("</page>")
        if own and not frame:
            notes.warning("bodies that reach the line at infinity go into Ipe only as a picture, and are not read back")
        if frame and any(side_of_infinity(body) < 0 for body in frame.bodies):
            notes.warning("Ipe's shapes have no orientation, so clockwise bodies are read back as counterclockwise")
        if frame and frame.bodies.names != numbered(len(frame.bodies)):
            notes.warning(
                "Ipe has no names for bodies, so they are read back as 1, 2, ..., in the order of their names"
            )

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        style = [f'fill="{_colour(rgbFace)}"'] if rgbFace is not None and tuple(rgbFace[3:]) != (0,) else []
        if gc.get_linewidth() and gc.get_rgb()[3]:
            style.append(f'stroke="{_colour(gc.get_rgb())}" pen="{self.placing.length(gc.get_linewidth())}"')
        dashes: Any = gc.get_dashes()[1]
        if dashes is not None:
            style.append(f'dash="[{" ".join(map(self.placing.length, dashes))}] 0"')
        steps = list(self._steps(path, transform))
        if style and not all(step.endswith("m") for step in steps):
            self.lines.append("\n".join([f'<path layer="{ANNOTATIONS}" {" ".join(style)}>', *steps, "</path>"]))

    def write(self, middle: tuple[float, float], text: str, size: float, colour: Sequence[float]) -> None:
        scale = decimal(1 / self.placing.unit, _PLACES)
        place = f'matrix="{scale} 0 0 {scale} {self.placing.text(middle, " ")}" transformations="affine" pos="0 0"'
        style = f'stroke="{_colour(colour)}" type="label" size="{size:g}" halign="center" valign="baseline"'
        self.lines.append(f'<text layer="{ANNOTATIONS}" {place} {style}>{escape(escaped(text))}</text>')

    def _steps(self, path: Path, transform: Transform) -> Iterator[str]:
        for numbers, code in path.iter_segments(transform, simplify=False):
            points = " ".join(self.placing.text(numbers[k : k + 2], " ") for k in range(0, len(numbers), 2))
            yield (
                "h"
                if code == Path.CLOSEPOLY
                else f"{points} {'m' if code == Path.MOVETO else 'c' if numbers[2:].size else 'l'}"
            )

    def _body(self, body: Body, artist: Any) -> str:
        if isinstance(body, Point):
            style = f'size="{self.placing.length(4)}" stroke="{_colour(to_rgba(artist.get_color()))}"'
            return f'<use layer="bodies" name="mark/disk(sx)" pos="{_corner(body.rays[0])}" {style}/>'
        if isinstance(body, Disc):
            steps = [f"{_exact(body.radius)} 0 0 {_exact(body.radius)} {_corner(body.centre)} e"]
        else:
            corners = list(map(_corner, body.rays))
            steps = [
                f"{corners[0]} m",
                *(f"{corner} l" for corner in corners[1:]),
                *["h"] * (not isinstance(body, Segment)),
            ]
        style = f'stroke="{_colour(artist.get_edgecolor())}" pen="{self.placing.length(artist.get_linewidth())}"'
        style += "" if isinstance(body, Segment) else f' fill="{_colour(artist.get_facecolor())}"'
        return "\n".join([f'<path layer="bodies" {style} join="1">', *steps, "</path>"])


def _corner(ray: Sequence[int]) -> str:
    return " ".join(_exact(Fraction(value, ray[2])) for value in ray[:2])


def _exact(number: Fraction) -> str:
    """A coordinate of a body, with a note if Ipe cannot hold it."""
    text = decimal(number, _PLACES)
    if Fraction(text) != number:
        notes.warning(
            f"Ipe's numbers are decimals, so coordinates are rounded to {_PLACES} places, which may change a tie"
        )
    elif len(text.replace(".", "").lstrip("-0")) > _KEPT_DIGITS and number.denominator > 1:
        notes.warning(
            f"the coordinates are exact, but Ipe keeps only about {_KEPT_DIGITS} digits when it saves a drawing"
        )
    return text


def _colour(channels: Sequence[float]) -> str:
    """On white paper, since Ipe knows only the opacities that a style sheet names."""
    opacity = channels[3] if len(channels) > 3 else 1
    return " ".join(f"{1 - opacity * (1 - value):.3f}" for value in channels[:3])
