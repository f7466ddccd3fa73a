"""What the mouse does in the tree."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from treewright.drawing.geometry import Label
from treewright.proposals.doubts import confidences
from treewright.treebank.scheme import Kind
from treewright.treebank.sentence import ROOT
from treewright_gui.canvas import walking
from treewright_gui.canvas.completion import describe
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.painter import rectangle
from treewright_gui.canvas.tree_view import Drag
from treewright_gui.features.editing import edges, labels, structure
from treewright_gui.features.editing.context_menu import tree_menu
from treewright_gui.widgets.basics import button, tooltip

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_LEFT = Qt.MouseButton.LeftButton
_RIGHT = Qt.MouseButton.RightButton
_EDGE = 24  # a drag this near the border pans


class Pointer(QObject):
    """Handles the mouse in the tree.

    A node is dragged onto its parent, and a rubber band selects. The middle button pans.
    """

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget)
        self._context = context
        self._canvas = context.canvas
        self._start = QPointF()  # of the gesture, on the screen
        self._corner = QPointF()  # the same on the drawing, which may scroll meanwhile
        self._pressed: Label | None = None
        self._kept: list[str] = []  # the selection that a band adds to
        self.group_button = button("Group", lambda: context.run("tree.group"), primary=True)
        self.group_button.setParent(self._canvas.viewport())
        self.group_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.group_button.hide()
        self._canvas.moved.connect(self.group_button.hide)
        self._canvas.mode_changed.connect(self.group_button.hide)
        self._canvas.installEventFilter(self)
        self._canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QContextMenuEvent) and self._context.is_editable:
            if event.reason() is QContextMenuEvent.Reason.Keyboard:
                self._open_menu_by_key()
            return True
        if watched is self._canvas:
            return False
        if isinstance(event, QMouseEvent) and self._context.is_editable:
            handler = {
                QEvent.Type.MouseButtonPress: self._press,
                QEvent.Type.MouseMove: self._move,
                QEvent.Type.MouseButtonRelease: self._release,
                QEvent.Type.MouseButtonDblClick: self._double_click,
            }.get(event.type())
            if handler:
                self._context.guarded(
                    lambda: handler(event, self._canvas.label_at(event.position()))
                )
            return True
        if isinstance(event, QHelpEvent) and self._context.is_editable:
            label = self._canvas.label_at(QPointF(event.pos()))
            QToolTip.showText(
                event.globalPos(), tooltip(self.explanation(label) if label else ""), self._canvas
            )
            return True
        return False

    def explanation(self, label: Label) -> str:
        session = self._context.session
        node = session.view.nodes.get(label.node)
        if node is None or self._canvas.view is not session.view:
            return ""
        if label.link:
            text = f"{label.link.kind} {label.link.label}"
            if label.link.sentence:
                text += f", to sentence {label.link.sentence}"
            return text
        value = (
            session.view.get(node, label.attribute) if label.attribute else session.view.form(node)
        )
        lines = [
            ": ".join(
                filter(None, [value, describe(session.scheme.attribute(label.attribute), value)])
            )
        ]
        if (
            chance := confidences(session.view, session.alternatives).get(
                (node.id, label.attribute)
            )
        ) is not None:
            lines.append(f"Proposed, {chance:.0%} sure")
        lines += [fault.message for fault in self._canvas.faults if fault.node == node.id]
        return "\n".join(filter(None, [*lines, session.stored.notes.get(node.id)]))

    def _press(self, event: QMouseEvent, label: Label | None) -> None:
        canvas = self._canvas
        session = self._context.session
        canvas.setFocus()
        self.group_button.hide()
        if event.buttons() != event.button():  # a second button calls the first one's work off
            canvas.cancel()
            return
        if event.button() is _RIGHT:
            canvas.cancel()
        if canvas.pick and event.button() is _LEFT:
            canvas.end_pick(label.node if label else None)
            return
        canvas.is_pressed = True
        self._pressed = label
        self._start = event.position()
        self._corner = QPointF(*canvas.to_drawing(event.position()))
        is_adding = bool(event.modifiers() & _ADDING)
        self._kept = session.selection if is_adding else []
        if label and label.node != ROOT and event.button() is _LEFT:
            marked = session.marked if label.node in session.marked else []
            if is_adding:
                others = [node for node in session.selection if node != label.node]
                marked = others if label.node in session.marked else [*others, label.node]
            self._select(label.node, marked)

    def _select(self, node: str, marked: Sequence[str] = ()) -> None:
        self._canvas.follows_selection = False  # the tree must not move under the pointer
        self._context.session.select(node, marked)
        self._canvas.follows_selection = True

    def _move(self, event: QMouseEvent, label: Label | None) -> None:
        canvas = self._canvas
        point = event.position()
        if not canvas.is_pressed:
            return
        if event.buttons() & Qt.MouseButton.MiddleButton:
            canvas.pan(self._start - point)
            self._start = point
            return
        is_far = (point - self._start).manhattanLength() > QApplication.startDragDistance()
        if not (event.buttons() & _LEFT and (canvas.drag or canvas.band or is_far)):
            return
        if self._pressed is None:
            self._stretch_band(point)
        elif self._pressed.node != ROOT and not self._pressed.link:
            self._drag_to(point, label)
        inner = canvas.viewport().rect().adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
        nearest = QPointF(
            min(max(point.x(), inner.left()), inner.right()),
            min(max(point.y(), inner.top()), inner.bottom()),
        )
        canvas.pan((point - nearest) / 2)
        canvas.viewport().update()

    def _drag_to(self, point: QPointF, label: Label | None) -> None:
        session = self._context.session
        is_inside = self._canvas.viewport().rect().contains(point.toPoint())
        target = label.node if label and is_inside and label.node not in session.selection else ""
        is_legal = target and not structure.why_not_attach(session.view, session.selection, target)
        self._canvas.drag = Drag(point, target, bool(is_legal))

    def _stretch_band(self, point: QPointF) -> None:
        canvas = self._canvas
        session = self._context.session
        band = QRectF(self._corner, QPointF(*canvas.to_drawing(point))).normalized()
        canvas.band = band = band.adjusted(0, 0, 1, 1)  # a level stroke selects too
        touched = [
            node
            for node, box in canvas.drawing.nodes.items()
            if node != ROOT and band.intersects(rectangle(box))
        ]
        marked = list(dict.fromkeys([*self._kept, *walking.whole_phrases(session.view, touched)]))
        if marked != session.marked:
            self._select(marked[0] if marked else session.cursor, marked)

    def _release(self, event: QMouseEvent, label: Label | None) -> None:
        context = self._context
        canvas = self._canvas
        session = self._context.session
        was_pressed = canvas.is_pressed
        drag = canvas.drag
        band = canvas.band
        canvas.drag = None
        canvas.band = None
        canvas.is_pressed = False
        canvas.viewport().update()
        if not was_pressed:
            return
        if event.button() is _RIGHT:
            self.open_menu(self._pressed, event.globalPosition().toPoint())
        elif drag and drag.target:
            structure.attach_to(context, drag.target)
        elif band and session.marked and session.scheme.kind is Kind.PHRASE:
            self._offer_grouping(event.position().toPoint())
        elif not (band or self._pressed or self._kept) and event.button() is _LEFT:
            self._select(session.cursor)

    def _offer_grouping(self, point: QPoint) -> None:
        offer = self.group_button
        room = self._canvas.viewport().size()
        offer.adjustSize()
        offer.move(
            max(0, min(point.x() + 8, room.width() - offer.width())),
            max(0, min(point.y() + 8, room.height() - offer.height())),
        )
        offer.show()

    def open_menu(self, label: Label | None, point: QPoint) -> None:
        """The menu of what was clicked, which becomes the selection unless it is part of it."""
        session = self._context.session
        before = session.selection
        if label and label.node not in before:
            self._select(label.node)
        tree_menu(self._context, label, before).popup(point)

    def _open_menu_by_key(self) -> None:
        canvas = self._canvas
        canvas.cancel()
        box = canvas.drawing.nodes.get(self._context.session.cursor)
        point = canvas.to_screen(box).bottomLeft().toPoint() if box else QPoint()
        self.open_menu(None, canvas.viewport().mapToGlobal(point))

    def _double_click(self, event: QMouseEvent, label: Label | None) -> None:
        is_second = label and self._pressed and label.node == self._pressed.node
        # Qt calls any quick second press a double click, even if the tree has changed between.
        if not (label and is_second and event.button() is _LEFT) or event.modifiers() & _ADDING:
            self._press(event, label)
            return
        if label.node not in self._context.session.view.nodes or self._canvas.pick:
            self._press(event, label)
            return
        self._select(label.node)
        if label.link:
            edges.type_label(self._context, label.link)
        else:
            labels.edit_attribute(self._context, label.attribute)
