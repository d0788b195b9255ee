"""One arrangement on one pair of axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

from chiro.figures.layout.mesh import Points
from chiro.figures.layout.splines import Layout
from chiro.figures.style import FAINT, INK, SHADE, Details, colour, dashes, frame, write
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import MARK, curve_of, is_tie, name_text

_ARROWHEAD = np.array([0.55, -0.45 + 0.36j, -0.25, -0.45 - 0.36j])


def draw_arrangement(axes: Axes, found: Layout, inches: float, details: Details) -> None:
    """Draws on axes that are `inches` wide. Each arc is a patch whose label is the name of its curve."""
    arrangement = found.arrangement
    typographic_point = 1 / (72 * (inches / 2 - margin(arrangement)))
    frame(axes, 36 * inches * typographic_point)
    for curve in (curve for curve, name in enumerate(arrangement.names) if name in details.strips):
        if curve not in arrangement.pseudolines:
            axes.add_patch(PathPatch(_path(found.strip(curve)), color=colour(curve), alpha=0.15, lw=0, label="strip"))
    if details.transversals:
        for outline in found.transversals:
            axes.add_patch(PathPatch(_path(outline), facecolor=SHADE, linewidth=0, label="transversals"))
    draw_rim(axes)
    host = next((curve for curve in arrangement.curves if not arrangement.meets_all(curve)), 0)
    for curve, name in enumerate(arrangement.names):
        ink = colour(host if name == MARK else curve)
        pattern = (0, (4, 2)) if name == MARK else dashes(curve)
        for arc, (spot, direction) in zip(found.curves[curve], found.arrows[curve], strict=True):
            style = {"edgecolor": ink, "linewidth": 1.3, "linestyle": pattern, "label": name_text(name)}
            axes.add_patch(PathPatch(_path(arc), fill=False, **style))
            if name != MARK:
                head = spot + 7 * typographic_point * direction * _ARROWHEAD
                axes.add_patch(Polygon(np.c_[head.real, head.imag], facecolor=ink, linewidth=0, zorder=2))
            for end in arc[[0, -1]] if details.labels else ():
                gap = 4.5 + 2.3 * abs(end.imag) + 2.5 * len(name_text(name)) * abs(end.real)
                write(axes, end * (1 + gap * typographic_point), name_text(name), color=ink, fontsize=8)
    for spot in _ties(found):
        axes.add_patch(Circle((spot.real, spot.imag), 2 * typographic_point, color=INK, lw=0, zorder=3, label="tie"))
    if found.infinity is not None:
        write(axes, found.infinity, "∞", color=INK, fontsize=10)


def _ties(found: Layout) -> list[complex]:
    """Each point on three or more curves, as its first curve has it."""
    spots = {} if found.arrangement.simple else found.spots()
    ties = ((i, vertex) for i, cycle in enumerate(found.arrangement.cycles) for vertex in filter(is_tie, cycle))
    return [spots[i, vertex[0]] for i, vertex in ties if i < curve_of(vertex[0]) and (i, vertex[0]) in spots]


def draw_rim(axes: Axes) -> None:
    axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=FAINT, linewidth=0.7))


def margin(arrangement: Arrangement) -> float:
    """The inches round the disc that the names need."""
    return 0.12 + 0.075 * max((len(name_text(name)) for name in arrangement.names), default=1)


def _path(controls: Points) -> Path:
    return Path(np.c_[controls.real, controls.imag], [Path.MOVETO, *[Path.CURVE4] * (len(controls) - 1)])
