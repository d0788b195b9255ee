"""One family of bodies, with its bitangents, on one pair of axes.

Bodies of the plane are drawn as they lie. If one reaches the line at infinity, the whole projective plane is
shown as a disc, the stereographic image of a hemisphere: the rim is that line, and others are arcs of circles.
Points stay rays of integers until they are placed, so that coordinates of any size can be drawn.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon as Patch
from matplotlib.path import Path
from numpy.typing import NDArray
from scipy.spatial import ConvexHull

from chiro.figures.arrangements import draw_rim
from chiro.figures.frames import BODY, Frame
from chiro.figures.labels import Points, Room
from chiro.figures.scenes import Scene
from chiro.figures.style import FAINT, INK, Details, colour, frame, write
from chiro.geometry.bitangents import bitangents
from chiro.geometry.bodies import Bodies, Body, Disc, Point, side_of_infinity
from chiro.geometry.deepest import deepest_transversals, extent, outline
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import Vector, cross, dot, negated

Places = NDArray[np.float64]
"""Rows of coordinates."""

_REACH, _LINE_REACH = 1.2, 1.08
"""The bodies reach to 1, the lines of the plane a little further, and the picture at least this far."""

_NAME_SIZE, _PERMUTATION_SIZE = 8, 7

_OVERLAYS: dict[str, dict[str, Any]] = {
    "explanation": {"linewidths": 0.7},
    "hull": {"linewidths": 0.9, "linestyles": "dotted"},
    "free bitangents": {"linewidths": 0.5},
    "bitangents that are not free": {"linewidths": 0.5, "linestyles": "dashed"},
    "pseudo-triangulation": {"linewidths": 1.1},
}

_RIM = np.exp(2j * np.pi * np.linspace(0, 1, 90))


def draw_bodies(axes: Axes, scene: Scene, inches: float, details: Details) -> None:
    """Draws on axes that are `inches` wide. A bitangent runs between the two points where it touches."""
    family = scene.bodies
    chart = _Plane(family) if all(map(side_of_infinity, family)) else _Hemisphere()
    if isinstance(chart, _Hemisphere):
        draw_rim(axes)
    else:
        Frame(family, *chart.centre, chart.radius).attach(axes)
    if details.bitangents:
        segments = [part for ends in touching_points(family) for part in chart.segment(*ends)]
        width = 0.4 if len(family) < 6 else 0.2
        axes.add_collection(LineCollection(segments, colors=FAINT, linewidths=width, label="bitangents", zorder=0.5))
    transversals = deepest_transversals(family, dual_arrangement(family)) if details.transversals else []
    lines = [chart.line(one.line) for one in transversals]
    if details.transversals:
        style: dict[str, Any] = {"colors": INK, "linewidths": 0.7, "linestyles": "dashed", "zorder": 2.5}
        axes.add_collection(LineCollection(lines, label="transversals", **style))
    regions = [chart.region(outline(body)) for body in family]
    reasons = [chart.line(line) for line, _ in scene.lines]
    _draw_overlays(axes, scene, chart, regions, reasons)
    for number, (body, parts) in enumerate(zip(family, regions, strict=True)):
        for part in parts:
            _draw_body(axes, chart, body, part, colour(number), 1 if len(family) < 6 else 0.5)
    reach = _REACH
    if details.labels:
        longest = max([2 * len(family) * bool(lines), *(len(label) for _, label in scene.lines)])
        margin = (8 + 3 * min(longest, 12)) / (72 * inches) if longest else 0
        reach = max(reach, _LINE_REACH / (1 - min(margin, 0.4)))
        outlines = [_complex(part) for parts in regions for part in parts]
        strokes = [_complex(line) for line in (*lines, *reasons)] + [_RIM] * isinstance(chart, _Hemisphere)
        room = Room(reach, 2 * reach / (72 * inches), outlines, strokes)
        for one, line in zip(transversals, lines, strict=True):
            _write_permutation(axes, room, one.permutation, _complex(line), isinstance(chart, _Hemisphere))
        for (_, label), ends in zip(scene.lines, map(_complex, reasons), strict=True):
            spot, end = room.at_an_end(ends, ends - ends[::-1], room.half(label, _PERMUTATION_SIZE))
            text = " ".join(label.split()[:: -1 if end else 1])
            write(axes, spot, text, color=INK, fontsize=_PERMUTATION_SIZE, zorder=4)
        for number, (name, parts) in enumerate(zip(family.names, regions, strict=True)):
            spot = room.name(_complex(max(parts, key=_thickness)), room.half(str(name), _NAME_SIZE))
            write(axes, spot, str(name), color=colour(number), fontsize=_NAME_SIZE, zorder=4)
        if leaders := [np.column_stack([ends.real, ends.imag]) for ends in room.leaders]:
            axes.add_collection(LineCollection(leaders, colors=INK, linewidths=0.3, label="leaders", zorder=3.5))
    frame(axes, reach)


def _draw_body(axes: Axes, chart: "_Plane | _Hemisphere", body: Body, part: Places, ink: str, width: float) -> None:
    style: dict[str, Any] = {"facecolor": to_rgba(ink, 0.3), "edgecolor": ink, "linewidth": width, "label": BODY}
    if isinstance(body, Point):
        axes.plot(*part[0], "o", color=ink, markersize=4, zorder=3, label=BODY)
    elif isinstance(body, Disc) and isinstance(chart, _Plane):
        x, y = chart.region([body.centre])[0][0]
        axes.add_patch(_Round(part, Path.circle((x, y), float(body.radius / chart.radius)), **style))
    else:
        axes.add_patch(Patch(part, joinstyle="round", **style))


def _draw_overlays(
    axes: Axes, scene: Scene, chart: "_Plane | _Hemisphere", regions: list[list[Places]], reasons: list[Places]
) -> None:
    def add(label: str, strokes: list[Places]) -> None:
        axes.add_collection(LineCollection(strokes, colors=INK, label=label, zorder=2.5, **_OVERLAYS[label]))

    if reasons:
        add("explanation", reasons)
    if scene.hull and regions:
        add("hull", [_hull(np.vstack([parts[0] for parts in regions]))])
    shapes = scene.bodies.bodies
    for label, some in scene.bitangents.items():
        add(label, [chart.segment(*_ends(shapes[i], shapes[j])[phase])[0] for i, j, phase in some])


def _write_permutation(axes: Axes, room: Room, names: tuple[int, ...], line: Points, cyclic: bool) -> None:
    """The names in the order in which the line meets the bodies from the label on. In the disc, the order is cyclic."""

    def text(order: Sequence[int]) -> str:
        return ("({})" if cyclic else "{}").format(" ".join(map(str, order)))

    ends = line[[0, -1]]
    outwards = ends if cyclic else ends - ends[::-1]
    spot, end = room.at_an_end(ends, outwards, room.half(text(names), _PERMUTATION_SIZE))
    write(
        axes, spot, text(names[::-1] if end and not cyclic else names), color=INK, fontsize=_PERMUTATION_SIZE, zorder=4
    )


def touching_points(family: Bodies) -> Iterator[tuple[Vector, Vector]]:
    """For each bitangent, where it touches its two bodies. On a disc, this is right to 19 digits."""
    for one, other in combinations(family, 2):
        yield from dict.fromkeys(_ends(one, other))  # a point's tangents come twice


def _ends(one: Body, other: Body) -> list[tuple[Vector, Vector]]:
    """Of the four bitangents, by phase."""
    lines = (tangent.approximation(64) for tangent in bitangents(one, other))
    return [(_touch(line, one), _touch(line, other)) for line in lines]


def _hull(points: Places) -> Places:
    """Closed by its first corner. Points on one line are moved a little, so that they have a hull."""
    corners = points[ConvexHull(points, qhull_options="QJ").vertices] if len(points) > 3 else points
    return np.vstack([corners, corners[:1]])


def _touch(line: Vector, body: Body) -> Vector:
    if not isinstance(body, Disc):
        return min(body.rays, key=lambda ray: Fraction(abs(dot(line, ray)), max(map(abs, ray))))
    (a, b, _), (x, y, w), distance = line, body.centre, dot(line, body.centre)
    return x * (a * a + b * b) - a * distance, y * (a * a + b * b) - b * distance, w * (a * a + b * b)


def _complex(rows: Places) -> Points:
    return np.asarray(rows @ [1, 1j], np.complex128)


def _thickness(region: Places) -> float:
    """Twice the area over the perimeter: for a disc, its radius."""
    corners = _complex(region)
    after = np.roll(corners, -1)
    return float(abs((corners.conj() * after).imag.sum()) / (np.abs(after - corners).sum() or 1))


class _Round(Patch):
    """A disc is a polygon, like every body, for code that asks a figure for corners. But it is drawn as a circle."""

    def __init__(self, corners: Places, circle: Path, **style: Any) -> None:
        super().__init__(corners, **style)
        self._circle = circle

    def get_path(self) -> Path:
        return self._circle


class _Plane:
    """The plane, moved and scaled so that the bodies fill the axes."""

    def __init__(self, family: Bodies) -> None:
        x, y, self.radius = extent(family)
        self.centre = x, y
        corners = [self.region(outline(body))[0] for body in family]
        self.box = abs(np.vstack([np.zeros((1, 2)), *corners])).max(axis=0) + _LINE_REACH - 1

    def region(self, rays: Sequence[Vector]) -> list[Places]:
        return [
            np.array(
                [[float((Fraction(ray[k], ray[2]) - self.centre[k]) / self.radius) for k in (0, 1)] for ray in rays]
            )
        ]

    def segment(self, start: Vector, end: Vector) -> list[Places]:
        return self.region([start, end])

    def line(self, line: Vector) -> Places:
        """The part of a line within a box around the bodies, directed with its positive side on the left."""
        a, b, c = (Fraction(value, max(map(abs, line[:2]))) for value in line)
        normal, offset = np.array([a, b], float), float((a * self.centre[0] + b * self.centre[1] + c) / self.radius)
        foot, way = -offset * normal / (normal @ normal), normal[::-1] * (1, -1)
        steps = np.sort([(np.array([-1, 1]) * self.box[k] - foot[k]) / way[k] for k in (0, 1) if way[k]])
        return np.asarray(foot + np.outer([steps[:, 0].max(), steps[:, 1].min()], way))


class _Hemisphere:
    """The projective plane as the unit disc. What crosses the rim comes in two parts."""

    def region(self, rays: Sequence[Vector]) -> list[Places]:
        return self._parts([*rays, rays[0]])

    def segment(self, start: Vector, end: Vector) -> list[Places]:
        """The shorter of the two segments."""
        return self._parts([start, end if dot(start, end) >= 0 else negated(end)])

    def line(self, line: Vector) -> Places:
        start = cross(line, (0, 0, 1) if any(line[:2]) else (1, 0, 0))
        middle = cross(start, line)
        return self._parts([start, middle if middle[2] >= 0 else negated(middle), negated(start)])[0]

    def _parts(self, path: Sequence[Vector]) -> list[Places]:
        units = _unit(np.array([[value / max(map(abs, ray)) for value in ray] for ray in path]))
        parts = []
        for side in (units, -units):
            kept = list(side[:1][side[:1, 2] >= 0])
            for start, end in pairwise(side):
                if start[2] * end[2] < 0:
                    kept.append(start * abs(end[2]) + end * abs(start[2]))
                if end[2] >= 0:
                    kept.append(end)
            if path[0] == path[-1]:
                kept += kept[:1]
            if len(kept) > 1:
                fine = _unit(np.concatenate([np.linspace(a, b, 24) for a, b in pairwise(_unit(np.array(kept)))]))
                parts.append(fine[:, :2] / (1 + fine[:, 2:]))
        return parts


def _unit(rows: Places) -> Places:
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))
