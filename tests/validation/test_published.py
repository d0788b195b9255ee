"""Counts against the paper and the OEIS."""

import csv
from dataclasses import replace

import pytest

import chiro
from chiro import data
from chiro.model.family import Family
from chiro.runtime.jobs.runs import Run
from chiro.validation import published
from chiro.validation.published import Recomputation


@pytest.mark.bounds
def test_the_smallest_published_figures():
    answers = [figure.agrees for figure in Recomputation(0.05, Run(1)).figures()]
    assert False not in answers and answers.count(True) > 80


@pytest.mark.exhaustive
@pytest.mark.bounds
def test_the_published_figures_that_take_a_moment():
    figures = list(Recomputation(2, Run(1)).figures())
    assert [figure for figure in figures if figure.agrees is False] == []
    assert sum(figure.agrees is True for figure in figures) > 125
    assert all(figure.agrees for figure in figures if figure.quantity == "groups")


@pytest.mark.slow
def test_counts_agree_with_the_oeis():
    recorded = {row["command"]: row["arrangements"] for row in published.recorded_counts()}
    rows = list(csv.DictReader(data.lines("published-oeis.csv")))
    for row in rows:
        flags = {flag: True for flag in ("non_simple", "mobius", "acyclic") if row[flag] == "yes"}
        family = Family(0, pseudolines=int(row["pseudolines"]), **flags)
        if family.pseudolines < 9:
            assert chiro.count(0, pseudolines=family.pseudolines, **flags).arrangements == int(row["classes"])
        else:
            assert recorded[f"chiro count {family}"] == int(row["classes"])
    assert len(rows) > 12


def test_recorded_mobius_and_acyclic_classes_have_the_same_chirotopes():
    chirotopes = {row["command"]: row["chirotopes"] for row in published.recorded_counts()}
    mobius = [command for command in chirotopes if "--mobius" in command]
    assert len(mobius) > 12
    assert all(chirotopes[command] == chirotopes[command.replace("--mobius", "--acyclic")] for command in mobius)


def test_the_table_computes_its_figures_for_two_curves(monkeypatch):
    monkeypatch.setattr(published, "family_graph", lambda family, jobs: [])
    first = next(published.Recomputation(0, Run(1)).figures())
    assert (first.family, first.agrees, replace(first, computed=1).agrees) == ("2", False, True)
