"""A drawing that can be zoomed and panned."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from treewright.drawing.geometry import Box, Drawing, Label
from treewright_gui.canvas.painter import paint_lines, stamp_labels
from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of

_COMFORTABLE = 1.25
_SMALLEST = 0.02
_LARGEST = 4


class DrawingView(QAbstractScrollArea):
    """A view of a drawing that can be zoomed and panned.

    With `zoom` unset, the tree fits the window as far as it stays readable.
    """

    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.drawing = Drawing()
        self.zoom: float | None = None
        self.fits_all = False
        self.scale = 1.0
        self.readable = 0.8
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(40)

    def set_drawing(self, drawing: Drawing, *, from_start: bool) -> None:
        self.drawing = drawing
        self._rescale()
        if from_start:
            across = self.horizontalScrollBar()
            across.setValue(across.maximum() if drawing.right_to_left else 0)
            self.verticalScrollBar().setValue(0)

    def zoom_by(self, factor: float, centre: QPointF | None = None) -> None:
        centre = centre or QPointF(self.viewport().rect().center())
        x, y = self.to_drawing(centre)
        self.zoom = min(max(self.scale * factor, _SMALLEST), _LARGEST)
        self.fits_all = False
        self._rescale()
        self.pan(self.to_screen(Box(x, y, 0, 0)).topLeft() - centre)

    def fit(self, everything: bool) -> None:
        self.zoom = None
        self.fits_all = everything
        self._rescale()

    def pan(self, by: QPointF) -> None:
        for bar, distance in (
            (self.horizontalScrollBar(), by.x()),
            (self.verticalScrollBar(), by.y()),
        ):
            bar.setValue(bar.value() + round(distance))

    def reveal(self, box: Box) -> None:
        place = self.to_screen(box)
        room = self.viewport().size()

        def needed(start: float, end: float, length: int) -> float:
            margin = min(length / 4, 110)
            return min(start - margin, 0) or max(end + margin - length, 0)

        self.pan(
            QPointF(
                needed(place.left(), place.right(), room.width()),
                needed(place.top(), place.bottom(), room.height()),
            )
        )

    def centre_on(self, box: Box) -> None:
        self.pan(self.to_screen(box).center() - QPointF(self.viewport().rect().center()))

    def to_screen(self, box: Box) -> QRectF:
        corner = self._corner()
        scale = self.scale
        return QRectF(
            corner.x() + box.left * scale,
            corner.y() + box.top * scale,
            box.width * scale,
            box.height * scale,
        )

    def to_drawing(self, point: QPointF) -> tuple[float, float]:
        inside = (point - self._corner()) / self.scale
        return inside.x(), inside.y()

    def visible_box(self) -> Box:
        """The part of the drawing that is on the screen."""
        room = self.viewport().size()
        return Box(
            *self.to_drawing(QPointF()), room.width() / self.scale, room.height() / self.scale
        )

    def label_at(self, point: QPointF) -> Label | None:
        x, y = self.to_drawing(point)
        near = [label for label in self.drawing.labels if label.box.contains(x, y, 5)]
        return next(
            (label for label in near if label.box.contains(x, y)), near[0] if near else None
        )

    def paint_under(self, painter: QPainter) -> None:
        """Paint between the lines and the labels, in the drawing's coordinates."""

    def paint_over(self, painter: QPainter) -> None:
        """Paint above the labels."""

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current().tree
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), colour_of(colours.paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self._corner())
            painter.scale(self.scale, self.scale)
            area = event.rect().adjusted(-4, -4, 4, 4)
            visible = Box(
                *self.to_drawing(QPointF(area.topLeft())),
                area.width() / self.scale,
                area.height() / self.scale,
            )
            paint_lines(painter, self.drawing, colours, visible)
            self.paint_under(painter)
            stamp_labels(painter, self.drawing, colours, visible)
            self.paint_over(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._rescale()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()
        self.moved.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.0015 ** turn.y(), event.position())
        elif (
            event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            or not self.verticalScrollBar().maximum()
        ):
            self.pan(QPointF(-turn.x() - turn.y(), 0))
        else:
            self.pan(-QPointF(turn))

    def _corner(self) -> QPointF:
        room = self.viewport().size()
        spare_x = max(0, room.width() - self.drawing.width * self.scale) / 2
        spare_y = max(0, room.height() - self.drawing.height * self.scale) * 0.35
        return QPointF(
            round(spare_x) - self.horizontalScrollBar().value(),
            round(spare_y) - self.verticalScrollBar().value(),
        )

    def _rescale(self) -> None:
        drawing = self.drawing
        whole = self.maximumViewportSize()
        fitting = min(
            (whole.width() - 1) / max(drawing.width, 1),
            (whole.height() - 1) / max(drawing.height, 1),
            _COMFORTABLE,
        )
        # In steps, so that a small edit does not rescale the tree and reshape every word.
        self.scale = self.zoom or (
            max(fitting, _SMALLEST) if self.fits_all else max(int(fitting * 20) / 20, self.readable)
        )
        room = self.viewport().size()
        for bar, length, shown, most in (
            (self.horizontalScrollBar(), drawing.width, room.width(), whole.width()),
            (self.verticalScrollBar(), drawing.height, room.height(), whole.height()),
        ):
            bar.setPageStep(shown)
            bar.setRange(0, int(length * self.scale) - shown if length * self.scale > most else 0)
        self.viewport().update()
        self.moved.emit()
