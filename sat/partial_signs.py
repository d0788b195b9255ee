"""Filling in the unknown signs of an oriented matroid of rank 3, by the three-term Grassmann-Plücker relations.

A tie between pseudolines can be undone without changing another sign. So an unknown sign may be 0 only if a given one
is, and nothing is lost by that.
"""

import os
import re
from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import IO

from chiro.model.cycles import listed
from chiro.model.oriented_matroids import SignMap
from chiro.model.triple_map import Triple
from chiro.recognition.direct import check_directly
from chiro.recognition.verdict import Verdict, minimal
from chiro.runtime.errors import Deadline
from chiro.sat.clauses.dimacs import dump_clauses
from chiro.sat.clauses.encoding import Encoding, require_room
from chiro.sat.proofs.claims import Claim
from chiro.sat.proofs.one_solver import Problem
from chiro.sat.proofs.prover import Refutable, write_proof
from chiro.sat.solving.sessions import Session
from chiro.statements.statement import Statement

Sign = tuple[int, int]
"""The literals for "plus" and for "minus"."""


class SignFormula:
    """Its models are the arrangements of pseudolines with some names."""

    def __init__(self, names: Sequence[int], zeros: bool, acyclic: bool, deadline: Deadline) -> None:
        require_room(300 * comb(len(names), 5), f"the formula for {len(names)} pseudolines")
        self.encoding = encoding = Encoding(0, deadline)
        self.names, self.demands = names, ["no zeros"] * (not zeros) + ["acyclic"] * acyclic
        self.signs = {triple: (encoding.new_variable(), encoding.new_variable()) for triple in combinations(names, 3)}
        for plus, minus in self.signs.values():
            encoding.clauses += [[-plus, -minus]] if zeros else [[-plus, -minus], [plus, minus]]
        for i, j in combinations(names, 2):
            encoding.clauses.append([literal for k in names if k not in (i, j) for literal in self._sign(i, j, k)])
        for a in names:
            deadline.check()
            for b, c, d, e in combinations([name for name in names if name != a], 4):
                self._may_sum_to_zero([self._term(a, *rest) for rest in ((b, c, d, e), (d, b, c, e), (b, e, c, d))])
        for a, b, c, d in combinations(names, 4) if acyclic else ():  # no circuit is positive
            self._may_sum_to_zero([self._sign(*triple) for triple in ((b, c, d), (c, a, d), (a, b, d), (b, a, c))])

    def literal(self, triple: Triple, value: int) -> int:
        plus, minus = self.signs[triple]
        return self.encoding.all_of([plus if value > 0 else -plus, minus if value < 0 else -minus])

    def dump(self, stream: IO[bytes]) -> None:
        comment = "Oriented matroids of rank 3. Each triple, in lex order, has a variable for plus and one for minus."
        names = " ".join(["pseudolines", *map(str, self.names)])
        comments = [comment, names, *(f"demand: {one}" for one in self.demands)]
        dump_clauses(stream, self.encoding.clauses, self.encoding.variables, comments)

    def _sign(self, i: int, j: int, k: int) -> Sign:
        a, b, c = sorted((i, j, k))
        plus, minus = self.signs[a, b, c]
        return (minus, plus) if (i > j) ^ (i > k) ^ (j > k) else (plus, minus)

    def _term(self, a: int, b: int, c: int, d: int, e: int) -> Sign:
        """The sign of `[abc][ade]`."""
        (p, m), (q, n), encoding = self._sign(a, b, c), self._sign(a, d, e), self.encoding
        plus, minus = (encoding.any_of(map(encoding.all_of, ways)) for ways in (((p, q), (m, n)), ((p, n), (m, q))))
        return plus, minus

    def _may_sum_to_zero(self, terms: list[Sign]) -> None:
        pluses, minuses = zip(*terms, strict=True)
        self.encoding.clauses += [[-plus, *minuses] for plus in pluses] + [[-minus, *pluses] for minus in minuses]


def against_signs(given: SignMap, acyclic: bool, deadline: Deadline) -> SignFormula:
    """Its models have the given signs."""
    formula = SignFormula(given.names, not all(given.signs.values()), acyclic, deadline)
    known = [formula.literal(triple, value) for triple, value in sorted(given.signs.items())]
    formula.encoding.clauses += [[literal] for literal in known]
    formula.demands += [f"given {_term(given, triple)}" for triple in sorted(given.signs)]
    return formula


def signs_claim(given: SignMap, acyclic: bool) -> Claim:
    steps = *["acyclic"] * acyclic, {"signs": " ".join(_term(given, triple) for triple in sorted(given.signs))}
    return Claim(given.names, Statement.parse("False"), "signs", not all(given.signs.values()), steps)


def signs_in(claim: Claim) -> SignMap:
    """Those of its last step that are on its names."""
    terms = re.findall(r"([-+0])\((\d{1,18}),(\d{1,18}),(\d{1,18})\)", str(claim.steps[-1:]))
    signs = {(int(i), int(j), int(k)): "-0+".index(sign) - 1 for sign, i, j, k in terms}
    return SignMap(claim.names, {t: sign for t, sign in signs.items() if t[0] < t[1] < t[2] and {*t} <= {*claim.names}})


def check_partial_signs(
    given: SignMap, acyclic: bool, solver: str, deadline: Deadline, proof: str | os.PathLike[str] | None
) -> Verdict:
    formula = SignFormula(given.names, not all(given.signs.values()), acyclic, deadline)
    literal = {triple: formula.literal(triple, value) for triple, value in sorted(given.signs.items())}
    with Session(formula.encoding.clauses, solver, deadline) as session:
        if session.solve(list(literal.values())):
            model = session.model(formula.encoding.variables)
            signs = {triple: (model[p - 1] > 0) - (model[m - 1] > 0) for triple, (p, m) in formula.signs.items()}
            verdict = check_directly(SignMap(given.names, signs), acyclic)
            if not (verdict.valid and given.signs.items() <= signs.items()):
                raise AssertionError(f"the model of {given} is not its arrangement")
            return verdict
        core = set(session.core())
        suspects = [triple for triple in literal if literal[triple] in core]
        conflict = minimal(suspects, lambda some: not session.solve([literal[triple] for triple in some]))
    if proof:
        whole = against_signs(given, acyclic, deadline)
        problem = Problem(whole.encoding.clauses, whole.encoding.variables)
        write_proof(Refutable(problem, whole.dump, signs_claim(given, acyclic)), proof, deadline)
    terms = tuple(_term(given, triple) for triple in conflict)
    kind = "acyclic arrangement" if acyclic else "arrangement"
    reason = f"no {kind} of the pseudolines {listed(given.names)} has the signs {' '.join(terms)}"
    return Verdict(False, witness=tuple(sorted(set().union(*conflict))), reason=reason, conflict=terms)


def _term(signs: SignMap, triple: Triple) -> str:
    return "{}({},{},{})".format("0+-"[signs.signs[triple]], *triple)
