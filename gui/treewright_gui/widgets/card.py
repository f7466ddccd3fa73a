"""The large buttons of the start page."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton

from treewright_gui.widgets.basics import button, column, label, row, shrinkable, tooltip

WIDTH = 400


def card(title: str, about: str, clicked: Callable[[], object], status: str = "") -> QPushButton:
    """A large button with a title, a line about it, and at the right a `status`."""
    made = button("", clicked)
    made.setObjectName("card")
    made.setAccessibleName(title)
    made.setToolTip(tooltip(about))
    made.setAutoDefault(True)
    heading = row(shrinkable(label(title, bold=True)), label(status))
    heading.setStretch(0, 1)
    lines = column(heading, shrinkable(label(about, faint=True)), spacing=0)
    lines.setContentsMargins(14, 8, 14, 8)
    made.setLayout(lines)
    made.setFixedSize(WIDTH, lines.sizeHint().height() + 2)
    return made
