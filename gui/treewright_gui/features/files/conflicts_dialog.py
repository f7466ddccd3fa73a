"""Deciding the sentences that both the annotator and another program changed."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidgetItem

from treewright.project.merging import Merge
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import Listing, label, tooltip
from treewright_gui.widgets.form import Form


class ConflictsDialog(Form):
    def __init__(
        self,
        context: EditorContext,
        merges: list[Merge],
        decided: Callable[[list[tuple[int, str]]], object],
    ) -> None:
        super().__init__(context.widget, "Changed on both sides", "Merge")
        listing = Listing("Take the file's", "Yours → the file's")
        self.items: dict[tuple[int, str], QTreeWidgetItem] = {}
        for merge in merges:
            for key, text, changes in merge.described_conflicts():
                item = self.items[merge.document, key] = QTreeWidgetItem(
                    listing, [text, "; ".join(changes)]
                )
                item.setCheckState(0, Qt.CheckState.Unchecked)
                item.setToolTip(1, tooltip("\n".join(changes)))
        listing.fit_columns(320)
        self.arrange(
            label(
                "Tick the sentences to take from the file. The others stay as you have them.",
                wrap=True,
            ),
            listing,
        )
        self.accepted.connect(
            lambda: decided(
                [
                    key
                    for key, item in self.items.items()
                    if item.checkState(0) is Qt.CheckState.Checked
                ]
            )
        )
        self.resize(820, 380)
