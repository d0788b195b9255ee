"""`chiro info`."""

import json

from support import chiro
from support.realizations import order_on


def test_info_takes_bodies():
    bodies = [{"disc": [10 * k, k % 2, 3]} for k in (0, 2, 1)]
    (facts,) = chiro("info", "--json", "--index", input=json.dumps({"bodies": bodies})).records()
    assert (facts["permutations"], facts["family"]) == ([[1, 3, 2]], "3 --mobius")
    assert [order_on(line, bodies) for line in facts["lines"]] == [(1, 3, 2)]
    (alone,) = chiro("info", "--json", input=json.dumps({"bodies": bodies[:1]})).records()
    assert [order_on(line, bodies[:1]) for line in alone["lines"]] == [(1,)]
