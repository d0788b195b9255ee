"""A bar on the terminal."""

from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def with_progress(items: Iterable[Item], total: int | None, label: str | None, done: int = 0) -> Iterable[Item]:
    """The items, with a bar and the time left if there is a `label` and standard error is a terminal."""
    if label is None:
        return items
    from tqdm import tqdm

    bar: Iterable[Item] = tqdm(items, label, total, leave=False, disable=None, initial=done, delay=1, smoothing=0.02)
    return bar
