"""Finding and running any action by its name."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QTreeWidgetItem

from treewright_gui.canvas.completion import Completion, matching
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import DATA, Listing, column, tooltip
from treewright_gui.widgets.pens import colour_of


class Palette(QDialog):
    """A dialog that finds and runs any action by its name."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget)
        self.setWindowTitle("Command palette")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._context = context
        actions = context.list_actions()
        self._names = {action.title: action.id for action in actions}
        self._menus = {action.id: action.menu for action in actions}
        self._reasons = {action.id: action.why_not for action in actions}
        self.field = QLineEdit()
        self.listing = Listing()
        self.field.setPlaceholderText("What do you want to do?")
        self.field.textChanged.connect(self._list)
        self.listing.setColumnCount(3)
        self.listing.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.listing.setColumnWidth(0, 290)
        self.listing.setColumnWidth(1, 80)
        self.listing.itemClicked.connect(self._run)
        self.setLayout(column(self.field, self.listing, margin=8))
        self.resize(760, 340)
        self._list("")

    def _list(self, typed: str) -> None:
        options = [
            Completion(title, f"{title} {self._menus[name]}") for title, name in self._names.items()
        ]
        for word in typed.split()[::-1]:
            options = [option for option, _ in matching(options, word)]
        options.sort(key=partial(self._rank, typed))
        self.listing.clear()
        for option in options:
            name = self._names[option.value]
            reason = self._reasons[name]
            texts = [option.value, self._menus[name], reason or self._context.keymap.first(name)]
            item = QTreeWidgetItem(self.listing, texts)
            item.setData(0, DATA, name)
            if not reason:
                continue
            for number in range(len(texts)):
                item.setForeground(number, colour_of(theme.current().tree.faint))
                item.setToolTip(number, tooltip(reason))
        self.listing.setCurrentIndex(self.listing.model().index(0, 0))

    def _rank(self, typed: str, option: Completion) -> tuple[bool, bool]:
        """Titles that contain the text come first, and of those the ones that apply."""
        is_greyed = bool(self._reasons[self._names[option.value]])
        return typed.casefold() not in option.value.casefold(), is_greyed

    def _run(self, item: QTreeWidgetItem) -> None:
        name = item.data(0, DATA)
        if self._reasons[name]:
            return
        self.accept()
        self._context.widget.activateWindow()
        self._context.run(name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.listing.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (
            item := self.listing.currentItem()
        ):
            self._run(item)
        else:
            super().keyPressEvent(event)
