"""The link between the clauses for five curves and those for four, on which the join rests.

Every variable of the simple axioms stands for a statement `i[x y z]`, so clauses can be carried from one formula
into another. The solver then shows, clause by clause, that the formula for five curves says exactly this: each
curve is cyclically ordered, and every four curves satisfy the formula for four.
"""

from collections.abc import Sequence
from itertools import combinations, product

from chiro.model.cycles import Naming, numbered, renamed
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.encoding import Clause, Encoding
from chiro.sat.solving.sessions import Session

_GENERATORS = ((2, 0, 4, 6), (2, 4, 6, 0), (1, 2, 4, 6))
"""A swap, a cycle and a reversal generate the signed permutations of four curves."""


def broken_link(without: Sequence[str] = ()) -> str | None:
    """What fails, in words, or `None` if the formulas are linked and the one for four is symmetric."""
    four, five = (Builder(numbered(order), False, without=without).encoding for order in (4, 5))
    emitted_four, emitted_five = list(four.clauses), list(five.clauses)
    images = [clause for naming in _GENERATORS for clause in _carried(emitted_four, four, four, naming)]
    if not _entails(four.clauses, images):
        return "the clauses for four curves are not symmetric under renaming and reversing"
    fours = [
        clause for curves in combinations(range(0, 10, 2), 4) for clause in _carried(emitted_four, four, five, curves)
    ]
    meaning = _cyclic_orders(five)
    if not _entails(five.clauses, meaning + fours):
        return "the clauses for five curves allow a curve out of order, or four curves that those for four forbid"
    if not _entails(meaning + fours, emitted_five):
        return "the clauses for five curves forbid more than Order and the clauses for every four"
    return None


def _carried(clauses: list[Clause], source: Encoding, target: Encoding, naming: Naming) -> list[Clause]:
    literal = {}
    for variable, (curve, *points) in source.statements().items():
        image = target.cyclic(naming[curve] >> 1, *(renamed(point, curve, naming) for point in points))
        literal[variable] = -image if naming[curve] & 1 else image
    return [[literal[v] if v > 0 else -literal[-v] for v in clause] for clause in clauses]


def _cyclic_orders(encoding: Encoding) -> list[Clause]:
    """Clauses, by truth table, for "each curve is ordered from its cut, and each statement means what it says"."""
    clauses = []
    for curve, crossings in enumerate(encoding.crossings):
        before = encoding.before[curve]
        for x, y, z in combinations(crossings[1:], 3):
            clauses += [[sign * before[x][y], sign * before[y][z], sign * before[z][x]] for sign in (1, -1)]
    for variable, (curve, x, y, z) in encoding.statements().items():
        before = encoding.before[curve]
        for a, b, c in product((1, -1), repeat=3) if x != encoding.crossings[curve][0] else ():
            holds = 1 if a + b + c > 0 else -1
            clauses.append([-a * before[x][y], -b * before[y][z], -c * before[z][x], holds * variable])
    return clauses


def _entails(premises: list[Clause], conclusions: list[Clause]) -> bool:
    known = {frozenset(clause) for clause in premises}
    with Session(list(premises)) as session:
        return not any(session.solve([-v for v in clause]) for clause in conclusions if frozenset(clause) not in known)
