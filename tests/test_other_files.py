"""The files of other programs: TOPCOM, order types, lists of points, local sequences, partial signs and Ipe."""

import gzip
import random
import struct
import subprocess
from contextlib import suppress
from itertools import combinations

import numpy as np
import pytest
from support import CASES, chiro, notes, shuffled, wandered
from test_certificates import proves

from chiro import Arrangement, Bodies, InputError, check, dual, read
from chiro.formats.arrangements.writing import written
from chiro.formats.inputs import as_arrangement, as_subject, records_in
from chiro.model.family import Family

FILES = CASES / "files"
FIVE = [(0, 0), (9, 1), (4, 8), (5, 3), (8, 7)]
SIGNS = "+++--++--+"


def signs_in(path, *arguments, **options):
    return [written(one, "signs") for one in read(path, *arguments, **options)]


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", ["topcom-points.dat", "tuples.txt", "pairs.json", "count-line.asc", "otypes05.b16"])
def test_five_points(name, caplog):
    assert signs_in(FILES / name) == [SIGNS] and dual(FILES / name) == dual(FIVE) and not caplog.text


@pytest.mark.parametrize("command", ["dual", "convert", "select"])
def test_the_commands_take_them_all_at_once(command):
    names = ["topcom-points.dat", "otypes05.b08", "count-line.asc", "tuples.txt"]
    done = chiro(command, *(FILES / name for name in names), "--to", "signs")
    assert (done.stdout.split(), done.stderr) == ([SIGNS, SIGNS, "-+---+--++", SIGNS, SIGNS], "")


def test_check_takes_order_types_and_no_other_bodies():
    assert chiro("check", FILES / "otypes05.b08").stdout.count("yes") == 2
    assert "these are bodies" in chiro("check", input="1 2 3").stderr


@pytest.mark.parametrize(
    "text",
    [
        "[[0,0,1],[9,1,1],[4,8,1],[5,3,1],[16,14,2]] []",
        "[[0,0,1],[9,1,1],\n[4,8,1],[5,3,1],[4,7/2,1/2]]\n[[0,1,2,3,4],\n[1,0,2,3,4]]",
        str(np.array(FIVE)),
        "[\n(0, 0), (9, 1),\n(4, 8), (5, 3), (8, 7),\n]",
        "Five points\n5\nx y\n0 0\n9 1\n4 8\n5 3\n8 7",
    ],
)
def test_ways_to_write_them(text, saved):
    assert signs_in(saved(f"{text}\n{text}" if "Five" not in text else text))[-1] == SIGNS


def test_several_sets(saved):
    counted = (FILES / "count-line.asc").read_text()
    assert signs_in(saved(f"{counted}\n3\n0 0\n0 1\n1 0\n{counted}")) == [SIGNS, "-", SIGNS]
    done = chiro("dual", "--to", "signs", input=f"{FIVE}\n{str(FIVE)[:-1]}\n{FIVE}")
    assert done.stdout.split() == [SIGNS, SIGNS] and "line 2: this list is cut short" in done.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("6\n0 0\n1 1\n2 5", "line 1: this line announces 6 rows, and 3 follow"),
        ("2\n0 0\n1 1\n2 5", "announces 2 rows, and 3 follow"),
        ("7", "no rows follow"),
        ("[(0, 0, 1), (4, 0, 1)]", "for discs, write a row"),
        ("[[0, 0, 1], [4, 0, 1.5]]", "for discs, write a row"),
        ("[[0, 0, 1], [4, 0]]", "point 2: it has 2 coordinates"),
        ("[[0, 0, 0, 1], [1, 0, 0, 1]]", "point 1: expected two coordinates"),
        ("[[0, 0], [1, x]]", "point 2: expected a number"),
        ("[[0, 0], [1,, 2]]", "',' is out of place"),
        ("[[0, 0), [1, 2]]", "out of place"),
        ("[[0, 0], [1, 2]] [[5, 5], [1, 2]]", "a second list"),
        ("[" * 30 + "]" * 30, "20 deep"),
        ("[[2,3,4,5],[1,3,4,5],[1,2,4,4],[1,2,3,5],[1,2,3,4]]", "row 3 names '4', twice"),
        ("[[2,3,4,5],[1,3,4,5],[1,2,4],[1,2,3,5],[1,2,3,4]]", "row 3 lacks line 5"),
        ("[[1,2,3,4],[0,2,3,4],[0,1,3,5],[0,1,2,4],[0,1,2,3]]", "row 2 names '5', which is no other line of 0 to 4"),
        ("[[2,3,4,5],[0,3,4,5],[1,2,4,5],[1,2,3,5],[1,2,3,4]]", "row 2 names '0', which is no other line of 1 to 5"),
        ("[[3,2,4,5],[1,3,4,5],[1,2,4,5],[1,2,3,5],[1,2,3,4]]", "no arrangement"),
        ("++?+", r"the triple \(1,3,4\) is missing"),
    ],
)
def test_what_is_refused(text, cause, saved):
    with pytest.raises(InputError, match=cause):
        list(read(saved(text)))


@pytest.mark.slow
def test_against_topcom(saved):
    chance = random.Random(0)
    for _ in range(5):
        plane = chance.sample([(x, y) for x in range(5) for y in range(5)], 9)
        rays = [[scale * x, scale * y, scale] for x, y in plane for scale in [chance.choice([1, 2, -1])]]
        text = f"{rays}\n[]\n".replace(" ", "")
        theirs = subprocess.run(["topcom-points2chiro"], input=text.encode(), capture_output=True, check=True).stdout
        ours = chiro("dual", "--to", "signs", input=text).stdout.strip()
        assert ours == "".join(theirs.decode().partition(":")[2].partition("[")[0].split())
        assert signs_in(saved(theirs)) == [ours]


def test_the_size_of_a_binary_record(saved):
    content = (FILES / "otypes05.b16").read_bytes()
    assert signs_in(saved(content * 2, "ord5_03.b16")) == [SIGNS] * 2
    assert signs_in(saved(gzip.compress(content), "otypes05.b16.gz")) == [SIGNS]
    assert signs_in(saved(content, "points"), "b16", points=5) == [SIGNS]
    assert signs_in(saved(struct.pack("6B", 0x1F, 0x8B, 0, 0, 9, 0), "otypes03.b08")) == ["+"]  # as gzip starts
    assert chiro("dual", "--from", "b16", "--points", 5, "--to", "signs", input=content).stdout == f"{SIGNS}\n"
    assert "--points" in chiro("dual", "--from", "b16", input=content).stderr
    done = chiro("convert", saved(content + content[:-3], "otypes05.b16"), "--to", "signs")
    assert (done.returncode, done.stdout) == (2, f"{SIGNS}\n")
    assert "otypes05.b16: record 2: the file is cut short: it has 17 of the 20 bytes" in done.stderr


def test_local_sequences(saved, caplog):
    assert signs_in(FILES / "sequences.txt") == ["++++"] and "--from points" in caplog.text
    assert len(set(signs_in(FILES / "sequences.txt", "points")[0])) == 2
    assert chiro("convert", FILES / "sequences.txt", "--from", "sequences", "--to", "sequences").stdout == (
        (FILES / "sequences.txt").read_text()
    )
    assert signs_in(saved("[[[2,3],4],\n[[1,3],4],\n[[1,2],4],[1,2,3],\n]")) == ["0+++"]
    assert "renumbered" in chiro("convert", "--to", "sequences", input="+-+-+-+-+-").stderr


def test_the_sequences_of_straight_lines():
    chance = random.Random(1)
    lines = [(slope, chance.randrange(4)) for slope in range(7)]
    rows = []
    for i, (a, b) in enumerate(lines):
        crossings = {}
        for j, (c, d) in enumerate(lines):
            if j != i:
                crossings.setdefault((d - b) / (a - c), []).append(j + 1)
        rows.append([crossings[x] for x in sorted(crossings)])
    found = Arrangement.parse(str(rows))
    assert not found.simple and found in (dual(lines), dual([(a, -b) for a, b in lines]))


@pytest.mark.parametrize("mobius", [False, True])
@pytest.mark.parametrize("lines", [0, 1, 2, 3, 5, 8])
def test_any_pseudolines_are_written_as_sequences(lines, mobius, saved):
    for seed in range(12):
        one = shuffled(
            wandered(Family(0, seed % 2 == 1, mobius=mobius, pseudolines=lines), seed, 20 * (lines > 2)), seed
        )
        back = next(read(saved(written(one, "sequences")), "sequences"))
        if mobius:
            back = Arrangement(back.names, back.cycles, back.pseudolines, frozenset())
        assert back.canonical() == one.canonical()


def test_a_title_above_signs(saved):
    for text in ("Matroids (rank 3)\n\n++++\n+++-", "All four, up to symmetry.\n1112\n2233\n3444\n\n++++\n+++-"):
        done = chiro("check", saved(text))
        assert (done.returncode, done.stdout.count("yes")) == (0, 2) and "taken as a title" in done.stderr
    assert chiro("check", input="++x+\n++++").returncode == 2


def completions(text):
    return [text] if "?" not in text else [c for sign in "+-0" for c in completions(text.replace("?", sign, 1))]


def is_arrangement(text, acyclic):
    with suppress(InputError):
        return check(text, acyclic=acyclic).valid


@pytest.mark.slow
@pytest.mark.parametrize("acyclic", [False, True])
def test_partial_signs_against_all_completions(acyclic, tmp_path):
    chance, seen = random.Random(0), set()
    for _ in range(80):
        signs = chance.choices("+-0", [5, 3, chance.randrange(3)], k=10)
        for place in chance.sample(range(10), 3):
            signs[place] = "?"
        text = "".join(signs)
        verdict = check(text, partial=True, acyclic=acyclic, proof=tmp_path)
        assert verdict.valid == any(is_arrangement(whole, acyclic) for whole in completions(text))
        if verdict.valid:
            assert written(verdict.arrangement, "signs") in completions(text)
        else:
            given = {f"{sign}({i},{j},{k})" for sign, (i, j, k) in zip(text, combinations(range(1, 6), 3), strict=True)}
            assert set(verdict.conflict) <= given and proves(tmp_path)
        seen.add((verdict.valid, "0" in text))
    assert len(seen) == 4
    assert chiro("check", "--partial", FILES / "partial-signs.txt").returncode == 0
    assert not as_subject("5,3:\n++???\n+++++").complete


def ipe(*pages, head=""):
    style = '<ipestyle name="basic"><symbol name="mark/disk(sx)"><path>0.6 0 0 0.6 0 0 e</path></symbol></ipestyle>'
    body = "".join(f"<page>\n{page}\n</page>\n" for page in pages)
    return f'<?xml version="1.0"?>\n<!DOCTYPE ipe SYSTEM "ipe.dtd"{head}>\n<ipe version="70218">{style}\n{body}</ipe>\n'


def test_ipe(saved, caplog):
    assert dual(FILES / "polygons.ipe") == Arrangement.parse("C04(1,2,3)")
    page = """<layer name="alpha"/><group matrix="0 1 -1 0 100 0"><group matrix="2 0 0 2 0 0">
        <path matrix="1 0 0 1 5 0" stroke="black">3 0 0 3 0 1 e</path>
        <use name="mark/disk(sx)" pos="20 0.5" transformations="translations"/></group>
        <path>0 50 m\n1 51 l</path></group>
        <text pos="1 1">$A$ &amp; #1 é</text><path>0 0 m 1 0 l 0 1 l 0 0 l</path>"""
    expected = [{"disc": [98, 10, 6]}, {"point": [99, 40]}, {"segment": [[50, 0], [49, 1]]}]
    expected.append({"polygon": [[0, 0], [1, 0], [0, 1], [0, 0]]})
    assert Bodies.parse(ipe(page)) == Bodies.parse(str({"bodies": expected}).replace("'", '"'))
    assert "<text> is no body and is passed over, first on line 10" in caplog.text
    assert [one.order for one in read(saved(ipe(page, '<use pos="1 2"/>').encode("utf-16")))] == [4, 1]
    assert round(Bodies.parse(ipe("<path>1 1 -1 1 0 0 e</path>")).bodies[0].radius ** 2, 15) == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ipe("<path>2 0 0 1 0 0 e</path>"), "line 5: this <path> is no body: it is an ellipse"),
        (ipe("<path>0 0 m 1 0 l 1 1 l</path>"), "an open line"),
        (ipe("<path>0 0 m 1 0 2 2 3 1 c</path>"), "an arc or a spline"),
        (ipe("<path>0 0 m 4 0 l 1 1 l 0 4 l h</path>"), "not convex at corner 3"),
        (ipe("<path>0 0 m 4 0</path>"), "cut short"),
        (ipe('<use pos="1"/>'), "this <use> is no body"),
        (ipe('<path matrix="2 0 0 2 0 0" transformations="stiff">1 0 0 1 0 0 e</path>'), "transformations"),
        (ipe("<text>words</text>"), "a page must have"),
        (ipe('<use pos="1 2"/>')[:-16], "cut short"),
        (ipe("<group>" * 30), "nested at most"),
        (ipe("<path>&a;</path>", head=' [<!ENTITY a "1 0 0 1 0 0 e">]'), "entity 'a' is not expanded"),
        (ipe("<path>&a;</path>", head=' [<!ENTITY a SYSTEM "circle.txt">]'), "entity 'a' is not expanded"),
        (ipe("<path>&a;</path>"), "entity 'a' is not expanded"),
    ],
    ids=range(13),
)
def test_what_is_no_body_in_ipe(text, cause):
    with pytest.raises(InputError, match=cause):
        Bodies.parse(text)


def test_a_bad_page_costs_no_other():
    done = chiro("dual", input=ipe("<path>2 0 0 1 0 0 e</path>", '<use pos="1 2"/>'))
    assert (done.returncode, done.stdout, len(notes(done.stderr))) == (2, "1: pseudoline\n", 1)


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
