"""Agreement between annotators, versions and files. Every figure leads to its sentences."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QTabWidget

from treewright.collector import collector_paused
from treewright.comparison.differences import Difference, differences
from treewright.comparison.exports import exported
from treewright.comparison.rating_matrix import RatingMatrix
from treewright.comparison.report import Report, report
from treewright.comparison.report_tables import summary
from treewright.formats.atomic import write_files
from treewright.progress import Progress
from treewright.project.agreement_history import agreement_over_versions
from treewright.project.project import Project
from treewright.project.session import Changed
from treewright.project.sources import AnnotationSource
from treewright.project.state import Place
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.agreement.choosing import Chooser
from treewright_gui.features.agreement.disagreements import Disagreements, Selection
from treewright_gui.features.agreement.figures import Figures
from treewright_gui.features.agreement.history import AgreementHistory
from treewright_gui.features.agreement.matrices import AnnotatorPairs, Labels
from treewright_gui.features.files import opening
from treewright_gui.features.gold import adjudicating
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import button, column, label, shrinkable

_REPORTS = {
    "html": "HTML (*.html)",
    "csv": "CSV (*.csv)",
    "json": "JSON (*.json)",
    "tex": "LaTeX (*.tex)",
}

_NOTHING = (
    "No sentence is finished on two sides yet. Finish some with Enter, or add a colleague's file."
)


class AgreementPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.report: Report | None = None
        self.sources: list[AnnotationSource] = []
        self.chooser = Chooser(context)
        self.summary = shrinkable(label(faint=True, wrap=True))
        self.figures = Figures()
        self.pairs = AnnotatorPairs()
        self.labels = Labels()
        self.course = AgreementHistory()
        self.disagreements = Disagreements()
        self.tabs = QTabWidget()
        for title, tab in (
            ("Figures", self.figures),
            ("Pairs", self.pairs),
            ("Labels", self.labels),
            ("Over time", self.course),
            ("Disagreements", self.disagreements),
        ):
            self.tabs.addTab(tab, title)
        self.chooser.buttons.addWidget(button("Export…", self.export))
        self.chooser.buttons.addWidget(
            button(
                "Adjudicate",
                lambda: context.guarded(
                    lambda: adjudicating.adjudicate(context, self.chooser.chosen())
                ),
            )
        )
        self.chooser.changed.connect(self.measure)
        for tab in (self.figures, self.pairs, self.labels):
            tab.chosen.connect(self._narrow)
        self.course.chosen.connect(self._compare_states)
        self.tabs.currentChanged.connect(self._plot)
        self.disagreements.chosen.connect(self._open)
        self.setLayout(
            layout := column(self.chooser, column(self.summary, margin=6), self.tabs, spacing=0)
        )
        layout.setStretch(2, 1)
        self.setFocusProxy(self.chooser.listing)

    def refresh(self, changed: Changed) -> None:
        if Changed.PROJECT in changed:
            self.chooser.refresh()
            self.measure()
            self._plot()
        elif Changed.SENTENCE in changed and any(
            s.state == self.session.working.id for s in self.sources
        ):
            self.summary.setText(
                "Your work has changed since these figures. Measure again to include that."
            )

    def measure(self) -> None:
        sources = self.chooser.chosen()
        settings = self.chooser.settings()
        tree = self.session.tree
        only_blind = self.chooser.options["blind"].isChecked()
        plan = self.session.plan
        self.report = None
        self.tabs.setEnabled(len(sources) > 1)
        if len(sources) < 2:
            self.summary.setText(
                "Tick two or more. Save a version or add a file to have more to compare."
            )
            return

        @collector_paused()
        def work(project: Project, progress: Progress) -> tuple[Report, list[Difference]]:
            works = []
            for done, source in enumerate(sources):
                progress(done, len(sources) + 2)
                works.append(source.load(project, tree))
                works[-1].items = [
                    i
                    for i in works[-1].items
                    if not only_blind or plan.is_blind(i.view.sentence.key)
                ]
            table = RatingMatrix(works, settings)
            progress(len(sources) + 1, len(sources) + 2)
            figures = report(table)
            if only_blind:
                figures["setting"] += "; the blind sample only"
            return figures, differences(table, with_features=True)

        def measured(result: tuple[Report, list[Difference]]) -> None:
            self.sources = sources
            self.report = result[0]
            self.summary.setText(" ".join(summary(result[0])) if result[0]["words"] else _NOTHING)
            for tab in (self.figures, self.pairs, self.labels):
                tab.show_report(result[0])
            self.disagreements.show_all(result[0], result[1])

        self.context.with_project("Measuring agreement", work, measured, owner=self)

    def export(self) -> None:
        start = str(self.session.project.folder / "agreement.html")
        name, chosen = QFileDialog.getSaveFileName(
            self, "Export the report", start, ";;".join(_REPORTS.values())
        )
        if name and (figures := self.report):
            path = Path(name)
            found = self.disagreements.main_ones()
            if path.suffix[1:].lower() not in _REPORTS:
                kinds = (kind for kind, title in _REPORTS.items() if title == chosen)
                path = Path(f"{name}.{next(kinds, 'html')}")
            self.context.tasks.run(
                "Exporting the report",
                lambda _: write_files(
                    {path: exported(figures, found, path.suffix[1:].lower())}, path
                ),
                lambda _: self.context.say(f"Exported {path.name}"),
            )

    def _narrow(self, selection: Selection) -> None:
        self.disagreements.show_only(selection)
        self.tabs.setCurrentWidget(self.disagreements)

    def _plot(self) -> None:
        if self.tabs.currentWidget() is self.course:
            settings = self.chooser.settings()
            tree = self.session.tree
            self.context.with_project(
                "Following the versions",
                lambda project, progress: agreement_over_versions(
                    project, settings, tree, progress
                ),
                self.course.show_points,
                owner=self,
            )

    def _compare_states(self, states: list[int]) -> None:
        self.chooser.choose([source for source in self.chooser.items if source.state in states])
        self.tabs.setCurrentWidget(self.disagreements)

    def _open(self, difference: Difference) -> None:
        """Go to the sentence of a disagreement.

        It is shown in the open treebank if that has it; else the file that has it is opened.
        """
        context = self.context
        spots = [
            (source, spot)
            for source, spot in zip(self.sources, difference.spots, strict=True)
            if spot
        ]

        def go(*, anywhere: bool) -> bool:
            session = context.session
            numbers = {name: number for number, name in session.documents.items()}
            for source, spot in sorted(spots, key=lambda pair: not pair[0].state):
                row = session.row_of(Place(numbers.get(spot.document, 0), spot.key))
                if row is not None and (
                    source.kind not in ("file", "folder")
                    or anywhere
                    or source.address == str(session.project.source)
                ):
                    session.go(row, spot.node)
                    return True
            return False

        if go(anywhere=False):
            return
        outside = next((source for source, _ in spots if source.kind in ("file", "folder")), None)
        if outside is None:
            context.notice.tell("That sentence has been split or joined in your present work.")
            return
        kept = [source for source in self.sources if source.address]

        def opened() -> None:
            go(anywhere=True)
            panel = context.panel("agreement", AgreementPanel)
            panel.chooser.add(kept, alone=True)
            panel.tabs.setCurrentWidget(panel.disagreements)

        opening.open_path(context, outside.address, then=opened)
