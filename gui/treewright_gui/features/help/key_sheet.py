"""The sheet of all keys, where they can also be changed."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QTreeWidgetItem

from treewright_gui.canvas.context import EditorContext
from treewright_gui.context.keymap import key_name, shown
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import DATA, Listing, button, column, label, row
from treewright_gui.widgets.pens import colour_of

_COLUMNS = (
    ("Edit", "Label", "Proposals", "Gold"),
    ("Sentence", "Word", "Go"),
    ("View", "Team", "File", "Help"),
)
_MODIFIERS = (
    Qt.Key.Key_Shift,
    Qt.Key.Key_Control,
    Qt.Key.Key_Alt,
    Qt.Key.Key_Meta,
    Qt.Key.Key_AltGr,
)
_HELP = "To change a key, double-click its action or press Enter on it."


class KeySheet(QDialog):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget)
        self.setWindowTitle("Keys")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._context = context
        self._waiting = ""
        self._actions = {action.id: action for action in context.list_actions()}
        self.items: dict[str, QTreeWidgetItem] = {}
        self.message = label(_HELP, faint=True)
        listings = [self._listing(menus) for menus in _COLUMNS]
        buttons = [
            button("Remove its keys", self._unbind),
            button("Reset all", self._reset),
            button("Close", self.accept, primary=True),
        ]
        for made in buttons:
            made.setAutoDefault(False)
        self._unbind_button = buttons[0]
        self.setLayout(column(row(*listings), row(self.message, None, *buttons), margin=10))
        self.resize(1120, 660)
        self._refresh()

    def _listing(self, menus: tuple[str, ...]) -> Listing:
        listing = Listing()
        listing.setColumnCount(2)
        listing.setColumnWidth(0, 235)
        listing.itemActivated.connect(self.wait_for_key)
        bold = self.font()
        bold.setBold(True)
        for menu in menus:
            heading = QTreeWidgetItem(listing, [menu])
            heading.setFont(0, bold)
            heading.setBackground(0, colour_of(theme.current().hover))
            heading.setFirstColumnSpanned(True)
            own = [action for action in self._actions.values() if action.menu == menu]
            for action in sorted(own, key=lambda action: not action.has_keys):
                item = self.items[action.id] = QTreeWidgetItem(listing, [action.title.rstrip("…")])
                item.setData(0, DATA, action.id)
                item.setForeground(1, colour_of(theme.current().accent))
        return listing

    def wait_for_key(self, item: QTreeWidgetItem) -> None:
        if name := item.data(0, DATA):
            self._waiting = name
            self.message.setText(f"Press the new key for “{item.text(0)}”, or Esc to leave it.")
            self._unbind_button.show()
            self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._waiting and event.text() == "?":
            self.accept()
        elif not self._waiting:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Escape:
            self._refresh()
        elif event.key() not in _MODIFIERS:
            key = key_name(event)
            keymap = self._context.keymap
            former = keymap.action_for(key)
            taken = (
                f"{shown(key)} no longer runs “{self._actions[former].title}”."
                if former and former != self._waiting
                else ""
            )
            keymap.bind(self._waiting, key)
            self._refresh(taken)

    def _unbind(self) -> None:
        self._context.keymap.bind(self._waiting, "")
        self._refresh()

    def _reset(self) -> None:
        self._context.keymap.reset()
        self._refresh()

    def _refresh(self, message: str = "") -> None:
        if self._waiting:
            self.items[self._waiting].treeWidget().setFocus()
        self._waiting = ""
        self._unbind_button.hide()
        self.message.setText(message or _HELP)
        for name, item in self.items.items():
            item.setText(1, ",  ".join(map(shown, self._context.keymap.keys(name))))
