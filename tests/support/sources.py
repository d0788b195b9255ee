"""The modules of the package, as files."""

from support.paths import ROOT

SOURCES = [path for folder in ("chiro", "enumerate", "sat", "data") for path in (ROOT / folder).rglob("*.py")]


def module_of(path):
    parts = path.relative_to(ROOT).with_suffix("").parts
    return ".".join(parts if parts[0] == "chiro" else ("chiro", *parts))
