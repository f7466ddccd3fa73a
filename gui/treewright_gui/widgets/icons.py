"""The icons under `resources/icons/material`, in any colour."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from treewright.resources import resource


@cache
def _renderer(name: str, colour: str) -> QSvgRenderer:
    picture = resource(f"icons/material/{name}.svg").read_bytes()
    return QSvgRenderer(picture.replace(b"currentColor", colour.encode()))


@cache
def symbol(name: str, colour: str, size: int, ratio: float) -> QPixmap:
    pixmap = QPixmap(round(size * ratio), round(size * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        _renderer(name, colour).render(painter, QRectF(0, 0, size, size))
    return pixmap


@cache
def icon(name: str, colour: str, disabled: str) -> QIcon:
    """An icon that is drawn for the pixel ratio of each screen, so that it is sharp on all."""
    made = QIcon()
    for ratio in {screen.devicePixelRatio() for screen in QGuiApplication.screens()}:
        for size in (16, 20):
            made.addPixmap(symbol(name, colour, size, ratio))
            made.addPixmap(symbol(name, disabled, size, ratio), QIcon.Mode.Disabled)
    return made
