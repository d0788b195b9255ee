"""The geometer's words. An `Arrangement` answers them, a `Formula` makes literals of them, and statements use them.

A method of `Vocabulary` checks the names that it is given, and makes a `Word` about curves, which are given by number.
A word knows its value, its renaming and its text. `docs/contributing.md` adds one step by step.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from chiro.model import upward
from chiro.model.cycles import Naming, SideCycles, crossings_with, curve_of, phase_of, renamed_vertex
from chiro.model.faces import faces, transversal_faces
from chiro.model.plane import lines
from chiro.model.subarrangements import Pattern, Patterns, parts, require_infinity, shapes_of
from chiro.model.symmetry import mirrored
from chiro.model.triple_map import TripleMap
from chiro.model.triple_types import TripleType, type_of
from chiro.runtime.arguments import checked, plain, whole, wholes
from chiro.runtime.errors import InputError
from chiro.runtime.notes import notes

Answer = TypeVar("Answer")

Names = int | Iterable[int]
"""The names of some bodies, or the name of one."""

Crossing = tuple[int, int]
"""The name of the other curve, and the phase."""

Curves = tuple[int, ...]


class Word(ABC):
    """A question about some curves, whose answer is yes or no."""

    @abstractmethod
    def holds(self, bodies: SideCycles) -> bool:
        """The answer, for an arrangement without a mark."""

    @abstractmethod
    def renamed(self, naming: Naming) -> "Word":
        """The same question about the renamed curves. Of the ways to put it, this always gives the same.

        In the plane, curves are reversed only all together, which gives the mirror image.
        """

    @abstractmethod
    def text(self, names: Sequence[int]) -> str:
        """As a statement has it, where the curves have these names."""


@dataclass(frozen=True)
class Line(Word):
    left: Curves
    right: Curves
    cutting: Curves
    ordered: bool

    def holds(self, bodies: SideCycles) -> bool:
        return lines.has_line(bodies, self.left, self.right, self.cutting, self.ordered)

    def renamed(self, naming: Naming) -> "Line":
        left, right = _group(naming, self.left), _group(naming, self.right)
        if any(entry & 1 for entry in naming):
            left, right = right, left
        cut = tuple(naming[curve] >> 1 for curve in self.cutting) if self.ordered else _group(naming, self.cutting)
        return Line(*min((left, right, cut), (right, left, cut[::-1] if self.ordered else cut)), self.ordered)

    def text(self, names: Sequence[int]) -> str:
        left, right, cutting = (_named(names, some) for some in (self.left, self.right, self.cutting))
        if not cutting:
            return f"separable({left}, {right})"
        call = f"has_line({left}, {right}, " if left or right or not self.ordered else "has_transversal("
        return f"{call}{cutting}{', ordered=True' if self.ordered else ''})"


@dataclass(frozen=True)
class Transversal(Word):
    """In the projective plane, and so in no order."""

    cutting: Curves

    def holds(self, bodies: SideCycles) -> bool:
        part = bodies.on(self.cutting)
        return bool(transversal_faces(part, faces(part))) if part.order > 1 else not part.pseudolines

    def renamed(self, naming: Naming) -> "Transversal":
        return Transversal(_group(naming, self.cutting))

    def text(self, names: Sequence[int]) -> str:
        return f"has_transversal({_named(names, self.cutting)})"


@dataclass(frozen=True)
class OnHull(Word):
    """Of one body, or of all."""

    bodies: Curves
    among: Curves

    def holds(self, bodies: SideCycles) -> bool:
        return lines.hull(bodies.on(self.among)).issuperset(map(self.among.index, self.bodies))

    def renamed(self, naming: Naming) -> "OnHull":
        return OnHull(_group(naming, self.bodies), _group(naming, self.among))

    def text(self, names: Sequence[int]) -> str:
        call = "in_convex_position(" if self.bodies == self.among else f"on_hull({names[self.bodies[0]]}, "
        return f"{call}{_named(names, self.among)})"


@dataclass(frozen=True)
class Free(Word):
    curve: int
    crossing: int

    def holds(self, bodies: SideCycles) -> bool:
        return lines.is_free(bodies, self.curve, self.crossing)

    def renamed(self, naming: Naming) -> "Free":
        return Free(*renamed_vertex(self.curve, self.crossing, naming))

    def text(self, names: Sequence[int]) -> str:
        return f"is_free({names[self.curve]}, {names[curve_of(self.crossing)], phase_of(self.crossing)})"


@dataclass(frozen=True)
class Sight(Word):
    one: int
    other: int

    def holds(self, bodies: SideCycles) -> bool:
        return frozenset((self.one, self.other)) in lines.lines_of_sight(bodies)

    def renamed(self, naming: Naming) -> "Sight":
        return Sight(*_group(naming, (self.one, self.other)))

    def text(self, names: Sequence[int]) -> str:
        return f"sees({names[self.one]}, {names[self.other]})"


@dataclass(frozen=True)
class Types(Word):
    triples: frozenset[tuple[Curves, TripleType]]

    def holds(self, bodies: SideCycles) -> bool:
        return all(
            bodies.pseudolines.isdisjoint(curves) and type_of(bodies, *curves) is kind for curves, kind in self.triples
        )

    def renamed(self, naming: Naming) -> "Types":
        def image(curves: Curves, kind: TripleType) -> tuple[Curves, TripleType]:
            new = _group(naming, curves)
            among = tuple(2 * new.index(naming[curve] >> 1) + (naming[curve] & 1) for curve in curves)
            return new, type_of(kind.cycles.renamed(among), 0, 1, 2)

        return Types(frozenset(image(*triple) for triple in self.triples))

    def text(self, names: Sequence[int]) -> str:
        return f"has_type({' '.join(sorted(kind.term(_named(names, curves)) for curves, kind in self.triples))!r})"


@dataclass(frozen=True)
class Forms(Word):
    patterns: Patterns
    among: Curves

    def holds(self, bodies: SideCycles) -> bool:
        return not self.patterns.isdisjoint(parts(bodies, shapes_of(self.patterns), self.among))

    def renamed(self, naming: Naming) -> "Forms":
        """In the plane, the mirror image contains the mirror image of a pattern."""
        is_mirror = any(entry & 1 for entry in naming)
        patterns = (mirrored(one) if is_mirror and one.directed else one for one in self.patterns)
        return Forms(frozenset(patterns), _group(naming, self.among))

    def text(self, names: Sequence[int]) -> str:
        texts = sorted(map(str, self.patterns))
        return " or ".join(f"has_subarrangement({text!r}, {_named(names, self.among)})" for text in texts)


def _group(naming: Naming, curves: Iterable[int]) -> Curves:
    return tuple(sorted(naming[curve] >> 1 for curve in curves))


def _named(names: Sequence[int], curves: Curves) -> list[int]:
    return [names[curve] for curve in curves]


class Vocabulary(ABC, Generic[Answer]):
    """To *cut* a body is to meet its interior, so no line cuts a point. Sides are strict."""

    @checked
    def has_line(self, left: Names = (), right: Names = (), cutting: Names = (), ordered: bool = False) -> Answer:
        """Some directed line has these bodies on its left and those on its right, and cuts the third ones.

        To cut a body is to meet its interior, so no line cuts a point. Sides are strict. Other bodies may lie anywhere.

        Args:
            left: The names of the bodies on the left.
            right: The names of those on the right.
            cutting: The names of those that are cut.
            ordered: The line cuts them in the order in which they are given.
        """
        self._require_plane("has_line")
        return self._answer(self._line({"left": left, "right": right, "cutting": cutting}, ordered))

    @checked
    def has_transversal(self, bodies: Names, ordered: bool = False) -> Answer:
        """Some line cuts all of these bodies, and does not just touch one. It needs the plane only for an order.

        Args:
            bodies: Their names.
            ordered: The line cuts them in the order in which they are given.
        """
        if not ordered:
            return self._answer(Transversal(self._subfamily(bodies)))
        self._require_plane("an ordered transversal")
        return self._answer(self._line({"left": (), "right": (), "bodies": bodies}, ordered))

    def separable(self, some: Names, others: Names) -> Answer:
        """Some line has these bodies strictly on one side, and those strictly on the other.

        Args:
            some: The names of the bodies on one side.
            others: The names of those on the other.
        """
        self._require_plane("separable")
        return self._answer(self._line({"some": some, "others": others, "cutting": ()}, False))

    @checked
    def on_hull(self, body: int, among: Names) -> Answer:
        """A body is on the convex hull of a subfamily: one of its tangents has all the others strictly on its side.

        Args:
            body: The name of a body.
            among: The names of the subfamily, which includes that body.
        """
        self._require_plane("on_hull")
        names = _listed(among)
        if (own := self._number(body)) not in (curves := self._subfamily(names)):
            raise InputError(f"body {body} is not among the bodies {names} whose hull is asked for; add it to them")
        return self._answer(OnHull((own,), curves))

    def in_convex_position(self, bodies: Names) -> Answer:
        """Each of these bodies is on their convex hull.

        Args:
            bodies: Their names.
        """
        self._require_plane("in_convex_position")
        return self._answer(OnHull(curves := self._subfamily(bodies), curves))

    @checked
    def is_free(self, curve: int, crossing: Crossing) -> Answer:
        """Between its two points of contact, this bitangent cuts no body. It may touch one.

        Args:
            curve: The name of one of the two bodies that the bitangent touches.
            crossing: The name of the other, and the phase of the bitangent on `curve`.
        """
        self._require_plane("is_free")
        return self._answer(Free(own := self._number(curve), self._crossing(own, crossing)))

    @checked
    def sees(self, i: int, j: int) -> Answer:
        """Some line cuts both bodies, and meets no other between them.

        Args:
            i: The name of one body.
            j: The name of another.
        """
        self._require_plane("sees")
        if i == j:
            raise InputError(f"body {i} is named twice; `sees` takes two different bodies")
        return self._answer(Sight(*sorted(map(self._number, (i, j)))))

    @checked
    def has_type(self, term: str) -> Answer:
        """Three curves have this type.

        Args:
            term: A term such as `"C07(1,-4,2)"`, or several, which must all hold.
        """
        types = TripleMap.parse(term).types.items()
        return self._types([(tuple(map(self._number, names)), kind) for names, kind in types])

    def has_subarrangement(self, pattern: Pattern, among: Iterable[int] | None = None) -> Answer:
        """Some curves form an arrangement that is isomorphic to a pattern.

        Args:
            pattern: A type such as `"C64"`, an arrangement, or a file of arrangements, of which one is enough.
            among: The names of the curves that may take part; by default, all.
        """
        patterns, names = self._patterns(pattern), wholes(self._bodies if among is None else among)
        require_infinity(shapes_of(patterns), self._infinity)
        return self._answer(Forms(patterns, self._subfamily(names)))

    @abstractmethod
    def _answer(self, word: Word) -> Answer: ...

    @property
    @abstractmethod
    def _bodies(self) -> tuple[int, ...]:
        """Their names, in increasing order."""

    @property
    @abstractmethod
    def _infinity(self) -> str:
        """The `infinity_symbol` of the arrangements that are asked."""

    @abstractmethod
    def _require_plane(self, word: str) -> None: ...

    def _number(self, name: int) -> int:
        return number_of(name, self._bodies)

    def _types(self, triples: list[tuple[Curves, TripleType]]) -> Answer:
        return self._answer(Types(frozenset(triples)))

    def _patterns(self, pattern: Pattern) -> Patterns:
        patterns: Patterns = upward.parsed_patterns(pattern)
        return patterns

    def _subfamily(self, names: Names) -> tuple[int, ...]:
        return tuple(sorted(set(map(self._number, _listed(names)))))

    def _crossing(self, curve: int, crossing: Crossing) -> int:
        other, phase = self._number(crossing[0]), crossing[1]
        if other == curve or phase not in range(4):
            raise InputError(f"{crossing!r} is no crossing: it needs another curve and a phase from 0 to 3")
        return crossings_with(other)[phase]

    def _line(self, arguments: dict[str, Names], ordered: bool) -> Line:
        """The arguments are the left, the right and the cut bodies, under the names that the user knows."""
        sides = {argument: _listed(names) for argument, names in arguments.items()}
        first: dict[int, str] = {}
        for argument, names in sides.items():
            for name in names:
                if first.setdefault(name, argument) != argument:
                    raise InputError(f"body {name} is named in both `{first[name]}` and `{argument}`; keep it in one")
        *_, cut = sides.values()
        if ordered and cut[2:] and isinstance(list(arguments.values())[-1], set | frozenset):
            notes.warning(f"a set has no order, so the bodies are taken in the order {cut}; give a list")
        if ordered and len(set(cut)) < len(cut):
            raise InputError(f"body {max(cut, key=cut.count)} is named twice in the order {cut}; a line meets it once")
        left, right, cutting = map(self._subfamily, sides.values())
        return Line(left, right, tuple(map(self._number, cut)) if ordered else cutting, ordered)


def _listed(names: Names) -> list[int]:
    return wholes(names) if isinstance(plain(names), Iterable) else [whole(names)]


def number_of(name: int, names: Sequence[int]) -> int:
    """The number of the curve with this name."""
    if name in names:
        return names.index(name)
    shown = ", ".join(map(str, names if len(names) <= 12 else [*names[:10], "...", names[-1]]))
    raise InputError(f"no curve is named {name!r}; the names are {shown}" if names else f"no curve is named {name!r}")
