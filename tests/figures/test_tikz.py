"""TikZ pictures of bodies."""

from chiro import Bodies, draw


def test_tikz_has_the_coordinates_of_the_bodies(tmp_path, caplog):
    draw(Bodies.parse([[(-20, 25), (3, 9), (13, 26)], (7.5, -4, 2)]), path := tmp_path / "one.tex")
    assert all(part in path.read_text() for part in ("(-20,25)", "-- (3,9)", "(7.5,-4) circle[radius=2]"))
    draw([(10**6, 0, 1), (10**6 + 4, 0, 1)], path)
    assert "scope" not in path.read_text() and "TeX cannot hold" in caplog.text
