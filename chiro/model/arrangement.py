"""The arrangement as users hold it: side cycles that are known to lie in a projective plane."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, total_ordering
from typing import TYPE_CHECKING, Any

from chiro.model import faces, symmetry, upward
from chiro.model.cycles import MARK, SideCycles, curve_of, listed
from chiro.model.notation import cycles_text
from chiro.model.plane import lines
from chiro.model.plane.pseudotriangulations import Bitangent, Network, Pseudotriangulation
from chiro.model.plane.transversals import components
from chiro.model.subarrangements import infinity_symbol
from chiro.model.symmetry import Group, Relabelling
from chiro.model.triple_map import TripleMap
from chiro.model.vocabulary import Vocabulary, Word
from chiro.runtime.arguments import plain, wholes, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.lazy import lazy_answer
from chiro.runtime.notes import notes

if TYPE_CHECKING:
    import networkx


@total_ordering
class Arrangement(SideCycles, Vocabulary[bool]):
    """An arrangement of named and oriented curves. It is immutable and hashable, and prints as side cycles.

    It may have ties, pseudolines, a mark and a face at infinity. Two arrangements are equal when they are
    isomorphic by a map that keeps names and orientations; compare `canonical` forms to forget these.
    Make one with `parse`, or get it from `arrangements`, `generate`, `check` or `dual`. Arrangements
    can be sorted, by their order first. One that is `in_plane` answers `has_line`, `separable` and the other questions
    about bodies with `True` or `False`.

    >>> pair = Arrangement.parse("1: +2 +2 -2 -2; 2: +1 +1 -1 -1")
    >>> pair.order, pair.digons, pair.transversals, pair.automorphisms().order
    (2, 2, 1, 8)
    """

    @classmethod
    def parse(cls, text: str) -> "Arrangement":
        """The arrangement in a text of any format. Raises `InputError` if it holds none, or several.

        Args:
            text: Side cycles, triples, signs or JSON.
        """
        arrangement: Arrangement = upward.parsed_arrangement(text)
        return arrangement

    @classmethod
    def verified(cls, cycles: SideCycles) -> "Arrangement":
        """The cycles as an arrangement, once their faces have shown that they are one."""
        if reason := faces.fault(cycles):
            raise InputError(f"these side cycles are no arrangement: {reason}")
        return cls.trusted(cycles)

    @classmethod
    def trusted(cls, cycles: SideCycles) -> "Arrangement":
        """The cycles as an arrangement, for a caller who has shown that they are one."""
        return cls(cycles.names, cycles.cycles, cycles.pseudolines, cycles.infinity, cycles.directed)

    def __str__(self) -> str:
        return cycles_text(self)

    def __repr__(self) -> str:
        return f"Arrangement.parse({str(self)!r})"

    def _repr_svg_(self) -> str | None:
        return upward.picture(self)

    def __lt__(self, other: "Arrangement") -> bool:
        return self._key < other._key if isinstance(other, Arrangement) else NotImplemented

    @property
    def _key(self) -> tuple[object, ...]:
        infinity = [] if self.infinity is None else [sorted(self.infinity), self.directed]
        return self.order, self.names, self.cycles, sorted(self.pseudolines), infinity

    def canonical(self) -> "Arrangement":
        """The one arrangement, on the names from 1, that stands for all that are isomorphic to this.

        >>> Arrangement.parse("C04(7,-2,5)").canonical() == Arrangement.parse("C04(1,2,3)").canonical()
        True
        """
        return symmetry.canonical(self)

    def automorphisms(self) -> Group:
        """The group of the signed permutations of the curves that change nothing.

        >>> Arrangement.parse("C15(1,2,3)").automorphisms().order
        2
        """
        return Group.of(self)

    def chirotope(self) -> TripleMap:
        """The type of each three curves.

        >>> print(Arrangement.parse("C25*(9,-4,2)").chirotope())
        C25*(9,-4,2).
        """
        return TripleMap.of(self)

    def relabel(
        self, names: Mapping[int, int] | Relabelling | None = None, reverse: Iterable[int] = ()
    ) -> "Arrangement":
        """The arrangement with some curves reversed, and then renamed.

        Args:
            names: The new name for each old one that changes, or an element of a group.
            reverse: The old names of the curves to reverse.

        >>> print(Arrangement.parse("C25*(1,2,3)").relabel({1: 7}, reverse=[2]).chirotope())
        C25*(7,-2,3).
        """
        reverse = set(wholes(reverse))
        if isinstance(names, Relabelling):
            return self.relabel(dict(zip(names.names, names.images, strict=True)), reverse ^ names.reverse)
        try:
            names = {plain(old): plain(new) for old, new in dict(names or {}).items()}
        except (TypeError, ValueError):
            raise wrong_type("a dictionary of names", names) from None
        self._numbers([*names, *reverse])
        images = [names.get(name, name) for name in self.names[: self.order]]
        if len(set(images)) < len(images) or any(type(name) is not int or name < 0 for name in images):
            raise InputError("the new names must be distinct whole numbers")
        if self.directed and 0 < len(reverse) < self.order:
            raise InputError("the curves of an acyclic arrangement can only be reversed all together")
        new_names = (*sorted(images), *self.names[self.order :])
        number = {name: new for new, name in enumerate(new_names)}
        naming = [2 * number[new] + (old in reverse) for old, new in zip(self.names, images, strict=False)]
        if self.marked:
            naming.append(2 * self.order + (self.names[self._host] in reverse))
        return self.renamed(tuple(naming), new_names)

    def restrict(self, names: Iterable[int]) -> "Arrangement":
        """The subarrangement of some curves. A mark stays if its host does.

        Args:
            names: The curves to keep.

        >>> print(Arrangement.parse("C04(1,2,3)").restrict([1, 3]))
        1: +3 +3 -3 -3; 3: +1 +1 -1 -1
        """
        kept = self._numbers(name for name in wholes(names) if not (self.marked and name == MARK))
        return self.on(kept | {self.order} if self.marked and self._host in kept else kept)

    def inflate(self) -> "Arrangement":
        """The arrangement with a thin double pseudoline for each pseudoline, which must avoid all vertices.

        >>> print(Arrangement.parse("1: +2 -2; 2: +1 -1").inflate())
        1: +2 +2 -2 -2; 2: +1 +1 -1 -1
        """
        if self.marked:
            raise InputError("a marked arrangement cannot be inflated: the mark would not cross its host")
        for curve in sorted(self.pseudolines):
            for vertex in self.cycles[curve]:
                if len(through := {curve, *(curve_of(crossing) for crossing in vertex)}) > 2:
                    names = listed(self.names[other] for other in sorted(through))
                    raise InputError(f"curves {names} meet at one point, so inflating has no one result")
        return self.inflated(self.pseudolines)

    def in_plane(self) -> "Arrangement":
        """The arrangement as that of counterclockwise bodies in the plane: with its face at infinity, written `>`.

        It must be acyclic, and then has just one such face. Questions about sides, orders and hulls need it.

        >>> Arrangement.parse("C22(2,1,3)").in_plane().separable([1], [2, 3])
        True
        """
        bodies = self._unmarked
        outer = faces.outer_faces(bodies) if bodies.infinity is None else {bodies.infinity}
        if not outer:
            raise InputError("this arrangement is not acyclic, so it is not in the plane: every line meets a body")
        if frozenset() not in outer:
            sides = (sorted(side) for face in outer for side in (face, set(bodies.curves) - face))
            against = [self.names[curve] for curve in min(sides, key=lambda side: (len(side), side))]
            how = "" if self.infinity is None else " around its face at infinity"
            raise InputError(
                f"this arrangement is not acyclic{how}, so it is not in the plane; reverse"
                f" {'curves' if against[1:] else 'curve'} {listed(against)}, as relabel(reverse={against}) does"
            )
        return self if self.directed else replace(self, infinity=frozenset(), directed=True)

    def visibility_graph(self) -> "networkx.Graph":
        """The graph on the names of the bodies, with an edge between two where `sees` holds. It needs the plane."""
        import networkx

        self._require_plane("visibility_graph")
        if self._unmarked.pseudolines:
            notes.warning("no line cuts a point, so points see nothing; `inflate()` turns them into small bodies")
        graph = networkx.Graph()
        graph.add_nodes_from(self.names[: self.order])
        pairs = lines.lines_of_sight(self._unmarked)
        graph.add_edges_from(sorted(sorted(self.names[curve] for curve in pair) for pair in pairs))
        return graph

    def pseudotriangulations(self) -> Iterator[Pseudotriangulation]:
        """The largest sets of free bitangents that do not cross, each once, lazily, and in a fixed order.

        A bitangent is `(i, j, phase on curve i)` with `i < j`. Those of the hull belong to each. It needs the plane,
        and a simple arrangement without points.

        >>> sorted(next(Arrangement.parse("1: +2 +2 -2 -2 >; 2: +1 +1 -1 -1").pseudotriangulations()))
        [(1, 2, 0), (1, 2, 2), (1, 2, 3)]
        """
        network = self._network("pseudotriangulations")
        return lazy_answer(network.pseudotriangulation for _ in network.visit_all())

    def count_pseudotriangulations(self) -> int:
        """Their number. It visits each.

        >>> Arrangement.parse("C04(1,2,3)").in_plane().count_pseudotriangulations()
        14
        """
        return sum(1 for _ in self._network("count_pseudotriangulations").visit_all())

    def flip(self, pseudotriangulation: Iterable[Bitangent], bitangent: Bitangent) -> Pseudotriangulation:
        """The one other pseudo-triangulation that has all bitangents of this one but one.

        Args:
            pseudotriangulation: One that `pseudotriangulations` gives.
            bitangent: One of its bitangents that is not on the hull.
        """
        network, leaving = self._network("flip"), tuple(wholes(bitangent))
        if isinstance(pseudotriangulation, str) or not isinstance(pseudotriangulation, Iterable):
            raise wrong_type("a set of bitangents", pseudotriangulation)
        network.take(tuple(wholes(one)) for one in pseudotriangulation)
        if (switch := next((k for k in network.touching if network.bitangents[k] == leaving), None)) is None:
            cause = "is on the hull, and so in every" if leaving in network.hull else "is not in this"
            raise InputError(f"the bitangent {leaving} {cause} pseudo-triangulation")
        network.flip(switch)
        return network.pseudotriangulation

    def flip_graph(self) -> "networkx.Graph":
        """The graph on the pseudo-triangulations, with an edge for each flip."""
        import networkx

        network, graph = self._network("flip_graph"), networkx.Graph()
        for _ in network.visit_all():
            graph.add_node(here := network.pseudotriangulation)
            for switch in list(network.touching):
                other = network.flip(switch)
                graph.add_edges_from([(here, there)] if (there := network.pseudotriangulation) in graph else [])
                network.flip(other)
        return graph

    def evaluate(
        self, statement: str | os.PathLike[str], let: Mapping[str, object] | Iterable[str] | None = None
    ) -> Any:
        """The value of a statement about these bodies: `True` or `False`, a number or a collection.

        Args:
            statement: Its text, or a file that holds it.
            let: Definitions by name, which overrule those of the statement.

        >>> row = Arrangement.parse("C22(2,1,3)").in_plane()
        >>> row.evaluate("[a for a in bodies if not separable([a], bodies - {a})]")
        [2]
        """
        return upward.value(statement, let, self)

    def decide(self, question: Word) -> bool:
        """The answer to a word whose names have been checked."""
        return question.holds(self._unmarked)

    def _answer(self, word: Word) -> bool:
        return self.decide(word)

    @property
    def full(self) -> bool:
        """Whether no face lies in every disc: every line meets a body."""
        return not faces.outer_faces(self)

    @property
    def acyclic(self) -> bool:
        """Whether the curves, as oriented, all run the same way around some face that lies in every disc."""
        return frozenset() in faces.outer_faces(self._unmarked)

    @property
    def face_sizes(self) -> dict[int, int]:
        """For each number of edges, how many faces have it. A mark cuts no face."""
        return dict(sorted(Counter(map(len, self._faces)).items()))

    @property
    def digons(self) -> int:
        """The number of faces with two edges."""
        return self.face_sizes.get(2, 0)

    @property
    def triangles(self) -> int:
        """The number of faces with three edges."""
        return self.face_sizes.get(3, 0)

    @property
    def transversals(self) -> int:
        """The number of faces that lie in every strip: the components of the lines that cut every body."""
        if self.order < 2:
            return int(not self._unmarked.pseudolines)
        return len(faces.transversal_faces(self._unmarked, self._faces))

    @property
    def hull(self) -> int:
        """The number of bodies on the convex hull. It needs the plane."""
        self._require_plane("hull")
        return len(lines.hull(self._unmarked))

    @property
    def free_bitangents(self) -> int:
        """The number of bitangents that cut no body between their points of contact. It needs the plane.

        Two bodies have four bitangents, a body and a point have two, and two points have one.
        """
        self._require_plane("free_bitangents")
        return len(lines.free_bitangents(self._unmarked))

    @property
    def permutations(self) -> list[tuple[int, ...]]:
        """For each component of transversals, the names in the order in which its lines meet the bodies.

        With a face at infinity an order is taken up to reversal, and without one up to rotation too.

        >>> Arrangement.parse("C22(2,1,3)").permutations
        [(1, 2, 3)]
        """
        if self.order < 2:
            return [self.names[: self.order]] if self.transversals else []
        return [component.permutation for component in components(self._unmarked, self._faces)]

    @cached_property
    def _faces(self) -> list[faces.Face]:
        return faces.faces(self._unmarked)

    @property
    def _bodies(self) -> tuple[int, ...]:
        return self.names[: self.order]

    @property
    def _infinity(self) -> str:
        return infinity_symbol(self)

    @property
    def _unmarked(self) -> "Arrangement":
        return self.on(range(self.order)) if self.marked else self

    @property
    def _host(self) -> int:
        return next(curve for curve in self.curves if not self.meets_all(curve))

    def _network(self, word: str) -> Network:
        self._require_plane(word)
        return Network(self._unmarked)

    def _numbers(self, names: Iterable[int]) -> set[int]:
        return set(map(self._number, names))

    def _require_plane(self, word: str) -> None:
        if not self.directed:
            raise InputError(
                f"{word} needs the plane, which this arrangement does not carry; if it is acyclic, --plane or"
                " in_plane() gives it that"
            )


ArrangementLike = Arrangement | TripleMap | str
"""What a public function takes for an arrangement: itself, its triple map or its text."""


def arrangement_of(given: ArrangementLike, plane: bool = False) -> Arrangement:
    found: Arrangement = given if isinstance(given, Arrangement) else upward.parsed_arrangement(given)
    return found.in_plane() if plane else found
