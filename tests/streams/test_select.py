"""`chiro.select` gives the same from objects, from a text and from a long file."""

import pytest
from support import chiro, database

from chiro import Bodies, InputError, count, select


def test_each_source_gives_the_same(saved):
    some = database(4)[:1500]
    path, expected = saved("".join(f"{one}\n" for one in some * 2)), [one for one in some if one.digons == 1]
    assert list(select(some, digons=1)) == list(select(path, digons=1, unique=True)) == expected
    assert list(select("\n".join(map(str, some[:200])), digons=1)) == [one for one in some[:200] if one.digons == 1]
    assert select(path, by="digons", unique=True) == select(some, by=["digons"])


def test_a_table_is_that_of_count():
    expected = [
        {"triangles": row["triangles"], "arrangements": row["arrangements"]} for row in count(3, by="triangles").rows
    ]
    assert select(database(3), by="triangles") == expected


def test_the_plane_and_bad_records():
    assert len(list(select(["C22(2,1,3)"], plane=True, hull="2.."))) == 1
    for source, how in ((["C22(2,1,3)"], {"hull": 3}), ("C04(1,2,3).\nnonsense", {}), (5, {}), ("none.txt", {})):
        with pytest.raises(InputError):
            list(select(source, **how))


def test_select_keeps_the_bodies_that_pass():
    families = [Bodies.parse(f"0 0 1 \n 8 0 1 \n 4 {y} 1") for y in (0.5, 5, 1.25)]
    text, where = "\n".join(map(str, families)), "has_transversal(bodies)"
    assert (
        list(map(Bodies.parse, chiro("select", "--where", where, "--keep-bodies", input=text).stdout.splitlines()))
        == families[::2]
    )
    assert list(select(families, where=where, keep_bodies=True)) == families[::2]
    with pytest.raises(InputError, match="no bodies to keep"):
        list(select(["C04(1,2,3)"], keep_bodies=True))
