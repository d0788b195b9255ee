"""The meaning of a statement is Python's."""

import pytest
from support import discs, shuffled
from support.statements import DEFINITIONS, FOR_EACH_WORD, python_value, random_statement

import chiro
from chiro import Arrangement, InputError
from chiro.statements.unfolding import WORDS

ROW = Arrangement.parse("C22(2,1,3)").in_plane()
KINDS = "truth", "number", "truth", "set", "row"


def compare(seeds, arrangements):
    """Gives the shares of the values and of the failures, among all tries."""
    values = failures = 0
    for seed in seeds:
        text = random_statement(seed, KINDS[seed % len(KINDS)])
        for one in arrangements:
            try:
                expected = python_value(text, one)
            except (ValueError, ZeroDivisionError, IndexError):
                with pytest.raises(InputError):
                    one.evaluate(text)
                failures += 1
                continue
            try:
                assert one.evaluate(text) == expected, (text, one)
                values += 1
            except InputError as error:
                assert "more steps than the limit" in str(error), (text, one)
    return values / len(seeds) / len(arrangements), failures / len(seeds) / len(arrangements)


def samples():
    families = {"order": 4}, {"order": 3, "non_simple": True}, {"order": 2, "pseudolines": 2}
    return [one for family in families for one in chiro.arrangements(**family, plane=True, sample=3, seed=1)]


@pytest.mark.parametrize(
    "seeds",
    [
        range(230, 330),
        pytest.param(range(230), marks=pytest.mark.slow),
        pytest.param(range(330, 1200), marks=pytest.mark.exhaustive),
    ],
    ids=str,
)
def test_random_statements_against_eval(seeds):
    values, failures = compare(seeds, samples())
    assert values > 0.9 and failures > 0 and values + failures > 0.99


def test_each_word_is_the_method():
    assert set(FOR_EACH_WORD) == set(WORDS)
    for one in chiro.arrangements(4, plane=True, sample=8):
        assert [one.evaluate(text) for text in FOR_EACH_WORD.values()] == [
            python_value(text, one) for text in FOR_EACH_WORD.values()
        ]


@pytest.mark.parametrize(
    "text",
    [
        "-7 // 2 + -7 % 3 + True + True",
        "1 < hull <= 3 != 2",
        "0 or [] or hull",
        "not [] and 5",
        "[b for b in bodies if not separable([b], bodies - {b})]",
        "max(len(S) for k in range(1, n + 1) for S in combinations(bodies, k) if has_transversal(S))",
        "any(6 // k == 3 for k in [2, 0])",
        "transversals > 1 and 6 // (transversals - 1) > 2",
        "[sees(*P) for P in pairwise(sorted(bodies, reverse=True))] * 2",
        "list(permutations(bodies, 4)) + list(product([1], repeat=0))",
        "has_line(left=1, cutting=(k for k in [2, 3]), ordered=True)",
        "def fact(k): return k * fact(k - 1) if k else 1\nfact(n + 2)",
        "def every(word, k=2):\n    '''A docstring.'''\n    return all(word(S) for S in combinations(bodies, k))\n"
        "every(in_convex_position, k=3)",
        "def P(n, hull): return n * hull\nP(2, 5) + n",
        "sum(k for k in bodies for k in range(k))",
    ],
)
def test_single_statements(text):
    assert ROW.evaluate(text) == python_value(text, ROW)
    assert isinstance(ROW.evaluate(text), bool) == isinstance(python_value(text, ROW), bool)


def test_bodies_are_gone_through_in_increasing_order():
    far = ROW.relabel({1: 1000, 2: 8, 3: 64})
    assert far.evaluate("[list(bodies), [a for a in bodies - {8}]]") == [[8, 64, 1000], [64, 1000]]
    assert far.evaluate("has_transversal(bodies, ordered=True)") == far.has_transversal([8, 64, 1000], ordered=True)


def test_a_mark_is_no_body():
    marked = next(chiro.arrangements(3, marked=True, plane=True))
    assert marked.evaluate("n") == 3 and marked.evaluate(DEFINITIONS + "len(rim)") == marked.hull


def test_many_bodies():
    many = shuffled(discs(30), 1)
    pierced = many.evaluate("sum(has_transversal(S) for S in combinations(range(1, 9), 3)) * digons")
    assert pierced == python_value("sum(has_transversal(S) for S in combinations(range(1, 9), 3)) * digons", many)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sees(1, 1)", "column 1, at `sees(1, 1)`: body 1 is named twice"),
        ("hull > 9 and sees(1, 4)", "column 14, at `sees(1, 4)`: no curve is named 4; the names are 1, 2, 3"),
        ("separable([1])", "missing a required argument: 'others'; write separable(some, others)"),
        ("has_transversal(bodies, order=True)", "write has_transversal(bodies, ordered=...)"),
        ("has_transversal(1, 2, 3)", "too many positional arguments"),
        ("has_transversal('12')", "expected a list of whole numbers"),
        ("hull(bodies)", "this is a number, and takes no arguments"),
        ("any(sees for a in bodies)", "takes every function for true; give it its arguments"),
        ("not (sees(1, a) for a in [2, 3])", "takes every generator for true; put it into all"),
        ("P = combinations(bodies, 2)\nany(P) and all(P)", "line 2, column 12, at `all(P)`: this generator is used up"),
        ("[(a for _ in bodies) for a in bodies]", "a generator cannot be an item"),
        ("len(combinations(bodies, 2))", "a generator has no length"),
        ("all(a for a in n)", "at `n`: expected a collection to go through, found a number; write range"),
        ("all(a for a, b in combinations(bodies, 3))", "2 names cannot take 3 values"),
        ("bodies - [1]", "does not combine a set with a list; sets take"),
        ("bodies[0]", "a set has no indices; sorted"),
        ("'a' * 3", "does not combine a text with a number"),
        ("max([])", "max of nothing has no value; give it one"),
        ("1 // 0", "division or modulo by zero"),
        ("a = b\nb = a\na", "is defined by itself"),
        ("has_subarrangement('/etc/hostname')", "a statement reads no file"),
        ("has_type('C99(1,2,3)')", "unknown type"),
        ("6 // (transversals - 1)", "by zero; this happens for the arrangement 1: "),
    ],
)
def test_what_python_would_refuse_or_misread(text, message):
    with pytest.raises(InputError, match=r"^the statement, line") as raised:
        ROW.evaluate(text)
    assert message in str(raised.value)


@pytest.mark.parametrize("text", ["sees(1, 2)", "hull", "has_transversal(bodies, ordered=True)"])
def test_a_word_that_needs_the_plane(text):
    with pytest.raises(InputError, match=r"column 1, at .* needs the plane; add --plane"):
        Arrangement.parse("C22(2,1,3)").evaluate(text)


DOUBLING = "x0 = (1, 1)\n" + "".join(f"x{k + 1} = (x{k}, x{k})\n" for k in range(80))


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("sum(1 for _ in range(1000000000000))", "steps"),
        ("any(False for _ in permutations(range(5000)))", "steps"),
        ("any(False for _ in combinations(range(900000), 450000))", "steps"),
        ("any(False for _ in product(bodies, repeat=100000000000))", "steps"),
        ("len([0] * 100000000000)", "steps"),
        (DOUBLING + "len({x80})", "steps"),
        ("def f(k): return f(k + 1)\nf(0)", "parts within each other"),
        ("def f(k): return k * k\nf(f(f(f(f(f(f(3)))))))", "size of a number"),
        ("hull * 1000000000000000000", "size of a number"),
    ],
)
def test_the_limits(text, limit):
    with pytest.raises(InputError, match=limit):
        ROW.evaluate(text)
