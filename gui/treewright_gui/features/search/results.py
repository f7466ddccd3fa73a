"""The hits of a query as a concordance, which fills while the search runs, and their counts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import repeat
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFileDialog, QTabWidget

from treewright.formats.atomic import write_files
from treewright.progress import Progress
from treewright.project.project import Project
from treewright.project.searching import hits_in
from treewright.project.state import Place
from treewright.queries.hits import Hits, as_table, count_keys
from treewright.queries.request import Query
from treewright.treebank.sentence import ROOT
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.preview import Preview
from treewright_gui.widgets.basics import advise_when_empty
from treewright_gui.widgets.rows import Rows

Hit = tuple[Hits[Place], int]
Count = tuple[tuple[str, ...], int]
_MOST_LISTED = 100_000
_HEADINGS = ("Sentence", "Before", "Hit", "After")


class Results(QTabWidget):
    """The hits of a query as a concordance, and their counts."""

    summarised = Signal(str)
    _arrived = Signal(object, object, int)

    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self._session = context.session
        self.request: Query | None = None
        self.total = 0
        self._keys = list[str]()
        self._all = list[Hit]()
        self.hits: Rows[Hit] = Rows(_HEADINGS, self._words)
        self.counts: Rows[Count] = Rows(
            ("Matches", "Value"), lambda c: (f"{c[1]:,}", *(v or "(none)" for v in c[0]))
        )
        self.preview = Preview(context)
        self.hits.right_aligned = (1,)
        advise_when_empty(self.hits, "Type words or a pattern on the left, and press Enter.")
        self.setDocumentMode(True)
        for part, title in (
            (self.hits, "Hits"),
            (self.counts, "Counts"),
            (self.preview, "Changes"),
        ):
            self.addTab(part, title)
        self.hits.chosen.connect(self._go)
        self.hits.entered.connect(lambda: context.canvas.setFocus())
        self.counts.entered.connect(self._narrow)
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)

    def _found(self, request: Query) -> Callable[[Project, Progress], Iterator[Hits[Place]]]:
        state = self._session.working.id
        tree = self._session.tree
        return lambda own, progress: hits_in(own, own.state(state), tree, request, progress)

    def search(self, request: Query) -> None:
        self.request, self.total, self._all, found = request, 0, [], self._found(request)
        self.hits.show_entries([], widest=0)
        self.counts.show_entries([])
        self.setCurrentWidget(self.hits)
        room = self.hits.viewport().width() - 260
        for number, width in enumerate((90, room // 2, 170)):
            self.hits.setColumnWidth(number, width)
        self.summarised.emit("Searching…")

        def work(project: Project, progress: Progress) -> int:
            total = told = 0
            for hits in found(project, progress):
                total += len(hits.rows)
                if (is_listed := total - len(hits.rows) < _MOST_LISTED) or total > 1.01 * told:
                    self._arrived.emit(request, hits if is_listed else None, told := total)
            return total

        def done(total: int) -> None:
            self.total = total
            summary = f"Matches: {total:,}"
            if total > len(self._all):
                summary += f"; the first {len(self._all):,} are listed"
            self.summarised.emit(summary)

        def failed(error: Exception) -> None:
            self.summarised.emit("The search stopped.")
            self._context.fail(error)

        self._context.with_project("Searching", work, done, failed=failed, owner=self)

    def _take(self, request: Query, hits: Hits[Place] | None, total: int) -> None:
        if request is not self.request:
            return
        if hits is not None:
            room = min(len(hits.rows), _MOST_LISTED - len(self._all))
            self._all += (new := list(zip(repeat(hits), range(room), strict=False)))
            self.hits.extend(new)
        self.total = total
        self.summarised.emit(f"Matches so far: {total:,}")

    def step(self, by: int) -> None:
        self.hits.go(self.hits.currentIndex().row() + by)

    def _words(self, hit: Hit) -> tuple[str, ...]:
        hits, number = hit
        row = self._session.row_of(hits.place(number))
        whose = hits.about["annotator"]
        is_own = whose == (
            "gold" if self._session.is_gold else self._session.project.annotator.name
        )
        where = "" if row is None else f"{row + 1:,}"
        if not is_own:
            where += f" {whose}"
        return where, *hits.passage(number)

    def _go(self, hit: Hit) -> None:
        place = hit[0].place(hit[1])
        nodes = hit[0].nodes(hit[1])
        self._context.canvas.mark_found(place, nodes)
        self._session.go_to(place, next((node for node in nodes if node != ROOT), ""))

    def count_by(self, text: str) -> None:
        if not (request := self.request) or not (keys := count_keys(text, request)):
            return
        found = self._found(request)

        def work(project: Project, progress: Progress) -> list[Count]:
            counts = Counter[tuple[str, ...]]()
            for hits in found(project, progress):
                counts.update(zip(*(hits.values(key, request) for key in keys), strict=True))
            return counts.most_common()

        def done(counts: list[Count]) -> None:
            self._keys = keys
            self.counts.show_entries(counts, ("Matches", *keys))
            self.setCurrentWidget(self.counts)
            self.summarised.emit(f"Values: {len(counts):,}. Enter lists the hits of one.")

        self._context.with_project("Counting", work, done, owner=self)

    def _narrow(self, count: Count) -> None:
        request = self.request
        chosen = list[Hit]()
        for hits in (hits for hits, number in self._all if not number):
            assert request
            values = zip(*(hits.values(key, request) for key in self._keys), strict=True)
            chosen += [(hits, n) for n, each in enumerate(values) if each == count[0]]
        self.hits.show_entries(chosen, widest=0)
        self.setCurrentWidget(self.hits)
        self.summarised.emit(f"Matches with {' '.join(count[0])}: {count[1]:,}")

    def export(self) -> None:
        context = self._context
        request = self.request
        start = f"{context.preferences.start_folder}/hits.csv"
        kinds = "CSV (*.csv);;With tabs (*.tsv)"
        if request and (
            path := QFileDialog.getSaveFileName(self, "Export the hits", start, kinds)[0]
        ):
            found = self._found(request)

            def work(project: Project, progress: Progress) -> None:
                write_files(
                    {Path(path): as_table(found(project, progress), request, path)}, Path(path)
                )

            context.with_project(
                "Exporting the hits", work, lambda _: context.say(f"Exported {Path(path).name}")
            )
