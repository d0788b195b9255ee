"""For a picture: of the lines that do what a word asks, one that stays far from the corners of all bodies.

Many directions are tried in floating point, ever more finely near that of a known line. The result counts only after an
exact test.
"""

from fractions import Fraction
from math import atan2

import numpy as np

from chiro.geometry.bodies import Bodies, Disc
from chiro.geometry.deepest import extent, outline
from chiro.geometry.exact import Vector, integers
from chiro.geometry.witnesses import does
from chiro.model.vocabulary import Line

_NEAR = np.geomspace(1e-7, 0.3, 120)
_TURNS = np.concatenate([np.linspace(0, 2 * np.pi, 720, endpoint=False), _NEAR, -_NEAR])

_MARGIN = 0.2
"""A line that needs to lie among no bodies stays this near them, where they reach from -1 to 1."""


def clearest(family: Bodies, word: Line, known: Vector) -> tuple[Vector, float]:
    """With its distance from the nearest corner, as a share of the width of the bodies."""
    (x0, y0, radius), size = extent(family), max(map(abs, known[:2]))
    angles = atan2(known[1] / size, known[0] / size) + _TURNS
    normals, heights = np.column_stack([np.cos(angles), np.sin(angles)]), []
    for body in family:
        corners = [((Fraction(x, w) - x0) / radius, (Fraction(y, w) - y0) / radius) for x, y, w in outline(body)]
        own = np.sort(normals @ np.array(corners, float).T)
        heights.append(own[:, [0, -1]] if isinstance(body, Disc) else own)
    everything = np.sort(np.hstack([np.zeros((len(angles), 0 if heights else 1)), *heights]))
    ends = np.hstack([everything[:, :1] - _MARGIN, everything, everything[:, -1:] + _MARGIN])
    levels, gaps = (ends[:, 1:] + ends[:, :-1]) / 2, np.diff(ends)
    for k in (*word.left, *word.cutting):
        gaps[levels >= heights[k][:, [0 if k in word.left else -1]]] = 0
    for k in (*word.right, *word.cutting):
        gaps[levels <= heights[k][:, [-1 if k in word.right else 0]]] = 0
    for row in np.argsort(-gaps.max(axis=1), kind="stable")[: np.count_nonzero(gaps.max(axis=1))]:
        u, v, level = map(Fraction, (*normals[row].tolist(), float(levels[row, gaps[row].argmax()])))
        a, b, c = integers([u, v, -level * radius - u * x0 - v * y0])
        if does(family, (a, b, c), word):
            return (a, b, c), float(gaps[row].max()) / 4
    return known, 0
