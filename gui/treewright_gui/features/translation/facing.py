"""A sentence and its translation facing each other, with the links between them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter

from treewright.drawing.facing import OURS, THEIRS, facing
from treewright.drawing.geometry import Box, Drawing, DrawingOptions, Mark, Shape
from treewright.drawing.layout import lay_out
from treewright.treebank.alignment import AlignmentLink
from treewright.treebank.view import TreeView
from treewright_gui.canvas.drawing_view import DrawingView
from treewright_gui.canvas.painter import measure, paint_badge, rectangle
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import add_entry, popup_menu
from treewright_gui.widgets.pens import colour_of, pen_of

_LOOK = DrawingOptions(Shape.ARCS, placeholders=False)
_SIDES = OURS, THEIRS
SUSPECT_BELOW = 0.6


class Facing(DrawingView):
    """A sentence and its translation facing each other, with the links between them.

    `toggled` has the two selected nodes, and whether their link is to be sure.
    """

    toggled = Signal(str, str, bool)
    accepted = Signal()
    selected = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.readable = 0.7
        self.side = 0
        self.cursors = ["", ""]
        self.views: tuple[TreeView, ...] = ()
        self.ties: dict[AlignmentLink, float | None] = {}
        self.others: Collection[tuple[str, str]] | None = None  # somebody else's links
        self._is_armed = False  # by a click, so that one on the other side makes a link
        self._seen: set[str] = set()  # the nodes of both sides that have been on the screen
        self.setAccessibleName("Links")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_pair(
        self,
        views: tuple[TreeView, ...],
        ties: Mapping[AlignmentLink, float | None],
        *,
        is_new: bool,
    ) -> None:
        """Show two sentences and their links.

        `ties` has each link's certainty, which is `None` for an annotated link.
        """
        if is_new:
            self._seen = set()
        self.views = views
        self.ties = {
            t: c
            for t, c in ties.items()
            if views and t.source in views[0].nodes and t.target in views[1].nodes
        }
        self.set_drawing(
            facing(*(lay_out(v, _LOOK, measure) for v in views)) if views else Drawing(),
            from_start=is_new,
        )
        if views and (
            is_new or any(c not in v.nodes for c, v in zip(self.cursors, views, strict=True))
        ):
            self.cursors = [view.terminals[0].id for view in views]
            self._is_armed = False
            self.to_suspect(from_start=True)
            upper, lower = (
                self.drawing.nodes[side + node]
                for side, node in zip(_SIDES, self.cursors, strict=True)
            )
            self.pan(
                QPointF(
                    0,
                    (
                        self.to_screen(upper).bottom()
                        + self.to_screen(lower).top()
                        - self.viewport().height()
                    )
                    / 2,
                )
            )

    @property
    def tie(self) -> AlignmentLink | None:
        return next((tie for tie in self.ties if list(tie[:2]) == self.cursors), None)

    def show_unseen(self) -> bool:
        """Go to an end of a proposed link that has not been on the screen, if there is one."""
        self._note_seen()
        for link, sure in self.ties.items():
            ends = [side + node for side, node in zip(_SIDES, link[:2], strict=True)]
            unseen = [end for end in ends if end not in self._seen]
            if sure is not None and unseen and self._ends(*link[:2]):
                self.cursors = list(link[:2])
                self._show_cursor()
                self._show_word_rows(unseen[0])
                return True
        return False

    def _show_word_rows(self, node: str) -> None:
        """Centre this node, and if both fit, the words of both sides."""
        boxes = [self.drawing.nodes[a + b] for a, b in zip(_SIDES, self.cursors, strict=True)]
        box = self.drawing.nodes[node]
        top = min(each.top for each in boxes)
        height = max(each.bottom for each in boxes) - top
        if height <= self.visible_box().height:
            box = Box(box.left, top, box.width, height)
        self.centre_on(box)

    def _note_seen(self) -> None:
        visible = self.visible_box()
        for node, box in self.drawing.nodes.items():
            is_too_large = box.height > visible.height or box.width > visible.width
            if visible.encloses(box) or (is_too_large and visible.contains(box.x, box.y)):
                self._seen.add(node)

    def to_suspect(self, *, from_start: bool = False) -> None:
        """Go to the next proposed link, beginning with the least certain."""
        order = sorted(
            (tie for tie, sure in self.ties.items() if sure is not None),
            key=lambda t: self.ties[t] or 0,
        )
        if order:
            following = order.index(self.tie) + 1 if self.tie in order and not from_start else 0
            self.cursors = list(order[following % len(order)][:2])
            self._show_cursor()

    def _select(self, side: int, node: str, *, alone: bool = False) -> None:
        self.side, self.cursors[side] = side, node
        if not (side or self._is_armed or alone):
            self.cursors[1] = next(
                (t.target for t in self.ties if t.source == node), self.cursors[1]
            )
        self._show_cursor()

    def _show_cursor(self) -> None:
        if box := self.drawing.nodes.get(_SIDES[self.side] + self.cursors[self.side]):
            height = self.verticalScrollBar().value()
            self.reveal(box)
            self.verticalScrollBar().setValue(height)
        self.viewport().update()
        self.selected.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        label = self.label_at(event.position())
        side, node = (
            (int(label.node.startswith(THEIRS)), label.node[len(OURS) :]) if label else (0, "")
        )
        if not (self.views and node in self.views[side].nodes):
            self._is_armed = False
            return
        if event.button() is not Qt.MouseButton.LeftButton:
            self._is_armed = False
            self._select(side, node, alone=True)
            return
        makes_link = self._is_armed and side != self.side
        self._is_armed = True
        self._select(side, node)
        if makes_link:
            self._is_armed = False
            self.toggled.emit(
                *self.cursors, not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            )

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not self.views:
            return
        menu = popup_menu(self)
        (source, target) = self.cursors
        ends = f"{self.views[0].name(source)} and {self.views[1].name(target)}"
        for is_sure, kind in ((True, "sure"), (False, "possible")):
            is_there = self.tie and self.tie.is_sure == is_sure
            title = f"Remove the link of {ends}" if is_there else f"Link {ends}, as {kind}"
            add_entry(menu, title, partial(self.toggled.emit, source, target, is_sure))
        add_entry(menu, "Accept the links", self.accepted.emit)
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if not self.views or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
            return
        view = self.views[self.side]
        node = self.cursors[self.side]
        self._is_armed = False
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            words = [word.id for word in view.terminals]
            inside = {each.id for each in view.subtree(node)} if node not in words else {node}
            place = next((n for n, word in enumerate(words) if word in inside), 0)
            step = 1 if (key == Qt.Key.Key_Right) != self.drawing.right_to_left else -1
            self._select(self.side, words[max(0, min(place + step, len(words) - 1))])
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and is_shifted:
            self._select(self.side, next(iter(view.ancestors(node)), node))
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.side = int(key == Qt.Key.Key_Down)
            self._show_cursor()
        elif key == Qt.Key.Key_Space:
            self.toggled.emit(*self.cursors, not is_shifted)
        elif key == Qt.Key.Key_U:
            self.to_suspect()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accepted.emit()
        else:
            event.ignore()

    def _ends(self, source: str, target: str) -> tuple[QPointF, QPointF] | None:
        upper, lower = (self.drawing.nodes.get(name) for name in (OURS + source, THEIRS + target))
        return (
            (QPointF(upper.x, upper.bottom + 2), QPointF(lower.x, lower.top - 2))
            if upper and lower
            else None
        )

    def paint_under(self, painter: QPainter) -> None:
        self._note_seen()
        look = theme.current()
        own = {tie[:2] for tie in self.ties}
        for side, node in enumerate(self.cursors if self.views else ()):
            if box := self.drawing.nodes.get(_SIDES[side] + node):
                painter.setPen(pen_of(look.accent, 1.8) if side == self.side else Qt.PenStyle.NoPen)
                painter.setBrush(colour_of(look.selection))
                painter.drawRoundedRect(rectangle(box, 3), 7, 7)
        painter.setPen(pen_of(look.tree.faulty, 1.4, Mark.DOUBTFUL))
        for missing in set(self.others or ()) - own:
            if ends := self._ends(*missing):
                painter.drawLine(*ends)
        for tie, sure in self.ties.items():
            is_phrase = self.views[0].is_phrase(self.views[0].nodes[tie.source])
            is_near = tie.source == self.cursors[0] or tie.target == self.cursors[1]
            if ends := self._ends(*tie[:2]):
                if is_near:
                    painter.setOpacity(1)
                else:
                    painter.setOpacity(0.25 if is_phrase else 0.8)
                width = 0.8
                if tie.is_sure:
                    width = 2.4 if tie == self.tie else 1.6
                painter.setPen(
                    pen_of(
                        self._colour(tie), width, Mark.SETTLED if sure is None else Mark.PROPOSED
                    )
                )
                painter.drawLine(*ends)
        painter.setOpacity(1)

    def _colour(self, tie: AlignmentLink) -> str:
        look = theme.current()
        sure = self.ties[tie]
        if self.others is not None and tie[:2] not in self.others:
            return look.tree.faulty
        if sure is None:
            return look.accent
        return look.tree.doubtful if sure < SUSPECT_BELOW else look.tree.proposed

    def paint_over(self, painter: QPainter) -> None:
        for tie in self.ties:
            text = tie.method if tie.is_sure else tie.method + "?"
            if text and tie.method != "P" and (ends := self._ends(*tie[:2])):
                at = ends[0] * 0.72 + ends[1] * 0.28
                paint_badge(
                    painter, at.x(), at.y(), text, theme.current().tree.paper, self._colour(tie)
                )
