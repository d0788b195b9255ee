"""A formula as plain data, for a pickle that names none of the classes within it.

The clauses are stored as they are, so the user's literals keep their numbers in any later version. Up to version 1.2 a
pickle held the objects themselves, and those are read too.
"""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from itertools import count
from typing import Any

from chiro.model.arrangement import Arrangement
from chiro.model.bounds import Bounds
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import TripleType, spelled
from chiro.model.vocabulary import Word
from chiro.runtime.errors import InputError
from chiro.sat.clauses.builder import AXIOM_NAMES, Builder
from chiro.sat.clauses.demands import Acyclic, Demand, Patterned
from chiro.sat.clauses.instance import VERSION, Instance
from chiro.sat.clauses.meanings import Cuts, Cyclic, Stated
from chiro.sat.clauses.symmetry import symmetry_clauses
from chiro.statements.statement import Statement

FORMAT = 1

_AS_THEY_ARE: dict[str, tuple[str, ...]] = {
    "encoding": ("clauses", "variables", "_defined"),
    "builder": ("is_withholding", "is_acyclic", "lemmas_added", "axiom_clauses", "axiom_variables"),
    "breaking": ("at", "is_trusted"),
    "user": ("variables", "gates", "has_lost_some"),
    "": ("in_plane", "has_lost_steps"),
}
_PACKED = {"builder": ("literals",), "user": ("literals", "given_out", "constraints"), "": ("steps",)}
"""For each part of an instance, the attributes that are plain data already, and the others."""

_KINDS: dict[str, Any] = {
    **{
        kind.__name__: kind for kind in (*Word.__subclasses__(), *Demand.__subclasses__(), Cyclic, Cuts, Stated, Bounds)
    },
    "Arrangement": Arrangement.parse,
    "Statement": Statement.parse,
    "TripleMap": lambda types, names: TripleMap(types, names),
    "TripleType": spelled,
    "dict": lambda *pairs: dict(pairs),
    "set": lambda *members: frozenset(members),
}


def state_of(instance: Instance) -> dict[str, Any]:
    state = {
        "format": FORMAT,
        "version": VERSION,
        "names": instance.builder.names,
        "non_simple": instance.builder.non_simple,
    }
    for part, name, is_packed in _attributes():
        value = getattr(_part(instance, part), name)
        state[f"{part} {name}"] = _packed(value) if is_packed else value
    return state


def instance_of(state: dict[str, Any]) -> Instance:
    if state["format"] > FORMAT:
        raise InputError("this formula was pickled by a later version of chiro")
    instance = _bare(state["names"], state["non_simple"])
    for part, name, is_packed in _attributes():
        value = state[f"{part} {name}"]
        setattr(_part(instance, part), name, _unpacked(value) if is_packed else value)
    instance.has_lost_steps |= state["version"] != VERSION
    return instance


def migrated(old: dict[str, Any], has_user_clauses_apart: bool) -> Instance:
    """From the attributes of a builder up to version 1.2.

    Before that, the user's clauses and those that break symmetry stood unmarked among the others.
    """
    instance = _bare(old["names"], old["non_simple"])
    builder, user, breaking = instance.builder, instance.user, instance.breaking
    vars(builder.encoding).update({name: vars(old["encoding"])[name] for name in _AS_THEY_ARE["encoding"]})
    builder.is_withholding, builder.is_acyclic = old.get("is_withholding", False), old.get("acyclic", False)
    builder.lemmas_added = sorted(some.__name__ for some in old.get("lemmas_added", ()))
    builder.axiom_clauses, builder.axiom_variables = old.get("_axioms", 0), 0
    builder.literals, instance.in_plane = old.get("meanings", {}), old.get("in_plane", False)
    for test in old["tests"]:  # no other demand could be pickled
        filters = getattr(test, "__self__", None)
        instance.steps.append(Acyclic() if filters is None else Patterned(filters.contain, filters.avoid))
    if (held := old.get("user")) is not None:
        user.constraints, user.variables = held.constraints, dict.fromkeys(held.variables)
        user.has_lost_some = held.has_lost_some
        for meaning, literal in held.literals.items():
            user.hand_out(meaning, literal)
    instance.has_lost_steps = True
    user.has_lost_some |= not has_user_clauses_apart
    breaking.at, breaking.is_trusted = old.get("symmetry_at"), old.get("is_trusted", False)
    if old.get("symmetry_broken"):
        own = list(symmetry_clauses(builder.encoding, builder.ties, builder.is_acyclic))
        breaking.at = at = next(k for k in count() if builder.clauses[k : k + len(own)] == own)
        del builder.clauses[at : at + len(own)]
    return instance


def _attributes() -> Iterator[tuple[str, str, bool]]:
    for table in (_AS_THEY_ARE, _PACKED):
        yield from ((part, name, table is _PACKED) for part, names in table.items() for name in names)


def _bare(names: tuple[int, ...], non_simple: bool) -> Instance:
    """With no clauses."""
    return Instance(Builder(names, non_simple, without=AXIOM_NAMES))


def _part(instance: Instance, name: str) -> object:
    return getattr(instance, name) if name else instance


def _packed(value: Any) -> Any:
    """An object becomes a dictionary with one entry: the name of its kind, and the parts that make it again."""
    parts: Any
    match value:
        case list() | tuple():
            return type(value)(map(_packed, value))
        case dict():
            return {"dict": _packed(list(value.items()))}
        case frozenset():
            return {"set": _packed(list(value))}
        case Arrangement() | Statement():
            parts = [str(value)]
        case TripleMap():
            parts = [dict(value.types), value.names]
        case TripleType():
            parts = [value.name, value.spelling]
        case _ if is_dataclass(value):
            parts = [getattr(value, field.name) for field in fields(value)]
        case _:
            return value
    return {type(value).__name__: _packed(parts)}


def _unpacked(value: Any) -> Any:
    if isinstance(value, dict):
        ((kind, parts),) = value.items()
        return _KINDS[kind](*_unpacked(parts))
    return type(value)(map(_unpacked, value)) if isinstance(value, list | tuple) else value
