"""In a picture of bodies, each transversal is deep, and has a label of its own."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from chiro import Bodies, draw, dual
from chiro.figures.style import rendered
from chiro.geometry.deepest import deepest_transversals
from chiro.geometry.transversals import signs_along, transversal_lines

DISCS = ["0 0 9\n20 0 9\n10 16 9", "0 0 1\n8 0 1\n4 0.5 1\n12 0 0.3", "1e30 0 1e29\n2e30 0 2e29\n3e30 2e29 1e29"]
ACROSS_INFINITY = """{"bodies": [{"polygon": [[9, 0, 1], [9, 3, -1], [9, -3, -1]]},
    {"polygon": [[0, -2], [1, 0], [0, 2]]}, {"segment": [[-3, -1], [-3, 2]]}]}""".replace("\n", "")


@pytest.mark.parametrize("text", DISCS)
def test_no_line_through_the_discs_is_much_deeper(text):
    family = Bodies.parse(text)
    x, y, radius = np.array([(disc.x, disc.y, disc.radius) for disc in family], float).T
    angles = np.linspace(0, np.pi, 20_000)[:, None]
    heights = x * np.cos(angles) + y * np.sin(angles)
    least = np.max(
        [abs(heights[:, i] - heights[:, j]) / (radius[i] + radius[j]) for i, j in np.ndindex(len(x), len(x))], 0
    )
    offsets = []
    for (a, b, c), names in deepest_transversals(family, dual(family)):
        a, b, c = (value / max(abs(a), abs(b)) for value in (a, b, c))
        offsets.append((abs(a * x + b * y + c) / np.hypot(a, b) / radius).max())
        assert tuple(np.argsort(b * x - a * y) + 1) == names
    assert min(offsets) == pytest.approx(least.min(), abs=0.01) and max(offsets) < 0.95


@pytest.mark.parametrize("text", [*DISCS, ACROSS_INFINITY])
def test_each_line_stays_in_its_component(text):
    family = Bodies.parse(text)
    lines = transversal_lines(family, dual(family))
    for line, (deep, _) in zip(lines, deepest_transversals(family, dual(family)), strict=True):
        assert abs(np.sum(np.multiply(signs_along(family, line), signs_along(family, deep)))) == len(family) ** 2 - len(
            family
        )
    assert lines


@pytest.mark.parametrize("text", [*DISCS[:2], ACROSS_INFINITY])
def test_the_labels_name_the_permutations_and_do_not_collide(text):
    figure = draw(Bodies.parse(text), transversals=True, size=2)
    (axes,), renderer = figure.axes, FigureCanvasAgg(figure).get_renderer()
    labels = [label.get_text() for label in axes.texts if " " in label.get_text()]
    if text == ACROSS_INFINITY:
        assert labels == ["(1 2 3)"] * dual(text).transversals
    else:
        orders = [tuple(map(int, label.split())) for label in labels]
        assert sorted(min(order, order[::-1]) for order in orders) == dual(text, acyclic=True).permutations
    boxes = [label.get_window_extent(renderer) for label in axes.texts]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert all(f"{{{label}}}" in rendered(figure, "tex").decode() for label in labels)


def test_a_label_stands_where_its_first_body_is_met():
    (axes,) = draw("0 0 1\n1 8 1\n0.5 4 1", transversals=True).axes
    (label,) = (label for label in axes.texts if " " in label.get_text())
    assert label.get_text() == ("1 3 2" if label.get_position()[1] < 0 else "2 3 1")
    assert not draw("0 0 1\n1 8 1\n0.5 4 1", transversals=True, labels=False).axes[0].texts
