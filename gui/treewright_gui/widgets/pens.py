"""Pens and colours, made once each."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from treewright.drawing.colours import DASHES
from treewright.drawing.geometry import Mark


@cache
def pen_of(colour: str, width: float = 1, mark: Mark = Mark.SETTLED) -> QPen:
    pen = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap)
    if mark in DASHES:
        pen.setDashPattern([length / width for length in DASHES[mark]])
    return pen


colour_of = cache(QColor)
