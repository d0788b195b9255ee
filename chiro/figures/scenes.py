"""What a picture shows beside the bodies: the lines that explain a statement, the hull, and some bitangents."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from chiro.geometry.bodies import Bodies, Point, side_of_infinity
from chiro.geometry.clearest import clearest
from chiro.geometry.dual import dual_arrangement
from chiro.geometry.exact import Vector, negated
from chiro.geometry.witnesses import along, does, witness
from chiro.model.arrangement import Arrangement
from chiro.model.cycles import curve_of, phase_of
from chiro.model.plane import lines
from chiro.model.vocabulary import Free, Line, OnHull, Sight, Transversal, Word
from chiro.runtime.errors import InputError
from chiro.runtime.notes import notes
from chiro.statements.reading import statement_of
from chiro.statements.reasons import Reasons, reasons
from chiro.statements.statement import Statement

MOST_LINES = 15
_TOUCHING = 0.002
"""As a share of the width, this is about the thickness of a stroke."""

_NAMED = 4
"""A note names so many reasons that are not drawn, and counts the others."""

Numbered = tuple[int, int, int]
"""A bitangent, by the numbers of its two bodies and its phase on the first."""


@dataclass(frozen=True)
class Overlays:
    """As `draw` describes them. With `explain` true, bodies that come with a statement are explained by that."""

    explain: Statement | bool = True
    hull: bool = False
    free_bitangents: bool = False
    pseudotriangulation: int | None = None

    def __bool__(self) -> bool:
        """Whether something is asked for that only bodies of the plane have."""
        return replace(self, explain=self.explain or True) != Overlays()


@dataclass
class Scene:
    bodies: Bodies
    lines: list[tuple[Vector, str]] = field(default_factory=list)
    """Each with its label."""
    hull: bool = False
    bitangents: dict[str, list[Numbered]] = field(default_factory=dict)
    """Some that stand out, by what they are."""

    @property
    def is_plain(self) -> bool:
        return not (self.lines or self.hull or self.bitangents)


def scene_of(family: Bodies, overlays: Overlays) -> Scene:
    scene, statement = Scene(family, hull=overlays.hull), overlays.explain
    if any(side_of_infinity(body) != 1 for body in family):
        dual_arrangement(family)  # refuses bodies that meet
        if overlays:
            raise InputError("lines, hulls and free bitangents need counterclockwise bodies of the plane")
        if statement and family.statement:
            notes.warning("the record's statement is not explained, since its bodies are not those of the plane")
        return scene
    dual = dual_arrangement(replace(family, infinity=">"))
    if overlays.free_bitangents:
        scene.bitangents["free bitangents"] = _free(dual)
    if (number := overlays.pseudotriangulation) is not None:
        if number < 0 or (found := next(islice(dual.pseudotriangulations(), min(number, 1 << 62), None), None)) is None:
            total = dual.count_pseudotriangulations()
            raise InputError(f"there is no pseudo-triangulation {number}: the {total:,} of these bodies count from 0")
        scene.bitangents["pseudo-triangulation"] = sorted((*map(dual.names.index, (i, j)), p) for i, j, p in found)  # type: ignore[misc]
    if statement is True and family.statement:
        statement = statement_of(family.statement, from_files=False)
    if isinstance(statement, Statement):
        _explain(scene, dual, reasons(statement, dual, _cost))
    return scene


def _free(dual: Arrangement) -> list[Numbered]:
    return [(i, curve_of(x), phase_of(x)) for i, x in lines.free_bitangents(dual)]


def _cost(found: Reasons) -> int:
    """A line shows more than a note does."""
    return sum(1 if value else 3 for value in found.values())


def _explain(scene: Scene, dual: Arrangement, found: Reasons) -> None:
    """A line that is there already may serve another word too, so the words with most bodies come first."""
    wanted: list[Line] = []
    absent, others, cramped = list[str](), list[str](), list[str]()
    for atom, value in found.items():
        if isinstance(atom, Free):
            which = "free bitangents" if value else "bitangents that are not free"
            scene.bitangents.setdefault(which, []).append(
                (atom.curve, curve_of(atom.crossing), phase_of(atom.crossing))
            )
        elif atom == "hull":
            scene.hull = True
        elif atom == "free_bitangents":
            scene.bitangents["free bitangents"] = _free(dual)
        elif atom == "transversals" and value:
            wanted += [Line((), (), tuple(map(dual.names.index, order)), True) for order in dual.permutations]
        elif atom == "transversals" or (isinstance(atom, Line | Transversal | OnHull | Sight) and not value):
            absent.append("has_transversal(bodies)" if isinstance(atom, str) else atom.text(dual.names))
        elif isinstance(atom, Word) and (some := list(_lines_for(atom, scene.bodies, dual))):
            wanted += some
        else:
            others.append(
                f"{atom} == {value}" if isinstance(atom, str) else "not " * (not value) + atom.text(dual.names)
            )
    left_out = 0
    for word in sorted(wanted, key=lambda word: -len((*word.left, *word.right, *word.cutting))):
        if any(does(scene.bodies, way, word) for line, _ in scene.lines for way in (line, negated(line))):
            continue
        if len(scene.lines) == MOST_LINES:
            left_out += 1
        elif (line := witness(scene.bodies, word)) is None:
            raise AssertionError(f"the dual of {scene.bodies} has a line for {word}, and the bodies have none")
        else:
            line, room = clearest(scene.bodies, word, line)
            scene.lines.append((line, label := _label(scene.bodies, word, line)))
            cramped += [f"({label})"] * (room < _TOUCHING)
    if cramped:
        notes.warning(f"these lines look as if they touched a body, which leaves no more room: {_some(cramped)}")
    if left_out:
        notes.warning(
            f"only {MOST_LINES} lines are drawn, and up to {left_out:,} more are needed to explain the statement"
        )
    if absent:
        notes.warning(f"the statement's value rests on there being no line for {_some(absent)}")
    if others:
        notes.warning(f"the statement's value rests on what no line shows: {_some(others)}")
    if not found:
        notes.warning("the statement's value does not depend on how the bodies lie, so no line explains it")


def _lines_for(word: Word, family: Bodies, dual: Arrangement) -> Iterator[Line]:
    """For a word that holds."""
    match word:
        case Line():
            yield word
        case Transversal(cutting):
            yield Line((), (), cutting, False)
        case OnHull(bodies, among):
            for body in bodies:
                rest, is_point = tuple(k for k in among if k != body), isinstance(family.bodies[body], Point)
                yield Line(rest, (body,), (), False) if is_point else Line(rest, (), (body,), False)
        case Sight(one, other):
            yield Line(*lines.line_of_sight(dual, one, other), True)


def _label(family: Bodies, word: Line, line: Vector) -> str:
    """The bodies on the left, those that are cut in their order, and those on the right. Bars part the three."""
    cut = sorted(word.cutting, key=lambda k: along(line, family.bodies[k]))
    left, middle, right = (" ".join(str(family.names[k]) for k in some) for some in (word.left, cut, word.right))
    return f"{left} | {middle} | {right}".replace("|  |", "|").strip() if left or right else middle


def _some(texts: list[str]) -> str:
    return ", ".join(texts[:_NAMED]) + (f" and {len(texts) - _NAMED:,} more" if texts[_NAMED:] else "")
