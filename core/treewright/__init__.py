"""Treewright as a library. `__all__` here and in `extension`, and `results`, are what is public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from treewright.errors import FileError, RefusedEdit, TreewrightError

if TYPE_CHECKING:
    from treewright.api.checking import check, lm
    from treewright.api.files import convert, stats, validate
    from treewright.api.handles import Node, Sentence
    from treewright.api.models import simulate, train
    from treewright.api.parallel import align, translate
    from treewright.api.pictures import draw
    from treewright.api.project import Project, create_project, join_project, open_project
    from treewright.api.proposing import propose
    from treewright.api.reading import read
    from treewright.api.scores import agree, diff, evaluate, merge
    from treewright.api.searching import rewrite, search
    from treewright.api.transforming import transform
    from treewright.api.treebank import Treebank

__version__ = "0.1.0"
__all__ = [
    "FileError",
    "Node",
    "Project",
    "RefusedEdit",
    "Sentence",
    "Treebank",
    "TreewrightError",
    "agree",
    "align",
    "check",
    "convert",
    "create_project",
    "diff",
    "draw",
    "evaluate",
    "join_project",
    "lm",
    "merge",
    "open_project",
    "propose",
    "read",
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
    "reading": ("read",),
    "treebank": ("Treebank",),
    "handles": ("Node", "Sentence"),
    "project": ("Project", "create_project", "join_project", "open_project"),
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
