"""Who may import whom."""

import ast
import tomllib

import pytest
from support import ROOT

from chiro import _HOMES

FORBIDDEN = {
    "data": {"enumerate", "sat", "joint", "cli", "objects"},
    "objects": {"enumerate", "sat", "joint", "cli"},
    "enumerate": {"sat", "joint", "cli"},
    "sat": {"enumerate", "joint", "cli"},
    "joint": {"cli"},
    "cli": set(),
}
SOURCES = [path for folder in ("chiro", "enumerate", "sat", "data") for path in (ROOT / folder).rglob("*.py")]


def module_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts if parts[0] == "chiro" else ("chiro", *parts))


def layer(module):
    name = module.split(".")[1]
    name = _HOMES.get(name, name).split(".")[0]
    return name if name in FORBIDDEN else "objects"


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    "path", [p for p in SOURCES if module_of(p) not in ("chiro.__init__", "chiro.__main__")], ids=module_of
)
def test_import_rules(path):
    used = {layer(name) for name in imports(path) if name.startswith("chiro.")}
    assert not used & FORBIDDEN[layer(module_of(path))]


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {module_of(path).rpartition(".")[0] for path in SOURCES} == set(listed)
