"""`chiro dual`."""

import pytest
from support import chiro, notes

from chiro import Arrangement, dual


def test_the_command():
    rows = "0 0 1\n5 0 1\n2 4 1\n"
    assert chiro("dual", "--json", input=rows).records() == [{"arrangement": str(dual(rows))}]
    assert Arrangement.parse(chiro("dual", "--acyclic", input=rows).stdout).directed
    assert chiro("dual", "--to", "signs", input="0 0\n1 0\n0 1\n").stdout == "+\n"


def test_a_bad_family_costs_only_itself():
    good, bad = '{"bodies": [{"point": [0, 0]}]}', '{"bodies": [{"disc": [0, 0, 1]}, {"point": [1, 0]}]}'
    done = chiro("dual", input=f"{good}\n{bad}\n{good}\n")
    assert (done.returncode, done.stdout) == (2, "1: pseudoline\n" * 2)
    assert "line 2: bodies 1 and 2 touch or overlap" in done.stderr


@pytest.mark.parametrize("missing", ["not found", '{"bodies": null}'])
def test_bodies_that_were_not_found_cost_no_others(missing):
    found = '{"bodies": [\n{"point": [0, 0]}]}'
    done = chiro("dual", input=f"{missing}\n{found}\n{missing}\n{found}\n")
    assert (done.returncode, done.stdout, len(notes(done.stderr))) == (2, "1: pseudoline\n" * 2, 2)
