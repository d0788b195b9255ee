"""Making a certificate of a simple arrangement short enough to read. The search is random, and proves no minimum."""

from itertools import combinations, permutations

import numpy as np

from chiro.model.certificate import Certificate
from chiro.model.cycles import SideCycles
from chiro.realization.checker import check_certificate, given_signs, part_of
from chiro.realization.refuting.final_polynomial import Program, as_word, exact_exponents, vertex_of
from chiro.realization.refuting.refutation import all_tangents, trimmed
from chiro.realization.refuting.signs import Signs, triples_of
from chiro.runtime.jit import Integers


def length(certificate: Certificate) -> tuple[int, int]:
    """The rows of the proof, and then the tangents."""
    return len(certificate.steps) + len(certificate.inequalities), len(certificate.tangents or ())


def shortened(arrangement: SideCycles, certificate: Certificate, tries: int) -> Certificate:
    """Seeks few and cheap inequalities on the same tangents, and then few steps that give their signs."""
    assert certificate.tangents and not certificate.grown
    part, chance = part_of(arrangement, certificate.curves, False), np.random.default_rng(0)
    tangents = all_tangents(part)
    signs = Signs(len(tangents), given_signs(part, tangents))
    ways = _Derivations(signs)
    core = {tangents.index(certificate.tangents[vector]) for row in certificate.inequalities for vector in row[1:]}
    program = Program.of(signs.inequalities(as_word(sorted(core)), every=True))
    costs = np.array([1 + sum(ways.depth[tuple(t)] for t in triples_of(*row[:5])) for row in program.rows.tolist()])
    best, exponents = certificate, vertex_of(program, costs)
    assert exponents is not None, "the certificate has such exponents"
    in_use = np.flatnonzero(exponents > 1e-9)
    for _ in range(tries):
        pinned = np.eye(1, len(costs), chance.choice(in_use))[0]  # with one exponent fixed, few others are cheapest
        exponents = vertex_of(program, costs * chance.uniform(0.5, 1.5, len(costs)), pinned)
        if exponents is not None and (inequalities := exact_exponents(program.rows[exponents > 1e-9])):
            in_use = np.flatnonzero(exponents > 1e-9)
            steps = ways.few_steps([row[1:] for row in inequalities], chance)
            best = min(best, trimmed(certificate.curves, False, tangents, steps, inequalities), key=length)
    check_certificate(arrangement, best)
    return best


class _Derivations:
    """All ways to force each sign from signs of a lesser `depth`. The given ones have depth 0."""

    def __init__(self, signs: Signs) -> None:
        count = len(signs.sets)
        bits = signs.sets[:, :, :, None] >> np.arange(count) & 1
        self.sign, self.depth = bits[:, :, 1] - bits[:, :, -1], np.zeros((count,) * 3, np.int64)
        for step in signs.steps:
            depth = 1 + max(self.depth[tuple(triple)] for triple in triples_of(*step)[1:])
            self.depth[tuple(zip(*permutations(step[:3]), strict=True))] = depth
        self._pairs = np.array(list(combinations(range(count), 2)))

    def few_steps(self, relations: list[list[int]], chance: np.random.Generator) -> list[list[int]]:
        """Greedily, the deepest sign first: the step that asks for the least that is not asked for already."""
        costs, due, steps = 2.0**self.depth - 1, set[frozenset[int]](), []
        is_new = np.ones(len(costs))

        def ask(relation: list[int]) -> None:
            is_new[relation] = 0
            for triple in triples_of(*relation):
                if costs[tuple(triple)]:
                    costs[tuple(zip(*permutations(triple), strict=True))] = 0
                    due.add(triple)

        for relation in relations:
            ask(relation)
        while due:
            due.remove(triple := max(due, key=lambda triple: (self.depth[tuple(triple)], sorted(triple))))
            a, b, c, d, e = options = self._forcing(sorted(triple))
            prices = sum(costs[a, x, y] for x, y in ((d, e), (b, d), (c, e), (b, e), (c, d)))
            steps.append(options[:, np.argmin(prices + (is_new[d] + is_new[e] + chance.random(len(a))) / 3)].tolist())
            ask(steps[-1])
        return steps[::-1]

    def _forcing(self, triple: list[int]) -> Integers:
        """The columns `a, b, c, d, e` of the relations that force its sign."""
        turns = np.array([triple[k:] + triple[:k] for k in range(3)])
        a, b, c, d, e = rows = np.hstack([turns.repeat(len(self._pairs), axis=0), np.tile(self._pairs, (3, 1))]).T
        sign, used = self.sign, ((d, e), (b, d), (c, e), (b, e), (c, d))
        fits = (sign[a, b, d] * sign[a, c, e] * sign[a, b, e] * sign[a, c, d] < 0) & (sign[a, d, e] != 0)
        fits &= np.max([self.depth[a, x, y] for x, y in used], axis=0) < self.depth[tuple(triple)]
        forcing: Integers = rows[:, fits]
        return forcing
