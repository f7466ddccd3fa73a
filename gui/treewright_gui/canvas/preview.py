"""Changes to many sentences, each to be looked at and ticked before all are made at once."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QWidget

from treewright.comparison.changes import changed_nodes
from treewright.counting import counted
from treewright.project.bulk import SentenceChange, commit_changes
from treewright.project.state import Step
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.thumbnail import Thumbnail
from treewright_gui.widgets.basics import button, column, grey_out, row
from treewright_gui.widgets.rows import Rows


class Preview(QWidget):
    """A list of planned changes to look at and tick before they are made."""

    ended = Signal()

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._title = ""
        self._state = 0
        self.rows = Rows(("Sentence", "Changes"), self._words)
        self.after = Thumbnail("After")
        self.apply_button = button("Apply", self._apply, primary=True)
        self.rows.chosen.connect(self._show)
        self.rows.ticked.connect(self._count)
        splitter = QSplitter()
        left = QWidget()
        ticking = button("Tick all or none", self._tick_all)
        buttons = row(ticking, None, button("Discard", self.clear), self.apply_button, margin=4)
        left.setLayout(column(self.rows, buttons, spacing=0))
        for part in (left, self.after):
            splitter.addWidget(part)
        splitter.setSizes([500, 500])
        self.setLayout(column(splitter))
        self.setFocusProxy(self.rows)
        self._count()

    def offer(self, title: str, revisions: list[SentenceChange]) -> None:
        self._title, self._state = title, self._context.session.working.id
        self.rows.show_entries(revisions)
        self.rows.ticks = {n: True for n, each in enumerate(revisions) if not each.refusal}
        self.rows.setColumnWidth(0, 90)
        self._count()
        if self.rows.hasFocus():  # else it would turn to another sentence under the hand
            self.rows.go(0)

    def clear(self) -> None:
        self.offer("", [])
        self.after.show_tree(None, self._context.canvas.look)
        self.ended.emit()

    def _words(self, revision: SentenceChange) -> tuple[str, str]:
        number = (self._context.session.row_of(revision.place) or 0) + 1
        refusal = revision.refusal and f"Skipped: {revision.refusal}"
        return f"{number:,}", refusal or "; ".join(revision.changes())

    def _show(self, revision: SentenceChange) -> None:
        session = self._context.session
        view = TreeView(revision.new, revision.old.scheme)
        self.after.differing = changed = changed_nodes(revision.old, view)
        self.after.show_tree(view, self._context.canvas.look)
        if changed and changed[0] in self.after.drawing.nodes:
            self.after.centre_on(self.after.drawing.nodes[changed[0]])
        session.go_to(revision.place, next((n for n in changed if n in revision.old.nodes), ""))

    def _tick_all(self) -> None:
        self.rows.ticks = dict.fromkeys(self.rows.ticks, not all(self.rows.ticks.values()))
        self.rows.reword()
        self._count()

    def _count(self) -> None:
        count = sum(self.rows.ticks.values())
        self.apply_button.setText(f"Apply to {count:,}")
        grey_out(self.apply_button, "" if count else "No change is ticked.")

    def _apply(self) -> None:
        context = self._context
        title = self._title
        state = self._state
        chosen = [self.rows.entries[number] for number, tick in self.rows.ticks.items() if tick]

        self.rows.setFocus()  # so that undo takes this back, and not the query's text

        def done(result: tuple[Step, int]) -> None:
            self.clear()
            context.session.follow(result[0])
            message = f"Changed {counted(len(chosen) - result[1], 'sentence')}."
            if result[1]:
                message += f" {result[1]:,} were edited meanwhile, and are left as they are."
            context.say(message)

        if state != context.session.working.id:  # the annotator has changed
            self.clear()
            return
        context.with_project(
            title,
            lambda project, _: commit_changes(project.working_state(state), title, chosen),
            done,
            exclusive=True,
        )
