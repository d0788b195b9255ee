"""The compiled reader takes only what the plain one takes, and reads it alike."""

import random
from itertools import compress

import pytest
from support import case, database, shuffled
from support.examples import simple_examples

from chiro import Arrangement, InputError, arrangements
from chiro.formats.arrangements.writing import written
from chiro.queries.facts import facts_of
from chiro.streams.line_reader import read_lines
from chiro.streams.simple_records import SimpleRecords


def compiled(lines, order):
    taken, cycles, names = read_lines("".join(f"{line}\n" for line in lines).encode(), order, True, True)
    return taken.tolist(), SimpleRecords(cycles[taken], names[taken])


def near_misses(line, chance, count):
    """A line with one or two characters changed, exchanged, doubled or dropped."""
    for _ in range(count):
        letters, at = list(line), chance.randrange(len(line))
        match chance.randrange(6):
            case 0:
                letters[at] = chance.choice("0123456789+-*(), .;:Cc\t")
            case 1:
                letters[at] *= chance.choice((0, 2))
            case 2:
                at = chance.choice([k for k, letter in enumerate(line) if letter in "(,+-"])
                letters[at] = {"+": "-", "-": "+" if "+" in line else ""}.get(line[at], f"{line[at]}-")
            case 3:
                at, other = chance.sample([k for k, letter in enumerate(line) if letter.isdigit()], 2)
                letters[at], letters[other] = letters[other], letters[at]
            case _:
                letters = [f"{word} " for word in line.split()]
                at = chance.randrange(len(letters) - 1)
                letters[at : at + 2] = letters[at + 1], letters[at]
        yield "".join(letters).strip()


@pytest.mark.bounds
@pytest.mark.parametrize("form", ["cycles", "triples"])
@pytest.mark.parametrize("order", range(3, 9))
def test_the_kernels_read_write_and_describe_as_the_model_does(order, form):
    taken, records = compiled([written(one, form) for one in simple_examples(order)], order)
    assert all(taken) or (form == "triples" and order > 6 and any(taken))  # some leave too many orders open
    expected = list(compress(simple_examples(order), taken))
    for to in ("cycles", "triples"):
        assert records.lines(to).decode().splitlines() == [written(one, to) for one in expected]
    assert list(records.facts()) == list(map(facts_of, expected))


@pytest.mark.exhaustive
def test_all_classes_of_order_four_and_many_symmetric_ones_of_order_five():
    for order, some in ((4, database(4)), (5, list(arrangements(5, automorphisms="3..")))):
        some = [shuffled(one, seed) for seed, one in enumerate(some)]
        taken, records = compiled([written(one, "triples") for one in some], order)
        assert all(taken)
        assert list(records.facts()) == list(map(facts_of, some))


@pytest.mark.bounds
@pytest.mark.parametrize("form", ["cycles", "triples"])
@pytest.mark.parametrize("order", [3, 4, 5])
def test_a_near_miss_is_taken_only_if_the_plain_reader_takes_it(order, form):
    chance = random.Random(order)
    tidy = [written(one, form) for one in simple_examples(order)[-12:]]
    lines = [miss for line in tidy for miss in near_misses(f"{line} " * (1 + (" " not in line)), chance, 150)]
    lines += [line.rstrip(".") + "." for line in tidy]
    taken, records = compiled(lines, order)
    assert 0 < sum(taken) < len(lines)
    plain = [str(Arrangement.parse(line)) for line, is_taken in zip(lines, taken, strict=True) if is_taken]
    assert records.lines("cycles").decode().splitlines() == plain


@pytest.mark.parametrize("name", ["valid-on-four-only", "wrong-surface"])
def test_maps_that_almost_pass_are_not_taken(name):
    for line in case(name):
        with pytest.raises(InputError):
            Arrangement.parse(line)
    assert not any(any(compiled(case(name), order)[0]) for order in range(3, 9))
