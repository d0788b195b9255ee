"""The faces tell which side cycles are arrangements, and which are acyclic."""

from dataclasses import replace

import pytest
from support import case

import chiro
from chiro import Arrangement
from chiro.enumerate.representation.tables import from_table
from chiro.model.bounds import Bounds
from chiro.model.faces import fault
from chiro.model.symmetry import automorphisms
from chiro.model.triple_types import all_types
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.all_models import all_models


def test_acyclic_triples_do_not_make_an_acyclic_arrangement():
    arrangement = Arrangement.parse(case("acyclic-triples-only")[0])
    assert not arrangement.acyclic
    assert all(arrangement.restrict({1, 2, 3, 4} - {name}).acyclic for name in arrangement.names)


@pytest.mark.slow
def test_faces_accept_exactly_the_types_among_cycles_with_one_word_changed():
    valid = {kind.cycles.cycles for kind in all_types()}
    on_curve_0 = {cycles[0] for cycles in valid}
    for cycles in [kind.cycles for kind in all_types()][::60]:
        for cycle in on_curve_0:
            changed = replace(cycles, cycles=(cycle, *cycles.cycles[1:]))
            assert (fault(changed) is None) == (changed.cycles in valid)


@pytest.mark.slow
def test_faces_accept_exactly_the_arrangements_among_four_curves_with_many_ties():
    base = Arrangement.parse("N12(1,2,3)")
    true = {child.cycles for child in chiro.extensions(base)}
    images = [(*g, sign) for g in automorphisms(base) for sign in (6, 7)]
    answers = set()
    for axiom in ("surface", "point"):
        weak = Builder((1, 2, 3, 4), True, without=[axiom])
        Instance(weak).require(given=base)
        weak.add_count(list(weak.ties.variables.values()), Bounds(10))
        for table in next(all_models(Instance(weak)))[:300]:
            found = from_table(table, (1, 2, 3, 4))
            valid = any(found.renamed(naming).cycles in true for naming in images)
            assert (fault(found) is None) == valid
            answers.add(valid)
    assert answers == {True, False}
