"""The docks. A panel is made when it is first shown, and refreshed only while it can be seen."""

from __future__ import annotations

import time
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QTabWidget, QToolButton, QWidget

from treewright.project.session import Changed
from treewright_gui.actions.undoing import History
from treewright_gui.shell import theme
from treewright_gui.shell.widgets import label, row

if TYPE_CHECKING:
    from treewright_gui.window import Window

_Area = Qt.DockWidgetArea
_PANELS = {
    "sentences": ("Sentences", _Area.LeftDockWidgetArea, 270),
    "inspector": ("Inspector", _Area.RightDockWidgetArea, 290),
    "words": ("Word table", _Area.BottomDockWidgetArea, 210),
    "problems": ("Problems", _Area.BottomDockWidgetArea, 160),
    "adjudication": ("Annotators' versions", _Area.BottomDockWidgetArea, 290),
    "grammar": ("Grammar", _Area.BottomDockWidgetArea, 330),
    "conversion": ("Conversion", _Area.BottomDockWidgetArea, 300),
    "concordance": ("Word by word", _Area.BottomDockWidgetArea, 330),
    "search": ("Search", _Area.BottomDockWidgetArea, 300),
    "review": ("Review", _Area.BottomDockWidgetArea, 280),
    "translation": ("Translation", _Area.BottomDockWidgetArea, 420),
    "cascade": ("Cascade", _Area.BottomDockWidgetArea, 360),
    "precedents": ("Precedents", _Area.RightDockWidgetArea, 440),
    "senses": ("Senses", _Area.RightDockWidgetArea, 440),
    "team": ("Team", _Area.RightDockWidgetArea, 440),
    "history": ("History", _Area.RightDockWidgetArea, 360),
    "models": ("Models", _Area.RightDockWidgetArea, 440),
    "agreement": ("Agreement", _Area.RightDockWidgetArea, 440),
}
_AT_FIRST = ("sentences", "inspector")


class BasePanel(QWidget):
    """Each module of this package that is named above has a `Panel` of this kind."""

    def __init__(self, window: Window) -> None:
        super().__init__()
        self.main = window
        self.session = window.session
        self.has_digits = False

    def refresh(self, changed: Changed) -> None:
        raise NotImplementedError

    def leave(self) -> None:
        """Before the panel is discarded."""

    def take_focus(self) -> None:
        self.setFocus()

    def history(self) -> History | None:
        """What undo takes back while the panel has the focus, if not the annotation."""
        return None

    def wants_digits(self, has_focus: bool) -> bool:
        """Whether it has choices for the digits. It numbers them while it `has_digits`."""
        return False

    def renumber(self) -> None:
        """Show or hide the numbers."""

    def take_digit(self, digit: int, *, adding: bool) -> None:
        raise NotImplementedError


class Dock(QDockWidget):
    def __init__(self, window: Window, name: str) -> None:
        super().__init__(_PANELS[name][0], window)
        self.setObjectName(name)
        self.setFeatures(
            QDockWidget.DockWidgetFeature.DockWidgetClosable
            | QDockWidget.DockWidgetFeature.DockWidgetMovable
        )
        self._close = QToolButton()
        bar = QWidget()
        self._close.setAccessibleName("Close the panel")
        self._close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._close.setStyleSheet("padding: 1px")
        self._close.clicked.connect(self.put_away)
        bar.setLayout(
            title := row(label(self.windowTitle(), faint=True, bold=True), None, self._close)
        )
        title.setContentsMargins(8, 5, 4, 1)
        self.setTitleBarWidget(bar)
        self.apply_icons()
        self.panel: BasePanel | None = None
        self.is_in_front = False
        self.raised_at = 0.0
        self._narrower = 0  # the inspector's width, before this panel asked for more
        self._window = window
        self._missed = Changed.ALL
        self.visibilityChanged.connect(self._on_visibility)

    @property
    def has_focus(self) -> bool:
        focus = self._window.focusWidget()
        return bool(focus and self.isAncestorOf(focus))

    def apply_icons(self) -> None:
        self._close.setIcon(theme.icon("close", theme.current().tree.faint))

    def refresh(self, changed: Changed) -> None:
        self._missed |= changed
        if not (self.is_in_front and self._window.has_session and self._missed):
            return
        if self.panel is None:
            self.panel = import_module(f"treewright_gui.panels.{self.objectName()}").Panel(
                self._window
            )
            self.setWidget(self.panel)
        missed = self._missed
        self._missed = Changed(0)
        self.panel.refresh(missed)

    def discard_panel(self) -> None:
        if self.panel:
            self._window.tasks.cancel_within(self.panel)
            self.panel.leave()
            self.panel.hide()
            self.panel.deleteLater()
        self.panel = None
        self._missed = Changed.ALL

    def put_away(self) -> None:
        self._window.canvas.setFocus()
        self.hide()

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self._on_visibility(True)
        upright = self._window.dockWidgetArea(self) in (
            _Area.LeftDockWidgetArea,
            _Area.RightDockWidgetArea,
        )
        wanted = _PANELS[self.objectName()][2]
        if upright and (width := self._window.docks["inspector"].width()) < wanted:
            self._narrower = width
        if not upright or self.width() < wanted:
            self._window.resizeDocks(
                [self], [wanted], Qt.Orientation.Horizontal if upright else Qt.Orientation.Vertical
            )
        if self.panel:
            self.panel.take_focus()

    def _on_visibility(self, visible: bool) -> None:
        if visible:
            self.raised_at = time.monotonic()
        self.is_in_front = visible
        if self._narrower and self.isHidden():
            inspector = self._window.docks["inspector"]
            width = self._narrower
            self._narrower = 0
            self._window.resizeDocks([inspector], [width], Qt.Orientation.Horizontal)
        self.refresh(Changed(0))
        self._window.digits.refresh()


def make_docks(window: Window) -> dict[str, Dock]:
    docks = {name: Dock(window, name) for name in _PANELS}
    first_in: dict[Qt.DockWidgetArea, Dock] = {}
    window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
    window.setCorner(Qt.Corner.BottomLeftCorner, _Area.BottomDockWidgetArea)
    window.setCorner(Qt.Corner.BottomRightCorner, _Area.BottomDockWidgetArea)
    for name, dock in docks.items():
        area = _PANELS[name][1]
        window.addDockWidget(area, dock)
        if first_in.setdefault(area, dock) is not dock:
            window.tabifyDockWidget(first_in[area], dock)
    return docks


def arrange_as_at_first(window: Window) -> None:
    for name, dock in window.docks.items():
        dock.setVisible(name in _AT_FIRST)
    docks = [window.docks[name] for name in _AT_FIRST]
    widths = [_PANELS[name][2] for name in _AT_FIRST]
    window.resizeDocks(docks, widths, Qt.Orientation.Horizontal)
