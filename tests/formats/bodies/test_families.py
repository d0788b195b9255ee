"""Files of bodies, as people save and type them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.files import TWO_DISCS_AND_A_POINT

from chiro import InputError
from chiro.formats.bodies.families import body_records
from chiro.formats.inputs import as_bodies
from chiro.runtime import limits
from chiro.runtime.lines import text_lines

PIECES = [
    *'012-./,; \n"()[]{}:e',
    "x",
    "y",
    "r",
    "id",
    '"bodies"',
    '"disc"',
    '"polygon"',
    '"point"',
    '"name"',
]


@pytest.mark.parametrize(
    "text",
    [
        "0 0 1.5\n5.25 -1 1\n2 4.5",
        "  0     0  1.5\n  5.25 -1  1\n  2    4.5\n",
        "0\t0\t1.5\r\n\r\n5.25\t\u22121\t1\r\n2\t4.5\t\r\n",
        "\t0\t\t0\t1.5\n\t5.25\t-1\t1\n\t2\t4.5",
        "x y r\n0 0\t1.5\n5.25\t-1\t1\n2 4.5",
        "0,\t0,\t1.5\n5.25,\t-1,\t1\n2,\t4.5",
        "\tx\ty\tr\n0\t0\t0\t1.5\n1\t5.25\t-1\t1\n2\t2\t4.5\t",
        "# made by a script\n# columns: y, x, r\n# in mm\n0,0,1.5\n-1,5.25,1\n4.5,2,",
        "# x and y of the discs, with radii\n0 0 1.5\n5.25 -1 1\n2 4.5",
        "0,0,1.5\n5.25,-1,1\n2,4.5,\n,,\n",
        "0, 0, 3/2\n21/4, -1, +1.\n2, 45e-1, 0",
        "0;0;1,5\n5,25;-1;1\n;;\n2;4,5;",
        "0 0 1,5\n5,25 -1 1\n2 4,5",
        '0,0,"1,5"\n"5,25",-1,1\n2,"4,5",',
        "(0, 0, 1.5)\n(5.25, -1, 1)\n(2, 4.5)",
        "X Y Radius\n0 0 1.5\n5.25 -1 1\n2 4.5  # a point",
        '"r","y","x"\n1.5,0,0\n1,-1,5.25\n,4.5,2',
        "Two discs and 1 point;;\n\nx (mm);y (mm);r (mm)\n0;0;1,5\n5,25;-1;1\n2;4,5",
        "x [mm]\ty [mm]\tr [mm]\n0\t0\t1,5\n5,25\t-1\t1\n2\t4,5",
        "centre x,centre y,radius\n0,0,1.5\n5.25,-1,1\n2,4.5",
        "Values of x and y\nx,y,r\n0,0,1.5\n5.25,-1,1\n2,4.5",
        "Two discs and a point\n0 0 1.5\n5.25 -1 1\n2 4.5",
        "sep=;\nid;x;y;r\n3,0;2;4,5\n1;0;0;1,5\n2;5,25;-1;1",
        "label,x,y,r,colour\nbig one,0,0,1.5,red\nB,5.25,-1,1,blue\nC,2,4.5,,red",
        ",x,y,r\n0,0,0,1.5\n1,5.25,-1,1\n2,2,4.5,",
        '{"bodies": [{"disc": [0, 0, 1.5]}, {"disc": ["21/4", -1, 1]}, {"point": [2, 4.5]}]}',
        '[\n{"disc": [0, 0, 1.5]},\n{"disc": [5.25, -1, 1]},\n{"disc": [2, 4.5, 0]}\n]',
    ],
)
def test_spellings(text):
    assert as_bodies(text) == TWO_DISCS_AND_A_POINT


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0 1\n5 O 1", "line 2: body 2: expected a number"),
        ("0 0 l\n5 0 1", "line 1: body 1: expected a number"),
        ("0 0 1\nnan 0 1", "line 2: body 2: expected a number"),
        ("0 0 1\n5 0 -1", "line 2: body 2: the radius"),
        ("0 0 1/0", "divides by zero"),
        ("0 0\n2\n1 1", "line 2: this row lacks a coordinate"),
        ("0,0,1\n5,,1", "line 2: this row lacks a coordinate"),
        ("0\t0\t1\n5\t\t1", "line 2: this row lacks a coordinate: it has no y"),
        ("0 0 1\n5  1", "line 2: this row seems to have an empty cell"),
        ("\t0\t1\n4\t0", "line 1: this row lacks a coordinate: it has no x"),
        ("0\t0\n1 260\t743", "line 2: body 2: expected a number"),
        ("disc id x y r\n1 0 0 1\n2 4 0 1.5", "line 1: the header has 5 words"),
        ("# x y diameter\n0 0 1", "line 1: the column 'diameter' is unknown"),
        ("0,5,1,5\n2,5,3,5", "line 1: .* decimal commas"),
        ("0, 0\n2,5, 3", "line 2: some commas here may be decimal marks"),
        ("0,5;0\n1.5;3", "line 2: decimal points and commas are mixed"),
        ("0 0\n1,260 743", "line 2: 1,260 may be a decimal or have a thousands mark"),
        ("0;0\n1.260;743", "line 2: 1.260 may be a decimal or have a thousands mark"),
        ("0;0\n1 260;743", "line 2: body 2: expected a number"),
        ("x,y\n0,0\n1,5,2", "line 3: this row has 3 cells, and the header names 2"),
        ("x y z\n0 0 1", "line 1: the column 'z' is unknown"),
        ("x,y,diameter\n0,0,1", "line 1: the column 'diameter' is unknown"),
        ("x,y,x\n0,0,1", "line 1: the header must name x and y once each"),
        ("x (m),y (m),r (cm)\n0,0,1", "line 1: .* the same unit"),
        ("id east north\n1 5 5\n2 9 9", "line 1: if this is a header"),
        ("key,east,north\n1,5,5\n2,9,9", "line 1: if this is a header"),
        ("id,x\n1,5\n2,9", "line 1: if this is a header"),
        ("x y r", "no rows follow"),
        ("id x y\n1 0 0\n1 2 2", "two bodies are named 1"),
        ("id x y\n1 0 0\nb 2 2", "line 3: the name of a body must be a whole number"),
        ("1: +2 +2 -2 -2; 2: +1 +1 -1 -1", "looks like an arrangement"),
        ("C04(1,2,3)", "looks like an arrangement"),
        ('{"bodies": null}', "none were found"),
        ('{"discs": []}', 'no key "bodies"'),
        ('{"bodies": [], "format": 2}', "JSON format 1"),
        ('{"bodies": [1, 2]}', "expected a body such as"),
        ('[{"disc": [0, 0, 1], "point": [1, 1]}]', "body 1: expected one of the keys"),
        ('[{"disc": [0, 0]}]', "body 1: a disc has the three numbers"),
        ('[{"point": "12"}]', "body 1: expected a list"),
        ('[{"point": [true, 1]}]', "body 1: expected a number"),
        ('[{"point": [NaN, 1]}]', "body 1: expected a number"),
        ('[{"point": [0, 0, 0]}]', "name no point"),
        ('[{"point": [0, 0], "name": 2}, {"point": [1, 1]}]', "either every body"),
        (
            '[{"polygon": [[0, 0], [4, 0], [1, 1], [0, 4]], "name": 9}]',
            "body 9: the polygon is not convex at corner 3, or",
        ),
        ('[{"polygon": [[0, 0], [1, 1], [2, 2]]}]', "three corners"),
        ('[{"polygon": []}]', "three corners"),
        ("[]\n[]", "line 2: a second family"),
        ("0 1e999999999", "exponent"),
        ("0 " + "1" * (limits.NUMBER_DIGITS + 1), "at most 1000 digits"),
        ("0 0\n" * (limits.CURVES + 1), "line 501: .* at most 500 bodies"),
        ("[" + '{"point": [0, 0]},' * limits.CURVES + "{}]", "at most 500 bodies"),
        ("[" * 100, "nested"),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        as_bodies(text)


def test_an_endless_table_is_refused_at_once():
    with pytest.raises(InputError, match="at most 500 bodies"):
        next(body_records((number, "0 0") for number in range(1, 10**12)))


def test_what_is_passed_over_is_told():
    (record,) = body_records(text_lines("Three small discs\n0 0 1"))
    assert "'Three small discs' is taken as a title" in record.note
    (record,) = body_records(text_lines("x y r mass\n0 0 1 7"))
    assert "'mass', is not used" in record.note


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_gives_bodies_or_an_input_error(text):
    try:
        family = as_bodies(text)
    except InputError:
        return
    assert as_bodies(str(family)) == family
