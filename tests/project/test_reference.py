"""`docs/reference.md` is what the docstrings give, and has all that is promised."""

import json
import re
import runpy

import pytest
from support import ROOT

import chiro

PAGE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def reference():
    return runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["reference"]


def names_in(page):
    """As `count`, `Count` and `Count.rows`."""
    names = set(re.findall(r"^####? `(.*)`$", page, re.MULTILINE))
    for section in page.split("\n### `")[1:]:
        attributes = section.partition("| Attribute |")[2].partition("\n\n")[0]
        names |= {f"{section.partition('`')[0]}.{name}" for name in re.findall(r"\n\| `(\w+)`", attributes)}
    return names


def test_the_page_is_current(reference):
    assert reference() == PAGE, "run `python docs/make_reference.py`"


def test_every_promised_name_is_there():
    promised = json.loads((ROOT / "tests" / "stored" / "promises.json").read_text(encoding="utf-8"))["python"]
    assert promised.keys() - names_in(PAGE) == set()


def test_new_names_and_members_are_picked_up(reference, monkeypatch):
    def corners(self, least: int = 3) -> int:
        """So many corners."""

    before = names_in(reference())
    monkeypatch.setattr(chiro, "__all__", [*chiro.__all__, "corners"])
    monkeypatch.setattr(chiro, "corners", corners, raising=False)
    monkeypatch.setattr(chiro.Arrangement, "corners", corners, raising=False)
    monkeypatch.setattr(chiro.Bodies, "corners", property(corners), raising=False)
    page = reference()
    assert names_in(page) - before == {"corners", "Arrangement.corners", "Bodies.corners"}
    assert page.count("So many corners.") == 3 and "corners(least=3) -> int" in page
