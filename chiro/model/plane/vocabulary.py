"""The geometer's words for bodies in the plane. An `Arrangement` answers them, and a `Formula` makes literals of them.

Here the names are checked, and each word becomes one of five questions about curves, which are given by number.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from chiro.model.cycles import crossings_with
from chiro.runtime.arguments import checked, plain, whole, wholes
from chiro.runtime.errors import InputError
from chiro.runtime.notes import notes

Answer = TypeVar("Answer")

Names = int | Iterable[int]
"""The names of some bodies, or the name of one."""

Crossing = tuple[int, int]
"""The name of the other curve, and the phase."""


@dataclass(frozen=True)
class Line:
    left: tuple[int, ...]
    right: tuple[int, ...]
    cutting: tuple[int, ...]
    ordered: bool


@dataclass(frozen=True)
class Transversal:
    """In the projective plane, and so in no order."""

    cutting: tuple[int, ...]


@dataclass(frozen=True)
class OnHull:
    bodies: tuple[int, ...]
    among: tuple[int, ...]


@dataclass(frozen=True)
class Free:
    curve: int
    crossing: int


@dataclass(frozen=True)
class Sight:
    one: int
    other: int


Question = Line | Transversal | OnHull | Free | Sight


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

    @abstractmethod
    def _answer(self, question: Question) -> Answer: ...

    @abstractmethod
    def _require_plane(self, word: str) -> None: ...

    @abstractmethod
    def _number(self, name: int) -> int:
        """The number of the curve with this name."""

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


def unknown_name(name: object, names: Iterable[int]) -> InputError:
    known = list(names)
    shown = ", ".join(map(str, known if len(known) <= 12 else [*known[:10], "...", known[-1]]))
    return InputError(f"no curve is named {name!r}; the names are {shown}" if known else f"no curve is named {name!r}")
