"""`check --method sat`. The answer comes from the axioms; the direct check only verifies it and words the reason."""

import os
from dataclasses import dataclass
from itertools import combinations

from chiro.model.arrangement import Arrangement
from chiro.model.cycles import SideCycles, listed
from chiro.model.faces import local_fault
from chiro.model.oriented_matroids import SignMap
from chiro.model.triple_map import Triple, TripleMap
from chiro.model.triple_types import type_of
from chiro.recognition.direct import Subject, check_directly
from chiro.recognition.verdict import Verdict, minimal
from chiro.runtime.errors import Deadline, InputError
from chiro.runtime.notes import notes
from chiro.sat.clauses.builder import Builder
from chiro.sat.clauses.demands import Cycles
from chiro.sat.clauses.instance import Instance
from chiro.sat.partial_signs import check_partial_signs
from chiro.sat.proofs.folders import noting_older_proofs
from chiro.sat.proofs.prover import refutable, write_proof
from chiro.sat.solving.models import found_by, session_for


@dataclass(frozen=True)
class SatCheck:
    acyclic: bool
    solver: str
    deadline: Deadline
    proof: str | os.PathLike[str] | None

    def check(self, subject: Subject) -> Verdict:
        with noting_older_proofs(self.proof):
            return self._check(subject)

    def _check(self, subject: Subject) -> Verdict:
        if isinstance(subject, TripleMap):
            return self._check_map(subject)
        if isinstance(subject, SignMap):
            if not subject.complete:
                return check_partial_signs(subject, self.acyclic, self.solver, self.deadline, self.proof)
            if not all(subject.signs.values()):
                raise InputError("SAT decides whole sign strings without zeros; the direct method decides all")
            thin = self._check_map(_inflated(subject))
            return self._agreed(subject if thin else subject.restrict(thin.witness or ()), thin.valid)
        if subject.marked:
            raise InputError("the axioms do not speak of marks; the direct method decides marked arrangements")
        if self._holds(subject):
            return self._agreed(subject, True)
        if self.proof and local_fault(subject):
            notes.warning("no proof is written: these cycles describe no surface at all")
        elif self.proof:
            write_proof(refutable(self._instance_of(subject)), self.proof, self.deadline)
        return self._agreed(subject.on(minimal(subject.curves, lambda some: not self._holds(subject.on(some)))), False)

    def _agreed(self, subject: Subject, valid: bool) -> Verdict:
        """The direct verdict on a subject that SAT has accepted, or on the minimal witness that it has found."""
        verdict = check_directly(subject, self.acyclic)
        if verdict.valid != valid or verdict.witness not in (None, subject.names):
            raise AssertionError(f"SAT and the direct check disagree on {subject}")
        return verdict

    def _instance_of(self, cycles: SideCycles) -> Instance:
        instance = Instance(Builder(cycles.names, False, self.deadline))
        instance.add(Cycles(cycles))
        instance.require(acyclic=self.acyclic)
        return instance

    def _holds(self, cycles: SideCycles) -> bool:
        if cycles.order > 1 and local_fault(cycles):
            return False
        with session_for(self._instance_of(cycles), self.solver, self.deadline) as session:
            return bool(session.solve())

    def _check_map(self, triples: TripleMap) -> Verdict:
        instance = Instance(builder := Builder(triples.names, not triples.simple, self.deadline))
        instance.require(acyclic=self.acyclic)
        literal = {triple: builder.has_type(triple, kind) for triple, kind in sorted(triples.types.items())}
        with session_for(instance, self.solver, self.deadline) as session:

            def conflict(some: list[Triple]) -> bool:
                return not session.solve([literal[triple] for triple in some])

            def among(names: list[int]) -> list[Triple]:
                return [triple for triple in combinations(names, 3) if triple in literal]

            if not conflict(list(literal)):
                found = found_by(instance, session)
                if found is None or not triples.types.items() <= found.chirotope().types.items():
                    raise AssertionError(f"the model of {triples} is not its arrangement")
                return Verdict(True, found)
            core = set(session.core())
            suspects = sorted({name for triple in literal if literal[triple] in core for name in triple})
            witness = triples.restrict(minimal(suspects, lambda names: conflict(among(names))))
            terms = () if triples.complete else tuple(triples[t] for t in minimal(list(witness), conflict))
        if self.proof:
            instance = Instance(Builder(triples.names, not triples.simple, self.deadline))
            instance.require(acyclic=self.acyclic, given=triples)
            write_proof(refutable(instance), self.proof, self.deadline)
        if triples.complete:
            return self._agreed(witness, False)
        kind = "acyclic arrangement" if self.acyclic else "arrangement"
        reason = f"no {kind} of {listed(witness.names)} has {' '.join(terms)}"
        if witness.complete:
            reason += f": {self._agreed(witness, False).reason}"
        return Verdict(False, witness=witness.names, reason=reason, conflict=terms)


def _inflated(signs: SignMap) -> TripleMap:
    """The types of thin double pseudolines, triple by triple."""
    thin = {}
    for sign in (1, -1):
        cycles = SignMap((1, 2, 3), {(1, 2, 3): sign}).cycles()
        assert cycles is not None
        thin[sign] = type_of(Arrangement.trusted(cycles).inflate(), 0, 1, 2)
    return TripleMap({triple: thin[sign] for triple, sign in signs.signs.items()})
