"""Finding and running any action by its name."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QTreeWidgetItem

from treewright_gui.actions.table import ACTIONS, MENU_OF
from treewright_gui.shell import theme
from treewright_gui.shell.widgets import DATA, Listing, column, tooltip
from treewright_gui.state.completion import Completion, matching
from treewright_gui.tree.painter import colour_of

if TYPE_CHECKING:
    from treewright_gui.window import Window


class Palette(QDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.setWindowTitle("Command palette")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._window = window
        self._names = {action.title: name for name, action in ACTIONS.items()}
        self._reasons = {name: action.why_not(window) for name, action in ACTIONS.items()}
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
            Completion(title, f"{title} {MENU_OF[name]}") for title, name in self._names.items()
        ]
        for word in typed.split()[::-1]:
            options = [option for option, _ in matching(options, word)]
        options.sort(key=partial(self._rank, typed))
        self.listing.clear()
        for option in options:
            name = self._names[option.value]
            reason = self._reasons[name]
            texts = [option.value, MENU_OF[name], reason or self._window.keymap.first(name)]
            item = QTreeWidgetItem(self.listing, texts)
            item.setData(0, DATA, name)
            for number in range(len(texts)) if reason else ():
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
        self._window.activateWindow()
        self._window.run(name)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.listing.keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (
            item := self.listing.currentItem()
        ):
            self._run(item)
        else:
            super().keyPressEvent(event)
