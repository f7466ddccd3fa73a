"""The grammar bench: rules on the left, and what they make of the treebank on the right."""

from __future__ import annotations

from PySide6.QtWidgets import QSplitter, QTabWidget

from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.grammar.coverage import Coverage
from treewright_gui.features.grammar.parses import Parses
from treewright_gui.features.grammar.rules import GrammarEditor
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import column


class GrammarPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.rules = GrammarEditor(context)
        self.tabs = QTabWidget()
        splitter = QSplitter()
        self.parses = Parses(context, self.rules)
        self.coverage = Coverage(context, self.rules)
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
