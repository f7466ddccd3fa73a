"""Saved versions: how each differs from now, and going back to one."""

from __future__ import annotations

import time

from PySide6.QtWidgets import QTreeWidgetItem

from treewright.project.session import Changed
from treewright.project.state import Place, State
from treewright.project.versions import changes_since, differs_at, restore
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files import saving
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import (
    DATA,
    Listing,
    advise_when_empty,
    button,
    column,
    grey_out,
    label,
    row,
    tooltip,
)

_MOST = 500

_EMPTY = "Edit a sentence, or choose an earlier version above."


class HistoryPanel(BasePanel):
    """The panel of saved versions."""

    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.versions = Listing("Version", "By", "Saved")
        self.changes = Listing("Sentence", "Changed since")
        self.summary = label(faint=True, wrap=True)
        self.restore_one = button("Restore this sentence", self._restore_sentence)
        self.restore_all = button("Restore all", self._restore_all)
        self._states: list[State] = []
        self._found: list[tuple[Place, str]] = []
        self.versions.currentItemChanged.connect(self._compare)
        for signal in (self.changes.itemClicked, self.changes.itemActivated):
            signal.connect(self._go)
        buttons = row(
            button("Save a version…", lambda: context.run("version.save"), primary=True),
            button("Export it…", lambda: saving.export(context, self._chosen.id)),
            None,
            margin=6,
        )
        advise_when_empty(self.changes, _EMPTY)
        layout = column(
            buttons,
            self.versions,
            row(self.summary, margin=6),
            self.changes,
            row(self.restore_one, self.restore_all, None, margin=6),
            spacing=0,
        )
        layout.setStretch(1, 1)
        layout.setStretch(3, 2)
        self.setLayout(layout)
        self.setFocusProxy(self.versions)

    @property
    def _chosen(self) -> State:
        return self._states[max(self.versions.currentIndex().row(), 0)]

    def refresh(self, changed: Changed) -> None:
        project = self.session.project
        if Changed.PROJECT in changed:
            names = dict(project.annotators())
            self._states = [*project.versions()[::-1], project.imported]
            self.versions.clear()
            for state in self._states:
                when = time.strftime("%Y-%m-%d %H:%M", time.localtime(state.created))
                item = QTreeWidgetItem(
                    self.versions,
                    [state.name or "As imported", names.get(state.annotator or "", ""), when],
                )
                item.setToolTip(0, tooltip(item.text(0)))
            self.versions.fit_columns(190)
            self.versions.setCurrentIndex(self.versions.model().index(0, 0))
        elif Changed.SENTENCE in changed:
            self._compare()
        differs = differs_at(self._chosen, self.session.working, self.session.place)
        grey_out(self.restore_one, "" if differs else "This sentence is the same in that version.")

    def _compare(self) -> None:
        if self.versions.currentItem():
            old = self._chosen.id
            new = self.session.working.id
            self.context.with_project(
                "Comparing",
                lambda own, progress: changes_since(
                    own.state(old), own.state(new), _MOST, progress
                ),
                self._list,
                owner=self,
            )

    def _list(self, result: tuple[int, list[tuple[Place, str]]]) -> None:
        count, self._found = result
        self.changes.clear()
        for number, (place, text) in enumerate(self._found):
            found = self.session.row_of(place)
            item = QTreeWidgetItem(
                self.changes, ["gone" if found is None else f"{found + 1:,}", text]
            )
            item.setData(0, DATA, number)
            item.setToolTip(1, tooltip(text.replace("; ", "\n")))
        self.changes.fit_columns()
        listed = f" The first {_MOST} are listed." if count > _MOST else ""
        self.summary.setText(
            f"Sentences that differ from now: {count:,}.{listed}"
            if count
            else "Nothing has changed since."
        )
        grey_out(self.restore_all, "" if count else "Nothing has changed since that version.")
        self.refresh(Changed.SELECTION)

    def _go(self, item: QTreeWidgetItem) -> None:
        if (found := self.session.row_of(self._found[item.data(0, DATA)][0])) is not None:
            self.session.go(found)

    def _restore_sentence(self) -> None:
        session = self.session
        self.context.guarded(
            lambda: session.follow(
                restore(
                    session.project,
                    session.working,
                    self._chosen,
                    "Restore the sentence",
                    session.place,
                )
            )
        )

    def _restore_all(self) -> None:
        title = f"Restore “{self._chosen.name or 'as imported'}”"
        version = self._chosen.id
        working = self.session.working.id
        self.context.with_project(
            "Restoring",
            lambda project, _: restore(
                project, project.working_state(working), project.state(version), title
            ),
            self.session.follow,
            exclusive=True,
        )
