"""What is not in the language is refused at its place, and never run."""

import pytest

from chiro import Arrangement, InputError

ROW = Arrangement.parse("C22(2,1,3)").in_plane()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "any(seperable([a], [1]) for a in bodies)",
            "column 5, at `seperable`: unknown word `seperable`; did you mean",
        ),
        ("False and nonsense", "column 11, at `nonsense`: unknown word"),
        ("def unused(): return nonsense\nTrue", "line 1, column 22, at `nonsense`: unknown word"),
        ("has_subarrangement(C64)", "a type stands in quotes"),
        ("hull / 2", "write //"),
        ("2 ** n", "write a product"),
        ("~sees(1, 2)", "write not"),
        ("hull is 3", "write =="),
        ("hull > 2.5", "the only constants"),
        ("itertools.combinations(bodies, 2)", "a dot is not in the language"),
        ("(lambda: 1)()", "write def"),
        ("[k := 3]", "write name = "),
        ("has_type(f'C04(1,2,{n})')", "not in the language"),
        ("sees(**{})", "not in the language"),
        ("from itertools import *\nTrue", "nothing can be imported"),
        ("for a in bodies: pass\nTrue", "a loop is not in the language"),
        ("def f():\n    if n: return 1\nf()", "line 2, column 5, at `if n: return 1`: an if block"),
        ("hull = 3", "to compare, write =="),
        ("n = 8\nn > 3", "`n` is a word of the language"),
        ("k = 3", "a statement must end in an expression"),
        ("k = 3\nk = 4\nk", "line 2, column 1, at `k = 4`: `k` is defined twice"),
        ("sees(1, 2)\nsees(1, 3)", "only the last expression would count"),
        ("sees(1, 2)\nand sees(1, 3)", "put brackets around an expression of several lines"),
        ("sees(1, 2) && sees(1, 3)", "write and, or and not"),
        ("hull ≤ 3", "column 6, at `≤ 3`: invalid character '≤' (U+2264); write <="),
        ("   all(sees(1, a) for a in [2, 3]", "column 7, at `(sees(1, a) for a in [2, 3]`: '(' was never closed"),
        ("'é' == x", "column 8, at `x`"),
        ("[a for a in bodies if b for b in bodies]", "`b` is used here before it gets its value"),
        ("# only a comment", "is empty"),
        ("a\0b", "invalid character"),
        ("(" * 300 + "1" + ")" * 300, "parts within each other"),
        ("+".join(["1"] * 200), "parts within each other"),
        ("-" * 50_000 + "1", "parts within each other"),
        ("1" * 5000, "limit"),
        ("True or " * 20_000 + "True", "the limit is 100,000 characters"),
    ],
    ids=lambda value: value[:30].replace("\0", ""),
)
def test_a_refusal_names_the_place_and_the_remedy(text, message):
    with pytest.raises(InputError, match=r"^the statement") as raised:
        ROW.evaluate(text)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('pathlib').Path('ran').touch()",
        "open('ran', 'w')",
        "def f(a: open('ran', 'w') = open('ran', 'w')): return 1\nf()",
        "@open('ran', 'w')\ndef f(): return 1\nf()",
        "eval(\"open('ran', 'w')\")",
    ],
)
def test_a_text_is_never_run(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError):
        ROW.evaluate(text)
    assert not list(tmp_path.iterdir())
