"""`Formula.clauses`: a list that other programs can read, and through which nothing changes the formula unnoticed."""

from collections.abc import Callable, Iterable
from typing import Any, NoReturn, Self, SupportsIndex

from chiro.runtime.errors import WrongType
from chiro.sat.clauses.encoding import Clause
from chiro.sat.clauses.instance import Instance

REFUSAL = (
    "the clauses of a formula can only be added to, and one of your own can be taken back; to change others, work on"
    " a copy, such as [list(clause) for clause in formula.clauses]"
)


class _Guarded(list[Any]):
    """A list that refuses changes. Its copies and pickles are plain lists."""

    __slots__ = ()

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise WrongType(REFUSAL)

    append = extend = insert = pop = remove = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


class ClauseList(_Guarded):
    """The whole formula. What is added goes to `add`, and so counts as the user's own clause."""

    def __init__(self, instance: Instance, add: Callable[[Iterable[Iterable[int]]], None]) -> None:
        self._source, self._add = instance, add
        self._followed, self._symmetry = 0, list[Clause]()

    def follow(self) -> None:
        """Shows the clauses that the formula has gained."""
        list.extend(self, map(_Guarded, self._source.builder.clauses[self._followed :]))
        self._followed = len(self._source.builder.clauses)

    def refresh(self) -> None:
        """Also shows those that break symmetry, as far as the user's clauses now allow."""
        self.follow()
        if (symmetry := self._source.symmetry()) != self._symmetry and (at := self._source.breaking.at) is not None:
            list.__setitem__(self, slice(at, at + len(self._symmetry)), map(_Guarded, symmetry))
            self._symmetry = symmetry

    def extend(self, clauses: Iterable[Iterable[int]]) -> None:  # type: ignore[override]
        self._add(clauses)
        self.refresh()

    def append(self, clause: Iterable[int]) -> None:  # type: ignore[override]
        self.extend([clause])

    def insert(self, _: SupportsIndex, clause: Iterable[int]) -> None:  # type: ignore[override]
        self.append(clause)

    def __iadd__(self, clauses: Iterable[Iterable[int]]) -> Self:  # type: ignore[override,misc]
        self.extend(clauses)
        return self

    def remove(self, clause: Clause) -> None:  # type: ignore[override]
        self.pop(self.index(clause))

    def pop(self, index: SupportsIndex = -1) -> Clause:  # type: ignore[override]
        clause = list(self[index])
        del self[index]
        return clause

    def __delitem__(self, index: SupportsIndex | slice) -> None:  # type: ignore[override]
        clauses = self[index] if isinstance(index, slice) else [self[index]]
        if not self._source.take_back(clauses):
            self._refuse()
        list.clear(self)
        self._followed, self._symmetry = 0, []
        self.refresh()
