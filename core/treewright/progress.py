"""How slow work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Progress = Callable[[int, int], None]
"""Is told how much of how much is done. It may raise to cancel."""


Item = TypeVar("Item")


def no_progress(done: int, total: int) -> None:
    """Ignore the progress, for callers that do not show any."""


def reporting(items: Sequence[Item], progress: Progress, every: int = 500) -> Iterator[Item]:
    """The items, with a report of progress now and then."""
    for done, item in enumerate(items):
        if done % every == 0:
            progress(done, len(items))
        yield item
