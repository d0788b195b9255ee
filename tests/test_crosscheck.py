"""The cross-checks agree, and fail when they should."""

import json

import naive
import pytest
from support import chiro as run
from support import database

import chiro
from chiro import data
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.tables import to_table
from chiro.model.triple_types import type_of
from chiro.sat import five_to_four
from chiro.sat.clauses import axioms, builder
from chiro.sat.join import fours_from, join
from chiro.validation import comparison
from chiro.validation.comparison import Comparison


@pytest.mark.parametrize(("ties", "acyclic", "number"), [(0, 0, 216), (0, 1, 118), (1, 0, 1086), (1, 1, 531)])
def test_order_three(ties, acyclic, number):
    found = chiro.crosscheck(3, non_simple=bool(ties), acyclic=bool(acyclic))
    assert (found.agree, found.enumerated, found.sat) == (True, number, number)


@pytest.mark.slow
@pytest.mark.parametrize("flags", [["--sample", 2], ["--sample", 1, "--non-simple", "--acyclic"]], ids=str)
def test_samples_of_order_four(flags):
    (found,) = run("crosscheck", 4, *flags, "--json").records()
    assert found["agree"] and found["sampled"] and found["enumerated"] == found["sat"] > 5000


def recorded(command):
    rows = map(json.loads, data.lines("crosschecks.jsonl"))
    return next(row for row in rows if row.pop("command") == f"chiro crosscheck {command}")


@pytest.mark.parametrize(
    ("command", "number"),
    [
        pytest.param("4", 2_415_112, marks=pytest.mark.slow),
        pytest.param("4 --acyclic", 541_820, marks=pytest.mark.slow),
        pytest.param("4 --non-simple", 58_266_120, marks=pytest.mark.exhaustive),
        pytest.param("5", json.loads(data.lines("order-5-counts.jsonl")[0])["chirotopes"], marks=pytest.mark.slow),
    ],
)
def test_whole_orders(command, number):
    (found,) = run("crosscheck", *command.split(), "--json").records()
    assert (found["agree"], found["enumerated"], found["sat"]) == (True, number, number)
    assert found == recorded(command) | {"shard": None}


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--non-simple"]], ids=str)
def test_samples_of_order_five(flags):
    (found,) = run("crosscheck", 5, "--sample", 1, "--seed", 2, *flags, "--json").records()
    assert found["agree"] and found["enumerated"] == found["sat"] > 1000


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "3 --without order",
        "3 --without triple",
        "4 --sample 1 --without surface",
        "3 --non-simple --without tie",
    ],
)
def test_dropping_an_axiom_shows_the_difference(command):
    done = run("crosscheck", *command.split())
    assert done.returncode == 1 and "only by SAT: 1: " in done.stdout and "only enumerated" not in done.stdout


def test_dropping_the_axiom_on_points_shows_the_difference():
    base = chiro.Arrangement.parse("N12(1,2,3)")
    assert Comparison(base, 4, True, False, ("point",), slice_seed=1).outcome().only_sat
    assert not Comparison(base, 4, True, False, slice_seed=1).outcome().only_sat


def test_an_axiom_too_many_shows_the_difference(monkeypatch):
    def too_much(encoding):
        if encoding.order == 3:
            encoding.clauses.append([encoding.follows(0, 4, 8)])

    monkeypatch.setattr(builder, "AXIOMS", (*axioms.AXIOMS, too_much))
    found = chiro.crosscheck(3, jobs=1)
    assert not found.agree and found.sat < 216 and found.differences[0].startswith("only enumerated: 1: ")


def test_dropping_an_extension_shows_the_difference(monkeypatch):
    whole = comparison.children
    monkeypatch.setattr(comparison, "children", lambda *a: (b._replace(classes=b.classes[1:]) for b in whole(*a)))
    found = chiro.crosscheck(3, jobs=1)
    assert (found.agree, found.enumerated, found.sat) == (False, 214, 216)
    assert found.differences[0].startswith("only by SAT: 1: ")


@pytest.mark.slow
def test_dropping_a_class_of_bases_shows_the_difference(monkeypatch):
    monkeypatch.setattr(Listing, "arrangements", lambda self, run: iter([chiro.Arrangement.parse("C64(1,2,3)")]))
    found = chiro.crosscheck(4, jobs=1)
    assert not found.agree and sum(text.startswith("a base only by SAT") for text in found.differences) == 12


@pytest.mark.slow
def test_the_link_holds_and_can_break(monkeypatch):
    assert five_to_four.broken_link() is None

    def on_five(change):
        def axiom(encoding):
            if encoding.order == 5:
                change(encoding)

        monkeypatch.setattr(builder, "AXIOMS", (*axioms.AXIOMS, axiom))
        return five_to_four.broken_link()

    assert "forbid more" in on_five(lambda encoding: encoding.clauses.append([encoding.follows(0, 4, 8)]))
    assert "allow" in on_five(lambda encoding: encoding.clauses.__delitem__(slice(-96, None)))


@pytest.mark.slow
def test_the_join_against_a_plain_one():
    outcomes = {type_of(a, 0, 1, 2): Comparison(a, 4, False, False, keep_models=True).outcome() for a in database(3)}
    fours = fours_from({kind: outcome.tables[:, :, :16] for kind, outcome in outcomes.items()})
    base = next(a for a in database(4) if len(set(join(fours, a, to_table(a)))) == 2)

    def extensions_of(triple):
        tables = Comparison(
            triple.relabel(dict(zip(triple.names, (1, 2, 3), strict=True))), 4, False, False
        )._inserted()
        return (comparison.from_table(table, (*triple.names, 5)) for batch in tables for table in batch)

    assert join(fours, base, to_table(base)) == (
        naive.maps_valid_on_fours(base, extensions_of),
        2 * chiro.count_extensions(base).curves,
    )
