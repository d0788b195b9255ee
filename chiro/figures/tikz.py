"""A figure as a TikZ picture, whose text is set in the fonts of the document. It needs only the package `tikz`.

Bodies of the plane stand in a scope with their own coordinates, so that an author can add to the picture in these.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Transform

from chiro.figures.frames import Frame, Placing, decimal
from chiro.figures.renderer import Renderer, in_points
from chiro.formats.latex import escaped
from chiro.runtime.notes import notes

_LARGEST = 8000
"""TeX has no number and no length above 16,383, and a coordinate may be added to a shift."""


def tikz(figure: Figure) -> str:
    renderer = _Renderer()
    with in_points(figure):
        for axes in figure.axes:
            renderer.draw_axes(axes)
    frame = r"\useasboundingbox (0,0) rectangle ({:.2f},{:.2f});".format(*72 * figure.get_size_inches())
    start = r"\begin{tikzpicture}[x=1bp, y=1bp, line join=round]"
    return "\n".join([start, frame, *renderer.commands, r"\end{tikzpicture}", ""])


class _Renderer(Renderer):
    def __init__(self) -> None:
        super().__init__()
        self.commands: list[str] = []
        self._placing = Placing()

    def draw_axes(self, axes: Axes) -> None:
        if frame := Frame.of(axes):
            placing, reach = Placing.of(axes, frame), max(abs(frame.x), abs(frame.y)) + 2 * frame.radius
            if max(reach, reach * placing.unit, *map(abs, placing)) < _LARGEST:
                self._placing, (left, low, unit) = placing, (decimal(Fraction(value), 5) for value in placing)
                self.commands.append(rf"\begin{{scope}}[shift={{({left}bp,{low}bp)}}, x={unit}bp, y={unit}bp]")
            else:
                notes.warning("TeX cannot hold the coordinates of these bodies, so the picture has those of the page")
        axes.draw(self)
        self.commands += [r"\end{scope}"] * (self._placing != Placing())
        self._placing = Placing()

    def draw_path(self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None) -> None:
        style = []
        if rgbFace is not None and tuple(rgbFace[3:]) != (0,):
            style += [f"fill={_colour(rgbFace)}", *(f"fill opacity={a:.2f}" for a in rgbFace[3:] if a < 1)]
        if gc.get_linewidth() and gc.get_rgb()[3]:
            style += [f"draw={_colour(gc.get_rgb())}", f"line width={gc.get_linewidth():.2f}bp"]
        dashes: Any = gc.get_dashes()[1]
        if dashes is not None:
            pattern = (f"{'off' if k % 2 else 'on'} {length:.1f}bp" for k, length in enumerate(dashes))
            style.append(f"dash pattern={' '.join(pattern)}")
        self.commands.append("\n  ".join([rf"\path[{', '.join(style)}]", *self._steps(path, transform)]) + ";")

    def write(self, middle: tuple[float, float], text: str, size: float, colour: Sequence[float]) -> None:
        style = rf"anchor=base, inner sep=0, text={_colour(colour)}, font=\fontsize{{{size:g}}}{{0}}\selectfont"
        self.commands.append(rf"\node[{style}] at {self._point(middle)} {{{escaped(text)}}};")

    def _steps(self, path: Path, transform: Transform) -> Iterator[str]:
        segments = list(path.iter_segments(transform, simplify=False))
        ends = np.array([numbers[-2:] for numbers, code in segments[1:] if code != Path.CLOSEPOLY]).reshape(-1, 2)
        is_curved = [code for _, code in segments[1:]] == [Path.CURVE4] * 8 + [Path.CLOSEPOLY]
        if is_curved and (circle := _circle(ends)):
            yield f"{self._point(circle[0])} circle[radius={self._placing.length(circle[1])}]"
            return
        for numbers, code in segments:
            points = [self._point(numbers[k : k + 2]) for k in range(0, len(numbers), 2)]
            if code == Path.CLOSEPOLY:
                yield "-- cycle"
            elif len(points) == 1:
                yield points[0] if code == Path.MOVETO else f"-- {points[0]}"
            else:
                yield f".. controls {' and '.join(points[:-1])} .. {points[-1]}"

    def _point(self, coordinates: Any) -> str:
        return f"({self._placing.text(coordinates, ',')})"


def _circle(ends: Any) -> tuple[Any, float] | None:
    """The centre and the radius, if these are the ends of the eight arcs with which matplotlib draws a circle."""
    centre = ends.mean(axis=0)
    radii = np.hypot(*(ends - centre).T)
    return (centre, float(radii[0])) if np.ptp(radii) < 1e-6 * radii[0] else None


def _colour(channels: Sequence[float]) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*(round(255 * value) for value in channels[:3]))
