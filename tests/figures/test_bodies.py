"""Pictures of bodies."""

import numpy as np
from matplotlib.path import Path
from support.pictures import BODIES, labelled

from chiro import draw


def test_bitangents_touch_and_do_not_cut():
    (axes,) = draw(BODIES).axes
    shapes = [patch.get_xy() @ [1, 1j] for patch in axes.patches] + [axes.lines[0].get_xydata() @ [1, 1j]]
    segments = axes.collections[0].get_segments()
    assert len(segments) == 4 + 2 + 2
    for start, end in (segment @ [1, 1j] for segment in segments):
        heights = [((shape - start) / (end - start)).imag for shape in shapes]
        assert sum(min(abs(h.min()), abs(h.max())) < 1e-4 for h in heights) == 2


def test_bodies_of_any_size_are_drawn_alike():
    far = [{"disc": [10**400 + 3 * k, k * k, 1]} for k in range(3)]
    near = [{"disc": [3 * k, k * k, 1]} for k in range(3)]
    one, other = (draw(bodies).axes[0].collections[0].get_segments() for bodies in (far, near))
    assert np.allclose(one, other)


def test_a_polygon_across_infinity_is_drawn_in_two_parts():
    bodies = [{"point": [0, 0]}, {"polygon": [[5, 1, 1], [5, -1, 1], [5, 0, -2]]}]
    _, *parts = draw(bodies).axes[0].patches
    assert sorted(np.sign(part.get_xy()[:, 0].mean()) for part in parts) == [-1, 1]
    assert sum(Path(part.get_xy()).contains_point((0.9, 0)) for part in parts) == 1


def test_bodies_with_a_line_for_each_transversal_and_no_bitangents():
    (axes,) = draw([(0, 0, 9), (20, 0, 9), (10, 16, 9)], transversals=True, bitangents=False).axes
    (lines,) = labelled(axes, "transversals")
    assert len(lines.get_segments()) == 3 and not labelled(axes, "bitangents")
    for ends in lines.get_segments():
        assert all(body.get_path().contains_points(np.linspace(*ends, 3000)).any() for body in axes.patches)
