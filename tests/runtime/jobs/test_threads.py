"""Work on threads."""

import subprocess
import sys
import threading

import pytest

from chiro.runtime.errors import Deadline
from chiro.runtime.jobs.runs import Run


@pytest.mark.slow
def test_a_stream_that_is_left_unread_lets_python_exit():
    script = "import chiro; classes = chiro.arrangements(5); next(classes)"
    assert subprocess.run([sys.executable, "-c", script], timeout=200).returncode == 0


def test_work_that_is_left_unread_stops_at_its_next_check():
    ended = threading.Event()

    def work(unit):
        try:
            while unit:
                Deadline().check()
        finally:
            if unit:
                ended.set()

    results = Run(2).results(work, [0, 1])
    next(results)
    assert not ended.wait(0.1)
    results.close()
    assert ended.wait(60)


def test_pieces_come_in_order_and_an_error_comes_after_those_before_it():
    def work(unit):
        yield from range(100 * unit, 100 * unit + 100)
        assert unit < 9

    found = []
    with pytest.raises(AssertionError):
        for pieces in Run(3).pieces(work, range(20)):
            found += pieces
    assert found == list(range(1000))
