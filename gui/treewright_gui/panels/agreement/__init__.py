"""Agreement between annotators, versions and files. Every figure leads to its sentences."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QTabWidget

from treewright.comparison.differences import Difference, differences
from treewright.comparison.report import report
from treewright.comparison.table import Table
from treewright.comparison.text import summary
from treewright.project.project import Progress, Project
from treewright.project.state import Place
from treewright_gui.actions import files
from treewright_gui.panels.agreement.choosing import Chooser
from treewright_gui.panels.agreement.disagreements import Disagreements
from treewright_gui.panels.agreement.figures import Figures
from treewright_gui.panels.docks import BasePanel
from treewright_gui.shell.widgets import column, label, shrinkable
from treewright_gui.state.session import Changed
from treewright_gui.state.sources import Source

if TYPE_CHECKING:
    from treewright_gui.window import Window


class Panel(BasePanel):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.report: dict[str, Any] | None = None
        self.sources: list[Source] = []
        self.chooser, self.summary = Chooser(window), shrinkable(label(faint=True, wrap=True))
        self.figures, self.disagreements, self.tabs = Figures(), Disagreements(), QTabWidget()
        self.tabs.addTab(self.figures, "Figures")
        self.tabs.addTab(self.disagreements, "Disagreements")
        self.chooser.changed.connect(self.measure)
        self.figures.chosen.connect(self._show_layers)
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
        elif Changed.SENTENCE in changed and any(
            s.state == self.session.working.id for s in self.sources
        ):
            self.summary.setText(
                "Your work has changed since these figures. Measure again to include that."
            )

    def measure(self) -> None:
        sources, settings, tree = self.chooser.chosen(), self.chooser.settings(), self.session.tree
        self.report = None
        if len(sources) < 2:
            self.summary.setText(
                "Tick two or more. Save a version or add a file to have more to compare."
            )
            self.tabs.setEnabled(False)
            return

        def work(project: Project, progress: Progress) -> tuple[dict[str, Any], list[Difference]]:
            works = []
            for done, source in enumerate(sources):
                progress(done, len(sources) + 1)
                works.append(source.load(project, tree))
            table = Table(works, settings)
            return report(table).as_dict(), differences(table)

        def measured(result: tuple[dict[str, Any], list[Difference]]) -> None:
            self.sources, self.report = sources, result[0]
            self.summary.setText(" ".join(summary(result[0])))
            self.figures.show_report(result[0])
            self.disagreements.show_all([source.title for source in sources], result[1])
            self.tabs.setTabText(1, f"Disagreements ({len(result[1]):,})")
            self.tabs.setEnabled(True)

        self.main.with_project("Measuring agreement", work, measured)

    def _show_layers(self, layers: list[str]) -> None:
        self.disagreements.narrow(layers)
        self.tabs.setCurrentWidget(self.disagreements)

    def _open(self, difference: Difference) -> None:
        """In the open treebank if it has the sentence; else the file that has it is opened."""
        window = self.main
        spots = [
            (source, spot)
            for source, spot in zip(self.sources, difference.spots, strict=True)
            if spot
        ]

        def go(*, anywhere: bool) -> bool:
            session = window.session
            numbers = {name: number for number, name in session.documents.items()}
            for source, spot in sorted(spots, key=lambda pair: not pair[0].state):
                row = session.row_of(Place(numbers.get(spot.document, 0), spot.key))
                if row is not None and (
                    source.state or anywhere or source.address == str(session.project.source)
                ):
                    session.go(row, spot.node)
                    return True
            return False

        if go(anywhere=False):
            return
        outside = next((source for source, _ in spots if source.address), None)
        if outside is None:
            window.notice.tell("That sentence has been split or joined in your present work.")
            return
        kept = [source for source in self.sources if source.address]

        def opened() -> None:
            go(anywhere=True)
            window.show_panel("agreement")
            panel = window.docks["agreement"].panel
            assert isinstance(panel, Panel)
            panel.chooser.add(kept, alone=True)
            panel.tabs.setCurrentWidget(panel.disagreements)

        files.open_path(window, outside.address, then=opened)
