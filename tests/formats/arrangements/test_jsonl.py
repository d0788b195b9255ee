"""Arrangements as JSON."""

import json

from chiro import Arrangement
from chiro.formats.arrangements.writing import written


def test_the_json_format_is_pinned():
    text = '{"format": 1, "cycles": {"1": ["+2", "+2", "*", "-2", "-2"], "2": ["+1", "+1", "-1", "-1"]}}'
    assert written(Arrangement.parse(text), "json") == text
    assert Arrangement.parse(json.dumps(json.loads(text), indent=2)) == Arrangement.parse(text)
    assert json.loads(written(Arrangement.parse("N01(1,2,3)"), "json"))["cycles"]["1"][1] == ["+2", "-3"]
