"""The test of a shape."""

import pytest

from chiro import Bodies
from chiro.geometry.shapes import SHAPES, fault_of_shape

TRIANGLE = {"polygon": [[0, 0], [1, 0], [0, 1]]}


@pytest.mark.parametrize(
    ("bodies", "shapes"),
    [
        ([TRIANGLE, {"polygon": [["7/2", 1], ["9/2", 0], [4, 0], ["7/2", 0]]}], "polygons triangles translates"),
        ([TRIANGLE, {"polygon": [[5, 0], [4, 0], [5, -1]]}], "polygons triangles"),
        ([TRIANGLE, {"polygon": [[5, 0], [7, 0], [5, 2]]}, {"point": [9, 9]}], "polygons triangles"),
        ([TRIANGLE, {"polygon": [[5, 0], [6, 0], [6, 1], [5, 1]]}], "polygons"),
        ([TRIANGLE, {"polygon": [[-5, 0, -1], [-6, 0, -1], [-5, -1, -1]]}], "polygons"),
        ([{"disc": [0, 0, "1/2"]}, {"disc": ["7/3", 0, 0.5]}], "discs unit-discs"),
        ([{"disc": [0, 0, 1]}, {"disc": [9, 0, 2]}, {"point": [9, 9]}], "discs"),
        ([{"segment": [[0, 0], [1, 0]]}, {"segment": [[0, 2], [1, 2]]}], "segments"),
        ([TRIANGLE, {"disc": [9, 0, 2]}], ""),
    ],
)
def test_a_family_has_just_these_shapes(bodies, shapes):
    assert [shape for shape in SHAPES if not fault_of_shape(Bodies.parse(bodies), shape)] == shapes.split()
