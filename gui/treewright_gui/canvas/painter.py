"""Painting a drawing, on the screen or into a picture."""

from __future__ import annotations

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QFont,
    QFontMetricsF,
    QPainter,
    QPainterPath,
    QPixmap,
    QPolygonF,
    QStaticText,
)

from treewright.drawing.colours import Colours
from treewright.drawing.geometry import Box, Drawing, Label, Line, Mark, Style, arrowhead, rounded
from treewright_gui.widgets.pens import colour_of, pen_of

_SLANTED = (Mark.PROPOSED, Mark.DOUBTFUL)
_LONG_BRANCH = 60
_BLEED = 4  # italics and tall scripts reach past their box


@cache
def font_of(style: Style, slanted: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(style.size)
    font.setWeight(QFont.Weight.DemiBold if style.bold else QFont.Weight.Normal)
    font.setItalic(slanted)
    font.setHintingPreference(
        QFont.HintingPreference.PreferNoHinting
    )  # widths then scale with zoom
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font


@lru_cache(maxsize=1 << 14)
def measure(text: str, style: Style) -> float:
    return QFontMetricsF(font_of(style)).horizontalAdvance(text)


@lru_cache(maxsize=1 << 12)
def _shaped(text: str, style: Style, slanted: bool) -> tuple[QStaticText, float, float]:
    shaped = QStaticText(text)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    shaped.prepare(font=font_of(style, slanted))
    return shaped, shaped.size().width(), shaped.size().height()


def rectangle(box: Box, slack: float = 0) -> QRectF:
    return QRectF(box.left - slack, box.top - slack, box.width + 2 * slack, box.height + 2 * slack)


def paint_lines(painter: QPainter, drawing: Drawing, colours: Colours, visible: Box) -> None:
    left = visible.left
    right = visible.right
    lines = [
        line
        for line in drawing.lines
        if not (
            line.points[0][0] < left > line.points[-1][0]
            or line.points[0][0] > right < line.points[-1][0]
        )
    ]
    for line in lines:
        paint_line(painter, line, colours.of_line(line))
    for line in (line for line in lines if not line.curved):
        # A long branch passes over the bars that it crosses.
        (x, top), (_, bottom) = line.points[-2:]
        if bottom - top > _LONG_BRANCH and not line.arrow:
            ends = QPointF(x, top + 14), QPointF(x, bottom - 4)
            for pen in (pen_of(colours.paper, 7), pen_of(colours.of_line(line), 1.3, line.mark)):
                painter.setPen(pen)
                painter.drawLine(*ends)


def paint_line(painter: QPainter, line: Line, colour: str, width: float = 1.3) -> None:
    points = line.points
    path = QPainterPath(QPointF(*points[0]))
    if line.curved:
        path.cubicTo(*points[1], *points[2], *points[3])
    else:
        for start, corner, end in rounded(points):
            path.lineTo(*start)
            path.quadTo(*corner, *end)
        path.lineTo(*points[-1])
    painter.strokePath(path, pen_of(colour, width, line.mark))
    if line.arrow:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour_of(colour))
        painter.drawPolygon(QPolygonF([QPointF(*point) for point in arrowhead(line)]))


def paint_labels(painter: QPainter, drawing: Drawing, colours: Colours) -> None:
    for label in drawing.labels:
        _paint_label(painter, label, colours)


def stamp_labels(painter: QPainter, drawing: Drawing, colours: Colours, visible: Box) -> None:
    """Paint the visible labels on the screen.

    Each label is painted once at this zoom, and then copied.
    """
    transform = painter.worldTransform()
    ratio = painter.device().devicePixelRatioF()
    scale = transform.m11()
    left = transform.dx()
    top = transform.dy()
    painter.resetTransform()
    for label in drawing.labels:
        box = label.box
        if box.overlaps(visible):
            stamp = _stamp(label.text, label.style, label.mark, box.width, colours, scale, ratio)
            painter.drawPixmap(
                round(left + (box.left - _BLEED) * scale),
                round(top + (box.top - _BLEED) * scale),
                stamp,
            )
    painter.setWorldTransform(transform)


@lru_cache(maxsize=1500)
def _stamp(
    text: str, style: Style, mark: Mark, width: float, colours: Colours, scale: float, ratio: float
) -> QPixmap:
    stamp = QPixmap(
        *(int((side + 2 * _BLEED) * scale * ratio) + 1 for side in (width, style.height))
    )
    stamp.setDevicePixelRatio(ratio)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        _paint_label(
            painter, Label(Box(_BLEED, _BLEED, width, style.height), text, style, mark, ""), colours
        )
    return stamp


def _paint_label(painter: QPainter, label: Label, colours: Colours) -> None:
    box = label.box
    style = label.style
    mark = label.mark
    ink, fill, frame = colours.of_label(label)
    if style.framed:
        painter.setPen(Qt.PenStyle.NoPen if frame == fill else pen_of(frame, 1, mark))
        painter.setBrush(colour_of(fill))
        painter.drawRoundedRect(rectangle(box, -0.5), 5, 5)
    elif mark in _SLANTED:
        painter.setPen(pen_of(frame, 1, mark))
        painter.drawLine(
            QPointF(box.left + 2, box.bottom - 1), QPointF(box.right - 2, box.bottom - 1)
        )
    slanted = mark in _SLANTED or style is Style.EMPTY
    shaped, width, height = _shaped(label.text, style, slanted)
    painter.setFont(font_of(style, slanted))
    painter.setPen(pen_of(ink))
    painter.drawStaticText(QPointF(box.x - width / 2, box.y - height / 2), shaped)


def paint_badge(
    painter: QPainter, x: float, y: float, text: str, ink: str, fill: str, style: Style = Style.ROOT
) -> None:
    shaped, width, height = _shaped(text, style, False)
    box = Box(
        x - max(width + 6, style.height - 3) / 2,
        y - (style.height - 3) / 2,
        max(width + 6, style.height - 3),
        style.height - 3,
    )
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour_of(fill))
    painter.drawRoundedRect(rectangle(box), 6, 6)
    painter.setFont(font_of(style))
    painter.setPen(pen_of(ink))
    painter.drawStaticText(QPointF(x - width / 2, y - height / 2), shaped)
