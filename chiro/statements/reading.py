"""Statements and definitions as users give them: as texts, in files, and by `--let`."""

import ast
import os
import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from chiro.runtime import limits
from chiro.runtime.arguments import plain, wrong_type
from chiro.runtime.errors import InputError
from chiro.runtime.lines import file_lines, file_name, quoted, text_lines
from chiro.runtime.notes import notes
from chiro.statements.statement import Statement, needed_by
from chiro.statements.syntax import Definition, Placed, definition, error_at, parsed, without_docstring
from chiro.statements.unfolding import NAMES

Text = str | os.PathLike[str]
"""A statement, or a file that holds one. A file of that name wins."""

Let = Mapping[str, object] | Iterable[str] | None
"""Expressions or numbers by their names, or texts such as `"k=3"` and `"T(k)=..."`."""

_HEAD = re.compile(r"\s*(\w+)\s*(\([^()]*\))?\s*")
_LET = re.compile(f"({_HEAD.pattern})=(?!=)(?P<value>.*)", re.DOTALL)
_LIKE_A_FILE = re.compile(r"[\w./~\\-]*(\.[A-Za-z]\w*|/[\w-]*[A-Za-z][\w-]*)")


class Given:
    """Some statements, and the definitions of `let`. Each statement sees its own definitions, unless those overrule.

    Those of a record are not `from_files`. They may be joined from several, and so have the record's limit on length.
    """

    def __init__(self, texts: Text | Iterable[Text] | None = None, let: Let = None, from_files: bool = True) -> None:
        self.let = _definitions(let)
        is_many = isinstance(texts, Iterable) and not isinstance(texts, str | bytes)
        listed = [] if texts is None else list(texts) if is_many else [texts]  # type: ignore[arg-type]
        self.statements: list[Statement] = []
        self._used: set[str] = set()
        self._shared: dict[str, list[Definition]] = {}
        for number, text in enumerate(listed, start=1):
            content, origin = _content(text, f"statement {number}" if listed[1:] else "the statement", from_files)
            own, expression = _parts(content, origin)
            for one in own.values():
                needed_by(one.uses, own | self.let)
                self._shared.setdefault(one.name, []).append(one)
            self.statements.append(statement := Statement.of(expression, own | self.let, origin))
            self._used.update(one.name for one in statement.definitions)

    @property
    def names(self) -> list[str]:
        """Of all definitions that are no functions."""
        return [name for name, one in self._known.items() if isinstance(one.node, ast.Assign)]

    def defined(self, name: str) -> Statement:
        """The value of one of the `names`."""
        statement = self._of_name(name)
        self._used.update([name], (one.name for one in statement.definitions))
        return statement

    def numbers(self, names: tuple[int, ...], infinity: str) -> list[str]:
        """The names of `let` whose values, for these bodies, are numbers or truth values."""
        values = (name for name in self.names if name in self.let)
        return [name for name in values if self._of_name(name).on(names, infinity).is_number]

    def note_the_unused(self) -> None:
        for name in (name for name in self.let if name not in self._used):
            needed_by(self.let[name].uses, self._known)
            notes.warning(f"the definition of {name} has no effect, since nothing uses it")

    @property
    def _known(self) -> dict[str, Definition]:
        """A name that two statements define differently is left out."""
        shared = self._shared.items()
        return {name: some[0] for name, some in shared if len({ast.dump(one.node) for one in some}) == 1} | self.let

    def _of_name(self, name: str) -> Statement:
        return Statement.of(vars(self._known[name].node)["value"], self._known, f"the definition of {name}")


def statement_of(text: Text, let: Let = None, from_files: bool = True) -> Statement:
    if not isinstance(text, str | os.PathLike):
        raise wrong_type("a statement, as a text or a file", text)
    (given := Given(text, let, from_files)).note_the_unused()
    return given.statements[0]


def _content(text: object, origin: str, from_files: bool) -> tuple[str, str]:
    """With what a message calls it."""
    if not isinstance(text, str | os.PathLike):
        raise wrong_type("a statement, as a text or a file", text)
    is_file = not isinstance(text, str) or text == "-" or (os.path.exists(text) and not os.path.isdir(text))
    is_file &= from_files
    if from_files and not is_file and _LIKE_A_FILE.fullmatch(str(text)):
        raise InputError(f"{text}: there is no such file; and if this is a statement, . and / are not in the language")
    origin, lines, size = file_name(text) if is_file else origin, [], 0
    try:
        for _, line in file_lines(text) if is_file else text_lines(str(text)):
            lines.append(line)
            if (size := size + len(line) + 1) > limits.STATEMENT_CHARACTERS + 1 and from_files:
                raise InputError(
                    f"the limit is {limits.STATEMENT_CHARACTERS:,} characters; write what is repeated as a loop"
                )
    except InputError as error:
        raise InputError(f"{origin}: {error}") from None
    return "\n".join(lines), origin


@lru_cache(maxsize=64)
def _parts(text: str, origin: str) -> tuple[dict[str, Definition], ast.expr]:
    if not (body := without_docstring(parsed(text, origin))):
        raise InputError(f"{origin} is empty; write one such as has_transversal(bodies)")
    own: dict[str, Definition] = {}
    for one in map(definition, body[:-1] if isinstance(body[-1], ast.Expr) else body):
        if one.name in own:
            raise error_at(one.node, f"`{one.name}` is defined twice; give each value its own name")
        own[one.name] = _of_a_new_name(one)
    if not isinstance(last := body[-1], ast.Expr):
        raise error_at(last, "this is a definition, and a statement must end in an expression; to compare, write ==")
    return own, last.value


def _of_a_new_name(one: Definition) -> Definition:
    if one.name in NAMES:
        raise error_at(one.node, f"`{one.name}` is a word of the language; take another name, or to compare, write ==")
    return one


def _definitions(let: Let) -> dict[str, Definition]:
    if not isinstance(let, Iterable | None) or isinstance(let, bytes):
        raise wrong_type("a dictionary of definitions", let)
    pairs = let.items() if isinstance(let, Mapping) else map(_split, [let] if isinstance(let, str) else let or ())
    found: dict[str, Definition] = {}
    for head, value in pairs:
        one = _defined(head, value if isinstance(value, str) else _as_text(value))
        if ast.dump(found.setdefault(one.name, one).node) != ast.dump(one.node):
            raise InputError(f"{one.name} is defined twice; keep one of its definitions")
    return found


def _split(text: object) -> tuple[str, str]:
    if not isinstance(text, str) or not (parts := _LET.fullmatch(text)):
        raise InputError(f"{quoted(str(text))} is no definition; write NAME=EXPRESSION, as in k=3")
    return parts[1], parts["value"]


def _as_text(value: object) -> str:
    """A whole number, or a collection of such."""
    if isinstance(value, int) or isinstance(plain(value), int):
        return str(plain(value))
    if isinstance(value, Mapping | bytes) or not isinstance(value, Iterable):
        raise wrong_type("an expression as a text, a whole number or a collection", value)
    items = "".join(f"{item!r}, " if isinstance(item, str) else f"{_as_text(item)}, " for item in value)
    return (
        f"set([{items}])"
        if isinstance(value, set | frozenset)
        else f"({items})"
        if type(value) is tuple
        else f"[{items}]"
    )


@lru_cache(maxsize=64)
def _defined(head: str, text: str) -> Definition:
    """The head is read by itself, so that a place in a message is one in the user's expression."""
    if not isinstance(head, str) or not (parts := _HEAD.fullmatch(head)):
        raise InputError(f"{head!r} is no name; a definition has one such as k, or T(k)")
    origin = f"the definition of {parts[1]}"
    if len(text) > limits.STATEMENT_CHARACTERS:
        raise InputError(f"{origin}: the limit is {limits.STATEMENT_CHARACTERS:,} characters")
    try:
        (node,) = parsed(f"def {head.strip()}: return 0" if parts[2] else f"{head.strip()} = 0", origin)
    except Placed:
        raise InputError(f"{head!r} is no name; a definition has one such as k, or T(k)") from None
    match parsed("\n".join(line for _, line in text_lines(text)), origin):
        case [ast.Expr(value)]:
            vars(node.body[0] if isinstance(node, ast.FunctionDef) else node)["value"] = value
            return _of_a_new_name(definition(node))
    raise InputError(f"{origin} must be one expression, as in k=3")
