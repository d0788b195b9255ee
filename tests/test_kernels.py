"""Each kernel against a slow, obvious twin."""

from collections import Counter
from itertools import islice

import naive
import numpy as np
import pytest
from support import PAIR, database, shuffled, wandered

import chiro
from chiro import Arrangement
from chiro.enumerate.counting.bit_parallel_count import count_new_curves
from chiro.enumerate.insertion.crossing_automaton import crossing_automaton
from chiro.enumerate.insertion.curve_insertion import paths
from chiro.enumerate.listing import Listing
from chiro.enumerate.representation.bits import mask_of
from chiro.enumerate.representation.canonical_labelling import group_of
from chiro.enumerate.representation.classes import View
from chiro.enumerate.representation.faces import find_outer_faces, find_sizes, find_turns, flag_at
from chiro.enumerate.representation.tables import from_table, rename, to_table
from chiro.enumerate.representation.workspace import new_workspace
from chiro.enumerate.selecting.face_statistics import face_counts
from chiro.enumerate.tree.canonical_augmentation import NewCurve, children
from chiro.enumerate.tree.symmetric import kept_by_the_shift, kept_extensions
from chiro.model import faces, symmetry
from chiro.model.cycles import numbered
from chiro.model.family import Family
from chiro.model.flags import flags, turn
from chiro.model.triple_types import namings
from chiro.mutation.incremental import one_extensions
from chiro.queries.annealing import anneal
from chiro.runtime.jobs.runs import Run
from chiro.validation.published import recorded_counts

pytestmark = pytest.mark.bounds

FAMILIES = [
    Family(3, non_simple=True),
    Family(2, non_simple=True, pseudolines=2, mobius=True),
    Family(3, marked=True, acyclic=True),
    Family(0, non_simple=True, pseudolines=6),
    Family(1, pseudolines=4),
]
families = pytest.mark.parametrize("family", FAMILIES, ids=str)


def some(family):
    return list(Listing(family).arrangements(Run(1)))[:150]


def labelled_extensions(base, views=1 << View.PARENT):
    identity = np.arange(0, 2 * base.order, 2)[None]
    return children(to_table(base), identity, NewCurve(0, False, False, 1 << base.order), views)


@families
def test_turns_sizes_and_outer_faces(family):
    def number(flag):
        return flag_at(*map(int, flag))

    for arrangement in some(family):
        table, work = to_table(arrangement), new_workspace(len(arrangement.names))
        find_turns(table, mask_of(arrangement.pseudolines), work.turns)
        find_sizes(table, work.turns, work.sizes)
        assert all(work.turns[number(flag)] == number(turn(arrangement, flag)) for flag in flags(arrangement))
        assert all(work.sizes[number(flag)] == len(face) for face in faces.faces(arrangement) for flag in face)
        found = work.listed[: find_outer_faces(table, work.regions, work.listed)]
        assert sorted(found) == sorted(map(mask_of, faces.outer_faces(arrangement)))


def test_renaming():
    for arrangement in some(FAMILIES[1])[::15]:
        for naming in namings(4)[::7]:
            image = to_table(arrangement)
            rename(to_table(arrangement), np.array(naming), image)
            assert (image == to_table(arrangement.renamed(naming))).all()


@pytest.mark.parametrize("family", [Family(3, non_simple=True), Family(4), FAMILIES[3], FAMILIES[4]], ids=str)
def test_automorphisms(family):
    for arrangement in some(family):
        found = group_of(to_table(arrangement), mask_of(arrangement.pseudolines), new_workspace(arrangement.order))
        assert sorted(map(tuple, found.tolist())) == sorted(symmetry.automorphisms(arrangement))


@pytest.mark.parametrize("family", [*FAMILIES, Family(0, pseudolines=10)], ids=str)
def test_text(family):
    listing = Listing(family)
    units = islice(listing.job(Run(1)).units, 8)
    lines = b"".join(piece for unit in units for piece in listing.text("cycles", False, unit)).decode().splitlines()
    assert lines and lines == [str(a) for a, _ in zip(listing.arrangements(Run(1)), lines, strict=False)]


def test_statistics():
    classes = database(4)[::9]
    found = face_counts(np.array([to_table(a) for a in classes]))
    assert found.tolist() == [[a.digons, a.triangles, a.transversals] for a in classes]


@pytest.mark.parametrize(("base", "ties"), [(PAIR, False), (PAIR, True), ("C36(1,2,3)", False)])
def test_threading_finds_what_mutations_find(base, ties):
    base = Arrangement.parse(base)
    threaded, mutated = (
        sorted(str(symmetry.canonical(child, base.order)) for child in children)
        for children in (chiro.extensions(base, non_simple=ties), one_extensions(base, ties))
    )
    assert threaded == mutated


def test_counting_without_visiting():
    for base in [Arrangement.parse(PAIR), *database(3), *database(4)[::1300]]:
        views = Counter()
        for batch in labelled_extensions(base, 1 << View.PARENT | 1 << View.FULL | 1 << View.MOBIUS):
            views.update(dict(enumerate(np.bincount(batch.classes[:, 1]).tolist())))
        assert count_new_curves(to_table(base), True) == (
            views[View.PARENT],
            views[View.FULL],
            views[View.MOBIUS],
        )


def test_counting_without_visiting_at_order_five():
    table = to_table(wandered(Family(5)))
    assert count_new_curves(table).curves == sum(map(len, paths(crossing_automaton(table), 5)))


def test_extensions_that_a_symmetry_keeps():
    base = Arrangement.parse("C04(1,2,3)")
    children = [from_table(table, numbered(4)) for batch in labelled_extensions(base) for table in batch.tables]
    for element in symmetry.automorphisms(base)[1:24:5]:
        expected = {c for c in children if c in (c.renamed((*element, 6)), c.renamed((*element, 7)))}
        found = np.concatenate(list(kept_extensions(to_table(base), crossing_automaton(to_table(base)), element)))
        assert {from_table(table, numbered(4)) for table in found} == expected


def test_arrangements_with_a_symmetry_of_order_five():
    tables = np.concatenate(list(kept_by_the_shift(np.array([to_table(a) for a in database(4)]))))
    classes = {Arrangement.verified(from_table(table, numbered(5))).canonical() for table in tables}
    recorded = recorded_counts()[0]["automorphisms"]
    assert Counter(map(naive.group_order, list(classes)[:3])).keys() <= {5, 10, 20, 60}
    assert len(classes) == sum(number for order, number in recorded.items() if int(order) % 5 == 0)


@pytest.mark.parametrize("mobius", [False, True])
def test_annealing_walks_through_arrangements(mobius):
    stages = list(anneal(shuffled(database(4)[0], 1), "triangles", 1, mobius, np.random.default_rng(0)))
    values = [Arrangement.verified(stage).triangles for stage in stages]
    assert values == sorted(values) and values[-1] >= 14
    assert not (mobius and any(stage.full for stage in stages))
