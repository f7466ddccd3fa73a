"""The project's grammar as text: written by hand, or extracted."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QMenu, QWidget

from treewright.errors import TreewrightError
from treewright.progress import Progress
from treewright.project.bulk import finished_trees
from treewright.project.project import Project
from treewright.proposals.grammars.bench import GrammarBench
from treewright.proposals.grammars.extracting import Splitting, extracted
from treewright.proposals.grammars.grammar import Grammar
from treewright.proposals.grammars.notation import Mistake, grammar_text, read_grammar
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import column, label, menu_button, row, shrinkable
from treewright_gui.widgets.source_editor import SourceEditor

_EXAMPLE = 'Write rules, or extract them.\n\nS -> NP VP\nNP -> DT NN [0.7] | "it" [0.3]'
_SISTERS = {"Whole rules": -1} | {f"Binarise, remembering {n} sisters": n for n in (0, 1, 2)}


class GrammarEditor(QWidget):
    """The editor of the project's grammar.

    `bench` is there while the text has no mistakes.
    """

    changed = Signal()

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._project = context.session.project
        self.bench: GrammarBench | None = None
        self.editor = SourceEditor("Grammar", _EXAMPLE)
        self.message = shrinkable(label(faint=True, wrap=True))
        self.editor.setPlainText(self._project.settings.grammar)
        self._timer = QTimer(self, interval=400, singleShot=True)
        self._timer.timeout.connect(self.read)
        self.editor.textChanged.connect(self._timer.start)
        menu = QMenu(self)
        extract = menu_button("Extract", menu)
        self.parents = menu.addAction("Split categories by their parent")
        self.functions = menu.addAction("Split categories by their edge label")
        for action in (self.parents, self.functions):
            action.setCheckable(True)
            action.triggered.connect(extract.showMenu)
        menu.addSeparator()
        for title, sisters in _SISTERS.items():
            menu.addAction(title.replace("1 sisters", "1 sister"), partial(self.extract, sisters))
        self.setLayout(
            column(self.editor, bottom := row(self.message, extract, margin=4), spacing=0)
        )
        bottom.setStretch(0, 1)
        self.read()

    def read(self) -> None:
        self._timer.stop()
        text = self.editor.toPlainText()
        self._context.guarded(self._store)
        self._context.tasks.run(
            "Reading the grammar", lambda _: read_grammar(text), self._show, owner=self
        )

    def _show(self, result: tuple[Grammar, list[Mistake]]) -> None:
        grammar, mistakes = result
        self.bench = None if mistakes else GrammarBench(grammar)
        self.editor.mark_lines(dict(mistakes) if self.editor.toPlainText() else {})
        self.message.setText(
            "Line {}: {}".format(*mistakes[0]) if mistakes else f"{len(grammar.rules):,} rules"
        )
        self.changed.emit()

    def extract(self, sisters: int) -> None:
        self.editor.setFocus()  # so that undo brings the old rules back
        how = Splitting(self.parents.isChecked(), self.functions.isChecked(), sisters)
        state = self._context.session.working.id
        tree = self._context.session.tree

        def work(project: Project, progress: Progress) -> str:
            if not (trees := finished_trees(project, state, tree, progress)):
                raise TreewrightError("No tree is finished yet.")
            return grammar_text(extracted(list(trees.values()), how))

        def done(text: str) -> None:
            self.editor.replace_text(text)
            self.read()

        self._context.with_project("Extracting the grammar", work, done, owner=self)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self._context.guarded(self._store)

    def _store(self) -> None:
        self._project.settings.grammar = self.editor.toPlainText()
