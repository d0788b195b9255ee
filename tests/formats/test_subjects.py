"""Telling formats apart, and refusing a bad record whole, by line and cause."""

from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES, PAIR
from support import chiro as run
from support.examples import C07, any_arrangement, quick
from support.files import CDD, FILES, accepted, only_record

import chiro
from chiro import Arrangement, Bodies, InputError, check, read
from chiro.formats.subjects import records
from chiro.runtime.lines import text_lines

CYCLES = str(Arrangement.parse("C07(1,2,3)")).split("; ")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\nC04(1,2,3)\nC99(1,2,4)", 3, "unknown type 'C99'"),
        ("C04(1,2,-2)", 1, "repeats the index 2"),
        ("C04(1,2)", 1, "2 indices"),
        ("C04(1,2,3) C04(1,2", 1, "expected a term"),
        ("C04(1,2,3)\nC07(3,2,1)", 2, "two different values"),
        ("#\nC04(1,2,3) C04(1,2,4)", 2, "the triple (1,3,4) is missing"),
        ("1: +2 +2 -2 -2\n2: +1 +1 -1", 2, "curve 2 is cut short: it has 3 of the 4 crossings with 1"),
        ("1: +2 +2 -2 -2", 1, "curve 2, which has no cycle"),
        ("1: +2 -2 +2 -2; 2: +1 +1 -1 -1", 1, "must read +2 +2 -2 -2"),
        ("1: +1 +1 -1 -1", 1, "crosses itself"),
        ("1: (+2 +2) -2 -2; 2: +1 +1 -1 -1", 1, "names a curve twice"),
        ("1: (+2 +2 -2 -2; 2: +1 +1 -1 -1", 1, "not closed"),
        ("1: +2 * +2 -2 -2; 2: +1 +1 -1 -1", 1, "inside a strip"),
        ("1: +2 +2 > -2 -2; 2: +1 +1 -1 -1", 1, "write * instead"),
        (f"{PAIR}; 1: +2 +2 -2 -2", 1, "two cycles"),
        ("1: +2 +2 x -2 -2; 2: +1 +1 -1 -1", 1, "found 'x'"),
        ("++-", 1, "3 signs are not one for each triple"),
        ("5,3:\n++++", 1, "the header gives 5 elements"),
        ("4,2:\n++++++", 1, "rank 2"),
        ("00++", 1, "parallel elements"),
        ('{"format": 2, "cycles": {}}', 1, "reads JSON format 1"),
        ('{"cycles": {"1": [], "1": []}}', 1, "given twice"),
        ('{"cycles": {"1": ["; 2:"]}}', 1, "expected a name or a crossing"),
        ('{\n"cycles" 1}', 2, "not JSON"),
        ("[" * 100_000, 1, "nested at most"),
        (f"C04(1,2,{'9' * 5000})", 1, "more than 18 digits"),
        (" ".join(f"C04(0,1,{k})" for k in range(2, 300)), 1, "at most 200 indices"),
        ("; ".join(f"{k}:" for k in range(5000)), 1, "at most 500 curves"),
        ("hello", 1, "expected side cycles, triples, signs, JSON or bodies"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_is_refused_with_its_line_and_cause(text, line, cause, tmp_path):
    (tmp_path / "bad").write_text(text)
    with pytest.raises(InputError) as refusal:
        list(read(tmp_path / "bad"))
    assert refusal.value.line == line and cause in refusal.value.cause


def test_a_bad_record_costs_no_other():
    text = f'{PAIR}\n1: +2 +2 -2\n{PAIR}\nC99(1,2,3). C04(1,2,3).\n{{"cycles":\n???\n{C07}\n1: +7\nC04(1,2,3)'
    found = [(record.line, not isinstance(record.value, InputError)) for record in records(text_lines(text))]
    assert found[:5] == [(1, True), (2, False), (3, True), (4, False), (4, True)]
    assert found[5:] == [(5, False), (7, True), (8, False), (9, True)]


def test_records_are_read_lazily():
    endless = ((number, PAIR) for number in range(1, 10**18))
    assert next(record for record in records(endless) if record.line == 1000).value.order == 2


def answers(text):
    for record in records(text_lines(text)):
        if not isinstance(record.value, InputError):
            with suppress(InputError):
                verdict = check(record.value)
                assert verdict.reason or Arrangement.parse(str(verdict.arrangement)) == verdict.arrangement


@settings(quick, max_examples=60)
@given(any_arrangement(), st.randoms(use_true_random=False))
def test_a_damaged_text_gets_an_answer_or_an_input_error(arrangement, chance):
    words = str(arrangement).split()
    for _ in range(10):
        damaged, i = list(words), chance.randrange(len(words) - 1)
        damaged[i : i + 2] = chance.choice(
            [[words[i + 1], words[i]], [f"({words[i]}", f"{words[i + 1]})"], words[i : i + 1]]
        )
        answers(" ".join(damaged))


@pytest.mark.parametrize(
    ("text", "form", "cause"),
    [
        ("[(0,2),(0,1),(1,2)]", "transpositions", "crossing 1 is out of turn"),
        ("[(0,1),(0,1),(1,2)]", "transpositions", "crossing 2 repeats one"),
        ("[(0,1),(0,2)]", "transpositions", "lines 1 and 2 never cross"),
        ("[(0,1),(0,7)]", "transpositions", "one is '7'"),
        ("[(0,0)]", "transpositions", "two or more different lines"),
        (CDD.replace("V-", "H-"), None, "line 1: these are inequalities"),
        (CDD.replace("V-representation", "name"), None, "inequalities"),
        (CDD.replace("begin", "linearity 1 2\nbegin"), None, "line 2: the rows of a linearity"),
        (CDD.replace("5 3 i", "6 3 i"), None, "line 3: this line announces 6 rows, and 5 follow"),
        (CDD.replace("5 3 i", "5 4 i"), None, "4 columns"),
        ("POINTS\n1 0 0 0\n1 1 0 0", None, "line 2: point 1: expected the three numbers"),
        ("1 0 0\n1 2 -3", None, "radius .* --from polymake"),
        ("[1,-1,0,1]", None, "a list of signs"),
        ("[+,-,?,+]", None, "a list of signs"),
        ('["C04(1,2,3)"]', None, "a list of triples"),
    ],
)
def test_what_is_refused(text, form, cause):
    with pytest.raises(InputError, match=cause):
        only_record(text, form).unpacked()


def test_no_line_of_a_long_title_goes_untold():
    assert "on lines 1 and 2" in only_record("Some words\n" * 5 + "0 0 1").note
    assert "with the 4 lines below it" in only_record("Some words\n" * 5 + "++++").note


@pytest.mark.parametrize(
    "refused",
    [
        (FILES / "topcom-rank-4.chiro").read_text(),
        "5,2:\n++++++\n++++\n[]\n{{0,1}}",
        "5,3:\n++++++++\n++++\n++++\n[]",
        "+" * 80 + "\n++++",
        "[[0,0,0,1],[1,0,0,1],[0,1,0,1],[0,0,1,1]]\n[]",
        "3\n0 0\n1\n4 8",
        "C04(1.2,3)\nC04(1,2,4).",
        "(04(1,2,3)\nC04(1,2,4).",
        "\n".join(["l" + CYCLES[0][1:], *CYCLES[1:]]),
        "\n".join([CYCLES[0], "Z" + CYCLES[1][1:], CYCLES[2]]),
        "11112\n22233\n33444\n45555\n+++++",
        "111223\n234344\n++++++",
    ],
    ids=range(12),
)
def test_no_part_of_a_refused_record_is_read(refused):
    good = "3\n0 0\n9 1\n4 8" if refused.startswith("3\n") else "\n".join(CYCLES)
    *bad, last = records(text_lines(f"{refused}\n{good}"))
    assert bad and all(isinstance(record.value, InputError) for record in bad) and last.value == only_record(good).value


def test_signs_of_rank_four_that_have_a_length_of_rank_three():
    rows = map("".join, zip(*combinations("1234567", 4), strict=True))
    assert accepted("\n".join([*rows, "+" * 35, "++++"])) == [False, False, True]


def test_cycles_that_may_belong_to_two_records():
    assert "new record starts on line 3" in only_record("\n".join([*CYCLES[1:], CYCLES[0]])).note


def test_bodies_are_told_from_arrangements():
    def first(text):
        return next(records(text_lines(text))).value

    bodies = ["0 0", "0 0 1", "-1,2", "x;y\n1;2", "My discs\n1 2", '{"bodies": [\n]}', '[{"disc": [0, 0, 1]}]']
    others = ["1: +2 -2; 2: +1 -1", "C04(1,2,3)", "++0+", "4,3:\n++++", '{"format": 1, "cycles": {}}', "empty"]
    assert all(isinstance(first(text), Bodies) for text in bodies)
    assert not any(isinstance(first(text), Bodies | InputError) for text in others)


@pytest.mark.parametrize(
    ("command", "name", "status", "answers", "told"),
    [
        ("check", "two-headers.txt", 0, 2, ""),
        ("check", "topcom-no-symmetries.chiro", 0, 1, ""),
        ("check", "topcom-symmetries.chiro", 0, 1, ""),
        ("check", "three-elements.txt", 0, 1, ""),
        ("check --from colex", "topcom-no-symmetries.chiro", 1, 1, "though the header says lex"),
        ("dual", "empty-x.tsv", 2, 0, "line 2: this row lacks a coordinate: it has no x"),
        ("dual", "size-line.txt", 0, 1, "line 1 is read as a point, but may be a dimension and a count"),
        ("dual", "numbered-points.txt", 0, 1, "runs from 1 and may be names"),
        ("dual", "dented.json", 2, 0, "at corner 2; the dent is slight and may be a rounding error"),
    ],
)
def test_files_that_are_easily_misread(command, name, status, answers, told):
    done = run(*command.split(), FILES / name)
    assert (done.returncode, len(done.stdout.splitlines())) == (status, answers)
    assert told in done.stderr and bool(told) == bool(done.stderr)


def test_rows_that_spell_an_order_hold_only_for_strings_of_their_length(tmp_path):
    (tmp_path / "signs").write_text("1112\n2233\n3444\n++++\n-+---+--++\n")
    assert list(chiro.read(tmp_path / "signs"))[1] == Arrangement.parse("5,3:\n-+---+--++")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("permutations-arrows.txt", ["--from wiring"]),
        ("coloured-letters.xy", ["'R'", "put a header above"]),
        ("named-points-whole.txt", ["'1:0,0'", "--from", "docs/formats.md"]),
        ("signs-quoted.txt", ["'++-+'", "--from", "docs/formats.md"]),
    ],
)
def test_a_refusal_names_the_remedy(name, words):
    done = run("convert", "--to", "signs", CASES / "others" / name)
    assert done.returncode == 2 and not done.stdout and all(word in done.stderr for word in words)
