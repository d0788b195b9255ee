"""What a proof proves, as data from which its clauses can be built again.

A *claim* is the JSON object in the file `claim.json`. Format 1 has these keys:

    format      1
    order       the number of curves; `names` follows if these are not 1, 2, ...
    statement   what holds for all arrangements of the family that the other keys describe
    encoding    "axioms", "sweeps" or "signs"
    version     that of the encoding. It grows whenever a claim would give other clauses
    ties        whether three curves may pass through one point
    steps       what was added to the bare encoding, in order

The step "counterexample" demands that the statement fails. Without it, the statement must follow from the steps.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from chiro.formats.patterns import patterns_of
from chiro.model.bounds import Bounds
from chiro.model.cycles import listed, numbered
from chiro.model.notation import cycles_text, parse_cycles
from chiro.model.statistics import ENCODED
from chiro.model.triple_map import TripleMap
from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.sat.clauses.demands import Acyclic, Cycles, Demand, Full, Patterned, Triples, Where, Within
from chiro.sat.clauses.instance import VERSION, Instance, Step
from chiro.statements.filters import Filters
from chiro.statements.reading import statement_of
from chiro.statements.statement import Statement, joined

FORMAT = 1
VERSIONS = {"axioms": VERSION, "sweeps": 1, "signs": 1}
COUNTEREXAMPLE = "counterexample"

_KEYS = {"format": int, "order": int, "statement": str, "encoding": str, "version": int, "ties": bool, "steps": list}
_WHOLE = {"side cycles": "curves", "signs": "pseudolines"}
"""The steps that say all about an arrangement, with what its curves are called."""


class Unknown(Exception):
    """A claim is of a later version, which cannot be built here."""


@dataclass(frozen=True)
class Claim:
    names: tuple[int, ...]
    statement: Statement
    encoding: str
    ties: bool
    steps: tuple[Any, ...]
    """Each is a word, or an object with one key."""

    @classmethod
    def of(cls, instance: Instance) -> "Claim | None":
        """That it has no model. There is none if the user has had a hand in its clauses."""
        user, steps = instance.user, list(map(_step, instance.steps))
        if instance.has_lost_steps or user or user.literals or user.variables or user.gates or instance.taken_back:
            return None
        if instance.symmetry() and not all(one.unfolded(instance.builder).is_symmetric for one in instance.statements):
            return None
        return cls(instance.builder.names, denial(instance), "axioms", instance.builder.non_simple, tuple(steps))

    def proving(self, statement: Statement) -> "Claim":
        """Where its one demand is that this statement fails."""
        steps = (COUNTEREXAMPLE if isinstance(step, dict) else step for step in self.steps)
        return replace(self, statement=statement, steps=tuple(steps))

    @classmethod
    def parse(cls, text: str) -> "Claim":
        try:
            given = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"this is no JSON: {error}") from None
        if not isinstance(given, Mapping) or type(given.get("format")) is not int:
            raise InputError('expected a JSON object with the key "format"')
        if given["format"] > FORMAT:
            raise Unknown(f"its claim is of format {given['format']}, which this version of chiro cannot read")
        for key, kind in _KEYS.items():
            if type(given.get(key)) is not kind:
                raise InputError(f'"{key}" is missing, or is no {kind.__name__}')
        if VERSIONS.get(given["encoding"]) != given["version"]:
            raise Unknown(f"this version of chiro cannot build the encoding {given['encoding']!r} {given['version']}")
        if unknown := given.keys() - {*_KEYS, "names"}:
            raise InputError(f'a claim has no key "{min(unknown)}"')
        if not 0 <= given["order"] <= limits.CURVES:
            raise InputError(f'"order" must be from 0 to {limits.CURVES}')
        names = given.get("names", list(numbered(given["order"])))
        if not (isinstance(names, list) and all(type(name) is int for name in names) and names == sorted(set(names))):
            raise InputError('"names" must be increasing whole numbers')
        if len(names) != given["order"]:
            raise InputError('"order" is not the number of the "names"')
        statement = statement_of(given["statement"], from_files=False)
        return cls(tuple(names), statement, given["encoding"], given["ties"], tuple(given["steps"]))

    def as_text(self) -> str:
        names = {} if self.names == numbered(len(self.names)) else {"names": self.names}
        head = {"format": FORMAT, "order": len(self.names), **names, "statement": self.statement.text}
        how = {"encoding": self.encoding, "version": VERSIONS[self.encoding], "ties": self.ties, "steps": self.steps}
        return json.dumps(head | how, indent=1) + "\n"

    @property
    def theorem(self) -> str:
        """In words, with the statement on the lines below."""
        kinds = [word for word in ("full", "acyclic") if word in self.steps]
        order, named = len(self.names), self.names != numbered(len(self.names))
        given = [pair for step in self.steps if isinstance(step, dict) for pair in step.items() if pair[0] in _WHOLE]
        if given:
            return (
                f"no {' '.join([*kinds, 'arrangement'])} of {order} {_WHOLE[given[0][0]]} has the {' '.join(given[0])}"
            )
        if kinds == ["acyclic"] and not named:
            return f"this holds for every {family_of_bodies(order, self.ties)}:\n{self.statement}"
        family = " ".join([*["simple"] * (not self.ties), *kinds, f"arrangement of {order} double pseudolines"])
        return f"this holds for every {family}{f', named {listed(self.names)}' if named else ''}:\n{self.statement}"


def family_of_bodies(order: int, ties: bool) -> str:
    return f"family of {order} disjoint convex bodies in the plane{'' if ties else ' of which no line touches three'}"


def _step(step: Step) -> Any:
    match step:
        case Acyclic() | Full():
            return step.words[0]
        case Triples(given):
            return {"given": _terms(given)}
        case Cycles(cycles):
            return {"side cycles": cycles_text(cycles)}
        case Within(name, bounds):
            return {name: str(bounds)}
        case Patterned(contain, avoid):
            return {"patterns": [sorted(map(str, some)) for some in (avoid, *contain)]}
        case Where(statement):
            return {"where": statement.text}
    return step


def replay(step: Any, instance: Instance, statement: Statement) -> None:
    """Does to an instance what a step of a claim has done."""

    def patterns(texts: list[str]) -> Any:
        return frozenset().union(*(patterns_of(text, from_files=False) for text in texts))

    match step if not isinstance(step, dict) else list(step.items()):
        case "acyclic" | "full":
            instance.require(acyclic=step == "acyclic", full=step == "full")
        case "plane" if instance.builder.is_acyclic:
            instance.keep_the_plane()
        case "break symmetry":
            instance.break_symmetry()
        case "whole":
            instance.whole()
        case "counterexample":
            instance.require(filters=Filters(where=(statement.within("not {}"),)))
        case [("where", str(text))]:
            instance.require(filters=Filters(where=(statement_of(text, from_files=False),)))
        case [("given", str(text))]:
            instance.require(given=TripleMap.parse(text))
        case [("side cycles", str(text))] if (cycles := parse_cycles([(1, text)])).names == instance.builder.names:
            instance.add(Cycles(cycles))
        case [(name, str(text))] if name in ENCODED:
            instance.require(filters=Filters(((name, Bounds.of(text)),)))
        case [("patterns", [list(avoid), *contain])] if all(isinstance(some, list) for some in contain):
            instance.require(filters=Filters((), tuple(map(patterns, contain)), patterns(avoid)))
        case _:
            raise InputError(f"{json.dumps(step)[:60]} is no step that can stand here")


def affirmation(instance: Instance) -> Statement:
    """The demands as one statement, but for those that describe the family."""
    parts = [part for demand in instance.demands for part in _statements(demand)]
    return joined(parts, " and ".join(["{}"] * len(parts)) or "True")


def denial(instance: Instance) -> Statement:
    return affirmation(instance).within("not {}")


def _statements(demand: Demand) -> list[Statement]:
    texts = []
    match demand:
        case Where(statement):
            return [statement]
        case Triples(given) if len(given):
            texts = [f"has_type({_terms(given)!r})"]
        case Within(name, Bounds(least, most)):
            texts = [f"{name} >= {least}" if most is None else f"{least} <= {name} <= {most}"]
        case Patterned(contain, avoid):
            some = [" or ".join(f"has_subarrangement({text!r})" for text in sorted(map(str, one))) for one in contain]
            texts = some + [f"not has_subarrangement({text!r})" for text in sorted(map(str, avoid))]
    return list(map(Statement.parse, texts))


def _terms(given: TripleMap) -> str:
    """In the order in which their clauses are made."""
    return " ".join(given[triple] for triple in given.types) or str(given)
