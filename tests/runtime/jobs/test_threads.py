"""Work on threads."""

import subprocess
import sys

import pytest


@pytest.mark.slow
def test_a_stream_that_is_left_unread_lets_python_exit():
    script = "import chiro; classes = chiro.arrangements(5); next(classes)"
    assert subprocess.run([sys.executable, "-c", script], timeout=200).returncode == 0
