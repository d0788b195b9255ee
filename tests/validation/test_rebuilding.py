"""The shipped files are what the code computes."""

import json

import pytest
from support import ROOT

from chiro import data, generate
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


def test_the_table_of_the_plane_has_the_recorded_sums_and_stands_in_the_manual():
    rows = list(map(json.loads, data.lines("order-5-plane.jsonl")))
    whole = next(row for row in map(json.loads, data.lines("order-5-counts.jsonl")) if "acyclic" in row["command"])
    assert all(sum(row[key] for row in rows) == whole[key] for key in ("arrangements", "chirotopes"))
    page = (ROOT / "docs" / "plane.md").read_text(encoding="utf-8")
    for hull in range(2, 6):
        own = {row["free_bitangents"]: row["arrangements"] for row in rows if row["hull"] == hull}
        assert f"| {hull} | {sum(own.values()):,} | {min(own)} to {max(own)} |" in page


@pytest.mark.slow
@pytest.mark.parametrize("free", [16, 38, 39, 40])
def test_the_solver_confirms_the_rarest_rows_of_that_table(free):
    rows = map(json.loads, data.lines("order-5-plane.jsonl"))
    (row,) = (row for row in rows if (row["hull"], row["free_bitangents"]) == (5, free))
    found = generate(5, plane=True, hull=5, free_bitangents=free, up_to_isomorphism=True)
    assert len(list(found)) == row["arrangements"]
