"""Counts as charts: bars for one statistic, and a heat map for two. Each count is also written out."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter

from chiro.figures.style import INK, Picture, colour
from chiro.formats.sheets import Sheet

Counts = dict[tuple[int, ...], int]

_POINTS = 8
_DIGIT_INCHES = 0.065
"""The size of the numbers, and the width of one digit."""

_TEXT_INCHES = 6.3
"""Bars are made narrow, with upright numbers, to stay within this width."""

_WIDEST_LINEAR_RANGE = 200


def chart(sheet: Sheet) -> Figure:
    rows = list(sheet.rows)
    counts = {tuple(row[name] for name in sheet.by): row["arrangements"] for row in rows}
    axes = Picture(layout="constrained").add_subplot()
    axes.set_xlabel(sheet.by[0].replace("_", " "))
    axes.set_ylabel((*sheet.by, "arrangements")[1].replace("_", " "))
    if not counts:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "no arrangements", ha="center", transform=axes.transAxes)
    width, height = (_heat_map if sheet.by[1:] else _bars)(axes, counts) if counts else (3, 2)
    if rows and "shard" in rows[0]:
        axes.set_title(f"shard {rows[0]['shard']} only, a part of the whole", fontsize=_POINTS + 1)
    figure = axes.figure.figure
    figure.set_size_inches(width, height)
    return figure


def _scale(values: Iterable[int]) -> list[int]:
    """All numbers from the least to the greatest, unless most of them do not occur, as with the orders of groups."""
    occurring = sorted(set(values))
    whole = range(occurring[0], occurring[-1] + 1)
    return list(whole) if len(whole) <= 2 * len(occurring) else occurring


def _label_inches(counts: Counts) -> float:
    return _DIGIT_INCHES * len(f"{max(counts.values()):,}") + 0.12


def _bars(axes: Axes, counts: Counts) -> tuple[float, float]:
    values = _scale(value for (value,) in counts)
    heights = [counts.get((value,), 0) for value in values]
    is_crowded = len(values) * _label_inches(counts) > _TEXT_INCHES - 1
    bars = axes.bar(range(len(values)), np.array(heights, float), color=colour(0))
    labels = [f"{height:,}" if height else "" for height in heights]
    axes.bar_label(bars, labels, padding=2, fontsize=_POINTS, color=INK, rotation=90 * is_crowded)
    axes.set_xticks(range(len(values)), list(map(str, values)), fontsize=_POINTS if is_crowded else None)
    if max(heights) > _WIDEST_LINEAR_RANGE * min(counts.values()):
        axes.set(yscale="log", ylabel="arrangements, logarithmic")
        axes.set_ylim(0.5, max(heights) ** (1.3 if is_crowded else 1.1))
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        axes.set_ylim(0, max(heights) * (1.3 if is_crowded else 1.1))
        axes.yaxis.set_major_locator(MaxNLocator("auto", integer=True))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.spines[["top", "right"]].set_visible(False)
    each = 0.19 if is_crowded else max(_label_inches(counts), 0.3)
    return max(3, 0.7 + _label_inches(counts) + each * len(values)), 3.4 if is_crowded else 2.8


def _heat_map(axes: Axes, counts: Counts) -> tuple[float, float]:
    """The shades are logarithmic, and keep their order in grey. A pair that does not occur stays white."""
    across, up = (_scale(values) for values in zip(*counts, strict=True))
    grid = np.ma.masked_equal([[float(counts.get((x, y), 0)) for x in across] for y in up], 0)
    shade = LogNorm(0.5 * min(counts.values()), max(counts.values()))
    axes.pcolormesh(range(len(across)), range(len(up)), grid, norm=shade, cmap="Blues", edgecolors="white", lw=0.5)
    for (x, y), number in counts.items():
        ink = "white" if shade(float(number)) > 0.6 else INK
        axes.text(across.index(x), up.index(y), f"{number:,}", ha="center", va="center", fontsize=_POINTS, color=ink)
    axes.set_xticks(range(len(across)), list(map(str, across)))
    axes.set_yticks(range(len(up)), list(map(str, up)))
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    return max(2.5, 0.7 + max(_label_inches(counts), 0.3) * len(across)), max(1.8, 0.8 + 0.22 * len(up))
