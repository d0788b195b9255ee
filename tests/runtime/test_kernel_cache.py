"""Machine code on disk is never older than its source, nor made for another processor."""

import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT, posix

KERNEL = """
from chiro.runtime.jit import count_bits, kernel
from chiro.runtime.probe_part import part

@kernel
def probe(x):
    return part(x) + count_bits(x)
"""


@pytest.fixture
def package(tmp_path):
    """A copy of chiro with a kernel of its own, which calls one in another file."""
    shutil.copytree(ROOT / "chiro", tmp_path / "chiro", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "chiro" / "runtime" / "probe.py").write_text(KERNEL)
    write_part(tmp_path, 10)
    return tmp_path


def write_part(package, value):
    text = f"from chiro.runtime.jit import inline\nVALUE = {value}\n@inline\ndef part(x):\n    return VALUE\n"
    (package / "chiro" / "runtime" / "probe_part.py").write_text(text)


def probe(package, before="", **environment):
    """The kernel's answer, and whether it came from the cache."""
    script = f"{before}\nfrom chiro.runtime.probe import probe\nprint(probe(7), bool(probe.stats.cache_hits))"
    env = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")} | environment
    done = subprocess.run([sys.executable, "-B", "-c", script], cwd=package, env=env, capture_output=True, text=True)
    assert done.stderr == ""
    return done.stdout.split()


@pytest.mark.slow
@posix
def test_a_change_is_seen_even_after_a_run_that_could_not_save(package):
    assert [probe(package), probe(package)] == [["13", "False"], ["13", "True"]]
    write_part(package, 20)
    assert probe(package, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))") == ["23", "False"]
    assert probe(package) == ["23", "False"]


@pytest.mark.slow
def test_helpers_processors_options_and_damage(package):
    probe(package)
    jit = package / "chiro" / "runtime" / "jit.py"
    jit.write_text(jit.read_text().replace("builder.ctpop(arguments[0])", "arguments[0]"))
    assert probe(package) == ["17", "False"]
    for other in ({"NUMBA_CPU_NAME": "generic"}, {"NUMBA_BOUNDSCHECK": "1"}):
        assert [probe(package, **other), probe(package, **other)] == [["17", "False"], ["17", "True"]]
    assert probe(package) == ["17", "True"]
    files = list(package.rglob("probe.probe-*.kernel"))
    assert len(files) == 3, "one for each variant, and none of the older source"
    for path in files:
        content = bytearray(path.read_bytes())
        content[len(content) // 2] ^= 1
        path.write_bytes(content)
    assert probe(package) == ["17", "False"]


@pytest.mark.parametrize(
    "change",
    [
        "del caching.CompileResultCacheImpl",
        pytest.param("del caching.CompileResultCacheImpl.reduce", marks=pytest.mark.slow),
        pytest.param(
            "caching.CompileResultCacheImpl.__init__ = lambda self, function, more: 0", marks=pytest.mark.slow
        ),
    ],
)
def test_a_numba_with_another_cache_compiles_afresh(package, change):
    assert probe(package, f"from numba.core import caching; {change}") == ["13", "False"]
