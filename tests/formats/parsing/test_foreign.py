"""Formats that are only named."""

import io
import zipfile

import pytest

from chiro.cli import run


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
