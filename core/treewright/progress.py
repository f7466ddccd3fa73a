"""How slow work reports its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Is told how much of how much is done. It may raise to cancel."""


def no_progress(done: int, total: int) -> None:
    """Ignore the progress, for callers that do not show any."""
