"""Sign strings."""

from support import chiro

from chiro import Arrangement
from chiro.formats.arrangements.writing import written


def test_sign_strings_in_both_orders():
    arrangement = chiro("dual", input="0 0\n9 1\n4 8\n4 3\n7 6\n").stdout
    lex, colex = (written(Arrangement.parse(arrangement), form) for form in ("signs", "colex"))
    assert (lex, colex) == ("+++--++--+", "++-++--+-+")
    rows = "1112112123\n2233233444\n3444555555"
    for text in (lex, f"5,3:\n{lex[:4]}\n{lex[4:]}", f"IC(5,3, 1) = {colex}", f"{rows}\n{colex}"):
        assert Arrangement.parse(text) == Arrangement.parse(arrangement)
    assert chiro("convert", "--from", "colex", input=colex).stdout == arrangement


def test_an_unstated_order_is_told_when_it_matters():
    assert "read in lex order" in chiro("convert", input="++++++----").stderr
    assert not chiro("convert", input="++++++++++").stderr
    assert not chiro("convert", "--from", "lex", input="++++++----").stderr


def test_a_title_above_signs(saved):
    for text in ("Matroids (rank 3)\n\n++++\n+++-", "All four, up to symmetry.\n1112\n2233\n3444\n\n++++\n+++-"):
        done = chiro("check", saved(text))
        assert (done.returncode, done.stdout.count("yes")) == (0, 2) and "taken as a title" in done.stderr
    assert chiro("check", input="++x+\n++++").returncode == 2
