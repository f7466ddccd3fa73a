"""A tree as a picture. Run as a module, it makes PNG and PDF for `treewright draw`."""

from __future__ import annotations

import sys

import msgspec
from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QGuiApplication, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter

from treewright.drawing.colours import LIGHT
from treewright.drawing.geometry import Box, Drawing, DrawingOptions
from treewright.drawing.layout import lay_out
from treewright.drawing.svg import as_svg
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Sentence
from treewright.treebank.view import TreeView
from treewright_gui.canvas.painter import measure, paint_labels, paint_lines
from treewright_gui.widgets.pens import colour_of

_WIDEST = 32_000  # Qt paints no larger image


def as_image(drawing: Drawing) -> QImage:
    scale = min(2, _WIDEST / max(drawing.width, drawing.height))
    image = QImage(
        int(drawing.width * scale), int(drawing.height * scale), QImage.Format.Format_RGB32
    )
    image.fill(colour_of(LIGHT.paper))
    _paint(image, drawing, scale)
    return image


def picture(view: TreeView, look: DrawingOptions, kind: str) -> bytes:
    """Draw a tree as the bytes of a picture. `kind` is `svg`, `png` or `pdf`."""
    drawing = lay_out(view, look, measure)
    if kind == "svg":
        return as_svg(drawing).encode()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if kind == "png":
        as_image(drawing).save(buffer, "PNG")  # type: ignore[call-overload]
    else:
        writer = QPdfWriter(buffer)
        writer.setResolution(96)
        size = QSizeF(drawing.width * 0.75, drawing.height * 0.75)
        writer.setPageSize(
            QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        _paint(writer, drawing, 1)
    return bytes(buffer.data().data())


def _paint(device: QPaintDevice, drawing: Drawing, scale: float) -> None:
    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        paint_lines(painter, drawing, LIGHT, Box(0, 0, drawing.width, drawing.height))
        paint_labels(painter, drawing, LIGHT)


if __name__ == "__main__":
    application = QGuiApplication(
        ["treewright", "-platform", "offscreen"] if sys.platform == "linux" else []
    )
    sentence, scheme, look = msgspec.json.decode(
        sys.stdin.buffer.read(), type=tuple[Sentence, Scheme, DrawingOptions]
    )
    sys.stdout.buffer.write(picture(TreeView(sentence, scheme), look, sys.argv[1]))
