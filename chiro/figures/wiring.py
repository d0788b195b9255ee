"""A wiring diagram: the ends of a double permutation sequence as wires, from top to bottom and from left to right."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Polygon
from numpy.typing import NDArray

from chiro.figures.style import INK, Details, colour, dashes, write
from chiro.model.arrangement import Arrangement
from chiro.model.plane.double_sequences import DoubleSequence, body_of, is_last
from chiro.model.plane.sweep import double_sequence

_PITCH = 0.18
"""The inches between two wires, and those of a column, where there is room."""
_LEAST_ROW, _LEAST_COLUMN = 0.125, 0.07
_TEXT_WIDTH, _WIDEST = 6.3, 50
_HALF_PRIME = 0.014
"""The inches by which a centred name with a prime is moved, so that its digits stay in line."""
_SHADE = "#A8A8A8"
"""Darker than in other pictures, since the strips around it are tinted."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """The switches of a sequence in as few columns as their order allows."""

    arrangement: Arrangement
    sequence: DoubleSequence
    levels: dict[int, NDArray[Any]]
    """For each end, its place in the permutation before each column, and after the last."""
    ties: list[tuple[float, float]]
    columns: int

    @classmethod
    def of(cls, arrangement: Arrangement) -> "Diagram":
        """Each switch stands midway between its earliest and its latest column."""
        sequence = double_sequence(arrangement.in_plane())
        blocks, wires = list(sequence.blocks()), len(sequence.start)
        earliest, from_end = _earliest(blocks, wires), _earliest(blocks[::-1], wires)[::-1]
        columns = max(earliest, default=0) + 1
        moves = np.zeros((2 * arrangement.order, columns + 1), np.int16)
        moves[list(sequence.start), 0] = range(wires)
        ties = []
        for switch, block, early, late in zip(sequence.switches, blocks, earliest, from_end, strict=True):
            column = (early + columns - 1 - late) // 2
            moves[list(switch), column + 1] = range(len(block) - 1, -len(block), -2)
            if len(block) > 2:
                ties.append((column + 0.5, (block[0] + block[-1]) / 2))
        return cls(arrangement, sequence, {end: moves[end].cumsum() for end in sequence.start}, ties, columns)

    @property
    def margin(self) -> float:
        """The inches on each side that the names need."""
        return 0.17 + 0.075 * max((len(str(name)) for name in self.sequence.names), default=1)

    def width(self) -> float:
        """In inches. The columns narrow to fit a page, as far as they can."""
        wanted = min(_PITCH * (self.columns + 1) + 2 * self.margin, _TEXT_WIDTH)
        return min(max(wanted, _LEAST_COLUMN * (self.columns + 1) + 2 * self.margin, 1.4), _WIDEST)

    def height(self, width: float) -> float:
        """In inches. The wires cross at right angles, unless the names need more room."""
        column = (width - 2 * self.margin) / (self.columns + 1)
        return min(max(column, _LEAST_ROW), 2 * _PITCH) * (max(len(self.levels), 1) + 0.5)


def _earliest(blocks: list[range], wires: int) -> list[int]:
    """For each switch, the first column after all earlier ones that share a place with it."""
    free, columns = [0] * wires, []
    for block in blocks:
        columns.append(max(free[block.start : block.stop]))
        free[block.start : block.stop] = [columns[-1] + 1] * len(block)
    return columns


def draw_wiring(axes: Axes, diagram: Diagram, width: float, height: float, details: Details) -> None:
    """Draws on axes of so many inches. Each wire is a patch whose label is the name of its end."""
    sequence, wires = diagram.sequence, len(diagram.levels)
    margin = min(diagram.margin, 0.4 * width) if details.labels else 0.05
    column = (width - 2 * margin) / (diagram.columns + 1)
    row = min(height, diagram.height(width)) / (max(wires, 1) + 0.5)
    axes.set(xlim=(0, width), ylim=(0, height), aspect="equal")
    axes.set_axis_off()

    def spots(times: Any, levels: Any) -> NDArray[Any]:
        across, up = np.asarray(times) + 0.5, (wires - 1) / 2 - np.asarray(levels)
        return np.column_stack([margin + column * across, height / 2 + row * up])

    times = np.r_[-0.5, : diagram.columns + 1, diagram.columns + 0.5]
    paths = {end: spots(*_corners(times, np.pad(levels, 1, "edge"))) for end, levels in diagram.levels.items()}
    tint = 0.25 if details.strips else np.clip((0.3 if details.transversals else 0.8) / max(wires / 2, 1), 0.04, 0.16)
    for body, name in enumerate(sequence.names):
        if body not in sequence.points and (name in details.strips or not details.strips):
            outline = np.r_[paths[2 * body], paths[2 * body + 1][::-1]]
            axes.add_patch(Polygon(outline, color=colour(body), alpha=tint, linewidth=0, label="strip"))
    for face in _in_every_strip(diagram) if details.transversals else ():
        axes.add_patch(Polygon(spots(*face), facecolor=_SHADE, linewidth=0, label="transversals"))
    thickness = min(1.3, max(0.3, 72 * column / 6))
    for end, path in paths.items():
        ink, label = colour(body_of(end)), sequence.text([end], "\N{PRIME}")
        style: Any = {"edgecolor": ink, "linewidth": thickness, "linestyle": dashes(body_of(end)), "label": label}
        axes.add_patch(Polygon(path, closed=False, fill=False, joinstyle="round", **style))
        for (x, y), side in ((path[0], -1), (path[-1], 1)) if details.labels else ():
            spot = complex(x + side * margin / 2 + _HALF_PRIME * is_last(end), y - 0.008)
            write(axes, spot, label, color=ink, fontsize=8)
    for tie in diagram.ties:
        axes.add_patch(Circle(spots(*tie)[0], 1.6 * thickness / 72, color=INK, linewidth=0, label="tie"))


def _corners(times: NDArray[Any], levels: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """A polyline without the points at which it runs straight on."""
    kept = np.r_[True, np.diff(np.diff(levels) / np.diff(times)) != 0, True]
    return times[kept], levels[kept]


def _in_every_strip(diagram: Diagram) -> list[tuple[NDArray[Any], NDArray[Any]]]:
    """The outlines of what lies after all first ends and before all last ones. Wires cross only amid a column."""
    if diagram.sequence.points or not diagram.levels:
        return []
    times = np.arange(-1, 2 * diagram.columns + 2) / 2
    levels = np.array([np.interp(times, range(diagram.columns + 1), row) for _, row in sorted(diagram.levels.items())])
    first, last = levels[::2].max(axis=0), levels[1::2].min(axis=0)
    faces = []
    for is_open, run in groupby(range(len(times)), lambda k: first[k] < last[k]):
        if is_open:
            inside = list(run)
            span = slice(max(inside[0] - 1, 0), inside[-1] + 2)
            faces.append((np.r_[times[span], times[span][::-1]], np.r_[first[span], last[span][::-1]]))
    return faces
