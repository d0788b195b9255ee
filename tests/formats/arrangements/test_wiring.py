"""Double permutation sequences as text."""

import pytest
from support import CASES, PAIR, chiro, notes

from chiro import Arrangement, check, dual, read
from chiro.formats.arrangements.recognising import recognise
from chiro.formats.arrangements.writing import lost_in, written
from chiro.runtime.errors import InputError

TWO = "wiring 1 1' 2 2': (1' 2) (1 2) (1' 2') (1 2')"
THREE = "wiring 1 1' 3 3' 2 2': (1' 3) (3' 2) (3' 2') (1' 2) (1' 2') (3 2) (1 2) (1' 3') (1 3) (1 2') (1 3') (3 2')"
ROWS = ["1 1' 2 2'", "1 2 1' 2'", "2 1 1' 2'", "2 1 2' 1'", "2 2' 1 1'"]
IN_PLANE = "1: +2 +2 -2 -2 >; 2: +1 +1 -1 -1"


@pytest.mark.parametrize(
    ("text", "cycles"),
    [
        ("wiring empty", "empty >"),
        ("wiring 7 7':", "7: >"),
        ("wiring 0:", "0: > pseudoline"),
        (TWO, IN_PLANE),
        ("wiring 10 10' 200: (10' 200) (10 200)", "10: +200 -200 >; 200: +10 +10 -10 -10"),
        ("wiring 1 2 3: (1 2 3)", str(dual([(0, 0), (1, 0), (2, 0)], acyclic=True))),
        (THREE, "1: +2 +3 +2 +3 -3 -2 -2 -3 >; 2: +1 +1 +3 -3 -1 -3 -1 +3; 3: +1 +1 -1 +2 -1 +2 -2 -2"),
    ],
)
def test_format_1(text, cycles):
    assert Arrangement.parse(text) == check(text).arrangement == Arrangement.parse(cycles)
    assert written(Arrangement.parse(cycles), "wiring") == text


@pytest.mark.parametrize(
    "text",
    [
        TWO.upper(),
        TWO.removeprefix("wiring "),
        TWO.replace("'", "\N{PRIME}") + ".",
        TWO.replace("'", "\N{RIGHT SINGLE QUOTATION MARK}"),
        TWO.replace(" (", "\n("),
        TWO.replace(" ", ","),
        "wiring: 1 1' 2 2': 2 1', 2 1, 2' 1', 2' 1",
        "11'22': 1'2, 12, 1'2', 12'",
        "1 1' 2 2': 1'2 12 1'2' 12'",
        "(1, 1', 2, 2'): (1', 2), (1, 2), (1', 2'), (1, 2')",
        *(separator.join(ROWS) for separator in (", ", "; ", " -> ", " → ", "\n", ",\n", "\n\n")),
        "\n".join(ROWS).replace(" ", ","),
        "\n".join(ROWS).replace(" ", ""),
        " ".join(f"({row})" for row in ROWS),
        "[" + ", ".join(f"[{row}]" for row in ROWS) + "]",
        "$" + r" \to ".join(ROWS).replace("'", r"^{\prime}") + "$",
        "wiring " + ", ".join(ROWS).replace("'", ""),
        "wiring 1122, 1212, 2112, 2121, 2211",
        "wiring " + "\n".join(ROWS),
        ", ".join(ROWS[:2] + ROWS[3:]),
        ", ".join(ROWS + ROWS[-2::-1]),
    ],
)
def test_as_people_type_it(text):
    assert Arrangement.parse(text) == Arrangement.parse(IN_PLANE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 1' 2 2': (1 2)", "step 1: the ends 1 2 are no neighbours by then: 1' lies between"),
        ("1 1' 2 2': (1 1')", "step 1: the two ends of body 1 never switch"),
        ("1 1' 2 2': (1' 2) (1' 2)", "step 2: the shadows of bodies 1 and 2 turn back"),
        (
            "1 1' 2 2': (1' 2) (1 2) (1' 2')",
            "after step 3, short of half a turn: bodies 1 and 2 have made 3 of their 4",
        ),
        ("1 1' 2 2': (1' 2) (1 3)", "step 2: the first permutation has no end 3"),
        ("1 1' 2 2': (1' 2) (1 x)", "step 2: expected an end such as 2 or 2', found 'x'"),
        ("1 1' 2 2': (1' 2) (1)", "step 2: a switch needs two or more different ends"),
        ("1 1' 2 2': (1' 2) (1 2", "'(1 2' is not enclosed"),
        ("1 1' 2 2':\n(1' 2)\n(1 2')", "line 3: step 2: the ends 1 2' are no neighbours"),
        ("wiring 1 2 3: (1 2) (1 2)", "step 2: bodies 1 and 2 switch again"),
        ("2 1 1' 2': (1' 2') (1 2') (1 2') (1 2)", "step 4: half a turn must reverse the first permutation"),
        (TWO + " (1 2') (1 2)", "step 6: the half turn ends with step 4, and this does not repeat step 2"),
        ("1' 1 2 2': (1 2)", "the first permutation: no 1 stands before 1'"),
        ("1 1' 1 2: (1 2)", "the first permutation: body 1 has more than two ends"),
        ("wiring 1 1 2 2: (1 2)", "write the second 1 with a prime"),
        ("1 1' 2 2', 2 1 1' 2'", "step 1: 1 1' 2 becomes 2 1 1', which is no reversal"),
        ("1 1' 2 2', 1 2 1'", "step 1: this permutation lacks 2'"),
        ("1 1' 2 2', 1 1' 2 2'", "step 1: the permutation is the same"),
        ("wiring " + " ".join(map(str, range(501))) + ":", "at most 500 curves"),
    ],
    ids=lambda text: text[:40],
)
def test_a_fault_is_named_with_its_step(text, cause):
    with pytest.raises(InputError) as refusal:
        check(text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "text", ["1 2 3", "1 1 2 2", "1: +2 -2", "1:", "1'000 2'000", "Wiring 3", "Wiring of 3 discs", "[[1,2],[2,1]]", "0"]
)
def test_other_lines_are_not_taken_for_it(text):
    assert recognise(text) != "wiring"


def test_records_among_others(tmp_path):
    path = tmp_path / "mixed.txt"
    path.write_text("\n".join([*ROWS, "", *ROWS, PAIR, TWO.replace(" (", "\n("), TWO, *ROWS, "+++-"]))
    assert [one.directed for one in read(path)] == [True, True, False, True, True, True, False]
    path.write_text("123\n213\n231\n321\n")
    assert list(read(path, "wiring")) == [Arrangement.parse("wiring 1 2 3: (1 2) (1 3) (2 3)")]


def test_the_plane_of_what_is_written():
    starred = Arrangement.parse(IN_PLANE.replace(">", "*"))
    assert written(Arrangement.parse(PAIR), "wiring") == written(starred, "wiring") == TWO
    assert ["* is read back as >" in loss for loss in lost_in("wiring", True, starred)] == [True]
    assert not list(lost_in("wiring", True, Arrangement.parse(IN_PLANE)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("C64(1,2,3)", "every line meets a body"),
        ("1: +2 +2 * -2 -2; 2: +1 +1 -1 -1", "around its face at infinity, so it is not in the plane; reverse curve 1"),
        ("C04(1,-2,3) C04(1,-2,-4) C04(1,3,-4) C04(-2,3,-4)", "not acyclic, so it is not in the plane; reverse curve"),
        ("1: +2 +2 -2 -2; 2: +1 +m +1 -1 -m -1; m: +2 +2 -2 -2", "no room for a mark"),
    ],
)
def test_what_has_no_plane_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        written(Arrangement.parse(text), "wiring")


def test_a_bad_sequence_is_bad_input_for_check():
    done = chiro("check", input=f"{TWO[:-7]}\n{TWO}\n")
    assert (done.returncode, done.stdout) == (2, f"yes: {IN_PLANE}\n") and "line 1: the sequence stops" in done.stderr


def test_bodies_keep_their_own_plane():
    across = '{"bodies": [{"disc": [0, 9, 1]}, {"polygon": [[1, 0, 1], [1, 0, -1], [9, 1, 0]]}]}'
    done = chiro("convert", "--to", "wiring", input=f'{{"bodies": [[0, 0, 1], [8, 0, 1], [4, 0.5, 1]]}}\n{across}\n')
    assert done.stdout == f"{THREE}\n" and "body 2 meets the line at infinity" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("command", ["convert", "select"])
def test_long_input(command):
    three = Arrangement.parse(THREE)
    done = chiro(command, "--to", "wiring", input=f"{str(three).replace(' >', '')}\n" * 1100)
    assert (done.stdout, notes(done.stderr)) == (f"{THREE}\n" * 1100, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", ["enumerate 3 --acyclic --jobs 1", "generate 5 --acyclic", "extend --pseudoline"], ids=str
)
def test_commands_write_it(command):
    plain, wiring = (chiro(*command.split(), *to, input=THREE) for to in ((), ("--to", "wiring")))
    assert (wiring.returncode, notes(wiring.stderr)) == (0, []) and wiring.stdout.startswith("wiring ")
    cycles = [[Arrangement.parse(line).cycles for line in done.stdout.splitlines()] for done in (plain, wiring)]
    assert cycles[0] == cycles[1]


@pytest.mark.parametrize(("name", "signs"), [("tex", "--++"), ("overset", "+")])
def test_arrows_may_have_labels_which_are_held_against_the_switches(name, signs):
    text = (CASES / "others" / f"labelled-arrows-{name}.txt").read_text()
    for given, is_told in ((text, False), (text.replace("{23}", "{12}"), True)):
        done = chiro("convert", "--from", "wiring", "--to", "signs", input=given)
        assert done.stdout == f"{signs}\n" and ("labels of the arrows" in done.stderr) == is_told
