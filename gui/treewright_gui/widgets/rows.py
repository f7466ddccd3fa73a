"""A table whose rows are worded only when they are shown, so that it can be very long."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Generic, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from treewright_gui.widgets.basics import is_letter_key, tooltip

RowValue = TypeVar("RowValue")
Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_TOP = QModelIndex()


class _Model(QAbstractTableModel):
    """The table model behind `Rows`."""

    def __init__(self, rows: Rows[Any]) -> None:
        super().__init__(rows)
        self._rows = rows

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._rows.entries)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self._rows.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        is_heading = role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self._rows.headings[section] if is_heading else None

    def data(self, index: Index, role: int = 0) -> object:
        rows = self._rows
        row = index.row()
        column = index.column()
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = rows.texts(row)[column]
            return text if role == _Role.DisplayRole else tooltip(text)
        if role == _Role.CheckStateRole and column == 0 and row in rows.ticks:
            return Qt.CheckState.Checked if rows.ticks[row] else Qt.CheckState.Unchecked
        if role == _Role.TextAlignmentRole and column in rows.right_aligned:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        self._rows.toggle(index.row())
        return True


class _Eliding(QStyledItemDelegate):
    """Shortens the text of a cell that is too narrow.

    Text that leads up to the next column keeps its end.
    """

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:
            option.textElideMode = Qt.TextElideMode.ElideLeft


class Rows(QTableView, Generic[RowValue]):
    """A table whose rows are worded only when they are shown, so that it can be very long.

    `chosen` follows the current entry, and `entered` is Enter or a double click on it.
    """

    chosen = Signal(object)
    entered = Signal(object)
    ticked = Signal()

    def __init__(self, headings: Sequence[str], words: Callable[[RowValue], Sequence[str]]) -> None:
        super().__init__()
        self.headings = headings
        self.entries = list[RowValue]()
        self.ticks: dict[int, bool] = {}
        self.right_aligned: tuple[int, ...] = ()
        self.texts = lru_cache(500)(lambda row: words(self.entries[row]))
        self.setModel(model := _Model(self))
        self._model = model
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setItemDelegate(_Eliding(self))
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        down = self.verticalHeader()
        across = self.horizontalHeader()
        down.hide()
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.setDefaultSectionSize(self.fontMetrics().height() + 7)
        across.setStretchLastSection(True)
        across.setHighlightSections(False)
        across.setResizeContentsPrecision(40)
        across.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.selectionModel().currentRowChanged.connect(lambda: self._tell(self.chosen))
        self.doubleClicked.connect(lambda: self._tell(self.entered))

    @property
    def current(self) -> RowValue | None:
        row = self.currentIndex().row()
        return self.entries[row] if 0 <= row < len(self.entries) else None

    def show_entries(
        self, entries: Sequence[RowValue], headings: Sequence[str] = (), *, widest: int = 220
    ) -> None:
        self._model.beginResetModel()
        self.entries, self.headings, self.ticks = list(entries), headings or self.headings, {}
        self.texts.cache_clear()
        self._model.endResetModel()
        self.fit_columns(widest)

    def fit_columns(self, widest: int) -> None:
        for column in range(len(self.headings) - 1 if widest else 0):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 8, widest))

    def extend(self, entries: Sequence[RowValue]) -> None:
        if entries:
            self._model.beginInsertRows(
                _TOP, len(self.entries), len(self.entries) + len(entries) - 1
            )
            self.entries += entries
            self._model.endInsertRows()

    def reword(self) -> None:
        self.texts.cache_clear()
        self.viewport().update()

    def go(self, row: int) -> None:
        if self.entries:
            self.setCurrentIndex(self._model.index(max(0, min(row, len(self.entries) - 1)), 0))

    def stay_at(self, row: int) -> None:
        """Make a row the current one again after the list was renewed, and tell nobody."""
        with QSignalBlocker(self):
            self.go(row)

    def toggle(self, row: int) -> None:
        if row in self.ticks:
            self.ticks[row] ^= True
            self.viewport().update()
            self.ticked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.ticks:
            self.toggle(self.currentIndex().row())
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._tell(self.entered)
        elif is_letter_key(event):
            event.ignore()  # it is one of the editor's actions
        else:
            super().keyPressEvent(event)

    def _tell(self, signal: Any) -> None:
        if (entry := self.current) is not None:
            signal.emit(entry)
