"""Which objects of an Ipe page are taken, where they stand, and what is told of the others."""

import pytest
from support import CASES, chiro, notes
from support.files import FILES, FIVE, SIGNS, ipe, signs_in

from chiro import Arrangement, Bodies, InputError, dual, read

LAYERS = '<layer name="a"/><layer name="b"/><layer name="c"/>\n'


def mark(x, y, more=""):
    return f'<use name="mark/disk(sx)" pos="{x} {y}" {more}/>\n'


@pytest.mark.parametrize("choice", [{"layers": "points"}, {"layers": ["points"]}, {"marks": True}])
def test_points_among_edges(choice, caplog):
    path = FILES / "points-and-edges.ipe"
    assert signs_in(path, **choice) == [SIGNS]
    assert dual(path, **choice) == dual(path.read_text(), **choice) == dual(FIVE) and not caplog.text


def test_an_object_is_on_the_layer_of_the_one_before():
    page = LAYERS + mark(0, 0) + '<text layer="b">x</text>' + mark(9, 1)
    page += f'<group layer="c">{mark(4, 8)}{mark(5, 3, "layer=" + repr("a"))}</group>' + mark(8, 7)
    assert [dual(ipe(page), layers=names).order for names in ("a", "b", "c", ["a", "c"])] == [1, 1, 3, 4]
    assert dual(ipe(mark(0, 0)), layers="alpha").order == 1


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        ("<path>2 0 0 1 0 0 e</path>\n" * 3, "line 6: this <path> is no body: .* lines 7 and 8"),
        (mark(0, 0) + mark(5, 5) + "<path>0 0 m 1 0 l</path>", r"bodies 1 and 3 touch or overlap \(lines 6 and 8\)"),
        ("<path>0 0 m 1 0 l</path>\n" + mark(2, 0) + mark(3, 0), r"the line of segment 1 .* \(lines 6, 7 and 8\)"),
        ("".join(mark(k, 0) for k in range(501)), "1 to 500 bodies, and 501 are taken"),
    ],
    ids=range(4),
)
def test_a_refusal_names_lines_options_and_layers(page, cause):
    with pytest.raises(InputError, match=f"{cause}.*--layer.*--marks.*'a', 'b', 'c'"):
        dual(ipe(LAYERS + page))


def test_an_unknown_layer():
    with pytest.raises(InputError, match="no layer 'point'; this page's layers are 'edges', 'points'"):
        dual(FILES / "points-and-edges.ipe", layers=["points", "point"])
    with pytest.raises(TypeError, match="the name of a layer"):
        dual(FILES / "points-and-edges.ipe", layers=2)


def test_a_hidden_layer(caplog):
    assert signs_in(FILES / "hidden-layer.ipe", layers="points") == [SIGNS] and not caplog.text
    assert dual(FILES / "hidden-layer.ipe").order == 6 and "no view shows the layer 'scrap'" in caplog.text


def test_a_clip(caplog):
    assert dual(FILES / "clipped.ipe").order == 6 and "clip is not applied" in caplog.text


@pytest.mark.parametrize(
    ("page", "order", "note"),
    [
        ('<view layers="a"/><view layers="b"/>' + mark(1, 1) + mark(2, 2, 'layer="b"'), 3, "'a', 'b' together"),
        ('<view layers="a"><transform layer="a" matrix="1 0 0 1 5 5"/></view>', 1, "moves the layer 'a'"),
        ('<path arrow="normal/normal">0 0 m 1 0 l</path>', 2, "an arrow is read as a body"),
        ('<use name="logo" pos="1 1"/>', 2, "'logo' is no mark, but is read as a point"),
        ('<image rect="0 0 1 1" bitmap="1"/>', 1, "<image> is no body"),
        ("<x-circle/>", 1, "<x-circle> is no body"),
    ],
    ids=range(6),
)
def test_what_is_told(page, order, note, caplog):
    assert dual(ipe(LAYERS + page + mark(7, 3, 'layer="a"'))).order == order and note in caplog.text


def test_only_marks(caplog):
    page = mark(0, 0) + '<mark pos="4 1" shape="2"/><use name="logo" pos="1 1"/><text>x</text><path>junk</path>'
    assert dual(ipe(page), marks=True).order == 2
    assert "'logo' is no mark and is passed over" in caplog.text and "<text>" not in caplog.text


def test_a_group_that_may_only_be_shifted():
    assert signs_in(FILES / "rigid-group.ipe") == ["++-+"]


@pytest.mark.parametrize(
    ("allowed", "end"), [("affine", [-12, 36]), ("rigid", [5, 30]), ("translations", [15, 30])], ids=str
)
def test_limited_transformations(allowed, end):
    """The matrix stretches and shears, and turns the x axis by the angle whose cosine is 3/5."""
    matrix, limit = 'matrix="6 8 -5.2 -2.4 10 20"', f'transformations="{allowed}"'
    path = "<path {}>0 0 m 5 10 l</path>"
    expected = Bodies.parse(f'[{{"segment": [[10, 20], {end}]}}]')
    assert Bodies.parse(ipe(path.format(f"{matrix} {limit}"))) == expected
    assert Bodies.parse(ipe(f"<group {matrix}>{path.format(limit)}</group>")) == expected
    assert Bodies.parse(ipe(f"<group {matrix} {limit}>{mark(5, 10)}</group>")) == Bodies.parse(str([end]))
    assert Bodies.parse(ipe(mark(5, 10, f"{matrix} {limit}"))) == Bodies.parse("-12 36")


def test_ipe(saved, caplog):
    assert dual(FILES / "polygons.ipe") == Arrangement.parse("C04(1,2,3)")
    page = """<layer name="alpha"/><group matrix="0 1 -1 0 100 0"><group matrix="2 0 0 2 0 0">
        <path matrix="1 0 0 1 5 0" stroke="black">3 0 0 3 0 1 e</path>
        <use name="mark/disk(sx)" pos="20 0.5" transformations="translations"/></group>
        <path>0 50 m\n1 51 l</path></group>
        <text pos="1 1">$A$ &amp; #1 é</text><path>0 0 m 1 0 l 0 1 l 0 0 l</path>"""
    expected = [{"disc": [98, 10, 6]}, {"point": [99, 40]}, {"segment": [[50, 0], [49, 1]]}]
    expected.append({"polygon": [[0, 0], [1, 0], [0, 1], [0, 0]]})
    assert Bodies.parse(ipe(page)) == Bodies.parse(str({"bodies": expected}).replace("'", '"'))
    assert "<text> is no body and is passed over, first on line 10" in caplog.text
    assert [one.order for one in read(saved(ipe(page, '<use pos="1 2"/>').encode("utf-16")))] == [4, 1]
    assert round(Bodies.parse(ipe("<path>1 1 -1 1 0 0 e</path>")).bodies[0].radius ** 2, 15) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ipe("<path>2 0 0 1 0 0 e</path>"), "line 5: this <path> is no body: it is an ellipse"),
        (ipe("<path>0 0 m 1 0 l 1 1 l</path>"), "an open line"),
        (ipe("<path>0 0 m 1 0 2 2 3 1 c</path>"), "an arc or a spline"),
        (ipe("<path>0 0 m 4 0 l 1 1 l 0 4 l h</path>"), "not convex at corner 3"),
        (ipe("<path>0 0 m 4 0</path>"), "cut short"),
        (ipe('<use pos="1"/>'), "this <use> is no body"),
        (ipe('<path matrix="2 0 0 2 0 0" transformations="stiff">1 0 0 1 0 0 e</path>'), "transformations"),
        (ipe("<text>words</text>"), "a page must have"),
        (ipe('<use pos="1 2"/>')[:-16], "cut short"),
        (ipe("<group>" * 30), "nested at most"),
        (ipe("<path>&a;</path>", head=' [<!ENTITY a "1 0 0 1 0 0 e">]'), "entity 'a' is not expanded"),
        (ipe("<path>&a;</path>", head=' [<!ENTITY a SYSTEM "circle.txt">]'), "entity 'a' is not expanded"),
        (ipe("<path>&a;</path>"), "entity 'a' is not expanded"),
    ],
    ids=range(13),
)
def test_what_is_no_body_in_ipe(text, cause):
    with pytest.raises(InputError, match=cause):
        Bodies.parse(text)


def test_a_bad_page_costs_no_other():
    done = chiro("dual", input=ipe("<path>2 0 0 1 0 0 e</path>", '<use pos="1 2"/>'))
    assert (done.returncode, done.stdout, len(notes(done.stderr))) == (2, "1: pseudoline\n", 1)


def test_a_point_with_two_marks_counts_once():
    done = chiro("dual", "--marks", "--to", "signs", CASES / "others" / "mark-twice.ipe")
    assert done.stdout == "++-+\n" and "counts once, first on line 9" in done.stderr
