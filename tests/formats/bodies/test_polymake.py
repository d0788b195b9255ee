"""The points of polymake and cdd."""

import pytest
from support.files import CDD, FILES, FIVE, POLYMAKE_ROWS, SIGNS, accepted, only_record, signs_in

from chiro import Bodies, dual
from chiro.formats.bodies.families import body_records
from chiro.formats.subjects import records


@pytest.mark.parametrize("name", ["topcom-triangulation.dat", "polymake.txt", "cdd.ext"])
def test_five_points(name):
    assert signs_in(FILES / name) == [SIGNS] and dual(FILES / name) == dual(FIVE)


@pytest.mark.parametrize("reader", [records, body_records])
@pytest.mark.parametrize(
    ("text", "form"),
    [
        (f"_application polytope\n_version 2.3\n\nBOUNDED\n0\n\nPOINTS\n{POLYMAKE_ROWS}\nFACETS\n0 1 2\n", None),
        (f"VERTICES\n{POLYMAKE_ROWS}\nVERTICES_IN_FACETS\n{{0 1}}\n", None),
        ("* 5 2\nfive\n" + CDD.replace("5 3 integer", "***** 3 rational") + "*Totals: 5\nincidence", None),
        (POLYMAKE_ROWS, "polymake"),
        (str([[1, x, y] for x, y in FIVE]), "polymake"),
    ],
    ids=range(5),
)
def test_polymake_and_cdd(text, form, reader):
    assert only_record(text, form, reader).value == Bodies.parse(str(FIVE))


def test_what_polymake_has_beside_points():
    assert "not FACETS" in only_record(f"POINTS\n{POLYMAKE_ROWS}\nFACETS\n0 1 2").note
    assert "ray" in only_record(CDD.replace("1 8 7", "0 8 7")).note
    assert accepted(CDD + CDD.replace("9 1", "9") + CDD) == [True, False, True]
    assert only_record("POINTS\n1 2 1\n5 0 1").value == Bodies.parse("1 2 1\n5 0 1")


def test_a_leading_one(caplog):
    path, points = FILES / "leading-one.txt", dual([(2, 1), (92, 2), (42, 4), (152, 3)])
    assert dual(path, format="polymake") == dual([(1, 2, 1), (1, 92, 2), (1, 42, 4), (1, 152, 3)], format="polymake")
    assert dual(path, format="polymake") == points != dual(path, format="discs") and not caplog.text
    assert dual(path) == dual(path, format="discs") and "--from polymake" in caplog.text
