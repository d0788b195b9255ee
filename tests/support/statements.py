"""Python's own `eval` as the twin of the statements, and seeded random statements to hold against it."""

import ast
import itertools
import random

from chiro.model.statistics import STATISTICS, statistic
from chiro.statements.unfolding import WORDS

NO_FIVE = "all(has_transversal(S) for S in combinations(bodies, 4)) and not has_transversal(bodies)"

FOR_EACH_WORD = {
    "has_line": "sum(has_line(a, b, [c, d], True) + has_line(a, [], [b, c]) for a, b, c, d in permutations(bodies))",
    "has_transversal": "sum(has_transversal(S) + has_transversal(S, ordered=True) for S in permutations(bodies, 3))",
    "separable": "sum(separable(S, bodies - set(S)) for k in [1, 2] for S in combinations(bodies, k))",
    "on_hull": "sum(on_hull(a, S) for S in combinations(bodies, 3) for a in S)",
    "in_convex_position": "sum(in_convex_position(S) for k in range(5) for S in combinations(bodies, k))",
    "is_free": "sum((p + 1) * is_free(a, (b, p)) for a, b in permutations(bodies, 2) for p in range(3))",
    "sees": "sum(sees(a, b) for a, b in combinations(bodies, 2))",
    "has_type": "has_type('C22(2,1,3)') + 2 * has_type('C22(2,1,4) C22(3,1,4)')",
    "has_subarrangement": "sum(has_subarrangement('C22', S) for S in combinations(bodies, 3))",
}
"""A number on four bodies in the plane. All but that of `has_type` are symmetric."""


class _Ordered(frozenset):
    """A set that is gone through in increasing order, as Python's is for a few small numbers."""

    def __iter__(self):
        return iter(sorted(frozenset.__iter__(self)))


def python_value(text, arrangement):
    def word(name):
        def call(*given, **named):
            return getattr(arrangement, name)(
                *(sorted(x) if isinstance(x, set | frozenset) else x for x in given), **named
            )

        return call

    names = arrangement.names[: arrangement.order]
    scope = {name: word(name) for name in WORDS} | {"bodies": _Ordered(names), "n": len(names)}
    scope |= {name: getattr(itertools, name) for name in ("combinations", "permutations", "product", "pairwise")}
    scope |= {name: statistic(arrangement, name) for name in STATISTICS if name in text}
    scope["implies"] = lambda a, b: not a or bool(b)
    *definitions, last = ast.parse(text).body
    exec(compile(ast.Module(definitions, []), "definitions", "exec"), scope)
    return eval(compile(ast.Expression(last.value), "statement", "eval"), scope)


FORMS = {
    "truth": [
        "(not {truth})", "({truth} and {truth})", "({truth} or {truth} or {truth})", "implies({truth}, {truth})",
        "({truth} {gate} {truth})", "({truth} if {number} else {truth})", "all({truth_in})", "any({truth_in})",
        "any([{truth_in}])", "({number} {relation} {number})", "({number} {relation} {number} {relation} {number})",
        "({body} in {set})", "({number} not in {row})", "({set} {relation} {set})", "({row} {relation} {row})",
        "({truth} == {truth})", "has_transversal({set})", "has_transversal({row}, ordered=True)",
        "in_convex_position({set})", "apart({set})",
        "on_hull({body}, bodies)", "all(sees(*P) for P in pairwise({row}))", "T({small})",
        "any(sees(u, v) or {truth} for u, v in combinations({set}, 2))",
        "all(has_line([u], [], rest, ordered=True) for u, *rest in permutations({set}, 3))",
        "any(is_free(u, (v, 1)) > {truth} for u, v in product({set}, repeat=2) if u != v)",
    ],
    "number": [
        "({number} + {number})", "({number} - {number})", "({number} * {number})", "({number} // {number})",
        "({number} % {small})", "(-{number})", "({number} if {truth} else {number})", "({number} or {number})",
        "({truth} and {number})", "sum({number_in})", "sum({truth_in})", "max({number_in})", "abs({number})",
        "min([{number_in}], default={number})", "max({number}, {number})", "len({set})", "len({row})", "{truth}",
        "len({{{number_in}}})", "sorted([{number}, {number}])[0]", "sum(range({number} % 4))",
        "sum(k * on_hull(u, bodies) for k, u in enumerate({row}, 1))", "len(list(zip({row}, {set})))",
    ],
    "set": [
        "({set} - {set})", "({set} | {set})", "({set} & {set})", "({set} ^ {set})", "set({row})", "{{{body}, {body}}}",
        "{{{body_in}}}", "({set} if {truth} else {set})",
    ],
    "row": [
        "sorted({set})", "sorted({set}, reverse={truth})", "{row}[1:]", "{row}[::-1]", "{row}[:{number}]",
        "list(reversed({row}))", "({row} if {truth} else {row})", "[*sorted({set} - {{u for u in bodies}}), {body}]",
        "(sorted(bodies - rim) + sorted(rim))",
    ],
    "body": ["min({set})", "max({set}, default={body})", "{row}[-1]", "({body} if {truth} else {body})"],
}  # fmt: skip

DEFINITIONS = """\
rim = {b for b in bodies if on_hull(b, bodies)}
def T(k): return all(has_transversal(S) for S in combinations(bodies, k))
def apart(some, others=bodies):
    rest = others - some
    return separable(some, rest)
"""


class _Writer:
    def __init__(self, chance, depth, bound):
        self.chance, self.depth, self.bound = chance, depth, bound

    def __getitem__(self, kind):
        choice, body = self.chance.choice, self.chance.choice([*self.bound, *self.bound, "1", "2", "3"])
        if kind.endswith("_in"):
            name = f"x{len(self.bound)}"
            inner = _Writer(self.chance, self.depth, [*self.bound, name])
            test = f" if {inner['truth']}" if self.chance.random() < 0.5 else ""
            return f"{inner[kind[:-3]]} for {name} in {self[choice(['set', 'row'])]}{test}"
        if kind in FORMS and self.depth > 0 and self.chance.random() < (0.3 if kind == "body" else 0.85):
            return choice(FORMS[kind]).format_map(_Writer(self.chance, self.depth - 1, self.bound))
        leaves = {
            "truth": [
                f"on_hull({body}, bodies)",
                f"apart({{{body}}})",
                f"has_transversal(bodies - {{{body}}})",
                "True",
            ],
            "number": ["hull", "digons", "transversals", "n", "2", "0", body],
            "set": ["bodies", "rim", f"(bodies - {{{body}}})"],
            "row": ["sorted(bodies)", "[2, 3, 1]", "sorted(rim)"],
            "body": [body],
            "small": ["2", "3"],
            "gate": ["&", "|", "^"],
            "relation": ["<", "<=", "==", "!=", ">", ">="],
        }
        return choice(leaves[kind])


def random_statement(seed, kind="truth", depth=3):
    """About the bodies 1 to n in the plane, for n from 3 on. Python may fail on it."""
    return DEFINITIONS + _Writer(random.Random(seed), depth, [])[kind]
