"""Reading what people save and type, and refusing the rest by line and cause."""

import gzip
import json

import pytest
from support import PAIR, chiro

from chiro import Arrangement, InputError, TripleMap, read
from chiro.formats.arrangements.writing import written
from chiro.formats.subjects import records
from chiro.runtime import limits
from chiro.runtime.files import whole_file
from chiro.runtime.lines import text_lines

C07 = "1: +2 +2 +3 -2 +3 -2 -3 -3; 2: +1 +1 -3 -1 -3 -1 +3 +3; 3: +1 +2 +1 +2 -1 -1 -2 -2"
TEXT = f"# café\n{C07}\nC15(1,-2,3).\n"


@pytest.mark.parametrize(
    "saved",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp437")),
        *(TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "\n\n \t\n;;\n")),
        *(TEXT.replace(" ", space).encode() for space in ("\t", "\u00a0", "  ")),
        TEXT.replace(" ", "\u00a0").replace("-", "\u2013").encode("cp1252"),
        TEXT.replace("-", "\u2212").encode(),
        TEXT.replace("+", "").encode(),
        TEXT.replace("; ", "\n").encode(),
        TEXT.replace(",", " ").lower().encode(),
        TEXT.rstrip(".\n").encode(),
        gzip.compress(TEXT.encode("utf-16")),
    ],
    ids=range(20),
)
def test_a_file_as_it_is_saved_or_typed_gives_the_clean_result(saved, tmp_path):
    (tmp_path / "input").write_bytes(saved)
    assert list(read(tmp_path / "input")) == [Arrangement.parse(C07), Arrangement.parse("C15(1,-2,3)")]


def test_names_may_start_at_zero_and_have_gaps():
    arrangement = Arrangement.parse("C25*(-0,10,999999999999999999)")
    assert arrangement.names == (0, 10, 10**18 - 1)
    assert arrangement == Arrangement.parse(str(arrangement)) != Arrangement.parse("C25*(0,10,999999999999999999)")


@pytest.mark.parametrize(
    "text",
    ["empty", "empty *", "1:", "7: pseudoline", "1: >", "1:; m:", PAIR, "1: +2 -2; 2: +1 +1 -1 -1"],
)
def test_small_arrangements_round_trip(text):
    arrangement = Arrangement.parse(text)
    assert str(arrangement) == text
    assert Arrangement.parse(written(arrangement, "json")) == arrangement


@pytest.mark.parametrize("text", ["empty", "4:", PAIR])
def test_a_map_without_triples_keeps_its_indices(text):
    assert str(Arrangement.parse(str(Arrangement.parse(text).chirotope()))) == text


def test_the_json_format_is_pinned():
    text = '{"format": 1, "cycles": {"1": ["+2", "+2", "*", "-2", "-2"], "2": ["+1", "+1", "-1", "-1"]}}'
    assert written(Arrangement.parse(text), "json") == text
    assert Arrangement.parse(json.dumps(json.loads(text), indent=2)) == Arrangement.parse(text)
    assert json.loads(written(Arrangement.parse("N01(1,2,3)"), "json"))["cycles"]["1"][1] == ["+2", "-3"]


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


def test_two_spellings_of_one_value_are_no_conflict():
    assert len(TripleMap.parse("C04(1,2,3) C04(2,3,1)")) == 1


def test_a_bad_record_costs_no_other():
    text = f'{PAIR}\n1: +2 +2 -2\n{PAIR}\nC99(1,2,3). C04(1,2,3).\n{{"cycles":\n???\n{C07}\n1: +7\nC04(1,2,3)'
    found = [(record.line, not isinstance(record.value, InputError)) for record in records(text_lines(text))]
    assert found[:5] == [(1, True), (2, False), (3, True), (4, False), (4, True)]
    assert found[5:] == [(5, False), (7, True), (8, False), (9, True)]


def test_records_are_read_lazily():
    endless = ((number, PAIR) for number in range(1, 10**18))
    assert next(record for record in records(endless) if record.line == 1000).value.order == 2


def test_a_compressed_file_past_the_limit_is_refused(tmp_path):
    with gzip.open(tmp_path / "bomb.gz", "wb", 1) as stream:
        stream.write(b"1: " + b" " * (2 * limits.RECORD_CHARACTERS))
    with pytest.raises(InputError, match="line 1: a line may have at most"):
        list(read(tmp_path / "bomb.gz"))


def test_a_cut_compressed_file_is_refused(tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(TEXT.encode())[:-6])
    with pytest.raises(InputError, match="damaged or cut short"):
        list(read(tmp_path / "cut.gz"))


def test_a_failed_spreadsheet_cell_is_no_comment():
    done = chiro("dual", input="0,0,1\n5,0,#N/A\n")
    assert done.returncode == 2 and "line 2" in done.stderr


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


def test_a_file_appears_whole_or_not_at_all(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(tmp_path / "out") as stream:
        stream.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
