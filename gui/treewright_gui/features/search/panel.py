"""Searching the treebank, and rewriting what is found."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QSplitter, QWidget

from treewright.progress import Progress
from treewright.project.bulk import SentenceChange
from treewright.project.indexing import stretches
from treewright.project.project import Project
from treewright.project.searching import preview_rewriting, save_query, saved_queries
from treewright.project.session import Changed
from treewright.queries.request import Query, QueryError
from treewright.queries.shard import Shard
from treewright.queries.syntax import read_commands, read_query
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.search.box import QueryBox
from treewright_gui.features.search.results import Results
from treewright_gui.widgets.basics import (
    button,
    column,
    label,
    menu_button,
    no_mnemonic,
    row,
    shrinkable,
)

_QUERY = "Words, a regular expression, or a pattern:\npattern { V [tag=VERB]; V -[obj]-> O }"
_COMMANDS = "Change the hits, such as: O.relation = iobj"
_SAMPLE = 6  # so many shards give the completions


class SearchPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.query = QueryBox("Query", _QUERY)
        self.commands = QueryBox("Commands", _COMMANDS)
        self.results = Results(context)
        self.count_by = QLineEdit(placeholderText="Count by, such as O.lemma")
        self.summary = shrinkable(label("Enter searches.", faint=True, wrap=True))
        self.saved = QMenu(self)
        self._indexed = (0, "")
        saved = menu_button("Saved", self.saved)
        self.saved.aboutToShow.connect(self.list_saved)
        self.count_by.setAccessibleName("Count by")
        self.commands.setMaximumHeight(2 * self.fontMetrics().height() + 14)
        self.query.submitted.connect(self.search)
        self.commands.submitted.connect(self._preview)
        self.count_by.returnPressed.connect(
            lambda: context.guarded(lambda: self.results.count_by(self.count_by.text()))
        )
        self.results.summarised.connect(self.summary.setText)
        self.results.preview.ended.connect(self.search)
        self.export_button = button("Export…", self.results.export)
        buttons = row(
            button("Search", self.search, primary=True),
            button("Like the selection", lambda: context.run("search.like")),
            None,
            saved,
        )
        splitter = QSplitter()
        left = QWidget()
        left.setLayout(
            column(
                self.query,
                buttons,
                self.summary,
                row(self.count_by, self.export_button),
                row(self.commands, button("Preview", self._preview)),
                margin=4,
            )
        )
        for part in (left, self.results):
            splitter.addWidget(part)
        splitter.setSizes([400, 900])
        self.setLayout(column(splitter))
        self.setFocusProxy(self.query)

    def refresh(self, changed: Changed) -> None:
        subject = self.session.working.id, self.session.tree
        if subject == self._indexed:
            return
        self._indexed = subject

        def index(project: Project, progress: Progress) -> list[Shard]:
            """Build the search index while the first query is being typed, and return a sample."""
            read_query("X -> Y")
            shards = [s.shard for s in stretches(project.state(subject[0]), subject[1], progress)]
            sample = shards[:: len(shards) // _SAMPLE + 1]
            for shard in sample:
                shard.names()
            return sample

        def done(sample: list[Shard]) -> None:
            self.query.shards = self.commands.shards = sample

        self.context.with_project("Indexing", index, done, owner=self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.context.tasks.cancel_within(self)
            self.context.canvas.setFocus()
        else:
            event.ignore()

    def _request(self, *, with_commands: bool) -> Query | None:
        box = self.query
        try:
            request = read_query(box.toPlainText())
            if with_commands:
                request.commands += read_commands((box := self.commands).toPlainText(), request)
        except QueryError as error:
            self.summary.setText(error.cause)
            box.point_at(error.offset)
            return None
        return request

    def search(self) -> None:
        if request := self._request(with_commands=False):
            self.results.search(request)

    def _preview(self) -> None:
        if not (request := self._request(with_commands=True)):
            return
        if not request.commands:
            self.summary.setText(_COMMANDS)
            return
        state = self.session.working.id
        tree = self.session.tree

        def done(found: list[SentenceChange]) -> None:
            skipped = sum(bool(each.refusal) for each in found)
            self.summary.setText(
                f"Sentences to change: {len(found) - skipped:,}. Skipped: {skipped:,}."
            )
            self.results.preview.offer("Rewrite the hits", found)

        self.results.setCurrentWidget(self.results.preview)
        self.results.preview.offer("", [])
        self.results.preview.setFocus()

        self.context.with_project(
            "Trying the changes",
            lambda own, progress: preview_rewriting(own, own.state(state), tree, request, progress),
            done,
            owner=self,
        )

    def list_saved(self) -> None:
        project = self.session.project
        texts = (self.query.toPlainText(), self.commands.toPlainText())
        self.saved.clear()
        for name, query in saved_queries(project).items():
            self.saved.addAction(no_mnemonic(name), partial(self.load, *query))
        self.saved.addSeparator()

        def store(name: str) -> None:
            save_query(project, name.strip() or texts[0][:40], texts)

        self.saved.addAction(
            "Save this query…",
            lambda: self.context.notice.ask("Name of the query:", "", store, "Save"),
        )
        for name in (name for name, query in saved_queries(project).items() if query == texts):
            self.saved.addAction(
                no_mnemonic(f"Forget “{name}”"), partial(save_query, project, name, None)
            )

    def load(self, query: str, commands: str = "") -> None:
        self.query.replace_text(query)
        self.commands.replace_text(commands)
        self.search()
