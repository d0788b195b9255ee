"""Literals as users hold them: integers for PySAT and for JSON, on which `~`, `&`, `|` and `^` are logic."""

from collections.abc import Callable
from typing import Any, Protocol

from chiro.runtime.errors import InputError
from chiro.runtime.notes import notes

HOW_TO_COMBINE = (
    "write ~a for `not a`, a & b for `a and b` and a | b for `a or b`; add_clause(literals) demands any of some"
    " literals, and add_count(literals, '..2') bounds their sum"
)


class Owner(Protocol):
    def _conjunction(self, literals: list[int], sign: int) -> "Literal": ...


def _arithmetic(operation: Callable[[int, Any], Any]) -> Callable[[int, Any], Any]:
    def compute(number: int, other: Any) -> Any:
        return Computed(result) if type(result := operation(number, other)) is int else result

    return compute


class _Watched(int):
    """A number that marks the results of arithmetic on it."""

    __add__ = __radd__ = _arithmetic(int.__add__)
    __sub__, __rsub__ = _arithmetic(int.__sub__), _arithmetic(int.__rsub__)
    __lshift__, __rshift__ = _arithmetic(int.__lshift__), _arithmetic(int.__rshift__)


class Computed(_Watched):
    """The result of arithmetic on a literal's number. It is sound in `model[literal - 1]`, but not in a clause."""

    def __neg__(self) -> "Computed":
        return Computed(-int(self))


class Literal(_Watched):
    """A statement about the models of a formula, as a number.

    `~a`, or `-a`, is its negation. `a & b`, `a | b` and `a ^ b` are literals for *both*, *at least one* and *just one*.
    A literal has no truth value before there is a model, so `and`, `or`, `not`, `any` and `all` get a note.

    >>> from chiro import Formula
    >>> formula = Formula(3, plane=True)
    >>> formula.add_clause([formula.has_transversal([1, 2, 3]) & ~formula.separable([2], [1, 3])])
    >>> next(formula.arrangements()).separable([2], [1, 3])
    False
    """

    _owner: Owner | None

    def __new__(cls, number: int, owner: Owner | None = None) -> "Literal":
        literal = super().__new__(cls, number)
        literal._owner = owner
        return literal

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle leaves the formula behind."""
        return Literal, (int(self),)

    def __copy__(self) -> "Literal":
        return self

    def __deepcopy__(self, copies: dict[int, Any]) -> "Literal":
        return Literal(int(self), copies.get(id(self._owner), self._owner))

    def __bool__(self) -> bool:
        notes.warning(f"Python takes every literal for true, whatever it says: {HOW_TO_COMBINE}")
        return True

    def __neg__(self) -> "Literal":
        return Literal(-int(self), self._owner)

    __invert__ = __neg__

    def __pos__(self) -> "Literal":
        return self

    def __abs__(self) -> "Literal":
        return self if self > 0 else -self

    def __mul__(self, sign: Any) -> Any:
        is_sign = isinstance(sign, int) and not isinstance(sign, Literal) and abs(sign) == 1
        return (self if sign > 0 else -self) if is_sign else _arithmetic(int.__mul__)(self, sign)

    def __and__(self, other: int) -> "Literal":
        return self._joined(other, 1)

    def __or__(self, other: int) -> "Literal":
        return -self._joined(other, -1)

    def __xor__(self, other: int) -> "Literal":
        return (self | other) & -(self & other)

    def _joined(self, other: int, sign: int) -> "Literal":
        """The conjunction of the two literals, or of their negations."""
        if (owner := self._owner or getattr(other, "_owner", None)) is None:
            raise InputError("these literals were pickled, and no longer know their formula; ask it for them again")
        return owner._conjunction([self, other], sign)

    __rmul__, __rand__, __ror__, __rxor__ = __mul__, __and__, __or__, __xor__
