"""Only verified models are given out."""

from chiro import generate
from chiro.model.cycles import numbered
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.instance import Instance
from chiro.sat.solving.models import verified_models


def test_a_model_that_is_no_arrangement_is_excluded_and_the_search_goes_on(caplog):
    weak = Instance(Builder(numbered(4), False, without=["surface"]))
    weak.require(given="C22(1,2,3) C22(1,2,4)")
    found = set(verified_models(weak, 0, Deadline(), "cadical195"))
    assert caplog.records and found == set(generate(4, given="C22(1,2,3) C22(1,2,4)"))
