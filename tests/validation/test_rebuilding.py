"""The shipped files are what the code computes."""

import pytest
from support import ROOT

from chiro import data
from chiro.runtime.jobs.runs import Run
from chiro.validation.rebuilding import PARTS, databases, order_five


@pytest.mark.exhaustive
def test_the_files_of_order_five_are_current():
    assert all(data.text(name) == text for name, text in order_five(Run()).items())


def test_the_databases_are_current():
    files = databases(Run())
    assert len(files) == 2 and all(data.text(name) == text for name, text in files.items())


@pytest.mark.exhaustive
@pytest.mark.parametrize("part", ["order-5-ties", "pseudolines-11"])
def test_the_long_counts_are_current(part):
    ((name, text),) = PARTS[part](Run()).items()
    assert text == (ROOT / "data" / name).read_text()
