"""Bodies as pandas and shapely hold them, and as lists of corners."""

import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import LineString, MultiPoint, MultiPolygon, Point, Polygon

import chiro
from chiro import Bodies, InputError

DISCS = [(0, 0, 0.1), (4, 0, 0.2), (8, 0, 0.3)]
CORNERS = [[(0, 0), (2, 0), (1, 2)], [(4, 0.1), (6, 1), (5, 3), (4, 2)]]
POLYGONS = Bodies.parse([{"polygon": corners} for corners in CORNERS])
FRAME = pd.DataFrame(DISCS, columns=["x", "y", "r"])


def shapes(bodies):
    return [set(body.rays) for body in bodies]


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME[["r", "y", "x"]],
        FRAME.rename(columns={"x": "X", "r": "Radius"}),
        FRAME.astype("float32"),
        FRAME.to_dict("list"),
        pd.DataFrame(DISCS),
    ],
)
def test_columns_are_found_by_name_and_read_as_they_print(frame, caplog):
    assert Bodies.parse(frame) == Bodies.parse(DISCS) and not chiro.dual(frame).simple and not caplog.messages


def test_names_come_from_a_column_or_an_index_so_called():
    named = FRAME.assign(name=[7, 0, 3])
    assert Bodies.parse(named) == Bodies.parse(named.set_index("name"))
    assert Bodies.parse(named).names == (0, 3, 7) and Bodies.parse(named).bodies[0].x == 4


@pytest.mark.parametrize(
    ("given", "note"),
    [
        (FRAME.assign(colour="red"), "'colour', is not used"),
        (FRAME[::-1], "the index is not used"),
        ({"type": "Feature", "properties": {"kind": 1}, "geometry": Point(0, 0)}, "'kind' is not used"),
    ],
)
def test_what_is_passed_over_is_told(given, note, caplog):
    Bodies.parse(given)
    assert note in caplog.text


@pytest.mark.parametrize(
    "given",
    [
        CORNERS,
        [np.array(corners) for corners in CORNERS],
        [Polygon(corners) for corners in CORNERS],
        [Polygon(CORNERS[0][::-1]), CORNERS[1]],
        (MultiPolygon([Polygon(corners)]) for corners in CORNERS),
        pd.Series(map(Polygon, CORNERS)),
        pd.DataFrame({"name": [2, 1], "geometry": list(map(Polygon, CORNERS[::-1]))}),
        MultiPolygon(map(Polygon, CORNERS)),
        shapely.GeometryCollection([Polygon(corners).exterior for corners in CORNERS]),
        shapely.geometry.mapping(MultiPolygon(map(Polygon, CORNERS))),
    ],
)
def test_polygons(given):
    assert shapes(Bodies.parse(given)) == shapes(POLYGONS)


def test_points_segments_and_named_features():
    assert Bodies.parse(MultiPoint([(0, 0), (1, 0.5)])) == Bodies.parse([Point(0, 0), [(1, 0.5)]])
    assert Bodies.parse([LineString([(0, 0), (1, 2)])]) == Bodies.parse([{"segment": [(0, 0), (1, 2)]}])
    features = [{"type": "Feature", "properties": {"name": x}, "geometry": Point(x, 0)} for x in (5, 2)]
    assert Bodies.parse({"type": "FeatureCollection", "features": features}).names == (2, 5)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (FRAME.rename(columns={"r": "z"}), "^the column 'z' is unknown"),
        (FRAME.rename(columns={"x": "a"}), "must name x and y"),
        (FRAME.set_axis(["x", "y", "y"], axis=1), "two columns are named 'y'"),
        (FRAME.assign(r=[1, None, 1]), "body 2: expected a number"),
        ({"x": [1, 2], "y": [1]}, "differ in length"),
        ({"x": 1, "y": 1}, "must be a list"),
        ([Point(0, 0), Point(1, 2, 3)], "body 2: a point has 3 coordinates"),
        ([Point(0, 0).buffer(2) - Point(0, 0).buffer(1)], "body 1: a polygon with a hole"),
        ([Polygon([(0, 0), (4, 0), (1, 1), (0, 4)])], "body 1: the polygon is not convex"),
        ([Polygon()], "body 1: it is empty"),
        ([LineString([(0, 0), (1, 0), (1, 1)])], "no point, segment or polygon"),
        ([MultiPoint([(0, 0), (1, 1)])], "of 2 parts"),
        ({"type": "Polygon", "coordinates": [1]}, "no proper coordinates"),
        ([DISCS, DISCS], "body 1: a corner must hold x and y"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        chiro.dual(given)


@pytest.mark.parametrize("given", [FRAME, [Polygon(c) for c in CORNERS], MultiPolygon(map(Polygon, CORNERS))])
def test_they_are_drawn_as_one_family(given):
    assert len(chiro.draw(given).axes) == 1


def test_lists_of_points_stay_a_gallery_with_a_note(caplog):
    assert len(chiro.draw(CORNERS).axes) == 2 and "for polygons" in caplog.text


def test_what_only_looks_like_a_frame_or_a_geometry_is_read_as_before():
    class Matrix(list):
        def columns(self):
            return zip(*self, strict=True)

    assert Bodies.parse(Matrix(DISCS)) == Bodies.parse({"type": "Point", "bodies": DISCS}) == Bodies.parse(DISCS)


NAMED = FRAME.assign(name=[7, 0, 3])
SHAPES = pd.DataFrame({"name": [2, 1], "geometry": list(map(Polygon, CORNERS[::-1]))})


@pytest.mark.parametrize(
    "turned",
    [
        *(lambda frame, way=way: frame.to_dict(way) for way in ("dict", "list", "series", "records")),
        lambda frame: {
            name: dict(sorted(column.items(), reverse=name == "y")) for name, column in frame.to_dict().items()
        },
        lambda frame: frame.set_index("name").to_dict("series"),
        lambda frame: frame.set_index("name").to_records(),
        lambda frame: list(frame.to_records(index=False)),
        lambda frame: frame.itertuples(index=False),
        lambda frame: (row for _, row in frame.iterrows()),
        lambda frame: frame.set_index("name")[["x", "y", "r"]].apply(tuple, axis=1),
    ],
)
def test_whatever_a_frame_is_turned_into_is_read_as_the_frame(turned):
    assert Bodies.parse(turned(NAMED[["r", "name", "y", "x"]])) == Bodies.parse(NAMED)


def test_the_index_of_a_row_is_no_coordinate():
    points = FRAME[["x", "y"]]
    assert (
        list(Bodies.parse(points.itertuples())) == list(Bodies.parse(points.to_records())) == list(Bodies.parse(points))
    )
    assert len(chiro.draw(FRAME.to_dict("records")).axes) == 1


@pytest.mark.parametrize(
    "given",
    [SHAPES.set_index("name"), SHAPES.set_index("name")["geometry"], SHAPES.to_dict(), SHAPES.astype({"name": float})],
)
def test_geometries_are_named_by_their_index(given, caplog):
    assert shapes(Bodies.parse(given)) == shapes(POLYGONS) and not caplog.text


def test_an_index_of_geometries_that_is_not_used_is_told(caplog):
    features = [{"type": "Feature", "id": "5", "geometry": Point(0, 0)}]
    for given in (SHAPES[["geometry"]][::-1], {"type": "FeatureCollection", "features": features}):
        caplog.clear()
        Bodies.parse(given)
        assert "the index is not used" in caplog.text


class LazyFrame:
    columns = ("x", "y")

    def collect(self):
        return FRAME


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (LazyFrame(), r"lazy; give what its method collect\(\) returns"),
        (type("Relation", (), {"columns": ["x", "y"]})(), "does not give its columns"),
        ({"x": FRAME.x, "y": FRAME.y[::-1]}, "not labelled as those of the first"),
        ({"x": {0: 1, 1: 5}, "y": {0: 1, 2: 5}}, "not labelled as those of the first"),
        ({"x": {1, 2}, "y": {3, 4}}, "must be a list"),
        ([{"x": 1, "y": 2}, (3, 4)], "some rows name"),
    ],
)
def test_columns_that_cannot_be_matched_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        chiro.dual(given)
