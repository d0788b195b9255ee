"""`chiro rebuild`."""

from support import chiro, notes

from chiro.validation.rebuilding import PARTS


def test_the_databases_are_the_default_and_each_file_is_told(tmp_path, monkeypatch):
    monkeypatch.setitem(PARTS, "databases", lambda run: {"one.txt": "1:\n", "none.txt": "empty\n"})
    done = chiro("rebuild", "--into", folder := tmp_path / "new")
    assert (done.returncode, notes(done.stderr)) == (
        0,
        [f"chiro: wrote {folder / name}" for name in ("one.txt", "none.txt")],
    )
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"one.txt": "1:\n", "none.txt": "empty\n"}
