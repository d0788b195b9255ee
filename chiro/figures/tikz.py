"""A figure as a TikZ picture, whose text is set in the fonts of the document. It needs only the package `tikz`."""

from collections.abc import Iterator, Sequence
from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Transform

from chiro.formats.latex import escaped


def tikz(figure: Figure) -> str:
    dots, renderer = figure.dpi, _Renderer()
    figure.set_dpi(72)
    try:
        for axes in figure.axes:
            axes.draw(renderer)
    finally:
        figure.set_dpi(dots)
    frame = rf"\useasboundingbox (0,0) rectangle {_point(72 * figure.get_size_inches())};"
    start = r"\begin{tikzpicture}[x=1bp, y=1bp, line join=round]"
    return "\n".join([start, frame, *renderer.commands, r"\end{tikzpicture}", ""])


class _Renderer(RendererBase):
    def __init__(self) -> None:
        super().__init__()
        self.commands: list[str] = []

    def flipy(self) -> bool:
        return False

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
        self.commands.append("\n  ".join([rf"\path[{', '.join(style)}]", *_steps(path, transform)]) + ";")

    def draw_text(
        self, gc: GraphicsContextBase, x: float, y: float, s: str, prop: FontProperties, angle: float,
        ismath: Any = False, mtext: Text | None = None,
    ) -> None:  # fmt: skip
        """All texts are centred, so the document's font may be wider or narrower."""
        size, width = prop.get_size_in_points(), self.get_text_width_height_descent(s, prop, False)[0]
        style = rf"anchor=base, inner sep=0, text={_colour(gc.get_rgb())}, font=\fontsize{{{size:g}}}{{0}}\selectfont"
        self.commands.append(rf"\node[{style}] at {_point((x + width / 2, y))} {{{escaped(s)}}};")


def _steps(path: Path, transform: Transform) -> Iterator[str]:
    for numbers, code in path.iter_segments(transform, simplify=False):
        points = [_point(numbers[k : k + 2]) for k in range(0, len(numbers), 2)]
        if code == Path.CLOSEPOLY:
            yield "-- cycle"
        elif len(points) == 1:
            yield points[0] if code == Path.MOVETO else f"-- {points[0]}"
        else:
            yield f".. controls {' and '.join(points[:-1])} .. {points[-1]}"


def _point(coordinates: Any) -> str:
    return "({:.2f},{:.2f})".format(*coordinates)


def _colour(channels: Sequence[float]) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*(round(255 * value) for value in channels[:3]))
