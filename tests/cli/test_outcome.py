"""Exit statuses and notes."""

import os
import subprocess

import pytest
from support import CHIRO, PAIR, chiro, notes, posix

NO = "C04(1,2,3) C07(1,-4,2) C15(1,3,4) C22(2,3,4).\n"


@posix
@pytest.mark.parametrize(
    ("command", "text", "status"),
    [
        ("check", NO * 2, 1),
        ("check", f"{PAIR}\n{NO}", 141),
        ("info", f"C99(1,2,3).\n{PAIR}", 2),
        ("info", PAIR, 0),
        pytest.param("realize --time-limit 0", PAIR, 3, marks=pytest.mark.slow),
        pytest.param("search 3 --maximize digons --target 7", "", 1, marks=pytest.mark.slow),
        pytest.param("crosscheck 3 --without triple", "", 1, marks=pytest.mark.slow),
    ],
    ids=range(7),
)
def test_a_reader_that_has_left_does_not_turn_a_no_into_a_yes(command, text, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*CHIRO, *command.split()], input=text.encode(), stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.returncode == status


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("convert", "+++++++-+-\n+-+-+-+-+-\n++-+++-+--\n+++--++--+\n" * 3),
        ("convert", '{"format": 1, "cycles": {}, "extra": 1}\n' * 3),
        ("check --partial --method direct", "C04(1,2,3) C04(1,2,4).\n" * 3),
    ],
)
def test_a_note_is_given_once(command, text):
    told = [note.rpartition(": ")[2] for note in notes(chiro(*command.split(), input=text).stderr)]
    told = [note for note in told if not note.endswith("relation fails")]  # each bad record has its own error
    assert 0 < len(told) == len(set(told))
