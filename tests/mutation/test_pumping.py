"""Making a curve thin, and adding one."""

from itertools import combinations, pairwise

import pytest
from support import wandered
from support.examples import EVERY_KIND, SMALLEST, TRIPLES

from chiro import Arrangement, InputError, mutations
from chiro.model.cycles import curve_of, is_tie
from chiro.model.faces import fault, regions
from chiro.model.family import Family
from chiro.mutation.pumping import grown, pumped, with_double_pseudoline, with_mark, with_pseudoline


def is_thin(arrangement, curve):
    """Whether no two other curves cross in the strip or on its boundary."""
    others = [other for other in arrangement.curves if other != curve]
    for i, j in combinations(others, 2):
        for vertex, region in zip(arrangement.cycles[i], regions(arrangement, i), strict=True):
            met = {curve_of(crossing) for crossing in vertex}
            if j in met and (curve in met or region.strips >> curve & 1):
                return False
    return True


def test_pumping_makes_any_curve_thin_by_mutations():
    assert not is_thin(Arrangement.parse("C64(1,2,3)"), 0)
    for arrangement in [*TRIPLES, wandered(Family(4, non_simple=True)), wandered(Family(2, pseudolines=3))]:
        for curve in set(arrangement.curves) - arrangement.pseudolines:
            stages = [arrangement, *pumped(arrangement, curve)]
            assert is_thin(stages[-1], curve)
            for before, after in pairwise(stages):
                assert after in mutations(before, non_simple=True, moving=before.names[curve])


def test_a_pseudoline_or_a_host_is_not_pumped():
    for text in ("1: pseudoline", "1:; m:"):
        with pytest.raises(InputError, match="thin"):
            next(pumped(Arrangement.parse(text), 0))


def test_a_thin_double_pseudoline_can_be_added_to_anything():
    for base in [*TRIPLES, *map(wandered, EVERY_KIND), *map(Arrangement.parse, SMALLEST)]:
        larger = with_double_pseudoline(base)
        assert Arrangement.parse(str(larger)) == larger
        assert larger.restrict(base.names[: base.order]) == base
        assert larger.names[base.order] == max(base.names, default=0) + 1
        assert is_thin(larger, base.order) and base.order not in larger.pseudolines


@pytest.mark.parametrize("family", EVERY_KIND, ids=str)
def test_a_pseudoline_can_touch_any_edge_and_any_vertex(family):
    base = wandered(family)
    for curve in filter(base.meets_all, base.curves):
        for edge, vertex in enumerate(base.cycles[curve]):
            for through in {False, curve not in base.pseudolines}:
                lined = with_pseudoline(base, curve, edge, through)
                assert fault(lined) is None and lined.restrict(base.names[: base.order]) == base
                ties = [v for v in lined.cycles[base.order] if is_tie(v)]
                assert [len({curve_of(c) for c in v}) for v in ties] == [
                    len({curve_of(c) for c in vertex}) + 1
                ] * 2 * through


def test_any_curve_can_be_marked():
    for base in TRIPLES:
        for host in base.curves:
            marked = with_mark(base, host)
            assert Arrangement.parse(str(marked)) == marked
            assert marked.on(base.curves) == base and not marked.meets_all(host)


def test_a_large_arrangement_is_grown():
    found = grown(Family(12, acyclic=True, pseudolines=3))
    assert fault(found) is None and (found.order, found.simple, found.acyclic) == (15, True, True)
