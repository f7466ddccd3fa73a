"""Which keys run which action: the table's, with the user's changes over them."""

from __future__ import annotations

import re
import sys
from functools import cache

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence

from treewright_gui.actions.table import ACTIONS
from treewright_gui.shell.preferences import Preferences

_Modifier = Qt.KeyboardModifier
# There Qt's Ctrl is Command, with which these two hide the window; Meta is the Control key.
_ON_MACOS = {"Ctrl+H": "Meta+H", "Ctrl+M": "Meta+M"}


def key_name(event: QKeyEvent) -> str:
    """A sign counts as what it types, since layouts differ in which ones need Shift or AltGr."""
    text = event.text()
    modifiers = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
    commands = modifiers & (
        _Modifier.ControlModifier | _Modifier.AltModifier | _Modifier.MetaModifier
    )
    is_sign = len(text) == 1 and text.isprintable() and not text.isalpha() and text != " "
    if is_sign and commands in (
        _Modifier.NoModifier,
        _Modifier.ControlModifier | _Modifier.AltModifier,
    ):
        return text
    key = Qt.Key.Key_Return if event.key() == Qt.Key.Key_Enter else Qt.Key(event.key())
    return QKeySequence(QKeyCombination(modifiers, key)).toString()


def is_global(key: str) -> bool:
    """Whether the key also works while a list or a text field has the focus."""
    return bool(re.match(r"(Ctrl|Alt|Meta)\+|F\d", key))


@cache
def shown(key: str) -> str:
    return (
        QKeySequence(key)
        .toString(QKeySequence.SequenceFormat.NativeText)
        .replace("Return", "Enter")
        or key
    )


class Keymap:
    def __init__(self, preferences: Preferences) -> None:
        self._preferences = preferences

    def keys(self, action: str) -> list[str]:
        keys = ACTIONS[action].keys.split()
        if sys.platform == "darwin":
            keys = [_ON_MACOS.get(key, key) for key in keys]
        return self._preferences.keys.get(action, keys)

    def first(self, action: str) -> str:
        return next(map(shown, self.keys(action)), "")

    def action_for(self, key: str) -> str | None:
        return next((action for action in ACTIONS if key in self.keys(action)), None)

    def bind(self, action: str, key: str) -> None:
        """The key leaves whatever action had it. An empty key unbinds."""
        changes = {action: [key] if key else []}
        if (former := self.action_for(key)) and former != action:
            changes[former] = [other for other in self.keys(former) if other != key]
        self._preferences.change(keys=self._preferences.keys | changes)

    def reset(self) -> None:
        self._preferences.change(keys={})
