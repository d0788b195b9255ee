"""The files of other programs, sound and damaged."""

import random
from contextlib import suppress

import pytest
from support import chiro
from support.files import FILES, FIVE, SIGNS, signs_in

from chiro import Arrangement, InputError, dual
from chiro.formats.inputs import as_arrangement, records_in


@pytest.mark.parametrize("name", ["topcom-points.dat", "tuples.txt", "pairs.json", "count-line.asc", "otypes05.b16"])
def test_five_points(name, caplog):
    assert signs_in(FILES / name) == [SIGNS] and dual(FILES / name) == dual(FIVE) and not caplog.text


@pytest.mark.parametrize("command", ["dual", "convert", "select"])
def test_the_commands_take_them_all_at_once(command):
    names = ["topcom-points.dat", "otypes05.b08", "count-line.asc", "tuples.txt"]
    done = chiro(command, *(FILES / name for name in names), "--to", "signs")
    assert (done.stdout.split(), done.stderr) == ([SIGNS, SIGNS, "-+---+--++", SIGNS, SIGNS], "")


@pytest.mark.parametrize("path", sorted(FILES.iterdir()), ids=lambda path: path.name)
def test_a_damaged_file_gets_an_answer_or_an_input_error(path, saved):
    chance, content, answers = random.Random(0), path.read_bytes(), 0
    for _ in range(40):
        start, length = chance.randrange(len(content)), chance.randrange(3)
        piece = chance.choice([b"", content[chance.randrange(len(content)) :][:3], bytes([chance.randrange(256)])])
        with suppress(InputError):
            for record in records_in(saved(content[:start] + piece + content[start + length :], path.name)):
                found = record.then(as_arrangement).value
                assert isinstance(found, InputError) or Arrangement.parse(str(found)) == found
                answers += 1
    assert answers
