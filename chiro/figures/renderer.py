"""What the writers of TikZ and of Ipe share: matplotlib draws on them, in points, and they leave the text to LaTeX."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text


@contextmanager
def in_points(figure: Figure) -> Iterator[None]:
    dots = figure.dpi
    figure.set_dpi(72)
    try:
        yield
    finally:
        figure.set_dpi(dots)


class Renderer(RendererBase):
    def flipy(self) -> bool:
        return False

    def draw_text(
        self, gc: GraphicsContextBase, x: float, y: float, s: str, prop: FontProperties, angle: float,
        ismath: Any = False, mtext: Text | None = None,
    ) -> None:  # fmt: skip
        """All texts are centred, so the document's font may be wider or narrower."""
        width = self.get_text_width_height_descent(s, prop, False)[0]
        self.write((x + width / 2, y), s, prop.get_size_in_points(), gc.get_rgb())

    def write(self, middle: tuple[float, float], text: str, size: float, colour: Sequence[float]) -> None:
        """The middle is that of the baseline."""
        raise NotImplementedError
