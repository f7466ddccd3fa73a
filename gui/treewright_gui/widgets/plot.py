"""A small line chart of percentages."""

from __future__ import annotations

from math import ceil, floor

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from treewright_gui.widgets import theme
from treewright_gui.widgets.pens import colour_of, pen_of

_SHAPES = "●■▲◆▼○"


class Plot(QWidget):
    """A small line chart of percentages.

    Series differ in the shape of their points too. `clicked` gives the nearest position.
    """

    clicked = Signal(int)

    def __init__(self, empty: str) -> None:
        super().__init__()
        self._empty = empty
        self.ticks: list[str] = []
        self.series: dict[str, list[float | None]] = {}
        self.setMinimumHeight(150)

    def show_series(self, ticks: list[str], series: dict[str, list[float | None]]) -> None:
        self.ticks = ticks
        self.series = series
        self.update()

    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(44, 14 + 16 * len(self.series), -22, -26)

    def x_of(self, position: int) -> float:
        area = self._area()
        return area.left() + area.width() * (position + 0.5) / len(self.ticks)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.ticks:
            self.clicked.emit(
                min(range(len(self.ticks)), key=lambda n: abs(self.x_of(n) - event.position().x()))
            )

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        area = self._area()
        align = Qt.AlignmentFlag
        colours = look.tree
        values = [
            100 * value for series in self.series.values() for value in series if value is not None
        ]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), colour_of(colours.paper))
            painter.setPen(colour_of(colours.faint))
            if not values:
                painter.drawText(
                    self.rect().adjusted(12, 0, -12, 0),
                    align.AlignCenter | Qt.TextFlag.TextWordWrap,
                    self._empty,
                )
                return
            step = next(
                size for size in (1, 2, 5, 10, 20, 1000) if max(values) - min(values) <= 5 * size
            )
            low = step * (ceil(min(values) / step) - 1)
            high = min(step * (floor(max(values) / step) + 1), 100)

            def y_of(percent: float) -> float:
                return area.bottom() - area.height() * (percent - low) / (high - low)

            for level in range(low, high + 1, step):
                painter.fillRect(
                    QRectF(area.left(), round(y_of(level)), area.width(), 1), colour_of(look.border)
                )
                painter.drawText(
                    QRectF(0, y_of(level) - 9, 38, 18),
                    align.AlignRight | align.AlignVCenter,
                    f"{level}%",
                )
            for position in range(0, len(self.ticks), len(self.ticks) // 8 + 1):
                painter.drawText(
                    QRectF(self.x_of(position) - 30, area.bottom() + 4, 60, 18),
                    align.AlignCenter,
                    self.ticks[position],
                )
            inks = (
                colours.relation,
                colours.link,
                colours.sense,
                colours.doubtful,
                colours.proposed,
                colours.faint,
            )
            for number, (name, series) in enumerate(self.series.items()):
                points = [
                    QPointF(self.x_of(n), y_of(100 * value))
                    for n, value in enumerate(series)
                    if value is not None
                ]
                shape = _SHAPES[number % len(_SHAPES)]
                painter.setPen(pen_of(inks[number % len(inks)], 1.8))
                painter.drawPolyline(QPolygonF(points))
                painter.drawText(QPointF(area.left(), 16 + 16 * number), f"{shape} {name}")
                for point in points:
                    painter.drawText(
                        QRectF(point.x() - 9, point.y() - 10, 18, 18), align.AlignCenter, shape
                    )
