"""Writes `reference.md` from the docstrings of the public names.

python docs/make_reference.py

It starts from `chiro.__all__`, and follows the annotations to the classes of the results. Every member without a
leading underscore is shown, unless `INTERNAL` names it. Types are quoted from the source, since their `repr` varies
with the version of Python.
"""

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import chiro

PAGE = Path(__file__).with_name("reference.md")

INTERNAL = {
    "Answer": "of_bodies",
    "Arrangement": "cycles pseudolines infinity directed places curves meets_all renamed_cycle renamed_infinity "
    "renamed inflated on verified trusted decide",
    "Bodies": "origin refusal as_json statement",
    "ClassArrays": "family",
    "Classification": "answers having totals",
    "Count": "of by_statistics sheet totals",
    "Group": "of from_namings",
    "InputError": "at",
    "Relabelling": "of",
    "TripleMap": "of types",
}
"""The members that serve chiro's own modules, and are no part of the promise."""

OPAQUE = {"Certificate"}
"""The classes of results that are public only as JSON."""

OPENING = """# Reference

These are the public names of `chiro`, and the results that they give. [python.md](python.md) introduces them,
and the [glossary](glossary.md) has the words. The examples take the names as imported, as by `from chiro import *`.

`python docs/make_reference.py` writes this page from the docstrings, so a correction belongs there."""


class Entry(NamedTuple):
    name: str
    call: str
    """The parameters in brackets, or nothing for an attribute."""
    gives: str
    """The type of its value or its result."""
    text: str
    module: str


@cache
def _definition(thing: Any) -> Any:
    return ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0]


def _type(annotation: ast.expr | None) -> str:
    if isinstance(annotation, ast.Constant):
        return annotation.value if isinstance(annotation.value, str) else ""
    return ast.unparse(annotation) if annotation else ""


def _parameters(function: Any) -> str:
    signature = inspect.signature(function)
    bare = [one.replace(annotation=one.empty) for one in signature.parameters.values() if one.name != "self"]
    return str(inspect.Signature(bare))


def _function(name: str, function: Any, is_called: bool = True) -> Entry:
    call, gives = _parameters(function) if is_called else "", _type(_definition(function).returns)
    return Entry(name, call, gives, inspect.cleandoc(function.__doc__ or ""), function.__module__)


def _attributes(body: list[ast.stmt], module: str) -> Iterator[Entry]:
    """Those that a class declares, or that its `__init__` assigns. A string after one is its docstring."""
    for statement, following in pairwise([*body, None]):
        text = ""
        match following:
            case ast.Expr(value=ast.Constant(value=str(text))):
                text = inspect.cleandoc(text)
        match statement:
            case ast.AnnAssign(target=ast.Name(id=name) | ast.Attribute(attr=name)):
                yield Entry(name, "", _type(statement.annotation), text, module)
            case ast.Assign(targets=[target]):
                for part in target.elts if isinstance(target, ast.Tuple) else [target]:
                    match part:
                        case ast.Attribute(value=ast.Name(id="self"), attr=name):
                            yield Entry(name, "", "", text, module)
            case ast.FunctionDef(name="__init__"):
                yield from _attributes(statement.body, module)


def _members_of(base: type, cls: type) -> Iterator[Entry]:
    """What `cls` has from this one of its bases."""
    if base.__module__.startswith("chiro."):
        for name in (name for name in vars(base) if not name.startswith("_")):
            member = getattr(cls, name, None)
            if getter := getattr(member, "fget", None) or getattr(member, "func", None):
                yield _function(name, getter, is_called=False)
            elif inspect.isroutine(member) and hasattr(inspect.unwrap(member), "__code__"):
                yield _function(name, member)


def members(cls: type) -> list[Entry]:
    """The public attributes and then the public methods, each in alphabetical order."""
    found = {name: Entry(name, "", "", "", cls.__module__) for name in getattr(cls, "__dataclass_fields__", ())}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("chiro.") and not base.__name__.startswith("_"):
            found |= {entry.name: entry for entry in _attributes(_definition(base).body, base.__module__)}
        found |= {entry.name: entry for entry in _members_of(base, cls)}
    internal = INTERNAL.get(cls.__name__, "").split()
    public = (entry for name, entry in found.items() if not name.startswith("_") and name not in internal)
    return sorted(public, key=lambda entry: (bool(entry.call), entry.name))


def _results(entries: list[Entry], known: list[type]) -> list[type]:
    """The further classes of chiro that the types of these entries name, and those that their members name."""
    found: list[type] = []
    pending = list(entries)
    while pending:
        entry = pending.pop()
        for word in set(re.findall(r"\w+", entry.gives)) - OPAQUE:
            cls = vars(sys.modules[entry.module]).get(word)
            if isinstance(cls, type) and cls.__module__.startswith("chiro.") and cls not in known + found:
                found.append(cls)
                pending += members(cls)
    return sorted(found, key=lambda cls: cls.__name__)


def _line(text: str) -> str:
    return " ".join(text.split())


def _table(heads: tuple[str, ...], rows: list[tuple[str, ...]]) -> str:
    lines = ["| " + " | ".join(_line(cell).replace("|", r"\|") for cell in row) + " |" for row in (heads, *rows)]
    return "\n".join([lines[0], "|---" * len(heads) + "|", *lines[1:]])


def _paragraphs(docstring: str) -> Iterator[str]:
    for paragraph in filter(None, docstring.split("\n\n")):
        if paragraph.startswith("Args:\n"):
            rows = re.findall(r"^    (\S+): (.*(?:\n {8}.*)*)", paragraph, re.MULTILINE)
            yield _table(("Argument", "Meaning"), [(f"`{name}`", meaning) for name, meaning in rows])
        else:
            yield f"```text\n{paragraph}\n```" if paragraph.startswith(">>>") else paragraph


def _section(level: str, entry: Entry, prefix: str = "") -> Iterator[str]:
    yield f"{level} `{prefix}{entry.name}`"
    if entry.call:
        signature = f"{entry.name}{entry.call}" + (f" -> {entry.gives}" if entry.gives else "")
        wrapped = textwrap.fill(signature, 100, subsequent_indent="    ", break_on_hyphens=False)
        yield f"```text\n{wrapped}\n```"
    yield from _paragraphs(entry.text)


def _class(cls: type) -> Iterator[str]:
    text, entries = inspect.cleandoc(cls.__doc__ or ""), members(cls)
    if not ast.get_docstring(_definition(cls)):
        text = ""  # what Python makes up for a dataclass or a named tuple
    call = _parameters(cls) if "\nArgs:\n" in text else ""
    yield from _section("###", Entry(cls.__name__, call, "", text, cls.__module__))
    if issubclass(cls, Exception):
        yield f"It is a subclass of `{cls.__mro__[1].__name__}`."
    attributes = [
        (f"`{entry.name}`", f"`{entry.gives}`" if entry.gives else "", entry.text.partition(">>>")[0])
        for entry in entries
        if not entry.call
    ]
    if attributes:
        yield _table(("Attribute", "Type", "Meaning"), attributes)
    for method in (entry for entry in entries if entry.call):
        yield from _section("####", method, f"{cls.__name__}.")


def reference() -> str:
    public = {name: getattr(chiro, name) for name in sorted(chiro.__all__)}
    classes = [one for one in public.values() if isinstance(one, type)]
    functions = [_function(name, one) for name, one in public.items() if not isinstance(one, type)]
    results = _results([*functions, *(entry for cls in classes for entry in members(cls))], classes)
    parts = [OPENING, "## Functions", *(part for entry in functions for part in _section("###", entry))]
    parts += ["## Classes", *(part for cls in classes for part in _class(cls))]
    parts += [
        "## Results",
        "Functions and methods return these. Their members are public, but the classes are not imported from `chiro`.",
    ]
    parts += [part for cls in results for part in _class(cls)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
