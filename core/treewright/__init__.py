"""Treewright as a library. The names in `__all__` are the whole public interface."""

from typing import TYPE_CHECKING, Any

from treewright.errors import FileError, TreewrightError

if TYPE_CHECKING:
    from treewright.api import agree, convert, draw, evaluate, propose, stats, train, validate

__version__ = "0.1.0"
__all__ = [
    "FileError",
    "TreewrightError",
    "agree",
    "convert",
    "draw",
    "evaluate",
    "propose",
    "stats",
    "train",
    "validate",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the editor and `--help` start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'treewright' has no attribute {name!r}")
    from treewright import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
