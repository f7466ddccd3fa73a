"""Everybody's progress and working time, the owners, and the ways to exchange work."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QFormLayout, QTreeWidgetItem

from treewright.project.session import Changed
from treewright.project.state import Responsibility
from treewright.project.team.plan import hand_over
from treewright.project.team.progress import AnnotatorProgress, team_progress
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.team.assigning_dialog import AssigningDialog
from treewright_gui.widgets.basics import (
    DropDown,
    Listing,
    button,
    column,
    label,
    row,
    shrinkable,
)


class TeamPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing("Annotator", "Done", "In doubt", "Returned", "Time")
        self.remote = shrinkable(label(faint=True, wrap=True))
        self.owners = {responsibility: DropDown() for responsibility in Responsibility}
        form = QFormLayout()
        for responsibility, box in self.owners.items():
            form.addRow(f"Owner of the {responsibility}", box)
            box.activated.connect(partial(self._hand_over, responsibility))
        self.assign_button = button("Assign sentences…", lambda: AssigningDialog(context).open())
        exchange = row(
            button("Sync", partial(context.run, "team.sync"), primary=True),
            button("Export annotations…", partial(context.run, "team.send")),
            button("Import annotations…", partial(context.run, "team.receive")),
            None,
        )
        below = column(
            row(self.assign_button, None), form, self.remote, exchange, margin=8, spacing=10
        )
        self.setLayout(column(self.listing, below, spacing=0))
        self.setFocusProxy(self.listing)

    def refresh(self, changed: Changed) -> None:
        project = self.session.project
        if changed & (Changed.PROJECT | Changed.PLACE):
            self.context.with_project(
                "Counting", lambda own, _: team_progress(own), self._list, owner=self
            )
        if Changed.PROJECT in changed:
            remote = project.settings.remote
            self.remote.setText(
                f"Syncs through {remote}"
                if remote
                else "Sync asks for a git remote the first time."
            )
            for responsibility, box in self.owners.items():
                box.clear()
                box.setPlaceholderText("whoever starts on it")
                for annotator in project.annotators():
                    box.addItem(annotator.name, annotator.id)
                box.setCurrentIndex(box.findData(self.session.plan.owner(responsibility)))

    def _list(self, found: list[AnnotatorProgress]) -> None:
        self.listing.clear()
        for annotator, assigned, done, in_doubt, returned, seconds in found:
            hours, minutes = divmod(round(seconds / 60), 60)
            QTreeWidgetItem(
                self.listing,
                [
                    annotator.name,
                    f"{done:,} of {assigned:,}",
                    f"{in_doubt:,}",
                    f"{returned:,}",
                    f"{hours}:{minutes:02} h",
                ],
            )
        self.listing.fit_columns(140)

    def _hand_over(self, responsibility: Responsibility, number: int) -> None:
        hand_over(self.session.project, responsibility, self.session.project.annotators()[number])
        self.session.read_plan()
