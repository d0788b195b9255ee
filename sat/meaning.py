"""Whether the clauses of a formula are just those of a claim, which are built again for that."""

import numpy as np

from chiro.runtime.errors import Deadline
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.demands import Cycles
from chiro.sat.clauses.dimacs import deciding_variables
from chiro.sat.clauses.encoding import Clause
from chiro.sat.clauses.instance import Instance
from chiro.sat.partial_signs import against_signs, signs_claim, signs_in
from chiro.sat.proofs.checker import Clauses
from chiro.sat.proofs.claims import COUNTEREXAMPLE, Claim, denial, replay
from chiro.sat.proving import sweeps_claim
from chiro.sat.sweeps.question import against


def is_meant(claim: Claim, formula: Clauses) -> bool:
    if claim.encoding != "signs" and len(deciding_variables(len(claim.names), False)) > 4 * formula.variables:
        return False  # spares building a formula that is far too large
    if (clauses := _clauses_of(claim)) is None:
        return False
    built = Clauses.of(clauses, formula.variables)
    return np.array_equal(built.starts, formula.starts) and np.array_equal(built.literals, formula.literals)


def _clauses_of(claim: Claim) -> list[Clause] | None:
    """There are none if the parts of the claim do not go together."""
    if claim.encoding == "sweeps":
        is_whole = claim == sweeps_claim(claim.statement, len(claim.names))
        return against(claim.statement, len(claim.names), Deadline()).clauses if is_whole else None
    if claim.encoding == "signs":
        given, is_acyclic = signs_in(claim), "acyclic" in claim.steps
        is_whole = claim == signs_claim(given, is_acyclic)
        return against_signs(given, is_acyclic, Deadline()).encoding.clauses if is_whole else None
    instance = Instance(Builder(claim.names, claim.ties))
    for step in claim.steps:
        replay(step, instance, claim.statement)
    others = [step for step in claim.steps if step not in ("acyclic", "whole")]
    if others[1:] and any(isinstance(demand, Cycles) for demand in instance.demands):
        return None
    demands = [step for step in claim.steps if isinstance(step, dict) or step == COUNTEREXAMPLE]
    return instance.whole() if demands == [COUNTEREXAMPLE] or claim.statement == denial(instance) else None
