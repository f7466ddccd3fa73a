"""A table of shaded numbers."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QTableWidget, QTableWidgetItem

from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import tooltip


class HeatMap(QTableWidget):
    """A matrix in which each cell has its number as well as its shade."""

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setCornerButtonEnabled(False)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.horizontalHeader().setMinimumSectionSize(36)
        self.verticalHeader().setMaximumWidth(150)

    def fill(
        self,
        rows: Sequence[str],
        columns: Sequence[str],
        cells: dict[tuple[int, int], tuple[str, float]],
    ) -> None:
        self.clear()
        self.setRowCount(len(rows))
        self.setColumnCount(len(columns))
        self.setVerticalHeaderLabels(list(rows))
        self.setHorizontalHeaderLabels(list(columns))
        for (down, across), (text, heat) in cells.items():
            item = QTableWidgetItem(text)
            shade = QColor(theme.current().accent)
            shade.setAlphaF(0.5 * heat)
            item.setBackground(shade)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            item.setToolTip(tooltip(f"{rows[down]} and {rows[across]}: {text}"))
            self.setItem(down, across, item)
        self.resizeColumnsToContents()
        self.resizeRowsToContents()
