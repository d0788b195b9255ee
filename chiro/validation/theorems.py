"""The theorems in `data/theorems/`. Each is a file with a statement, which may define these names too:

orders           the numbers of bodies for which it is to be proved; if it is open, the record tells how far that got
example_orders   those for which polygons are to be found; by default, one less than the least
example          what these satisfy; by default, the statement fails for them
example_shape    their shape; by default, "polygons"
split            whether the proof is cut into cubes
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from chiro.geometry.shapes import POLYGONS
from chiro.runtime.errors import InputError
from chiro.statements.reading import Given
from chiro.statements.statement import Statement


@dataclass(frozen=True)
class Theorem:
    name: str
    statement: Statement
    orders: Sequence[int]
    example_orders: Sequence[int]
    example: Statement | None
    example_shape: str
    is_split: bool

    @classmethod
    def parse(cls, name: str, text: str) -> "Theorem":
        given = Given(text, from_files=False)

        def value(key: str, default: Any) -> Any:
            return given.defined(key).on((), ">").value if key in given.names else default

        orders = value("orders", [])
        example = given.defined("example") if "example" in given.names else None
        smaller = value("example_orders", [order - 1 for order in orders[:1]])
        return cls(
            name, given.statements[0], orders, smaller, example, value("example_shape", POLYGONS), value("split", False)
        )


@cache
def theorems() -> dict[str, Theorem]:
    paths = (path for path in (files("chiro.data") / "theorems").iterdir() if path.name.endswith(".txt"))
    texts = {path.name.removesuffix(".txt"): path.read_text(encoding="utf-8") for path in paths}
    return {name: Theorem.parse(name, texts[name]) for name in sorted(texts)}


def chosen(names: Sequence[str]) -> list[Theorem]:
    if unknown := [name for name in names if name not in theorems()]:
        raise InputError(f"there is no theorem {unknown[0]!r}; the theorems are {', '.join(theorems())}")
    return [theorems()[name] for name in dict.fromkeys(names)]
