"""Files that can be read in two ways, records that are refused whole, and formats that are only named."""

import gzip
import io
import zipfile
from itertools import combinations

import pytest
from test_other_files import FILES, FIVE, SIGNS, signs_in

from chiro import Arrangement, Bodies, InputError, check, dual, read
from chiro.cli import run
from chiro.formats.bodies.families import body_records
from chiro.formats.parsing.reading import Reading
from chiro.formats.patterns import patterns_of
from chiro.formats.subjects import records
from chiro.runtime.lines import text_lines

ROWS = "".join(f"1 {x} {y}\n" for x, y in FIVE)
CDD = f"V-representation\nbegin\n5 3 integer\n{ROWS}end\n"


def one(text, form=None, reader=records):
    (record,) = reader(text_lines(text), Reading(form))
    return record


def accepted(text):
    return [not isinstance(record.value, InputError) for record in records(text_lines(text))]


def test_a_number_with_two_digits_comes_first_in_a_name(tmp_path, caplog):
    path = FILES / "hull3_sets06.b08"
    assert [found.order for found in read(path, points=3)] == [3, 3] and not caplog.text
    assert [found.order for found in read(path)] == [6] and "--points 3" in caplog.text
    (tmp_path / "hull3_06.b08.gz").write_bytes(gzip.compress(path.read_bytes()))
    assert list(read(tmp_path / "hull3_06.b08.gz")) == list(read(path))
    caplog.clear()
    (tmp_path / "hull5_06.b08").write_bytes(path.read_bytes())
    assert dual(tmp_path / "hull5_06.b08").order == 6 and not caplog.text


def test_sequences_from_zero(caplog):
    (found,) = read(FILES / "sage-permutations.txt")
    assert found.simple and found.names == (0, 1, 2, 3) and "--from points" in caplog.text
    assert found.relabel({k: k + 1 for k in range(4)}) == Arrangement.parse("[[4,3,2],[4,3,1],[4,2,1],[3,2,1]]")
    assert Arrangement.parse("[[1,2,3,4],[0,2,3,4],[0,1,3,4],[0,1,2,4],[0,1,2,3]]").order == 5
    assert "may be local sequences" in one((FILES / "sage-permutations.txt").read_text(), reader=body_records).note


@pytest.mark.parametrize("text", ["[[3,2,1],[3,2,0],[3,1,0],[2,1,0]]\n[]", "[[1,2],[2,0],[0,1]]"])
def test_points_that_only_resemble_sequences(text):
    assert isinstance(one(text).value, Bodies)


@pytest.mark.parametrize("text", [(FILES / "sage-transpositions.txt").read_text(), "0 1\n0 2\n0 3\n1 2\n1 3\n2 3"])
def test_transpositions(text):
    assert len(one(text).value) == 6 and "from 0 to 3" in one(text).note and "--from transpositions" in one(text).note
    assert one(text, "transpositions").value == one("[[1,2,3],[0,2,3],[0,1,3],[0,1,2]]").value


def test_transpositions_from_one_with_a_multiple_point():
    found = one("[(3,2,1), (1,4), (2,4), (3,4)]", "transpositions").value
    assert found == one("[[[2,3],4],[[1,3],4],[[1,2],4],[1,2,3]]").value


@pytest.mark.parametrize(
    ("text", "form", "cause"),
    [
        ("[(0,2),(0,1),(1,2)]", "transpositions", "crossing 1 is out of turn"),
        ("[(0,1),(0,1),(1,2)]", "transpositions", "crossing 2 repeats one"),
        ("[(0,1),(0,2)]", "transpositions", "lines 1 and 2 never cross"),
        ("[(0,1),(0,7)]", "transpositions", "one is '7'"),
        ("[(0,0)]", "transpositions", "two or more different lines"),
        (CDD.replace("V-", "H-"), None, "line 1: these are inequalities"),
        (CDD.replace("V-representation", "name"), None, "inequalities"),
        (CDD.replace("begin", "linearity 1 2\nbegin"), None, "line 2: the rows of a linearity"),
        (CDD.replace("5 3 i", "6 3 i"), None, "line 3: this line announces 6 rows, and 5 follow"),
        (CDD.replace("5 3 i", "5 4 i"), None, "4 columns"),
        ("POINTS\n1 0 0 0\n1 1 0 0", None, "line 2: point 1: expected the three numbers"),
        ("1 0 0\n1 2 -3", None, "radius .* --from polymake"),
        ("[1,-1,0,1]", None, "a list of signs"),
        ("[+,-,?,+]", None, "a list of signs"),
        ('["C04(1,2,3)"]', None, "a list of triples"),
    ],
)
def test_what_is_refused(text, form, cause):
    with pytest.raises(InputError, match=cause):
        one(text, form).unpacked()


@pytest.mark.parametrize("name", ["topcom-triangulation.dat", "polymake.txt", "cdd.ext"])
def test_five_points(name):
    assert signs_in(FILES / name) == [SIGNS] and dual(FILES / name) == dual(FIVE)


@pytest.mark.parametrize("reader", [records, body_records])
@pytest.mark.parametrize(
    ("text", "form"),
    [
        (f"_application polytope\n_version 2.3\n\nBOUNDED\n0\n\nPOINTS\n{ROWS}\nFACETS\n0 1 2\n", None),
        (f"VERTICES\n{ROWS}\nVERTICES_IN_FACETS\n{{0 1}}\n", None),
        ("* 5 2\nfive\n" + CDD.replace("5 3 integer", "***** 3 rational") + "*Totals: 5\nincidence", None),
        (ROWS, "polymake"),
        (str([[1, x, y] for x, y in FIVE]), "polymake"),
    ],
    ids=range(5),
)
def test_polymake_and_cdd(text, form, reader):
    assert one(text, form, reader).value == Bodies.parse(str(FIVE))


def test_what_polymake_has_beside_points():
    assert "not FACETS" in one(f"POINTS\n{ROWS}\nFACETS\n0 1 2").note
    assert "ray" in one(CDD.replace("1 8 7", "0 8 7")).note
    assert accepted(CDD + CDD.replace("9 1", "9") + CDD) == [True, False, True]
    assert one("POINTS\n1 2 1\n5 0 1").value == Bodies.parse("1 2 1\n5 0 1")


def test_a_leading_one(caplog):
    path, points = FILES / "leading-one.txt", dual([(2, 1), (92, 2), (42, 4), (152, 3)])
    assert dual(path, format="polymake") == dual([(1, 2, 1), (1, 92, 2), (1, 42, 4), (1, 152, 3)], format="polymake")
    assert dual(path, format="polymake") == points != dual(path, format="discs") and not caplog.text
    assert dual(path) == dual(path, format="discs") and "--from polymake" in caplog.text


def test_discs_as_lists(caplog):
    path = FILES / "discs-as-lists.json"
    assert dual(path, format="discs") == dual([[0, 0, 1], [9, 0, 2], [4, 12, 3]])
    assert signs_in(path, "points") == ["+"] and not caplog.text
    assert signs_in(path) == ["+"] and "--from discs" in caplog.text


@pytest.mark.parametrize("rest", ["\n[]", " []", " [] {{0,1,2}}", "\n[] {{0,1,2}}", "\n{{0,1,2},\n{0,1,2}}"])
def test_what_shows_a_list_to_be_of_topcom(rest):
    record = one("[[0,0,1],[9,0,2],[4,12,3]]" + rest)
    assert len(record.value) == 3 and ("triangulation" in record.note if "{" in rest else record.note is None)


@pytest.mark.parametrize("text", [(FILES / "empty-radius.csv").read_text(), "\n0;0;1\n4;0;\n9;1;1"])
def test_an_empty_radius(text):
    assert one(text).value == Bodies.parse("0 0 1\n4 0\n9 1 1") and "empty on line 3" in one(text).note
    assert one("0 0 1\n4 0\n9 1 1").note is None


def test_fractions_in_quotes():
    assert one('[[0, "1/3", 1], ["5", 0, 1]]', "discs").value == Bodies.parse("0 1/3 1\n5 0 1")


def test_no_line_of_a_long_title_goes_untold():
    assert "on lines 1 and 2" in one("Some words\n" * 5 + "0 0 1").note
    assert "with the 4 lines below it" in one("Some words\n" * 5 + "++++").note


def test_paragraphs_of_rows():
    assert "gap above line 5" in one("0 0\n9 1\n4 8\n\n5 3\n8 7\n2 9").note
    assert one("0 0\n\n9 1\n\n4 8").note is None


CYCLES = str(Arrangement.parse("C07(1,2,3)")).split("; ")


@pytest.mark.parametrize(
    "refused",
    [
        (FILES / "topcom-rank-4.chiro").read_text(),
        "5,2:\n++++++\n++++\n[]\n{{0,1}}",
        "5,3:\n++++++++\n++++\n++++\n[]",
        "+" * 80 + "\n++++",
        "[[0,0,0,1],[1,0,0,1],[0,1,0,1],[0,0,1,1]]\n[]",
        "3\n0 0\n1\n4 8",
        "C04(1.2,3)\nC04(1,2,4).",
        "(04(1,2,3)\nC04(1,2,4).",
        "\n".join(["l" + CYCLES[0][1:], *CYCLES[1:]]),
        "\n".join([CYCLES[0], "Z" + CYCLES[1][1:], CYCLES[2]]),
        "11112\n22233\n33444\n45555\n+++++",
        "111223\n234344\n++++++",
    ],
    ids=range(12),
)
def test_no_part_of_a_refused_record_is_read(refused):
    good = "3\n0 0\n9 1\n4 8" if refused.startswith("3\n") else "\n".join(CYCLES)
    *bad, last = records(text_lines(f"{refused}\n{good}"))
    assert bad and all(isinstance(record.value, InputError) for record in bad) and last.value == one(good).value


def test_signs_of_rank_four_that_have_a_length_of_rank_three():
    rows = map("".join, zip(*combinations("1234567", 4), strict=True))
    assert accepted("\n".join([*rows, "+" * 35, "++++"])) == [False, False, True]


def test_cycles_that_may_belong_to_two_records():
    assert "new record starts on line 3" in one("\n".join([*CYCLES[1:], CYCLES[0]])).note


def test_a_list_after_topcoms_signs_is_no_symmetry_unless_it_is_one():
    assert accepted(f"4,3:\n++++\n{[list(point) for point in FIVE]}") == [True, True]
    assert accepted("4,3:\n++++\n[[1,2,3,0],\n[3,2,1,0]]\n{{0,1,2},{0,2,3}}") == [True]


@pytest.mark.parametrize(
    ("printed", "typed"),
    [
        ((FILES / "as-in-print.txt").read_text(), "C04(1,2,3)"),
        (r"$C_{07}(1,\bar{12},\overline 3)$.", "C07(1,-12,-3)"),
        ("C₀₇(1,2\u0304,3)", "C07(1,-2,3)"),
        *((f"{name}(1,2,3)", "C25*(1,2,3)") for name in ("C_{25^*}", "C_{25}^{*}", r"C_{25}^\ast", "C25^*", "c_25*")),
    ],
)
def test_terms_as_in_print(printed, typed):
    assert Arrangement.parse(printed) == Arrangement.parse(typed)


def test_a_pattern_as_in_print_or_in_a_file(caplog):
    assert patterns_of("C_{64}") == patterns_of("C64")
    assert patterns_of(FILES / "hidden-layer.ipe") and "hidden-layer.ipe: line 4: no view shows" in caplog.text


def geogebra_file():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("geogebra.xml", "<geogebra/>")
    return content.getvalue()


@pytest.mark.parametrize("command", ["dual", "check"])
@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b'<svg width="5">\n<circle cx="1" cy="2" r="3"/>\n</svg>', "SVG"),
        (b'<?xml version="1.0"?>\n<!-- made -->\n<svg>\n</svg>', "SVG"),
        (b'<?xml version="1.0"?>\n<!DOCTYPE svg [<!ENTITY a "b">]>\n<svg/>', "SVG"),
        (b'<?xml version="1.0"?>\n<geogebra format="5.0">\n</geogebra>', "GeoGebra"),
        (geogebra_file(), "GeoGebra"),
        (b"%PDF-1.5\n1 0 obj", "ipetoipe"),
        (b"POINT(1 2)\nPOINT(3 4)", "WKT"),
        (b"MULTIPOINT ((0 0), (9 1), (4 8))", "WKT"),
        (b'WKT,id\n"POLYGON ((0 0, 1 0, 0 1, 0 0))",1', "WKT"),
        (b'{"type": "MultiPoint", "coordinates": [[0, 0], [9, 1]]}', "GeoJSON"),
        (b'{\n"features": [],\n"type": "FeatureCollection"\n}', "GeoJSON"),
    ],
    ids=range(11),
)
def test_other_formats_are_named(content, name, command, tmp_path, capsys):
    (tmp_path / "file").write_bytes(content)
    assert run([command, str(tmp_path / "file")]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert name in message and "does not read" in message


def test_geojson_in_python():
    with pytest.raises(InputError, match="GeoJSON"):
        dual({"type": "Point", "coordinates": [0, 0]})


@pytest.mark.parametrize("text", ["[[0,0],[9,1],[?,?]]", "[(1,2,3,1),(1,2,4,-1)]", "[[1,2,3],[1,2,4]]", "[1,-1,0,1]"])
def test_a_list_is_no_partial_map(text, tmp_path, capsys):
    (tmp_path / "file").write_text(text)
    assert run(["check", "--partial", str(tmp_path / "file")]) == 2 and "++?+" in capsys.readouterr().err
    for given in (text, FIVE):
        with pytest.raises(InputError, match="a partial map is written as triples"):
            check(given, partial=True)


def test_points_leave_nothing_to_fill_in(capsys):
    assert run(["check", "--partial", str(FILES / "pairs.json")]) == 0
    assert "--partial has no effect on points" in capsys.readouterr().err
