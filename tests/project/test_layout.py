"""Who may import whom, and where a test belongs."""

import ast
import graphlib
import re
import tomllib

import pytest
from support import ROOT
from support.sources import SOURCES, module_of

from chiro import _HOMES

LAYERS = [
    *("data", "runtime", "model", "statements", "recognition", "mutation", "geometry", "formats", "figures"),
    *("enumerate", "sat", "realization", "queries", "streams", "validation", "cli"),
]
"""Each package may import only some of those before it: the ones that its `__init__.py` names."""

REST = "*"
FOLDERS = {
    "runtime": [REST, "jobs"],
    "model": ["cycles", "flags", "faces", "plane", REST],
    "formats": ["parsing", "arrangements", "bodies", REST],
    "figures": ["layout", REST],
    "enumerate": ["representation", "selecting", "writing", "insertion", "tree", "counting", REST],
    "sat": ["interrupts", "clauses", "sweeps", "solving", "proofs", REST],
    "realization": ["checker", "numerical", "closing", "placing", "polygons", "refuting", REST],
}
"""Within a package, each part may import only those before it. `REST` stands for the modules that are not named."""

UPWARD = "chiro.model.upward"


MODULES = {module_of(path): path for path in SOURCES}


def layer(module):
    name = module.split(".")[1]
    return _HOMES.get(name, name).split(".")[0]


def imports(module):
    """Wherever in the file they stand."""
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name.startswith("chiro."))
        elif isinstance(node, ast.ImportFrom) and (node.level or node.module.split(".")[0] == "chiro"):
            assert not node.level
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES or node.module == "chiro" else node.module for name in names)


def allowed(package):
    promise = ast.get_docstring(ast.parse(MODULES[f"chiro.{package}.__init__"].read_text(encoding="utf-8")))
    sentence = re.search(r"It (?:may import|imports) ([^.]*)", promise)[1]
    return set(LAYERS) - {package} if sentence == "every other package" else set(re.findall(r"`(\w+)`", sentence))


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_imports_only_the_lower_ones_that_it_names(package):
    own = [module for module in MODULES if layer(module) == package and module != UPWARD]
    used = {layer(name) for module in own for name in imports(module)} - {package, "__version__"}
    assert used <= allowed(package) <= set(LAYERS[: LAYERS.index(package)])


@pytest.mark.parametrize("package", LAYERS)
def test_a_folder_imports_only_those_before_it(package):
    parts = FOLDERS.get(package, [REST])

    def rank(module):
        _, _, part, *below = module.split(".")
        assert part in parts or not below, f"the folder of {module} has no place"
        return parts.index(part if part in parts else REST)

    for module in (module for module in MODULES if module.startswith(f"chiro.{package}.")):
        inner = [name for name in imports(module) if name.startswith(f"chiro.{package}.")]
        assert [name for name in inner if rank(name) > rank(module)] == [], module


@pytest.mark.parametrize("module", [name for name in MODULES if name.endswith("__init__") and name.count(".") > 1])
def test_a_folder_says_where_to_start_reading(module):
    opening = ast.get_docstring(ast.parse(MODULES[module].read_text(encoding="utf-8")))
    inside = {path.stem for path in MODULES[module].parent.iterdir()}
    assert inside & set(re.findall(r"`(\w+)(?:\.md)?`", opening))


def test_the_checker_imports_only_the_model():
    assert {layer(name) for name in imports("chiro.realization.checker")} == {"model"}


def test_the_checker_of_proofs_imports_only_the_runtime():
    assert {layer(name) for name in imports("chiro.sat.proofs.checker")} == {"runtime"}


def test_the_engines_are_independent():
    assert "sat" not in allowed("enumerate") and "enumerate" not in allowed("sat")


def test_every_module_has_a_layer_and_none_imports_itself_in_a_circle():
    assert {layer(module) for module in MODULES} - set(LAYERS) == {"__init__", "__main__", "former_paths"}
    graph = {module: set(imports(module)) for module in MODULES if module != UPWARD}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) >= len(graph)


def test_only_the_formula_uses_its_instance_as_a_private_member():
    assert [
        name
        for name, path in MODULES.items()
        if re.search(r"\._(builder|instance)\b", path.read_text(encoding="utf-8"))
    ] == ["chiro.sat.formula"]


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    assert {module.rpartition(".")[0] for module in MODULES} == set(listed)


TESTS = ROOT / "tests"
TEST_CODE = {path.relative_to(TESTS): ast.parse(path.read_text(encoding="utf-8")) for path in TESTS.rglob("*.py")}


def is_in_its_place(path):
    """`test_invariants.py` is for a package or a folder as a whole, and `project` for the whole project."""
    *folders, name = path.with_suffix("").parts
    if not name.startswith("test_"):
        return folders == ["support"] or (folders, name) == ([], "conftest")
    tested = "__init__" if name == "test_invariants" else name.removeprefix("test_")
    return folders == ["project"] or ".".join(["chiro", *folders, tested]) in MODULES


def test_a_test_file_is_named_after_its_module_and_a_helper_is_in_support():
    assert [str(path) for path in TEST_CODE if not is_in_its_place(path)] == []


def test_no_test_file_is_imported():
    def names(tree):
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                yield from (f"{getattr(node, 'module', '')}.{alias.name}" for alias in node.names)

    found = [(str(path), name) for path, tree in TEST_CODE.items() for name in names(tree)]
    assert [(path, name) for path, name in found if re.search(r"\b(test_|conftest)", name)] == []
