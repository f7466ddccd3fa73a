"""How cases like the selected word or phrase were annotated before."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter

from treewright.errors import RefusedEdit
from treewright.progress import Progress
from treewright.project.hints import BlindSentence, precedents_for
from treewright.project.project import Project
from treewright.project.session import Changed
from treewright.project.state import Place
from treewright.queries.precedents import Precedent, adopted, new_head
from treewright.treebank.sentence import ROOT
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import advise_when_empty, column, label
from treewright_gui.widgets.rows import Rows

Found = tuple[str, list[Precedent[Place]]]
_CLOSE = "Alike"

_EMPTY = "Finish some sentences, and this shows how you annotated such words before."


class PrecedentsPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self._asked: object = None
        self.summary = label(faint=True, wrap=True)
        self.rows: Rows[Precedent[Place]] = Rows(
            ("Key", "Uses", _CLOSE, "New head", "Analysis"), self._words
        )
        self.examples: Rows[tuple[Place, str, tuple[str, str, str]]] = Rows(
            ("Before", "Node", "After"), lambda example: example[2]
        )
        self.examples.right_aligned = (0,)
        self.rows.horizontalHeader().setToolTip(
            f"{_CLOSE}: the uses that also share a neighbouring word"
        )
        self.rows.chosen.connect(self._list_examples)
        self.rows.entered.connect(lambda each: context.guarded(lambda: self._adopt(each)))
        self.examples.entered.connect(
            lambda example: self.session.go_to(Place(*example[0]), example[1])
        )
        splitter = QSplitter(Qt.Orientation.Vertical)
        for part in (self.rows, self.examples):
            splitter.addWidget(part)
        advise_when_empty(self.rows, _EMPTY)
        self.setLayout(layout := column(column(self.summary, margin=6), splitter, spacing=0))
        layout.setStretch(1, 1)

    def take_focus(self) -> None:
        self.context.canvas.setFocus()

    def refresh(self, changed: Changed) -> None:
        session = self.session
        view = session.view
        node = session.cursor
        place = session.place
        state = session.working.id
        if self._asked == (session.request_id, node):
            self.rows.reword()  # a proposal may have changed the heads
            return
        self._asked = session.request_id, node
        self._show("", [])
        if not node:
            self.context.tasks.cancel_within(self)
            self.summary.setText("Select a word or a phrase.")
            return

        def work(project: Project, progress: Progress) -> Found:
            return precedents_for(project, project.state(state), place, view, node, progress)

        def failed(error: Exception) -> None:
            if isinstance(error, BlindSentence):
                self.summary.setText(str(error))
            else:
                self.context.fail(error)

        def done(found: Found) -> None:
            text = f"{view.name(node)} elsewhere, as {found[0]}. A digit adopts an analysis."
            self._show(
                text if found[1] else f"Nothing like {view.name(node)} is finished yet.", found[1]
            )

        self.context.with_project("Looking for precedents", work, done, owner=self, failed=failed)

    def wants_digits(self, has_focus: bool) -> bool:
        return True

    def renumber(self) -> None:
        self.rows.reword()

    def take_digit(self, digit: int, *, adding: bool) -> None:
        if not 0 < digit <= len(self.rows.entries):
            raise RefusedEdit(f"There is no precedent {digit}.")
        self._adopt(self.rows.entries[digit - 1])

    def _show(self, summary: str, found: list[Precedent[Place]]) -> None:
        self.summary.setText(summary or "Looking…")
        self.rows.show_entries(found)
        self.examples.show_entries([], widest=0)
        self.rows.go(0)

    def _words(self, each: Precedent[Place]) -> tuple[str, ...]:
        number = self.rows.entries.index(each) + 1
        return (
            str(number) if number < 10 and self.has_digits else "",
            f"{each.count:,}",
            f"{each.close:,}" if each.close else "",
            self._new_head(each),
            str(each),
        )

    def _new_head(self, each: Precedent[Place]) -> str:
        view = self.session.view
        head = new_head(view, self.session.cursor, each) if self.session.node else None
        if head is None:
            return ""
        if head == ROOT:
            return "root"
        return f"{view.form(view.nodes[head])} ({view.terminals.index(view.nodes[head]) + 1})"

    def _list_examples(self, each: Precedent[Place]) -> None:
        self.examples.show_entries(each.examples, widest=0)
        self.examples.setColumnWidth(0, (self.width() - 110) // 2)

    def _adopt(self, each: Precedent[Place]) -> None:
        view = self.session.view
        node = self.session.cursor
        self.session.edit(
            f"Follow a precedent for {view.name(node)}", lambda *_: adopted(view, node, each)
        )
