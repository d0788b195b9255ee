"""Theorems on convex bodies. Each is about families of some kind, which exist for some numbers of bodies only.

A kind of family is described twice: by a formula, for the proof that there is none, and by a test of the corners of
polygons, for the proof that there is one.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import NamedTuple, Protocol

from chiro.sat.formula import Formula
from chiro.validation.corners import Corners, depths, free_bitangents, is_separated


class Kind(Protocol):
    def formula(self, bodies: int) -> Formula: ...

    def includes(self, polygons: Sequence[Corners]) -> bool: ...


@dataclass(frozen=True)
class NoneSeparated:
    """No line separates one body from `k` others."""

    k: int

    def formula(self, bodies: int) -> Formula:
        formula = Formula(bodies, plane=True)
        for body in formula.names:
            for others in combinations([name for name in formula.names if name != body], self.k):
                formula.add_clause([-formula.separable([body], others)])
        formula.break_symmetry()
        return formula

    def includes(self, polygons: Sequence[Corners]) -> bool:
        subfamilies = combinations(polygons, self.k + 1)
        return not any(
            is_separated(some[i], some[:i] + some[i + 1 :]) for some in subfamilies for i in range(self.k + 1)
        )


@dataclass(frozen=True)
class NoneConvex:
    """Every `k` bodies are in convex position, and no `n` are."""

    k: int
    n: int

    def formula(self, bodies: int) -> Formula:
        formula = Formula(bodies, plane=True)
        for some in combinations(formula.names, self.k):
            formula.add_clause([formula.in_convex_position(some)])
        for some in combinations(formula.names, self.n):
            formula.add_clause([-formula.in_convex_position(some)])
        formula.break_symmetry()
        return formula

    def includes(self, polygons: Sequence[Corners]) -> bool:
        few, many = ((max(depths(some)) for some in combinations(polygons, size)) for size in (self.k, self.n))
        return all(depth < 0 for depth in few) and all(depth > 0 for depth in many)


def against_hadwiger(bodies: int) -> Formula:
    """Every three bodies have a transversal in the order of their names, and all have none."""
    formula = Formula(bodies, plane=True)
    for three in combinations(formula.names, 3):
        formula.add_clause([formula.has_transversal(three, ordered=True)])
    formula.add_clause([-formula.has_transversal(formula.names)])
    return formula


@dataclass(frozen=True)
class FewFree:
    """There are at most `4n - less` free bitangents, where `n` is the number of bodies."""

    less: int

    def formula(self, bodies: int) -> Formula:
        formula = Formula(bodies, plane=True)
        formula.require(free_bitangents=(0, 4 * bodies - self.less))
        formula.break_symmetry()
        return formula

    def includes(self, polygons: Sequence[Corners]) -> bool:
        return free_bitangents(polygons) <= 4 * len(polygons) - self.less


class Theorem(NamedTuple):
    statement: str
    impossible: Callable[[], Formula]
    """The formula that has no model."""
    example: tuple[Kind, int] | None = None
    """Polygons of this kind, and so many of them, show that the statement is the best possible."""
    is_split: bool = False


def _separation(k: int, bodies: int) -> Theorem:
    statement = f"Of {bodies} bodies, some line separates one from {k} others. {bodies - 1} do not suffice."
    return Theorem(statement, partial(NoneSeparated(k).formula, bodies), (NoneSeparated(k), bodies - 1), k > 3)


def _convex(k: int, n: int, most: int) -> Theorem:
    kind = NoneConvex(k, n)
    return Theorem(f"P_{k}({n}) = {most}.", partial(kind.formula, most + 1), (kind, most), most > 9)


def _hadwiger(bodies: int) -> Theorem:
    return Theorem(f"Hadwiger's theorem holds for {bodies} bodies.", partial(against_hadwiger, bodies))


def _free(bodies: int) -> Theorem:
    statement = f"{bodies} bodies have at least {4 * bodies - 4} free bitangents, and some have no more."
    return Theorem(statement, partial(FewFree(5).formula, bodies), (FewFree(4), bodies))


THEOREMS = {
    **{f"separation-{k}": _separation(k, bodies) for k, bodies in ((2, 5), (3, 8), (4, 11))},
    **{
        f"convex-{k}-{n}": _convex(k, n, most)
        for k, n, most in ((3, 5, 8), (4, 5, 5), (4, 6, 7), (4, 7, 9), (5, 6, 6), (5, 7, 7), (5, 8, 8), (5, 9, 10))
    },
    **{f"hadwiger-{bodies}": _hadwiger(bodies) for bodies in range(4, 8)},
    **{f"free-bitangents-{bodies}": _free(bodies) for bodies in range(3, 6)},
}
"""These are claims. `theorem_records` proves each, or says how far it got."""
