"""How cramped a figure of disjoint bodies looks, as a cost that can be lowered.

The cost of some lengths is minus the logarithm of their power mean with a negative exponent. It is smooth, and depends
mostly on the least of them. There is one such cost for the gaps, and one for the thicknesses of the bodies. A third
keeps the figure within a square.
"""

from math import inf, log, sqrt

from chiro.realization.numerical.vectors import Floats
from chiro.realization.placing.angles import middle, push, radius
from chiro.realization.placing.figures import Figure
from chiro.runtime.jit import float_kernel, inline

_GAPS, _THICKNESSES, _SQUARENESS = 12, 6, 24
"""The powers. The higher one is, the more the worst value alone counts."""


@float_kernel
def crampedness(figure: Figure, for_thickness: float, slopes: Floats, own: Floats) -> float:
    """Its derivatives are added to `slopes`. The gaps have the weight 1, and `own` is room for their derivatives."""
    count, cost = len(figure.first) - 1, 0.0
    for is_gaps in (True, False):
        total, power = 0.0, _GAPS if is_gaps else _THICKNESSES
        own[:] = 0
        for i in range(count):
            for j in range(i * is_gaps):
                total += _add_gap(figure, i, j, own)
            if not is_gaps:
                total += _add_thickness(figure, i, own)
        if total:
            weight = (1 if is_gaps else for_thickness) / power
            cost += weight * log(total)
            for k in range(len(slopes)):
                slopes[k] += weight / total * own[k]
    for i in range(count):
        reach = radius(figure, i)
        for k in range(2 * figure.first[i], 2 * figure.first[i + 1]):
            far = abs(figure.values[k]) + reach
            slope = far ** (_SQUARENESS - 1)
            cost += slope * far / _SQUARENESS
            slopes[k] += slope if figure.values[k] > 0 else -slope
            slopes[len(slopes) - count + i] += slope * reach
    return cost


@float_kernel
def least_gap(figure: Figure) -> float:
    least = inf
    for i in range(len(figure.first) - 1):
        for j in range(i):
            x, y = _shortest(figure, i, j)[:2]
            least = min(least, sqrt(x * x + y * y) - radius(figure, i) - radius(figure, j))
    return least


@inline
def _add_gap(figure: Figure, i: int, j: int, slopes: Floats) -> float:
    """The gap between two bodies to its negative power, whose derivatives are added."""
    x, y, one, other, share = _shortest(figure, i, j)
    length, ours, theirs = sqrt(x * x + y * y), radius(figure, i), radius(figure, j)
    if not length > ours + theirs:
        return inf
    term = (1 / (length - ours - theirs)) ** _GAPS
    slope = -_GAPS * term / (length - ours - theirs)
    for (k, m), part in (one, (1 - share) * slope / length), (other, share * slope / length):
        push(slopes, m, part * x, part * y)
        push(slopes, k, -part * x, -part * y)
    slopes[2 * figure.first[-1] + i] -= slope * ours
    slopes[2 * figure.first[-1] + j] -= slope * theirs
    return term


@float_kernel
def _shortest(figure: Figure, i: int, j: int) -> tuple[float, float, tuple[int, int], tuple[int, int], float]:
    """The shortest vector from one hull to another, by the method of Gilbert, Johnson and Keerthi (1988).

    It lies between the vectors of two pairs of corners, which follow it, with the share of the second.
    """
    at, share = figure.values, 0.0
    one = other = figure.first[i], figure.first[j]
    x, y = at[2 * one[1]] - at[2 * one[0]], at[2 * one[1] + 1] - at[2 * one[0] + 1]
    while True:
        new, before = (_farthest(figure, i, x, y), _farthest(figure, j, -x, -y)), x * x + y * y
        u, v = at[2 * new[1]] - at[2 * new[0]], at[2 * new[1] + 1] - at[2 * new[0] + 1]
        for old in (one, other):
            dx, dy = at[2 * old[1]] - at[2 * old[0]] - u, at[2 * old[1] + 1] - at[2 * old[0] + 1] - v
            part = min(max(-(u * dx + v * dy) / (dx * dx + dy * dy + 1e-300), 0.0), 1.0)
            if (u + part * dx) ** 2 + (v + part * dy) ** 2 < (1 - 1e-12) * (x * x + y * y):
                x, y, one, other, share = u + part * dx, v + part * dy, new, old, part
        if not x * x + y * y < (1 - 1e-13) * before:
            return x, y, one, other, share


@inline
def _farthest(figure: Figure, body: int, x: float, y: float) -> int:
    at, best = figure.values, figure.first[body]
    for k in range(best + 1, figure.first[body + 1]):
        if (at[2 * k] - at[2 * best]) * x + (at[2 * k + 1] - at[2 * best + 1]) * y > 0:
            best = k
    return int(best)


@inline
def _add_thickness(figure: Figure, body: int, slopes: Floats) -> float:
    """As `_add_gap`, for a smooth stand-in for a body's thickness. A point has none.

    Its square is made from the covariance of the corners: for a polygon the determinant over the trace, and for a
    segment the trace. For a disc it is the square of the radius.
    """
    at, start, end = figure.values, figure.first[body], figure.first[body + 1]
    if end - start == 1:
        term = (1 / radius(figure, body)) ** _THICKNESSES if figure.is_round[body] else 0.0
        slopes[2 * figure.first[-1] + body] -= _THICKNESSES * term
        return term
    (u, v), xx, xy, yy = middle(figure, body), 0.0, 0.0, 0.0
    for k in range(start, end):
        x, y = at[2 * k] - u, at[2 * k + 1] - v
        xx, xy, yy = xx + x * x, xy + x * y, yy + y * y
    trace, determinant = xx + yy, max(xx * yy - xy * xy, 1e-30 * (xx + yy) ** 2)
    term = ((end - start) / (trace if end - start == 2 else determinant / trace)) ** (_THICKNESSES // 2)
    by_trace, by_determinant = (1 / trace, 0.0) if end - start == 2 else (-1 / trace, 1 / determinant)
    for k in range(start, end):
        x, y, slope = at[2 * k] - u, at[2 * k + 1] - v, -_THICKNESSES * term
        push(
            slopes, k,
            slope * (by_trace * x + by_determinant * (yy * x - xy * y)),
            slope * (by_trace * y + by_determinant * (xx * y - xy * x)),
        )  # fmt: skip
    return float(term)
