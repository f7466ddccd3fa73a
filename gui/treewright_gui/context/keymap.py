"""Which keys run which action: the declared ones, with the user's changes over them."""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping
from functools import cache

from PySide6.QtCore import QKeyCombination, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence

from treewright_gui.context.preferences import Preferences

_Modifier = Qt.KeyboardModifier
# There Qt's Ctrl is Command, with which these two hide the window; Meta is the Control key.
_ON_MACOS = {"Ctrl+H": "Meta+H", "Ctrl+M": "Meta+M"}


def key_name(event: QKeyEvent) -> str:
    """The name of a key. A sign counts as what it types, since layouts differ in Shift."""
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


class Keymap(QObject):
    """The keys of each action, by its id."""

    changed = Signal()

    def __init__(self, defaults: Mapping[str, str], preferences: Preferences) -> None:
        super().__init__()
        self._defaults = defaults
        self._preferences = preferences

    def keys(self, action: str) -> list[str]:
        keys = self._defaults[action].split()
        if sys.platform == "darwin":
            keys = [_ON_MACOS.get(key, key) for key in keys]
        return self._preferences.keys.get(action, keys)

    def first(self, action: str) -> str:
        return next(map(shown, self.keys(action)), "")

    def action_for(self, key: str) -> str | None:
        return next((action for action in self._defaults if key in self.keys(action)), None)

    def bind(self, action: str, key: str) -> None:
        """Give an action this key, which leaves whatever action had it. An empty key unbinds."""
        changes = {action: [key] if key else []}
        if (former := self.action_for(key)) and former != action:
            changes[former] = [other for other in self.keys(former) if other != key]
        self._preferences.change(keys=self._preferences.keys | changes)
        self.changed.emit()

    def reset(self) -> None:
        self._preferences.change(keys={})
        self.changed.emit()
