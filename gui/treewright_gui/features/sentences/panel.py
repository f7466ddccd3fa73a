"""The list of sentences, with their status, filters and progress."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QRect,
    QRectF,
    Qt,
    QTimer,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPainter, QTextOption
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QLineEdit,
    QProgressBar,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from treewright.drawing.scripts import is_right_to_left
from treewright.project.filters import KINDS, MINE, Filter, filtered
from treewright.project.session import Changed, Session
from treewright.project.state import Place, Responsibility
from treewright.treebank.sentence import Status
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets import icons, theme
from treewright_gui.widgets.basics import (
    DropDown,
    advise_when_empty,
    column,
    is_letter_key,
    label,
    popup_menu,
    row,
    shrinkable,
    tooltip,
)
from treewright_gui.widgets.pens import colour_of
from treewright_gui.widgets.rows import Index

_NO_PARENT = QModelIndex()
_SYMBOLS: dict[str, tuple[str, str]] = {
    Status.NEW: ("circle-outline", "branch"),
    Status.IN_PROGRESS: ("circle-half-full", "relation"),
    Status.DONE: ("check-circle", "sense"),
    Status.IN_DOUBT: ("help-circle", "doubtful"),
    Status.EXCLUDED: ("cancel", "faint"),
}

_EMPTY = "No sentence fits. Clear the filter, or choose “All sentences”."


class SentenceModel(QAbstractTableModel):
    """The table model of the list of sentences.

    Texts are fetched as they scroll into sight.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.places = session.places
        self.texts: dict[Place, str] = {}

    def reset(self) -> None:
        self.beginResetModel()
        self.places = self.session.places if self.session.order is None else self.session.order
        self.texts.clear()
        self.endResetModel()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return len(self.places)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 1

    def text(self, place: Place) -> str:
        if place not in self.texts:
            sentence = self.session.working.sentence(place)
            sign = "✎ " if sentence.notes else ""
            self.texts[place] = sign + sentence.text[:200]
        return self.texts[place]

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        place = self.places[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            status = self.session.statuses[self.session.row_of(place) or 0]
            return tooltip(
                f"{self.text(place)}\n{self.session.documents[place.document]}, {status}"
            )
        return self.text(place) if role == Qt.ItemDataRole.DisplayRole else None


class _Painter(QStyledItemDelegate):
    """Paints the cells of the list of sentences."""

    def __init__(self, rows: SentenceModel) -> None:
        super().__init__(rows)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        session = self._rows.session
        look = theme.current()
        area = option.rect
        metrics = option.fontMetrics
        place = self._rows.places[index.row()]
        number = session.row_of(place)
        if number is None or not session.listeners:
            return
        if number == session.row:
            painter.fillRect(area, colour_of(look.selection))
            painter.fillRect(area.left(), area.top(), 3, area.height(), colour_of(look.accent))
        symbol, colour = _SYMBOLS[session.statuses[number]]
        ratio = painter.device().devicePixelRatioF()
        painter.drawPixmap(
            area.left() + 9,
            area.center().y() - 7,
            icons.symbol(symbol, getattr(look.tree, colour), 15, ratio),
        )
        digits = metrics.horizontalAdvance("0") * len(str(len(session.places)))
        middle = Qt.AlignmentFlag.AlignVCenter
        painter.setPen(colour_of(look.tree.faint))
        painter.drawText(
            QRect(area.left() + 28, area.top(), digits + 2, area.height()),
            middle | Qt.AlignmentFlag.AlignRight,
            str(number + 1),
        )
        rest = area.adjusted(38 + digits, 0, -4, 0)
        painter.setPen(colour_of(look.tree.ink))
        text = self._rows.text(place)
        flow = QTextOption(middle)
        flow.setWrapMode(QTextOption.WrapMode.NoWrap)
        if is_right_to_left(text):
            flow.setTextDirection(Qt.LayoutDirection.RightToLeft)
        painter.drawText(
            QRectF(rest), metrics.elidedText(text, Qt.TextElideMode.ElideRight, rest.width()), flow
        )


class _SentenceTable(QTableView):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_letter_key(event) or event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class SentencesPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.rows = SentenceModel(self.session)
        self.table = _SentenceTable()
        self.search = QLineEdit()
        self.kind = DropDown()
        self.document = DropDown()
        self.summary = shrinkable(label(faint=True))
        self.bar = QProgressBar(textVisible=False)
        self.search.setPlaceholderText("Filter by text")
        self.search.setClearButtonEnabled(True)
        self.kind.addItems([kind.capitalize() for kind in KINDS])
        self.document.addItem("All documents", None)
        for number in self.session.documents:
            self.document.addItem("", number)
        self.document.setSizeAdjustPolicy(
            DropDown.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._show_progress(self.session.documents)
        self._looks: object = None
        self._basis: object = None
        self._is_new_work = False  # just assigned, so go there once it is listed
        self._typing = QTimer(self, interval=250, singleShot=True)
        self._typing.timeout.connect(self._filter)
        self.search.textChanged.connect(lambda: self._typing.start())
        for box in (self.kind, self.document):
            box.currentIndexChanged.connect(self._filter)
        self._set_up_table()
        filters = column(row(self.search, self.kind), self.document, margin=6)
        advise_when_empty(self.table, _EMPTY)
        self.setLayout(
            column(filters, self.table, column(self.summary, self.bar, margin=8), spacing=0)
        )
        self.document.setVisible(len(self.session.documents) > 1)
        self.setFocusProxy(self.search)
        self.setMinimumWidth(240)

    def _set_up_table(self) -> None:
        table = self.table
        table.setModel(self.rows)
        table.setItemDelegate(_Painter(self.rows))
        table.setAccessibleName("Sentences")
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setShowGrid(False)
        table.setTabKeyNavigation(False)
        table.setSelectionMode(QTableView.SelectionMode.NoSelection)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        for header in (table.horizontalHeader(), table.verticalHeader()):
            header.hide()
        table.selectionModel().currentChanged.connect(self._go)
        table.clicked.connect(lambda: self.context.canvas.setFocus())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = popup_menu(self)
        self.context.add_applicable(menu, (f"status.{status.name.lower()}" for status in Status))
        self.context.add_applicable(menu, ["note.sentence", "sentence.join"])
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.table.hasFocus() or event.key() == Qt.Key.Key_Escape:
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self.table.setCurrentIndex(self.rows.index(0, 0))
            self.table.setFocus()

    def _go(self, index: QModelIndex) -> None:
        if index.isValid() and self.session.listeners:
            self.session.go(self.session.row_of(self.rows.places[index.row()]) or 0)

    def _filter(self) -> None:
        wanted = Filter(
            self.search.text(), KINDS[self.kind.currentIndex()], self.document.currentData()
        )
        state = self.session.working.id
        self.context.with_project(
            "Filtering",
            lambda project, progress: (
                None
                if wanted == Filter()
                else filtered(project, project.state(state), wanted, progress)
            ),
            self._show_filtered,
            owner=self,
        )

    def _show_filtered(self, places: list[Place] | None) -> None:
        session = self.session
        session.set_order(places)
        if self._is_new_work and places and session.place not in places:
            session.go(session.row_of(places[0]) or 0)
        self._is_new_work = False

    def refresh(self, changed: Changed) -> None:
        session = self.session
        if Changed.LIST in changed:
            self.rows.reset()
        basis = (session.working.id, session.plan.stamps.get(Responsibility.ASSIGNMENTS))
        if basis != self._basis:  # someone else is at work, or the work was dealt out anew
            self._basis = basis
            me = session.project.annotator.id
            is_assigned = not session.is_gold and any(
                me in p for d in session.plan.assigned.values() for p in d.values()
            )
            self._is_new_work = is_assigned
            self.kind.setCurrentIndex(KINDS.index(MINE) if is_assigned else 0)
        if changed == Changed.ALL and (
            self.kind.currentIndex() or self.search.text() or self.document.currentIndex()
        ):
            self._filter()
        looks = (
            session.place,
            session.status,
            session.stored.text,
            bool(session.stored.notes),
        )
        if Changed.LIST in changed or looks != self._looks:
            self._looks = looks
            self.rows.texts.pop(session.place, None)
            places = self.rows.places
            if session.order is None:
                shown = session.row
            elif session.place in places:
                shown = places.index(session.place)
            else:
                shown = -1
            index = self.rows.index(shown, 0)
            self.table.setCurrentIndex(index)
            self.table.update(index)
            self._show_progress(
                session.documents if Changed.LIST in changed else [session.place.document]
            )

    def _show_progress(self, documents: Iterable[int]) -> None:
        session = self.session

        for number in documents:
            done, wanted = session.progress_in(number)
            self.document.setItemText(
                self.document.findData(number),
                f"{session.documents[number]}  ({done:,} of {wanted:,})",
            )
        done, wanted = session.progress_in(session.place.document)
        name = ""
        if len(session.documents) > 1:
            name = f" in {session.documents[session.place.document]}"
        shown = "" if session.order is None else f"{len(session.order):,} shown · "
        self.summary.setText(f"{shown}{done:,} of {wanted:,} done{name}")
        self.bar.setRange(0, max(wanted, 1))
        self.bar.setValue(done)
