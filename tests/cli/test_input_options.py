"""The options that say how to read a file."""

import pytest
from support.files import FILES, FIVE, SIGNS

from chiro import dual, read
from chiro.cli import run


@pytest.mark.parametrize("command", ["dual", "convert", "select"])
@pytest.mark.parametrize("choice", ["--marks", "--layer points", "--layer edges --layer points --marks"])
def test_the_options(command, choice, capsys):
    assert run([command, str(FILES / "points-and-edges.ipe"), "--to", "signs", *choice.split()]) == 0
    assert capsys.readouterr() == (f"{SIGNS}\n", "")


@pytest.mark.parametrize("name", ["pairs.json", "otypes05.b16", "count-line.asc", "topcom-symmetries.chiro", "cdd.ext"])
def test_the_options_on_other_files(name, caplog):
    assert list(read(FILES / name, layers="a", marks=True)) == list(read(FILES / name))
    assert caplog.text.count("--layer has no effect") == caplog.text.count("--marks has no effect") == 1


def test_the_options_on_values(caplog):
    assert dual(FIVE, marks=True) == dual(FIVE) and "--marks has no effect" in caplog.text
