"""The angles of all bitangents of a figure, and how they change with it.

Take the direction from each corner of one body to each corner of another. The greatest and the least of these are the
directions of the inner bitangents. An outer one has the greatest, over the first body, of the least over the second,
or the reverse. Radii turn each by an arcsine. The formulas go on smoothly where bodies overlap, and there the two inner
bitangents have changed places.
"""

from math import asin, atan2, exp, pi, sqrt

from chiro.realization.numerical.vectors import Floats
from chiro.realization.placing.figures import Figure
from chiro.runtime.jit import Integers, float_kernel, inline

Angles = Floats
"""`[i, 4 * j + phase]` belongs to that crossing on curve `i`."""

Contacts = Integers
"""`[i, j, phase]`, for `i < j`, has the two corners that the bitangent touches."""


@float_kernel
def write_angles(figure: Figure, angles: Angles, contacts: Contacts) -> None:
    """For `i < j`. They increase with the phase, and are not reduced to one turn."""
    first, at = figure.first, figure.values
    for i in range(len(first) - 1):
        for j in range(i + 1, len(first) - 1):
            (x, y), (u, v) = middle(figure, i), middle(figure, j)
            x, y, touched = u - x, v - y, contacts[i, j]
            _write_contacts(figure, i, j, x, y, touched)
            between = atan2(y, x)
            for phase in range(4):
                k, m = touched[phase, 0], touched[phase, 1]
                dx, dy = at[2 * m] - at[2 * k], at[2 * m + 1] - at[2 * k + 1]
                angle = between + pi * (phase > 1)
                if first[i + 1] - first[i] + first[j + 1] - first[j] > 2:
                    angle += atan2(dy * x - dx * y, dx * x + dy * y)
                ours, theirs = _lifts(figure, i, j, phase)
                if ours or theirs:
                    sine = (ours + theirs) / sqrt(dx * dx + dy * dy)
                    angle += asin(sine) if abs(sine) < 1 else sine * pi / 2
                angles[i, 4 * j + phase] = angle


@float_kernel
def add_slopes(figure: Figure, contacts: Contacts, pulls: Angles, slopes: Floats) -> None:
    """From the derivatives of a cost in the angles, for `i < j`, to those in the figure's values."""
    count, at = len(figure.first) - 1, figure.values
    for i in range(count):
        for j in range(i + 1, count):
            for phase in range(4):
                k, m, pull = contacts[i, j, phase, 0], contacts[i, j, phase, 1], pulls[i, 4 * j + phase]
                dx, dy = at[2 * m] - at[2 * k], at[2 * m + 1] - at[2 * k + 1]
                square, (ours, theirs) = dx * dx + dy * dy, _lifts(figure, i, j, phase)
                across, along = pull / square, 0.0
                if ours or theirs:
                    sine = (ours + theirs) / sqrt(square)
                    rate = pull / sqrt(square) * (1 / sqrt(1 - sine * sine) if abs(sine) < 1 else pi / 2)
                    slopes[len(at) - count + i] += rate * ours
                    slopes[len(at) - count + j] += rate * theirs
                    along = -rate * (ours + theirs) / square
                push(slopes, m, along * dx - across * dy, along * dy + across * dx)
                push(slopes, k, across * dy - along * dx, -along * dy - across * dx)


@inline
def push(slopes: Floats, corner: int, x: float, y: float) -> None:
    slopes[2 * corner] += x
    slopes[2 * corner + 1] += y


@inline
def middle(figure: Figure, body: int) -> tuple[float, float]:
    x, y, start, end = 0.0, 0.0, figure.first[body], figure.first[body + 1]
    for k in range(start, end):
        x, y = x + figure.values[2 * k], y + figure.values[2 * k + 1]
    return x / (end - start), y / (end - start)


@inline
def radius(figure: Figure, body: int) -> float:
    return exp(figure.values[2 * figure.first[-1] + body]) if figure.is_round[body] else 0.0


@inline
def _lifts(figure: Figure, i: int, j: int, phase: int) -> tuple[float, float]:
    """The two radii, each with the sign with which it turns the bitangent counterclockwise."""
    return radius(figure, i) * (1 if phase < 2 else -1), radius(figure, j) * (1 if phase % 2 else -1)


@inline
def _write_contacts(figure: Figure, i: int, j: int, x: float, y: float, touched: Integers) -> None:
    """Directions are compared by a number from -2 to 2, which grows with their angle from `(x, y)`."""
    at, best = figure.values, (-9.0, -9.0, 9.0, 9.0)
    for k in range(figure.first[i], figure.first[i + 1]):
        least, most, right, left = 9.0, -9.0, figure.first[j], figure.first[j]
        for m in range(figure.first[j], figure.first[j + 1]):
            dx, dy = at[2 * m] - at[2 * k], at[2 * m + 1] - at[2 * k + 1]
            along, across = dx * x + dy * y, dy * x - dx * y
            turn = across / (abs(along) + abs(across) + 1e-300)
            turn = turn if along >= 0 else (2 if across > 0 else -2) - turn
            if turn < least:
                least, right = turn, m
            if turn > most:
                most, left = turn, m
        for phase, is_best in enumerate((least > best[0], most > best[1], least < best[2], most < best[3])):
            if is_best:
                touched[phase, 0], touched[phase, 1] = k, left if phase % 2 else right
        best = max(least, best[0]), max(most, best[1]), min(least, best[2]), min(most, best[3])
