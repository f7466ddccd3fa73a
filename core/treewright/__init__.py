"""Treewright as a library. `__all__`, here and in `extension`, is the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from treewright.errors import FileError, TreewrightError

if TYPE_CHECKING:
    from treewright.api.checking import check, lm
    from treewright.api.files import convert, stats, validate
    from treewright.api.models import simulate, train
    from treewright.api.parallel import align, translate
    from treewright.api.pictures import draw
    from treewright.api.proposing import propose
    from treewright.api.scores import agree, diff, evaluate, merge
    from treewright.api.searching import rewrite, search
    from treewright.api.transforming import transform

__version__ = "0.1.0"
__all__ = [
    "FileError",
    "TreewrightError",
    "agree",
    "align",
    "check",
    "convert",
    "diff",
    "draw",
    "evaluate",
    "lm",
    "merge",
    "propose",
    "rewrite",
    "search",
    "simulate",
    "stats",
    "train",
    "transform",
    "translate",
    "validate",
]
# Each is loaded on first use, so that the editor and the simple commands start quickly.
_HOMES = {
    "files": ("convert", "stats", "validate"),
    "models": ("simulate", "train"),
    "proposing": ("propose",),
    "transforming": ("transform",),
    "searching": ("rewrite", "search"),
    "checking": ("check", "lm"),
    "parallel": ("align", "translate"),
    "pictures": ("draw",),
    "scores": ("agree", "diff", "evaluate", "merge"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"treewright.api.{module}"), name)
    raise AttributeError(f"module 'treewright' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
