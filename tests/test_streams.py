"""The compiled path for long input gives the bytes of the plain one."""

import random
import subprocess
import sys
from functools import cache
from itertools import compress

import pytest
from support import CHIRO, PAIR, case, chiro, database, discs, notes, shuffled, wandered

from chiro import Arrangement, InputError, arrangements
from chiro.formats.arrangements.writing import written
from chiro.model.family import Family
from chiro.queries.facts import facts_of
from chiro.streams.compiled_reader import LONG
from chiro.streams.line_reader import read_lines
from chiro.streams.simple_records import SimpleRecords

pytestmark = pytest.mark.compiles

WITH_THRESHOLD = (
    "import chiro.streams.compiled_reader as s, runpy; s.LONG = {}; runpy.run_module('chiro', run_name='__main__')"
)


@cache
def examples(order):
    if order <= 4:
        some = database(order)[:: 1 if order == 3 else 60]
    elif order == 5:
        some = list(arrangements(5, sample=12, seed=1))
    else:
        some = [discs(order, seed) for seed in range(3)]
    some = [*some, wandered(Family(order), steps=0), wandered(Family(order), steps=20)]
    chance = random.Random(order)
    renamed = (one.relabel(dict(zip(one.names, chance.sample(range(1, 10), order), strict=True))) for one in some)
    return [shuffled(one, seed) for seed, one in enumerate([*some, *renamed])]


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
    taken, records = compiled([written(one, form) for one in examples(order)], order)
    assert all(taken) or (form == "triples" and order > 6 and any(taken))  # some leave too many orders open
    expected = list(compress(examples(order), taken))
    for to in ("cycles", "triples"):
        assert records.lines(to).decode().splitlines() == [written(one, to) for one in expected]
    assert list(records.facts()) == list(map(facts_of, expected))


@pytest.mark.slow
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
    tidy = [written(one, form) for one in examples(order)[-12:]]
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


def untidy_text(with_faults):
    chance = random.Random(1)
    lines = [written(one, chance.choice(("cycles", "triples"))) for n in (3, 4, 5, 6) for one in examples(n)[-30:]]
    tidy, triples = str(examples(4)[0]), written(examples(5)[0], "triples")
    odd = ["", "# a comment", f"{tidy}  # a remark", f"  {tidy}", f"{tidy}\r", tidy.replace("; ", ";\n"), PAIR]
    odd += [triples.lower(), triples.replace(" ", "\n"), str(discs(4)), "N01(1,2,3).", str(examples(3)[0].relabel(
        {1: 11, 2: 12, 3: 13})), written(examples(4)[1], "json")]  # fmt: skip
    if with_faults:
        odd += [*case("valid-on-four-only")[:2], *case("wrong-surface")[:2], triples[triples.index(" ") + 1 :]]
    for line in odd:
        lines.insert(chance.randrange(1, len(lines)), line)
    return "\n".join(lines * 2)


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "info",
        "convert --to triples",
        "select --unique --triangles 4..",
        *(
            pytest.param(command, marks=pytest.mark.slow)
            for command in (
                "check --json",
                "check --from triples",
                "info --json",
                "convert",
                "convert --json",
                "convert --inflate",
                "convert --to signs",
                "select --automorphisms 2.. --to triples",
                "select --contain C04 --avoid C64 --json",
                "select --unique --by digons,automorphisms,transversals",
            )
        ),
    ],
)
def test_both_paths_print_the_same_for_untidy_text(command, tmp_path):
    for with_faults in (False, True):
        (path := tmp_path / "mixed.txt").write_bytes(untidy_text(with_faults).encode())
        plain, fast = (
            subprocess.run(
                [sys.executable, "-c", WITH_THRESHOLD.format(long), *command.split(), path],
                capture_output=True,
                text=True,
            )
            for long in (10**9, 0)
        )
        assert (fast.returncode, fast.stdout, notes(fast.stderr)) == (
            plain.returncode,
            plain.stdout,
            notes(plain.stderr),
        )
        assert plain.stdout or with_faults or "--from" in command or "signs" in command
        assert "Traceback" not in plain.stderr


@pytest.mark.parametrize(("lines", "loads"), [(LONG // 10, False), (LONG + 1, True)])
def test_only_long_input_loads_numba(lines, loads):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "chiro", "convert"],
        input="C04(1,2,3).\n" * lines, capture_output=True, text=True,
    )  # fmt: skip
    assert len(done.stdout.splitlines()) == lines
    assert (" numba\n" in done.stderr) == loads


@pytest.mark.parametrize("command", ["check", "convert", "select", "info --json"])
def test_a_record_that_arrives_alone_is_answered_at_once(command):
    line = f"{database(3)[0]}\n"
    with subprocess.Popen(
        [*CHIRO, *command.split()], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as running:
        for count in (1, *[100] * (LONG // 100 + 1), 1, 1):
            running.stdin.write(line * count)
            running.stdin.flush()
            assert all(running.stdout.readline() for _ in range(count))


def test_select_keeps_the_first_of_each_class():
    lines = [str(shuffled(one, seed)) for seed in range(3) for one in database(3)]
    assert chiro("select", "--unique", input="\n".join(lines)).stdout.splitlines() == lines[:13]
    table = chiro("select", "--digons", 0, "--by", "triangles", "--json", input="\n".join(lines)).records()
    sizes = sorted(one.triangles for one in database(3) if not one.digons)
    assert table == [{"triangles": size, "arrangements": 3 * sizes.count(size)} for size in dict.fromkeys(sizes)]
