"""What the mouse does in the tree."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from treewright.drawing.geometry import Label
from treewright.proposals.doubts import confidences
from treewright.treebank.edits import why_not_attach
from treewright.treebank.sentence import ROOT
from treewright_gui.actions import edges, labels, structure
from treewright_gui.shell.widgets import tooltip
from treewright_gui.state.completion import describe

if TYPE_CHECKING:
    from treewright_gui.window import Window

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_EDGE = 24  # a drag this near the border pans


class Pointer(QObject):
    """Drag a node onto its parent, or click it and right-click the parent. Dragging paper pans."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window, self._canvas = window, window.canvas
        self._start: QPointF | None = None
        self._holds_node = False
        self._canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent) and self._window.is_editable:
            handler = {
                QEvent.Type.MouseButtonPress: self._press,
                QEvent.Type.MouseMove: self._move,
                QEvent.Type.MouseButtonRelease: self._release,
                QEvent.Type.MouseButtonDblClick: self._double_click,
            }.get(event.type())
            if handler:
                self._window.guarded(
                    lambda: handler(event, self._canvas.label_at(event.position()))
                )
            return True
        if isinstance(event, QHelpEvent) and self._window.is_editable:
            label = self._canvas.label_at(QPointF(event.pos()))
            QToolTip.showText(
                event.globalPos(), tooltip(self.explanation(label) if label else ""), self._canvas
            )
            return True
        return False

    def explanation(self, label: Label) -> str:
        session = self._window.session
        node = session.view.nodes.get(label.node)
        if node is None or self._canvas.view is not session.view:
            return ""
        if label.link:
            return (
                f"{label.link.kind} {label.link.label}"
                + f", to sentence {label.link.sentence}" * bool(label.link.sentence)
            )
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
        window, session = self._window, self._window.session
        self._canvas.setFocus()
        self._start, self._holds_node = event.position(), False
        if self._canvas.pick:
            if label:
                self._canvas.end_pick(label.node)
        elif event.button() is Qt.MouseButton.RightButton:
            if label and session.node and label.node not in session.selection:
                structure.attach_to(window, label.node)
            else:
                window.menus.context_menu().popup(event.globalPosition().toPoint())
        elif label and label.node != ROOT and event.button() is Qt.MouseButton.LeftButton:
            marked = session.marked if label.node in session.marked else []
            if event.modifiers() & _ADDING:
                others = [node for node in session.selection if node != label.node]
                marked = others if label.node in session.marked else [*others, label.node]
            self._canvas.follows_selection = False  # the tree must not move under the pointer
            session.select(label.node, marked)
            self._canvas.follows_selection = True
            self._holds_node = True

    def _move(self, event: QMouseEvent, label: Label | None) -> None:
        canvas, point, session = self._canvas, event.position(), self._window.session
        if self._start is None or not event.buttons():
            return
        if not self._holds_node:
            canvas.pan(self._start - point)
            self._start = point
        elif (
            canvas.drag
            or (point - self._start).manhattanLength() > QApplication.startDragDistance()
        ):
            target = label.node if label and label.node not in session.selection else ""
            is_legal = bool(target) and not any(
                why_not_attach(session.view, node, target) for node in session.selection
            )
            canvas.drag = (point, target, is_legal)
            inner = canvas.viewport().rect().adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
            nearest = QPointF(
                min(max(point.x(), inner.left()), inner.right()),
                min(max(point.y(), inner.top()), inner.bottom()),
            )
            canvas.pan((point - nearest) / 2)
            canvas.viewport().update()

    def _release(self, event: QMouseEvent, label: Label | None) -> None:
        drag, self._canvas.drag, self._start = self._canvas.drag, None, None
        self._canvas.viewport().update()
        if drag and drag[1]:
            structure.attach_to(self._window, drag[1])

    def _double_click(self, event: QMouseEvent, label: Label | None) -> None:
        if (
            label is None
            or label.node not in self._window.session.view.nodes
            or event.button() is not Qt.MouseButton.LeftButton
        ):
            return
        self._window.session.select(label.node)
        if label.link:
            edges.type_label(self._window, label.link)
        else:
            labels.edit_attribute(self._window, label.attribute)
