"""A bar on the terminal."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")


def with_progress(items: Iterable[Item], total: int | None, label: str | None, done: int = 0) -> Iterable[Item]:
    """The items, with a bar and the time left if there is a `label` and standard error is a terminal."""
    if label is None:
        return items
    from tqdm import tqdm

    bar: Iterable[Item] = tqdm(items, label, total, leave=False, disable=None, initial=done, delay=1, smoothing=0.02)
    return bar


@contextmanager
def share_shown(label: str | None) -> Iterator[Callable[[float, str], None]]:
    """As `with_progress`, for work whose size is not known. The bar is told the share that is done, and a remark."""
    from tqdm import tqdm

    form = "{l_bar}{bar}| [{elapsed}{postfix}]"
    with tqdm(None, label, 1, leave=False, disable=None if label else True, bar_format=form) as bar:

        def show(share: float, remark: str) -> None:
            bar.n = share
            bar.set_postfix_str(remark)

        yield show
