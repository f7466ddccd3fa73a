"""The grammar bench: rules on the left, and what they make of the treebank on the right."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QSplitter, QTabWidget

from treewright.project.session import Changed
from treewright_gui.panels.docks import BasePanel
from treewright_gui.panels.grammar.coverage import Coverage
from treewright_gui.panels.grammar.parses import Parses
from treewright_gui.panels.grammar.rules import GrammarEditor
from treewright_gui.shell.widgets import column

if TYPE_CHECKING:
    from treewright_gui.window import Window


class Panel(BasePanel):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.rules = GrammarEditor(window)
        self.tabs = QTabWidget()
        splitter = QSplitter()
        self.parses = Parses(window, self.rules)
        self.coverage = Coverage(window, self.rules)
        self.tabs.setDocumentMode(True)
        self.tabs.addTab(self.parses, "Parses")
        self.tabs.addTab(self.parses.trace, "Chart or steps")
        self.tabs.addTab(self.coverage, "Coverage and rare rules")
        for part in (self.rules, self.tabs):
            splitter.addWidget(part)
        splitter.setSizes([330, 670])
        self.setLayout(column(splitter))
        self.setFocusProxy(self.parses.rows)

    def refresh(self, changed: Changed) -> None:
        if changed & Changed.DRAWING:
            self.parses.follow_sentence()
