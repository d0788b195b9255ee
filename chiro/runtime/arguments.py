"""The arguments of public functions: any type of integer will do, and a wrong type gets a clear error."""

import inspect
import operator
import os
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from chiro.runtime.errors import WrongType
from chiro.runtime.files import Location
from chiro.runtime.notes import notes

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def wrong_type(expected: str, given: object) -> WrongType:
    return WrongType(f"expected {expected}, found {type(given).__name__} {given!r:.40}")


def plain(value: Any) -> Any:
    """An integer of numpy, of Sage or of any other library as Python's own, and all else as it is."""
    try:
        return value if isinstance(value, bool) else operator.index(value)
    except TypeError:
        return value


def whole(value: object) -> int:
    if type(number := plain(value)) is not int:
        raise wrong_type("a whole number", value)
    return number


def wholes(values: object) -> list[int]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise wrong_type("a list of whole numbers", values)
    return list(map(whole, values))


def text(value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type("a text", value)
    return value


def _count(value: object) -> int:
    """A whole number, which may also be a float such as `1e6`."""
    return int(value) if isinstance(value, float) and value.is_integer() else whole(value)


def _real(value: Any) -> float:
    if not hasattr(value, "__float__"):
        raise wrong_type("a number", value)
    return float(value)


def _truth(value: object) -> bool:
    if isinstance(value, str):
        raise wrong_type("True or False", value)
    if isinstance(value, Collection) or (type(number := plain(value)) is int and number not in (0, 1)):
        notes.warning(f"{value!r:.40} stands where True or False is expected, and is taken as {bool(value)}")
    return bool(value)


def _pair(value: object) -> tuple[int, ...]:
    if len(numbers := wholes(value)) != 2:
        raise wrong_type("two whole numbers", value)
    return tuple(numbers)


def _path(value: object) -> object:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type("a path", value)
    return os.fsdecode(value) if isinstance(value, bytes) else value


def _or_none(reader: Callable[[object], object]) -> Callable[[object], object]:
    return lambda value: None if value is None else reader(value)


_READERS: dict[object, Callable[[object], object]] = {
    int: whole, int | None: _or_none(_count), float: _real, float | None: _or_none(_real), bool: _truth,
    tuple[int, int]: _pair, str: text, str | None: _or_none(text), Location: _path, Location | None: _or_none(_path),
}  # fmt: skip


def checked(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Converts or refuses each argument with one of the annotations above. A seed is whatever `random` takes."""
    parameters = inspect.signature(function).parameters
    readers = {name: plain if name == "seed" else _READERS.get(p.annotation) for name, p in parameters.items()}

    def converted(name: str, value: object) -> Any:
        try:
            return reader(value) if (reader := readers.get(name)) else value
        except WrongType as error:
            raise WrongType(f"{name}: {error.cause}") from None

    @wraps(function)
    def with_checks(*given: Any, **named: Any) -> Result:
        first = [*map(converted, parameters, given), *given[len(parameters) :]]
        return function(*first, **{name: converted(name, value) for name, value in named.items()})

    return with_checks
