"""Figures to start from: small random bodies, which may lie as an arrangement suggests, or have a symmetry."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.linalg import block_diag

from chiro.model.cycles import SideCycles
from chiro.model.plane.double_sequences import body_of
from chiro.model.plane.sweep import half_turn
from chiro.realization.placing.figures import Figure, Freedom
from chiro.runtime.jit import Array

_CORNERS = {"discs": [1], "unit-discs": [1], "segments": [2], "triangles": [3], "translates": [3, 3, 4, 5, 6, 8]}
_OF_POLYGONS = [3, 4, 4, 5, 6]
"""For each shape, the numbers of corners from which a start takes one."""


class Start(NamedTuple):
    figure: Figure
    freedom: Freedom
    softness: float


def places_for(cycles: SideCycles) -> Array:
    """A point for each body. As a line turns, the end of a shadow rises above those that lie behind its body."""
    places, switches = np.zeros(cycles.order, complex), list(half_turn(cycles)[1]) if cycles.order > 1 else []
    for number, stops in enumerate(switches):
        for rank, stop in enumerate(stops):
            places[body_of(stop.end)] += (len(stops) - 1 - 2 * rank) * np.exp(1j * np.pi * number / len(switches))
    return places / (abs(places).max() or 1)


def near(places: Array, points: frozenset[int], shape: str, chance: Generator) -> Start:
    """Bodies of a shape, and `points`, at some random distance from their places."""
    count, corners = len(places), chance.choice(_CORNERS.get(shape, _OF_POLYGONS))
    size = np.exp(chance.uniform(-2, 0)) / np.sqrt(count)
    centres = places + np.exp(chance.uniform(-2, 1)) / count * _random(count, chance)
    factors = size * _random(count, chance)[:, None]
    forms = factors * (_roots(corners).T + 0.3 * _random(count * corners, chance).reshape(count, -1))
    forms = forms[[0] * count] if shape == "translates" else forms
    radii = size * np.exp(0.5 * chance.normal(size=count) * (shape == "discs")) * (corners == 1)
    figure = Figure.of(
        [centres[[i]] if i in points or corners == 1 else centres[i] + forms[i] for i in range(count)],
        [0 if i in points else radii[i] for i in range(count)],
    )
    return Start(figure, Freedom.of_shape(figure, shape), float(np.exp(chance.uniform(-3.5, -1))))


def anywhere(count: int, shape: str, chance: Generator) -> Start:
    """Many of these starts have a symmetry, and keep it as they move: the figure's, or that of each regular polygon.

    That leaves far fewer ways to go wrong, and many extreme examples have such a symmetry.
    """
    start = near(_random(count, chance), frozenset(), shape, chance)
    if shape == "translates":
        return start
    corners = int(start.figure.first[1])
    fitting = [k for k in range(2, 6) if count % k == 0 or (count % k == 1 and (corners == 1 or corners % k == 0))]
    turns = chance.choice(fitting) if fitting and chance.random() < 0.6 else 1
    form = _roots(corners) if chance.random() < 0.5 else 0.4 * np.eye(corners)
    return start._replace(freedom=Freedom.of_matrix(_symmetric(count, turns, form, shape)))


def _symmetric(count: int, turns: int, form: Array, shape: str) -> Array:
    """The bodies come in rings, which a turn by this fraction carries to themselves. One may lie in the middle.

    A body has a place, and to that its corners add a combination of the columns of `form`.
    """
    corners, rings = len(form), count // turns
    body = np.column_stack([np.ones(corners), form]) if corners > 1 else np.ones((1, 1))
    middle = np.kron(_roots(turns), np.eye(corners // turns)) if corners > 1 else np.zeros((1, 0))
    places = block_diag(*[np.kron(_roots(turns), body)] * rings, *[middle] * (count % turns))
    radii = np.eye(rings + count % turns)[np.arange(count) // turns] if shape == "discs" else np.ones((count, 1))
    real = np.kron(places.real, np.eye(2)) + np.kron(places.imag, [[0, -1], [1, 0]])
    matrix: Array = block_diag(real, radii if corners == 1 else radii[:, :0])
    return matrix


def _roots(count: int) -> Array:
    """Of unity, as a column."""
    return np.exp(2j * np.pi * np.arange(count) / count)[:, None]


def _random(count: int, chance: Generator) -> Array:
    return chance.normal(scale=0.7, size=2 * count).view(complex)
