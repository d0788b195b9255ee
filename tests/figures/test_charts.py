"""Charts show the counts, each in its place."""

from chiro.figures.charts import chart
from chiro.formats.sheets import Sheet


def axes_of(by, *rows, **more):
    return chart(Sheet([dict(zip((*by, "arrangements"), row, strict=True), **more) for row in rows], by)).axes[0]


def ticks(labels):
    return [label.get_text() for label in labels]


def test_bars():
    axes = axes_of(("free_bitangents",), (8, 5), (10, 2**60 + 1), shard="1/3")
    assert ticks(axes.get_xticklabels()) == ["8", "9", "10"] and axes.get_xlabel() == "free bitangents"
    assert [bar.get_height() for bar in axes.patches] == [5, 0, 2.0**60] and axes.get_yscale() == "log"
    assert ticks(axes.texts) == ["5", "", "1,152,921,504,606,846,977"] and "shard 1/3" in axes.get_title()


def test_a_heat_map():
    axes = axes_of(("digons", "automorphisms"), (1, 24, 7), (3, 1, 1234))
    assert ticks(axes.get_xticklabels()) == ["1", "2", "3"] and ticks(axes.get_yticklabels()) == ["1", "24"]
    assert {text.get_text(): text.get_position() for text in axes.texts} == {"7": (0, 1), "1,234": (2, 0)}
    assert axes.collections[0].get_array().tolist() == [[None, None, 1234], [7, None, None]]


def test_nothing_to_show():
    assert ticks(axes_of(("digons",)).texts) == ["no arrangements"]
