"""`chiro select`."""

from support import chiro, database, shuffled


def test_select_keeps_the_first_of_each_class():
    lines = [str(shuffled(one, seed)) for seed in range(3) for one in database(3)]
    assert chiro("select", "--unique", input="\n".join(lines)).stdout.splitlines() == lines[:13]
    table = chiro("select", "--digons", 0, "--by", "triangles", "--json", input="\n".join(lines)).records()
    sizes = sorted(one.triangles for one in database(3) if not one.digons)
    assert table == [{"triangles": size, "arrangements": 3 * sizes.count(size)} for size in dict.fromkeys(sizes)]
