"""The review queue: likely errors, the likeliest first."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from treewright.errors import RefusedEdit
from treewright.project.reviewing import ReviewEntry, set_right
from treewright.project.session import Changed
from treewright.training.client import WorkerClient
from treewright.training.messages import Failure, ReviewQueue, ReviewRequest, TrainingTarget
from treewright.treebank.removals import Removes
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.review.rules import OwnRules
from treewright_gui.widgets.basics import button, column, label, row, shrinkable
from treewright_gui.widgets.rows import Rows

_SOURCES = {"rules": "Rules", "variation": "Variation", "model": "Model", "ngrams": "N-grams"}


class ReviewPanel(BasePanel):
    _arrived = Signal(object, object)

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.clients: list[WorkerClient] = []  # the one at work, if any
        self._right: set[str] = set()
        self.rows: Rows[ReviewEntry] = Rows(("Sentence", "Node", "Fix", "Why"), self._words)
        self.summary = shrinkable(
            label("Look through the finished work for likely errors.", faint=True)
        )
        self.sources = {name: QCheckBox(title) for name, title in _SOURCES.items()}
        self.start_button = button("Find errors", self._start, primary=True)
        self.rules = OwnRules(context)
        for box in self.sources.values():
            box.setChecked(True)
        self.rows.chosen.connect(self._go)
        self.rows.entered.connect(lambda: context.guarded(self._fix))
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)
        self.tabs = QTabWidget(documentMode=True)
        queue = QWidget()
        top = row(
            self.start_button, *self.sources.values(), self.summary,
            button("Fix  (Enter)", lambda: context.guarded(self._fix)),
            button("This is right  (Del)", self._toggle_right), margin=4,
        )  # fmt: skip
        top.setStretchFactor(self.summary, 1)
        queue.setLayout(column(top, self.rows, spacing=0))
        self.tabs.addTab(queue, "Queue")
        self.tabs.addTab(self.rules, "Own rules")
        self.setLayout(column(self.tabs))
        self.setFocusProxy(self.rows)

    def refresh(self, changed: Changed) -> None:
        if changed & (Changed.SENTENCE | Changed.LIST):
            self.rows.reword()

    def leave(self) -> None:
        if self.clients:
            self._stop("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._toggle_right()
        else:
            event.ignore()

    def _start(self) -> None:
        if self.clients:
            self._stop("Stopped.")
            return
        if not self.rules.read():
            self.tabs.setCurrentWidget(self.rules)
            return
        session = self.session
        sources = [n for n, box in self.sources.items() if box.isChecked()]
        job = ReviewRequest(
            TrainingTarget(str(session.project.path), session.working.id, session.tree), sources
        )
        self.clients.append(
            client := WorkerClient(job, lambda message: self._arrived.emit(client, message))
        )
        self.start_button.setText("Stop")
        self.rows.setFocus()
        self.summary.setText("Reading…")

    def _stop(self, message: str) -> None:
        self.clients.pop().close()
        self.start_button.setText("Find errors")
        self.summary.setText(message)

    def _take(self, client: WorkerClient, message: object) -> None:
        if client not in self.clients:
            return
        if isinstance(message, Failure):
            self._stop("The search for errors stopped." if message.fatal else message.message)
        elif isinstance(message, float):
            self.summary.setText(f"Asking the model… {message:.0%}")
        elif isinstance(message, ReviewQueue):
            current = self.rows.current
            self.rows.show_entries(message.entries)
            marks = [entry.mark for entry in message.entries]
            if current and current.mark in marks:
                self.rows.stay_at(marks.index(current.mark))
            if message.is_last:
                self._stop(f"Likely errors: {len(marks):,}")

    def _view(self, entry: ReviewEntry) -> TreeView | None:
        """The sentence, if the value in doubt is still in it."""
        number = self.session.row_of(entry.place)
        view = None if number is None else self.session.view_at(number)
        stored = self.session.working.entry(entry.place)
        if view is None or stored is None or stored.revision == entry.revision:
            return view
        is_same = isinstance(entry.finding.better, str) and entry.finding.mark(view) == entry.mark
        return view if is_same else None

    def _words(self, entry: ReviewEntry) -> tuple[str, ...]:
        number = (self.session.row_of(entry.place) or 0) + 1
        if entry.mark in self._right:
            fix = "✓ right"
        elif self._view(entry):
            fix = entry.fix
        else:
            fix = "✓ changed"
        return f"{number:,}", entry.word, fix, entry.finding.reason

    def _go(self, entry: ReviewEntry) -> None:
        self.context.canvas.mark_found(entry.place, [entry.finding.node])
        self.session.go_to(entry.place, entry.finding.node)

    def _fix(self) -> None:
        if not (entry := self.rows.current):
            return
        if not entry.fix:
            self.context.canvas.setFocus()  # it takes a person
            return
        if not (view := self._view(entry)):
            raise RefusedEdit("This sentence has changed since. Find the errors again.")
        self.session.replace_sentences(
            f"Fix “{entry.word}”",
            {entry.place: [entry.finding.fixed(view)]},
            removes=Removes.VALUES,
        )
        self.rows.go(self.rows.currentIndex().row() + 1)

    def _toggle_right(self) -> None:
        if entry := self.rows.current:
            self._right ^= {entry.mark}
            set_right(self.session.project, entry.mark, entry.mark in self._right)
            self.rows.reword()
            self.rows.go(self.rows.currentIndex().row() + (entry.mark in self._right))
