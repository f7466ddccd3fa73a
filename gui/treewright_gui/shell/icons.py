"""Material Design icons, from the font that QtAwesome ships.

Importing QtAwesome itself loads eight fonts, which would double the time to start.
"""

from __future__ import annotations

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QIcon, QPainter, QPixmap


@cache
def _font() -> tuple[str, dict[str, str]]:
    package = find_spec("qtawesome")
    assert package and package.origin
    folder = Path(package.origin).parent / "fonts"
    font, names = (
        max(folder.glob(f"materialdesignicons6*.{suffix}")) for suffix in ("ttf", "json")
    )
    number = QFontDatabase.addApplicationFontFromData(font.read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], json.loads(names.read_bytes())


@cache
def symbol(name: str, colour: str, size: int, ratio: float) -> QPixmap:
    family, codes = _font()
    pixmap = QPixmap(round(size * ratio), round(size * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    font = QFont(family)
    font.setPixelSize(size)
    font.setStyleStrategy(
        QFont.StyleStrategy.NoFontMerging | QFont.StyleStrategy.NoSubpixelAntialias
    )
    with QPainter(pixmap) as painter:
        painter.setFont(font)
        painter.setPen(QColor(colour))
        painter.drawText(
            QRectF(0, 0, size, size), Qt.AlignmentFlag.AlignCenter, chr(int(codes[name], 16))
        )
    return pixmap


@cache
def icon(name: str, colour: str, disabled: str) -> QIcon:
    """Drawn for the pixel ratio of each screen, so that it is sharp on all."""
    made = QIcon()
    for ratio in {screen.devicePixelRatio() for screen in QGuiApplication.screens()}:
        for size in (16, 20):
            made.addPixmap(symbol(name, colour, size, ratio))
            made.addPixmap(symbol(name, disabled, size, ratio), QIcon.Mode.Disabled)
    return made
