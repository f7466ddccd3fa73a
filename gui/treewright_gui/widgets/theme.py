"""Light and dark looks, and icons in their colours."""

from __future__ import annotations

from string import Template
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from treewright.drawing import colours
from treewright.resources import resource
from treewright_gui.widgets import icons

CHOICES = ("system", "light", "dark")


class Theme(NamedTuple):
    """The colours of the light or the dark look."""

    tree: colours.Colours
    window: str
    border: str
    hover: str
    accent: str
    selection: str
    on_accent: str
    warning_fill: str
    flash: str


LIGHT = Theme(
    colours.LIGHT,
    "#f3f5f8",
    "#d9dee6",
    "#e6eaf0",
    "#1f5fbf",
    "#dce9fc",
    "#ffffff",
    "#fdf1dc",
    "#fff0b3",
)
DARK = Theme(
    colours.DARK,
    "#20252d",
    "#343c48",
    "#2c333e",
    "#7fb0f5",
    "#263a57",
    "#10151c",
    "#3d3220",
    "#54471c",
)
_current = LIGHT


def current() -> Theme:
    return _current


def apply(choice: str) -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() is Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT
    if theme is _current and application.styleSheet():
        return
    _current = theme
    tree = theme.tree
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (tree.paper, (role.Base, role.ToolTipBase, role.Button)),
        (theme.window, (role.AlternateBase,)),
        (
            tree.ink,
            (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText),
        ),
        (tree.faint, (role.PlaceholderText,)),
        (theme.selection, (role.Highlight,)),
        (theme.accent, (role.Link, role.LinkVisited, role.Accent)),
    ):
        for part in roles:
            palette.setColor(part, QColor(colour))
    for part in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(tree.branch))
    application.setPalette(palette)
    style = Template(resource("style.qss").read_text("utf-8"))
    application.setStyleSheet(style.substitute(theme._asdict() | tree._asdict()))


def icon(name: str, colour: str = "") -> QIcon:
    return icons.icon(name, colour or _current.tree.ink, _current.tree.branch)
