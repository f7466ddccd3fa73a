"""What the proposals are learned from, how well they do, and which method would do better."""

from __future__ import annotations

from PySide6.QtWidgets import QTabWidget

from treewright.project.session import Changed
from treewright.training.acceptance import acceptance
from treewright.training.messages import DescriptionRequest, ModelDescription
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.models.comparing import Comparing
from treewright_gui.features.models.training import TrainingTab
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import column
from treewright_gui.widgets.plot import Plot


class ModelsPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.tabs = QTabWidget()
        self.training = TrainingTab(context)
        self.comparing = Comparing(context)
        self.accepted = Plot("Finish some proposed sentences, and the share you accept shows here.")
        self.tabs.addTab(self.training, "Training")
        self.tabs.addTab(self.accepted, "Accepted")
        self.tabs.addTab(self.comparing, "Compare methods")
        self.tabs.currentChanged.connect(self._count_accepted)
        self.setLayout(column(self.tabs))
        context.proposals.status_changed.connect(self._on_standing)
        context.proposals.described.connect(self._on_description)

    def refresh(self, changed: Changed) -> None:
        if changed & Changed.PROJECT:
            self._on_standing()

    def _on_standing(self) -> None:
        proposing = self.context.proposals
        if self.context.has_session and self.context.session is self.session:
            self.training.show_standing(proposing.status)
            if proposing.client and proposing.status:
                proposing.client.tell(DescriptionRequest())
            self._count_accepted()

    def _on_description(self, description: ModelDescription) -> None:
        self.training.show_description(description)
        self.comparing.offer(description.methods)

    def _count_accepted(self) -> None:
        if self.accepted.isVisible():
            state = self.session.working.id
            self.context.with_project(
                "Counting accepted proposals",
                lambda project, report: acceptance(project.working_state(state), report),
                self._show_accepted,
                owner=self,
            )

    def _show_accepted(self, points: list[tuple[int, float]]) -> None:
        shares: list[float | None] = [share for _, share in points]
        self.accepted.show_series(
            [str(count) for count, _ in points], {"Values accepted, by sentences finished": shares}
        )
