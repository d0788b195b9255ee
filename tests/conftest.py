"""How the tests are run."""

import gc
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")
pytest_plugins = ["support.fixtures", "support.cluster", "support.proofs"]

gc.set_threshold(100_000)  # as in the program: formulas and maps are millions of small objects, and no garbage

KERNELS = {"enumerate": "enumerator"} | dict.fromkeys(["figures", "geometry", "realization", "streams"], "others")
"""Each group of folders goes to one worker, so that two workers do not compile one kernel at the same time.

`realization` needs the enumerator's kernels too. `figures` and `geometry` come before it, while those are compiled.
"""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The groups are handed out first, and the other tests find their kernels on disk. Slow tests are spread freely."""
    for item in items:
        folder = item.path.relative_to(Path(__file__).parent).parts[0]
        if folder in KERNELS and not (item.get_closest_marker("slow") or item.get_closest_marker("exhaustive")):
            item.add_marker(pytest.mark.xdist_group(KERNELS[folder]))
