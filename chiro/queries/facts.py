"""What `chiro info` says about an arrangement, or about bodies."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from chiro.model.arrangement import Arrangement
from chiro.model.statistics import meaningful, statistic
from chiro.model.subarrangements import infinity_symbol
from chiro.model.symmetry import Group
from chiro.runtime.errors import InputError
from chiro.statements.evaluation import value_of
from chiro.statements.reading import Given

if TYPE_CHECKING:
    from chiro.geometry.bodies import Bodies

Facts = dict[str, Any]


def listed_statistics(in_plane: bool) -> tuple[str, ...]:
    """Those that follow the group, whose order stands beside its generators."""
    return tuple(name for name in meaningful(in_plane) if name != "automorphisms")


def facts_of(arrangement: Arrangement) -> Facts:
    statistics = {name: statistic(arrangement, name) for name in listed_statistics(arrangement.directed)}
    return assembled(
        arrangement.order, len(arrangement.pseudolines) - arrangement.marked, arrangement.simple, arrangement.full,
        arrangement.acyclic, arrangement.automorphisms(), statistics, arrangement.face_sizes, arrangement.permutations,
        str(arrangement.canonical()),
    )  # fmt: skip


def own_facts(given: Given, arrangement: Arrangement) -> Facts:
    """The values of the user's own statistics."""
    names = given.numbers(arrangement.names[: arrangement.order], infinity_symbol(arrangement))
    if taken := [name for name in names if name in _KEYS]:
        raise InputError(f"`{taken[0]}` is the name of another fact; give the statistic a name of its own")
    return {name: value_of(given.defined(name), arrangement) for name in names}


def assembled(
    order: int, pseudolines: int, simple: bool, full: bool, acyclic: bool, group: Group | None,
    statistics: Mapping[str, int], faces: Mapping[int, int], permutations: Iterable[tuple[int, ...]], canonical: str,
) -> Facts:  # fmt: skip
    """The facts under their JSON keys, in their order. No `group` is the trivial one."""
    return {
        "order": order,
        "pseudolines": pseudolines,
        "simple": simple,
        "full": full,
        "acyclic": acyclic,
        "automorphisms": group.order if group else 1,
        "generators": [str(generator) for generator in group.generators] if group else [],
        **statistics,
        "faces": faces,
        "permutations": sorted(permutations),
        "canonical": canonical,
    }


def dual_in_the_plane(family: "Bodies") -> tuple[Arrangement, list[tuple[int, int, int]]]:
    """The dual, with the plane's line at infinity unless a body meets that; and a line for each of its permutations."""
    from chiro.geometry.bodies import side_of_infinity
    from chiro.geometry.dual import dual_arrangement
    from chiro.geometry.transversals import transversal_lines

    if family.infinity is None and all(map(side_of_infinity, family)):
        family = replace(family, infinity="*")
    arrangement = dual_arrangement(family)
    return arrangement, transversal_lines(family, arrangement)


def is_projective(facts: Facts) -> bool:
    """Whether the arrangement has no face at infinity, which its canonical form would show."""
    return "*" not in facts["canonical"] and ">" not in facts["canonical"]


def facts_text(facts: Facts) -> str:
    """One fact a line, for people."""
    shown, width = _SHOWN_IF_PROJECTIVE if is_projective(facts) else _SHOWN, max(map(len, facts))
    return "\n".join([f"{key:{width}}  {shown[key](value) if key in shown else value}" for key, value in facts.items()])


def _yes_or_no(truth: bool) -> str:
    return "yes" if truth else "no"


@lru_cache(maxsize=1 << 12)
def _bracketed(names: tuple[int, ...]) -> str:
    return f"[{' '.join(map(str, names))}]"


@lru_cache(maxsize=1 << 12)
def _as_a_cycle(names: tuple[int, ...]) -> str:
    return f"cyclic ({' '.join(map(str, names))})"


def _equation(line: tuple[int, int, int]) -> str:
    return "{} x {:+} y {:+} = 0".format(*line).replace(" +", " + ").replace(" -", " - ")


_SHOWN: dict[str, Any] = {
    **dict.fromkeys(("simple", "full", "acyclic"), _yes_or_no),
    "generators": lambda generators: ", ".join([f"[{generator}]" for generator in generators]) or "none",
    "faces": lambda faces: ", ".join([f"{n} of size {size}" for size, n in faces.items()]) or "no vertices",
    "permutations": lambda permutations: ", ".join(map(_bracketed, permutations)) or "none",
    "lines": lambda lines: ", ".join(map(_equation, lines)) or "none",
}
_KEYS = *_SHOWN, "order", "pseudolines", "canonical", "family", "index"
_SHOWN_IF_PROJECTIVE = _SHOWN | {"permutations": lambda cycles: ", ".join(map(_as_a_cycle, cycles)) or "none"}
