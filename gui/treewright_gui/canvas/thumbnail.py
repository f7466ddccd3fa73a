"""A small tree with a caption, to look at beside the one that is edited."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from treewright.drawing.geometry import Drawing, DrawingOptions, Mark, Style
from treewright.drawing.layout import lay_out
from treewright.treebank.view import TreeView
from treewright_gui.canvas.drawing_view import DrawingView
from treewright_gui.canvas.painter import measure, paint_badge, rectangle
from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of, pen_of


class Thumbnail(DrawingView):
    """A small tree with a caption.

    The nodes in `differing` are framed, and those in `current` more so.
    """

    def __init__(self, caption: str = "") -> None:
        super().__init__()
        self.readable = 0.62
        self.caption = caption
        self.differing: Collection[str] = ()
        self.current: list[str] = []
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_tree(self, view: TreeView | None, look: DrawingOptions) -> None:
        look = replace(look, folded=frozenset(), placeholders=False)
        self.set_drawing(lay_out(view, look, measure) if view else Drawing(), from_start=True)
        self.viewport().update()

    def paint_under(self, painter: QPainter) -> None:
        look = theme.current()
        nodes = self.drawing.nodes
        for node in nodes.keys() & self.differing:
            painter.setPen(
                pen_of(look.accent, 2)
                if node in self.current
                else pen_of(look.tree.doubtful, 1, Mark.PROPOSED)
            )
            painter.setBrush(colour_of(look.warning_fill))
            painter.drawRoundedRect(rectangle(nodes[node], 3), 7, 7)

    def paint_over(self, painter: QPainter) -> None:
        if self.caption and self.drawing.nodes:
            look = theme.current()
            middle = measure(self.caption, Style.RELATION) / 2 + 8
            painter.resetTransform()
            paint_badge(
                painter, middle, 13, self.caption, look.on_accent, look.accent, Style.RELATION
            )
