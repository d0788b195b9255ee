"""From a text to a syntax tree that has only the parts of Python that are in the language.

The parser is Python's own, the module `ast`. Each node of the tree knows its place in the text.
"""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from chiro.runtime import limits
from chiro.runtime.errors import InputError
from chiro.runtime.lines import plain_characters, printable
from chiro.statements.circuit import too_deep
from chiro.statements.operators import BINARY, COMPARISONS

_EXPRESSIONS = (
    ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare, ast.IfExp, ast.Call, ast.Subscript, ast.Slice, ast.Starred,
    ast.List, ast.Tuple, ast.Set,
)  # fmt: skip
COMPREHENSIONS = ast.ListComp, ast.SetComp, ast.GeneratorExp
_OPERATORS = *BINARY, *COMPARISONS, ast.In, ast.NotIn, ast.And, ast.Or, ast.Not, ast.USub, ast.UAdd

_LOOP = "a loop is not in the language; write all(... for x in ...), or any, or sum"
_IMPORT = "nothing can be imported; combinations, permutations, product and pairwise are there already"
_REMEDIES: dict[type[ast.AST], str] = {
    ast.Div: "/ is not in the language, whose numbers are whole; write //, or multiply the other side",
    ast.Pow: "** is not in the language; write a product",
    ast.Invert: "~ is not in the language; write not",
    ast.Is: "`is` is not in the language; write ==",
    ast.IsNot: "`is not` is not in the language; write !=",
    ast.RShift: ">> is not in the language; write implies(a, b)",
    ast.Attribute: "a dot is not in the language; write a word by itself, as in has_transversal(bodies)",
    ast.Lambda: "lambda is not in the language; write def f(x): return ... before the expression",
    ast.NamedExpr: ":= is not in the language; write name = ... before the expression",
    ast.Dict: "a dictionary is not in the language; write set() for the empty set",
    ast.If: "an if block is not in the language; write x if condition else y",
    ast.For: _LOOP,
    ast.While: _LOOP,
    ast.Import: _IMPORT,
    ast.ImportFrom: _IMPORT,
    ast.AugAssign: "a name keeps its value; define another, or write sum(...)",
}
_OTHERWISE = "this part of Python is not in the language, which has words, logic, whole numbers and collections"
_MISTYPED = {
    r"[\u2190-\u22ff¬]": "write <=, >=, !=, and, or, not, all, any, in and implies(a, b)",
    r"&&|\|\||!(?!=)": "write and, or and not",
    r"=>|->": "write implies(a, b)",
    r"^\s*(and|or|for|if|else)\b": "put brackets around an expression of several lines",
    r"\b(and|or)\s*$": "put brackets around an expression of several lines",
    r"(?<![<>=!])=(?!=)": "to compare, write ==",
}


class Source(NamedTuple):
    origin: str
    """What a message calls it."""
    lines: list[str]
    margin: int = 0


class Placed(InputError):
    """An error that names its place in a statement."""


def error_at(node: ast.AST, cause: str) -> Placed:
    source, line, start, end = (vars(node)[name] for name in ("source", "lineno", "col_offset", "end_col_offset"))
    row = source.lines[line - 1].encode()  # a node counts bytes
    shown = row[start : end if vars(node)["end_lineno"] == line else None].decode()
    return _placed(source, line, len(row[:start].decode()) + 1, shown, cause)


def _placed(source: Source, line: int, column: int, shown: str, cause: str) -> Placed:
    there = f", at `{shown if len(shown) <= 40 else shown[:37] + '...'}`" if shown else ""
    return Placed(f"{source.origin}, line {line}, column {column + source.margin}{there}: {cause}")


def parsed(text: str, origin: str) -> list[ast.stmt]:
    text = printable(plain_characters(text))
    lines = textwrap.dedent(text).split("\n")
    margin = max((len(old) - len(new) for old, new in zip(text.split("\n"), lines, strict=True) if new), default=0)
    source = Source(origin, lines, margin)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse("\n".join(lines))
    except SyntaxError as error:
        if "too many nested" in error.msg:
            raise InputError(f"{origin}: {too_deep()}") from None
        line, column = min(error.lineno or 1, len(lines)), max(error.offset or 1, 1)
        remedy = next((f"; {how}" for sign, how in _MISTYPED.items() if re.search(sign, lines[line - 1])), "")
        raise _placed(source, line, column, lines[line - 1][column - 1 :], error.msg + remedy) from None
    except (RecursionError, MemoryError):
        raise InputError(f"{origin}: {too_deep()}") from None
    for node in ast.walk(tree):
        vars(node)["source"] = source
    return tree.body


def as_typed(node: ast.AST) -> str:
    """An expression or a definition. Only an expression of several lines is written anew."""
    if isinstance(node, ast.expr):
        row = vars(node)["source"].lines[node.lineno - 1].encode()
        return (
            row[node.col_offset : node.end_col_offset].decode() if node.lineno == node.end_lineno else ast.unparse(node)
        )
    if not isinstance(node, ast.FunctionDef):
        start = f"{node.targets[0].id} = " if isinstance(node, ast.Assign) else "return "  # type: ignore[attr-defined]
        return start + as_typed(vars(node)["value"])
    return "\n    ".join([f"def {node.name}({ast.unparse(node.args)}):", *map(as_typed, node.body)])


class Definition(NamedTuple):
    name: str
    node: ast.Assign | ast.FunctionDef
    uses: list[ast.Name]
    """The names that it takes from outside."""


def definition(node: ast.stmt) -> Definition:
    """The node must be `name = ...` or a `def`."""
    if not isinstance(node, ast.FunctionDef):
        name, assignment = _assignment(node)
        return Definition(name, assignment, free_names(assignment.value))
    given = node.args
    if node.decorator_list or given.vararg or given.kwarg or given.kwonlyargs or given.posonlyargs:
        raise error_at(node, "a function takes plain parameters, as in def T(k, m=3): return ...")
    node.returns, parameters = None, [parameter.arg for parameter in given.args]
    for parameter in given.args:
        parameter.annotation = None
    *steps, last = node.body = without_docstring(node.body)
    local = [_assignment(step) for step in steps]
    if not isinstance(last, ast.Return) or last.value is None:
        raise error_at(last, _REMEDIES.get(type(last), "a function must end in `return` and an expression"))
    names = [*parameters, *(name for name, _ in local)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise error_at(node, f"`{twice[0]}` is defined twice in this function; give each value its own name")
    uses = [name for default in given.defaults for name in free_names(default)]
    for known, value in enumerate([*(step.value for _, step in local), last.value], start=len(parameters)):
        uses += _beyond(free_names(value), names[:known], names)
    return Definition(node.name, node, uses)


def without_docstring(body: list[ast.stmt]) -> list[ast.stmt]:
    is_text = body[1:] and isinstance(body[0], ast.Expr) and isinstance(getattr(body[0].value, "value", None), str)
    return body[1:] if is_text else body


def _assignment(node: ast.stmt) -> tuple[str, ast.Assign]:
    match node:
        case ast.Assign(targets=[ast.Name(name)]):
            return name, node
        case ast.Assign() | ast.AnnAssign():
            raise error_at(node, "a definition is one name, = and an expression; to compare, write ==")
        case ast.Expr():
            raise error_at(node, "only the last expression would count; join them by `and`, within brackets")
    raise error_at(node, _REMEDIES.get(type(node), _OTHERWISE))


def free_names(node: ast.expr, depth: int = 1) -> list[ast.Name]:
    """The names that an expression takes from outside. Any part that is not in the language is refused."""
    if depth > limits.STATEMENT_DEPTH:
        raise error_at(node, too_deep().cause)
    if isinstance(node, ast.Name):
        return [node]
    if isinstance(node, ast.Constant):
        if not isinstance(node.value, int | str | None):
            raise error_at(node, "the only constants are whole numbers, True, False, None and texts")
        if isinstance(node.value, int) and node.value > limits.STATEMENT_NUMBER:
            raise error_at(node, f"the limit for the size of a number is {limits.STATEMENT_NUMBER:,}")
        return []
    if isinstance(node, COMPREHENSIONS):
        return _of_comprehension(node.elt, node.generators, depth + len(node.generators))
    if not isinstance(node, _EXPRESSIONS):
        raise error_at(node, _REMEDIES.get(type(node), _OTHERWISE))
    found = []
    for part in ast.iter_child_nodes(node):
        if isinstance(part, ast.keyword) and part.arg is not None:
            part = part.value
        if isinstance(part, ast.expr):
            found += free_names(part, depth + 1)
        elif not isinstance(part, (*_OPERATORS, ast.Load)):
            raise error_at(node, _REMEDIES.get(type(part), _OTHERWISE))
    if isinstance(node, ast.Call) and len({one.arg for one in node.keywords}) < len(node.keywords):
        raise error_at(node, "an argument is given twice")
    return found


def _of_comprehension(item: ast.expr, loops: list[ast.comprehension], depth: int) -> list[ast.Name]:
    """Only the first collection is evaluated outside the loops."""
    found, bound = free_names(loops[0].iter, depth), list[str]()
    own = [name for loop in loops for name in _targets(loop.target)]
    for loop in loops:
        if loop.is_async:
            raise error_at(loop.target, _OTHERWISE)
        found += _beyond(free_names(loop.iter, depth), bound, own) if loop is not loops[0] else []
        bound += _targets(loop.target)
        found += _beyond((name for test in loop.ifs for name in free_names(test, depth)), bound, own)
    return found + _beyond(free_names(item, depth), bound, own)


def _targets(node: ast.expr) -> Iterator[str]:
    if isinstance(node, ast.Name):
        yield node.id
    elif isinstance(node, ast.Tuple | ast.List) and sum(isinstance(part, ast.Starred) for part in node.elts) < 2:
        for part in node.elts:
            yield from _targets(part.value if isinstance(part, ast.Starred) else part)
    else:
        raise error_at(node, "after `for` stand names, as in `for a in` or `for a, b in`")


def _beyond(names: Iterable[ast.Name], bound: list[str], own: list[str]) -> list[ast.Name]:
    """Those that are not `bound` so far. Python would not look outside for the `own` ones, which are bound later."""
    found = [name for name in names if name.id not in bound]
    for name in found:
        if name.id in own:
            raise error_at(name, f"`{name.id}` is used here before it gets its value; change the order, or the name")
    return found
