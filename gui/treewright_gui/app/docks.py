"""The docks. A panel is made when it is first shown, and refreshed only while it can be seen."""

from __future__ import annotations

import time

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDockWidget, QTabWidget, QToolButton, QWidget

from treewright.project.session import Changed
from treewright_gui.app.features import PANELS
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.declaration import PanelSpec, Side
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import label, row

_UPRIGHT = (Side.LEFT.value, Side.RIGHT.value)


class Dock(QDockWidget):
    """The frame of one panel. `neighbour` is the first dock of its side."""

    came_or_went = Signal()

    def __init__(self, context: EditorContext, spec: PanelSpec) -> None:
        super().__init__(spec.title, context.widget)
        self.spec = spec
        self.panel: BasePanel | None = None
        self.neighbour: Dock | None = None
        self.is_in_front = False
        self.raised_at = 0.0
        self._context = context
        self._missed = Changed.ALL
        self._narrower = 0  # the neighbour's width, before this panel asked for more
        self.setObjectName(spec.name)
        features = QDockWidget.DockWidgetFeature
        self.setFeatures(features.DockWidgetClosable | features.DockWidgetMovable)
        self._close = QToolButton()
        self._close.setAccessibleName("Close the panel")
        self._close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._close.setStyleSheet("padding: 1px")
        self._close.clicked.connect(self.put_away)
        title = row(label(spec.title, faint=True, bold=True), None, self._close)
        title.setContentsMargins(8, 5, 4, 1)
        bar = QWidget()
        bar.setLayout(title)
        self.setTitleBarWidget(bar)
        self.apply_icons()
        self.visibilityChanged.connect(self._on_visibility)

    @property
    def has_focus(self) -> bool:
        return bool(self.panel and self.panel.has_focus)

    def apply_icons(self) -> None:
        self._close.setIcon(theme.icon("close", theme.current().tree.faint))

    def refresh(self, changed: Changed) -> None:
        self._missed |= changed
        if not (self.is_in_front and self._context.has_session and self._missed):
            return
        if self.panel is None:
            self.panel = self.spec.make(self._context)
            self.setWidget(self.panel)
        missed = self._missed
        self._missed = Changed(0)
        self.panel.refresh(missed)

    def discard_panel(self) -> None:
        if self.panel:
            self._context.tasks.cancel_within(self.panel)
            self.panel.leave()
            self.panel.hide()
            self.panel.deleteLater()
        self.panel = None
        self._missed = Changed.ALL

    def put_away(self) -> None:
        self._context.canvas.setFocus()
        self.hide()

    def bring_up(self) -> None:
        self.show()
        self.raise_()
        self._on_visibility(True)
        window = self._context.widget
        wanted = self.spec.size
        if window.dockWidgetArea(self) not in _UPRIGHT:
            window.resizeDocks([self], [wanted], Qt.Orientation.Vertical)
        else:
            if self.neighbour and self.neighbour.width() < wanted:
                self._narrower = self.neighbour.width()
            if self.width() < wanted:
                window.resizeDocks([self], [wanted], Qt.Orientation.Horizontal)
        if self.panel:
            self.panel.take_focus()

    def _on_visibility(self, visible: bool) -> None:
        if visible:
            self.raised_at = time.monotonic()
        self.is_in_front = visible
        if self._narrower and self.neighbour and self.isHidden():
            width = self._narrower
            self._narrower = 0
            self._context.widget.resizeDocks([self.neighbour], [width], Qt.Orientation.Horizontal)
        self.refresh(Changed(0))
        self.came_or_went.emit()


def make_docks(context: EditorContext) -> dict[str, Dock]:
    """A dock for each declared panel, by its name. Those of one side are tabs."""
    window = context.widget
    window.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)
    window.setCorner(Qt.Corner.BottomLeftCorner, Side.BOTTOM.value)
    window.setCorner(Qt.Corner.BottomRightCorner, Side.BOTTOM.value)
    docks = {spec.name: Dock(context, spec) for spec in PANELS}
    first_on: dict[Side, Dock] = {}
    for dock in docks.values():
        window.addDockWidget(dock.spec.side.value, dock)
        dock.neighbour = first_on.setdefault(dock.spec.side, dock)
        if dock.neighbour is not dock:
            window.tabifyDockWidget(dock.neighbour, dock)
    return docks


def arrange_as_at_first(context: EditorContext, docks: dict[str, Dock]) -> None:
    for dock in docks.values():
        dock.setVisible(dock.spec.is_open_at_first)
    shown = [dock for dock in docks.values() if dock.spec.is_open_at_first]
    widths = [dock.spec.size for dock in shown]
    context.widget.resizeDocks(shown, widths, Qt.Orientation.Horizontal)
