"""Choosing a backup to go back to."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QTreeWidgetItem

from treewright.project import backups
from treewright.project.database import store_for
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import Listing, grey_out, label
from treewright_gui.widgets.form import Form

_ABOUT = (
    "The whole project goes back, with everybody's work and versions. What it holds now is kept "
    "as a backup too, and the treebank's files stay as they are."
)
_NONE = "There is no backup yet. One is made every five minutes while you annotate."
_AFRESH = (
    "There is no backup. The damaged project can be set aside, and the treebank read again "
    "as it was last saved."
)


class BackupsDialog(Form):
    def __init__(
        self, context: EditorContext, reopen: Callable[[str], object], damaged: str = ""
    ) -> None:
        self._reopen = reopen
        self._context = context
        self._path = damaged or context.opened_path
        self._backups = backups.backups_of(self._path)
        is_afresh = bool(damaged) and not self._backups and not store_for(damaged).samefile(damaged)
        super().__init__(
            context.widget, "Restore a backup", "Read it again" if is_afresh else "Restore"
        )
        self.listing = Listing("Made", "Last step")
        for backup in self._backups:
            QTreeWidgetItem(
                self.listing, [f"{backup.made:%Y-%m-%d %H:%M}", backups.last_step(backup)]
            )
        self.listing.fit_columns()
        self.listing.setCurrentIndex(self.listing.model().index(0, 0))
        grey_out(self.ok, "" if self._backups or is_afresh else "There is no backup yet.")
        if self._backups:
            self.arrange(label(_ABOUT, wrap=True), self.listing)
        else:
            self.arrange(label(_AFRESH if is_afresh else _NONE, wrap=True))
        self.setMinimumWidth(480)
        self.accepted.connect(self._restore)

    def _restore(self) -> None:
        context = self._context
        path = self._path
        reopen = self._reopen
        chosen = self._backups[self.listing.currentIndex().row()] if self._backups else None
        context.set_session(None)
        context.tasks.run(
            "Restoring",
            lambda _: backups.restore(path, chosen),
            lambda _: reopen(path),
            exclusive=True,
        )
