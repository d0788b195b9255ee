"""Filters as users give them."""

import pytest
from support import PAIR, chiro, notes
from support.files import FILES

from chiro import arrangements
from chiro.formats.patterns import patterns_of


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--digons", "5..3"], "empty"),
        (["--triangles", "many"], "range"),
        (["--triangles", "1...2"], "range"),
        (["--by", "squares"], "unknown statistic"),
        (["--contain", "C99"], "C99"),
        (["--avoid", "no-such-file.txt"], "no type, no file and no arrangement"),
        (["--contain", "1: +2 -2 +2 -2; 2: +1 +1 -1 -1"], "no arrangement"),
        (["--contain", str(next(arrangements(2, acyclic=True)))], "acyclic"),
    ],
)
def test_a_bad_filter_is_refused_before_any_work(options, cause):
    for command in (["count", 5], ["select"]):
        done = chiro(*command, *options, input=PAIR)
        assert (done.returncode, done.stdout) == (2, "")
        assert cause in notes(done.stderr)[-1]


def test_a_pattern_as_in_print_or_in_a_file(caplog):
    assert patterns_of("C_{64}") == patterns_of("C64")
    assert patterns_of(FILES / "hidden-layer.ipe") and "hidden-layer.ipe: line 4: no view shows" in caplog.text
