"""The context with the tree view in it."""

from __future__ import annotations

from typing import Protocol

from treewright_gui.canvas.tree_view import Canvas
from treewright_gui.context import Context


class EditorContext(Context, Protocol):
    """All that a feature is given."""

    canvas: Canvas
