"""Converting the treebank into a new scheme, from the sentences converted by hand."""

from __future__ import annotations

from treewright.project.converting import Conversion, conversion
from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.preview import Preview
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import (
    DropDown,
    button,
    column,
    label,
    row,
    shrinkable,
)

_HOW = "Correct some sentences into the new scheme and accept them. The rest can then follow suit."


class ConversionPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.since = DropDown()
        self.preview = Preview(context)
        self.since.setAccessibleName("The old scheme's version")
        self.summary = shrinkable(label(_HOW, faint=True, wrap=True))
        self.learn_button = button("Learn and preview", self._learn)
        self.preview.ended.connect(lambda: self.summary.setText(_HOW))
        top = row(label("Edits since"), self.since, self.learn_button, self.summary, margin=4)
        top.setStretch(3, 1)
        self.setLayout(layout := column(top, self.preview, spacing=0))
        layout.setStretch(1, 1)
        self.setFocusProxy(self.preview)

    def refresh(self, changed: Changed) -> None:
        if Changed.PROJECT in changed:
            project = self.session.project
            chosen = self.since.currentData()
            self.since.clear()
            self.since.addItem("the import", project.imported.id)
            for version in project.versions():
                self.since.addItem(version.name, version.id)
            self.since.setCurrentIndex(max(self.since.findData(chosen), 0))

    def _learn(self) -> None:
        states = (self.session.working.id, self.since.currentData())
        tree = self.session.tree
        self.preview.setFocus()
        self.context.with_project(
            "Learning the conversion",
            lambda project, progress: conversion(
                project.state(states[0]),
                project.state(states[1]),
                tree,
                progress,
            ),
            self._show,
            owner=self,
        )

    def _show(self, found: Conversion) -> None:
        self.summary.setText(
            f"{found.examples:,} examples would change {len(found.revisions):,} sentences. "
            f"{found.verdict}"
        )
        self.preview.offer("Convert the trees", found.revisions)
