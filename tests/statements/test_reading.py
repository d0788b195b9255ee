"""Statements in files, and definitions."""

import gzip
import pickle

import numpy as np
import pytest
from support import chiro as run

import chiro
from chiro import Arrangement, InputError
from chiro.statements.reading import statement_of

ROW = Arrangement.parse("C22(2,1,3)").in_plane()
FILE = """\
# After Erdős: every k bodies are pierced.
k = 3
def T(k):
\treturn all(has_transversal(S) for S in combinations(bodies, k))
pierced = sum(T(j) for j in range(n + 1))

(T(k)
 and has_subarrangement("C22"))  # both
"""


@pytest.mark.parametrize(
    "content",
    [
        FILE.encode(),
        FILE.encode("utf-8-sig").replace(b"\n", b"\r\n"),
        FILE.replace("\n", "\r").encode("utf-16"),
        FILE.encode("iso-8859-2"),
        FILE.replace('"C22"', "\u201cC22\u201d").replace("k = 3", "k\u00a0= 4 \u2212 1").encode(),
        gzip.compress(FILE.encode()),
        "".join(f"    {line}\n" for line in FILE.splitlines()).encode(),
    ],
)
def test_a_file_as_people_save_it(content, tmp_path):
    (path := tmp_path / "pierced.txt").write_bytes(content)
    assert ROW.evaluate(path) is True
    assert run("count", 3, "--where", path, "--json").records()[0]["arrangements"] == 1


def test_a_file_of_that_name_wins(tmp_path):
    (tmp_path / "True").write_text("digons == 6")
    assert run("count", 3, "--where", "True", "--json", cwd=tmp_path).records()[0]["arrangements"] == 1
    missing = run("count", 3, "--where", "theorem.txt", cwd=tmp_path)
    assert missing.returncode == 2 and "theorem.txt: there is no such file" in missing.stderr
    (tmp_path / "bad").write_text("# a comment\ndigon == 6")
    assert "bad, line 2, column 1, at `digon`" in run("count", 3, "--where", "bad", cwd=tmp_path).stderr


def test_let_overrules_and_may_use_the_definitions_of_the_statement():
    text = "k = 1\ndouble = 2 * k\ndouble"
    assert [ROW.evaluate(text, let) for let in (None, {"k": np.int64(4)}, ["k=n"], {"double": "k - 5"})] == [
        2,
        8,
        6,
        -4,
    ]
    assert ROW.evaluate("f(2) + len(S)", {"f(k, m=3)": "k * m", "S": {1, 2}}) == 8
    rows = chiro.count(3, where=FILE.replace('"C22"', '"C04"').replace("T(k)\n and", "T(k)\n or"), by="pierced").rows
    assert [(row["pierced"], row["arrangements"]) for row in rows] == [(3, 1), (4, 12)]


def test_each_statement_has_its_own_definitions():
    both = ["k = 2\ndigons >= k", "k = 3\ndigons <= k"]
    assert chiro.count(3, where=both) == chiro.count(3, digons="2..3")
    with pytest.raises(InputError, match="unknown statistic 'k'"):
        chiro.count(3, where=both, by="k")


@pytest.mark.parametrize(
    ("let", "message"),
    [
        (["k"], "is no definition; write NAME=EXPRESSION"),
        (["k==3"], "is no definition"),
        (["k=1", "k=2"], "k is defined twice"),
        ({"2k": 1}, "is no name"),
        ({"if": 1}, "is no name"),
        ({"hull": 1}, "is a word of the language"),
        ({"k": "1\n2"}, "must be one expression"),
        ({"k": ""}, "must be one expression"),
        ({"k": 1.5}, "expected an expression"),
        ({"k": "1 + hul"}, "the definition of k, line 1, column 5, at `hul`"),
        ({"k": 1, "unused": "hul"}, "the definition of unused"),
        (3, "expected a dictionary"),
    ],
)
def test_a_bad_definition(let, message):
    with pytest.raises(InputError, match=message):
        ROW.evaluate("k", let)


def test_a_definition_that_nothing_uses_gets_a_note(caplog):
    assert ROW.evaluate("k = 1\nk", {"K": 2}) == 1 and "the definition of K has no effect" in caplog.text


def test_the_text_of_a_statement_has_just_what_it_needs():
    statement = statement_of(FILE, {"k": 2})
    assert statement == statement_of(statement.text) == pickle.loads(pickle.dumps(statement)) != statement_of(FILE)
    assert "pierced" not in statement.text and "k = 2" in statement.text and "#" not in statement.text
