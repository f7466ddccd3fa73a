"""What is wrong in the sentence at hand, in the others, and in the files."""

from __future__ import annotations

import os

from PySide6.QtWidgets import QTreeWidgetItem

from treewright import plugins
from treewright.formats.registry import formats
from treewright.project.session import Changed
from treewright.project.state import Place
from treewright.project.validation import faults_in
from treewright.proposals.registry import methods
from treewright.treebank.faults import Fault
from treewright.treebank.gaps import what_is_lacking
from treewright.treebank.sentence import Status
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import (
    DATA,
    Listing,
    button,
    column,
    label,
    row,
    shrinkable,
    tooltip,
)

_MOST = 2000


def _broken_plugins() -> list[str]:
    formats()  # a plug-in fails when it is first loaded
    methods()
    return list(plugins.broken.values())


class ProblemsPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing("Where", "Problem")
        self.summary = shrinkable(label(faint=True))
        self.check_button = button("Check all sentences", self._check_all)
        self._elsewhere: dict[Place, list[Fault]] = {}
        self._of_files: list[tuple[str, str, None]] = []
        self._rows: list[tuple[str, str, tuple[Place, str] | None]] = []
        for signal in (self.listing.itemClicked, self.listing.itemActivated):
            signal.connect(self._go)
        self.setLayout(
            column(self.listing, top := row(self.summary, self.check_button, margin=4), spacing=0)
        )
        top.setStretch(0, 1)
        self.setFocusProxy(self.listing)

    def _check_all(self) -> None:
        state = self.session.working.id
        tree = self.session.tree

        def checked(found: dict[Place, list[Fault]]) -> None:
            self._elsewhere = found
            self.refresh(Changed.SENTENCE)
            self.context.say(f"Sentences with problems: {len(found):,}.")

        self.context.with_project(
            "Checking",
            lambda project, progress: faults_in(project.state(state), tree, progress),
            checked,
            owner=self,
        )

    def refresh(self, changed: Changed) -> None:
        session = self.session
        if Changed.PROJECT in changed:
            self._of_files = [
                (f"{os.path.basename(p.file)}:{p.line}", p.message, None)
                for p in session.project.problems()
            ]
            self._of_files += [("Plug-in", message, None) for message in _broken_plugins()]
        if not changed & (Changed.DRAWING | Changed.PROJECT):
            return
        faults = list(self.context.canvas.faults)
        if (
            session.status != Status.NEW
            and not session.view.cycles
            and (lacking := what_is_lacking(session.view))
        ):
            faults.append(Fault("", lacking))
        if self._elsewhere:
            self._elsewhere[session.place] = faults
        rows: list[tuple[str, str, tuple[Place, str] | None]] = [
            (f"Sentence {(session.row_of(place) or 0) + 1:,}", fault.message, (place, fault.node))
            for place, found in (self._elsewhere or {session.place: faults}).items()
            for fault in found
        ]
        rows += self._of_files
        self.summary.setText(
            f"Problems: {len(rows):,}. None keeps you from saving."
            if rows
            else "No problems in this sentence."
        )
        if rows[:_MOST] != self._rows:
            self._rows = rows[:_MOST]
            self.listing.clear()
            for number, (where, message, _) in enumerate(self._rows):
                item = QTreeWidgetItem(self.listing, [where, message])
                item.setData(0, DATA, number)
                item.setToolTip(1, tooltip(message))
            self.listing.fit_columns(260)

    def _go(self, item: QTreeWidgetItem) -> None:
        target = self._rows[item.data(0, DATA)][2]
        if target and (found := self.session.row_of(target[0])) is not None:
            self.session.go(found, target[1])
