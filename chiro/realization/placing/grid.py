"""From a figure to bodies with small whole coordinates."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import lcm

import numpy as np

from chiro.geometry.bodies import Bodies, Body, Disc, Point, Polygon, Segment
from chiro.geometry.shapes import POLYGONS
from chiro.realization.placing.cost import is_met
from chiro.realization.placing.descent import Descent
from chiro.realization.placing.figures import Figure, Freedom
from chiro.realization.placing.needs import Needs
from chiro.realization.placing.sizes import sizes_of
from chiro.realization.placing.ties import on_their_lines, tied_corners, with_fixed_directions
from chiro.runtime.errors import InputError

Corner = tuple[Fraction, Fraction]

_KEPT = 0.95
"""Rounding must keep this share of the least gap, and of the least thickness."""

_STRAINED = 3
"""It may multiply the strain by this."""


def grid_sizes(size: float = 2) -> Iterator[float]:
    while size < 1e14:
        yield size
        size *= 1.15 if size < 1000 else 2


def on_grids(needs: Needs, figure: Figure, shape: str, names: tuple[int, ...]) -> Iterator[Bodies]:
    """The figure on ever finer grids, wherever it seems to meet its needs there. That is still to be checked."""
    figure, ends = figure.centred(), 2 * figure.first[-1]
    linear = figure._replace(values=np.append(figure.corners.view(float), figure.radii))
    freedom, trial = Freedom.of_shape(figure, shape), Descent.free(needs, figure)
    matrix, unknowns, strain = freedom.matrix(figure), freedom.nearest(linear), trial.state().strain
    tied, wanted = Descent.free(needs, figure), _KEPT * np.array(sizes_of(figure))
    tied.state()
    for size in grid_sizes():
        values = matrix @ (whole := np.rint(size * unknowns))
        if len(needs.ties) and shape in ("discs", "unit-discs", "translates"):
            exact = with_fixed_directions(tied.task, matrix, whole.astype(int).tolist(), int(size))
            values = matrix.astype(int).astype(object) @ exact
        elif len(needs.ties):
            near = [(x, y, 1) for x, y in values[:ends].astype(int).reshape(-1, 2).tolist()]
            if not (rays := on_their_lines(near, tied_corners(tied.task))):
                continue
            values = np.array([*(Fraction(x, w) for *two, w in rays for x in two), *values[ends:]], object)
        if not (radii := values[ends:][figure.is_round].astype(float)).min(initial=1) > 0:
            continue
        trial.unknowns = np.append(values[:ends].astype(float), np.log(radii))
        if is_met(state := trial.state()) and state.strain < _STRAINED * strain:
            with suppress(InputError):  # a polygon has become flat
                if (sizes_of(trial.task.figure) >= wanted).all():
                    yield _bodies(figure, list(map(Fraction, values.tolist())), shape, names)


def _bodies(figure: Figure, values: list[Fraction], shape: str, names: tuple[int, ...]) -> Bodies:
    """The corner of a tie among polygons may keep its fractions."""
    scale = 1 if shape == POLYGONS else lcm(*(value.denominator for value in values))
    values = [scale * value for value in values]
    corners, radii = list(zip(values[::2], values[1::2], strict=False)), values[-len(names) :]
    some = (corners[start:end] for start, end in pairwise(figure.first.tolist()))
    return Bodies(names, tuple(map(_body, some, radii)), ">")


def _body(corners: Sequence[Corner], radius: Fraction) -> Body:
    if len(corners) == 1:
        return Disc(*corners[0], radius) if radius else Point(corners[0])
    return Segment(tuple(corners)) if len(corners) == 2 else Polygon(_hull(corners))


def _hull(corners: Sequence[Corner]) -> tuple[Corner, ...]:
    """Counterclockwise, by Andrew's monotone chains."""

    def chain(ordered: Sequence[Corner]) -> list[Corner]:
        kept: list[Corner] = []
        for x, y in ordered:
            while kept[1:] and (kept[-1][0] - x) * (kept[-2][1] - y) >= (kept[-1][1] - y) * (kept[-2][0] - x):
                kept.pop()
            kept.append((x, y))
        return kept[:-1]

    return (*chain(sorted(corners)), *chain(sorted(corners, reverse=True)))
