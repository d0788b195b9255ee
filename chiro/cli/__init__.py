"""The command line: one file for each command, each a thin layer over the library.

Start with `program`, then any command. `options`, `reading` and `output` are what the commands share.

It may import every other package. A command imports its engine only when it runs, so that the others start fast.
"""

import importlib

from chiro.cli import signals


def main() -> None:
    """The program. Signals are caught before anything slow is imported."""
    signals.catch()
    from chiro.cli.program import run_and_exit

    run_and_exit()


def __getattr__(name: str) -> object:
    if name not in ("cli", "run"):
        raise AttributeError(f"module 'chiro.cli' has no attribute {name!r}")
    return getattr(importlib.import_module("chiro.cli.program"), name)
