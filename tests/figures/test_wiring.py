"""Wiring diagrams, read back from what is drawn."""

from itertools import groupby

import numpy as np
import pytest
from matplotlib.figure import Figure
from support import chiro, discs

from chiro import Arrangement, draw, dual
from chiro.figures.style import rendered
from chiro.figures.wiring import Diagram
from chiro.runtime.errors import InputError

ROW = [(0, 0, 1), (8, 0, 1), (4, 0.5, 1)]
TIED = [(0, 0, 1), (4, 0, 1), (8, 0, 1), (3, 4), (6, 1)]


def patches(figure, label):
    return [patch for patch in figure.axes[0].patches if patch.get_label() == label]


def wires(figure):
    return {patch.get_label(): patch.get_xy() for patch in figure.axes[0].patches if patch.get_label()[0].isdigit()}


def read_back(figure):
    """The permutations on vertical lines, from the top."""
    paths = wires(figure)
    left, right = next(iter(paths.values()))[[0, -1], 0]
    xs = np.linspace(left, right, 499)[:-1] + 1e-4
    heights = np.array([np.interp(xs, *path.T) for path in paths.values()])
    rows = (" ".join(np.array(list(paths))[order]) for order in np.argsort(-heights, axis=0).T)
    return Arrangement.parse(", ".join(row for row, _ in groupby(rows)))


@pytest.mark.parametrize("bodies", [ROW, TIED])
def test_the_wires_show_the_bodies(bodies):
    figure = draw(bodies, wiring=True)
    assert read_back(figure) == dual(bodies, acyclic=True)
    assert sorted(text.get_text() for text in figure.axes[0].texts) == sorted(2 * list(wires(figure)))
    assert (len(patches(figure, "strip")), len(patches(figure, "tie"))) == (3, 2 * (bodies is TIED))


def test_the_wires_show_an_arrangement():
    assert read_back(draw(discs(6), wiring=True)).cycles == discs(6).cycles


def test_independent_switches_share_a_column():
    assert Diagram.of(dual(ROW[:2])).columns == 3


@pytest.mark.parametrize(("name", "faces"), [("C04(1,2,3)", 0), (str(dual(ROW)), 1), ("wiring 1 1':", 1)])
def test_transversals_are_shaded(name, faces):
    figure = draw(name, wiring=True, transversals=True)
    assert len(patches(figure, "transversals")) == faces
    for face in patches(figure, "transversals"):
        assert all(strip.get_path().contains_point(face.get_xy().mean(axis=0)) for strip in patches(figure, "strip"))


def test_options():
    figure = draw(ROW, wiring=True, strips=2, labels=False, titles="Discs", size="3in")
    assert len(patches(figure, "strip")) == 1 and [text.get_text() for text in figure.axes[0].texts] == ["Discs"]
    assert figure.get_size_inches()[0] == 3
    assert "{1$'$}" in rendered(draw(ROW, wiring=True), "tex").decode()


def test_galleries_and_own_axes():
    assert len(draw(["wiring empty", "wiring 1:", "C04(1,2,3)", dual(TIED)], wiring=True).axes) == 4
    axes = Figure(figsize=(5, 2)).subplots()
    assert read_back(draw(ROW, wiring=True, ax=axes)) == dual(ROW, acyclic=True)


def test_what_has_no_plane_is_refused():
    with pytest.raises(InputError, match="not in the plane"):
        draw("C64(1,2,3)", wiring=True)


@pytest.mark.slow
def test_the_command():
    done = chiro("draw", "--wiring", "--no-bitangents", "-o", "-", input="0 0 1\n4 0 1\n")
    assert done.returncode == 0 and done.stdout.count("2\N{PRIME}") == 2
    assert "--bitangents has no effect on a wiring diagram" in done.stderr
