"""Dealing sentences or documents out to annotators."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QTreeWidgetItem

from treewright.progress import Progress
from treewright.project.project import Project
from treewright.project.team.plan import assign_by_name
from treewright.treebank.edits import clean
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets.basics import Listing, NumberBox, grey_out, label
from treewright_gui.widgets.form import Form


class AssigningDialog(Form):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context.widget, "Assign sentences", "Assign")
        self._context = context
        session = context.session
        self._places = list(session.places if session.order is None else session.order)
        listing = Listing()
        self.newcomers = QLineEdit(placeholderText="names, separated by commas")
        self.people = {
            a.name: QTreeWidgetItem(listing, [a.name]) for a in session.project.annotators()
        }
        for item in self.people.values():
            item.setCheckState(0, Qt.CheckState.Checked)
        self.overlap, self.blind = (NumberBox(0, 100, suffix=" %") for _ in range(2))
        self.overlap.setValue(20)
        self.blind.setValue(round(100 * session.plan.blind_share))
        self.raters = NumberBox(2, 99, suffix=" annotators")
        self.whole = QCheckBox("Keep each document with one annotator")
        grey_out(self.whole, "" if len(session.documents) > 1 else "There is only one document.")
        form = QFormLayout()
        for title, widget in (
            ("Further annotators", self.newcomers),
            ("Overlap", self.overlap),
            ("The overlap goes to", self.raters),
            ("Annotated blind, with no proposals", self.blind),
            ("", self.whole),
        ):
            form.addRow(title, widget)
        self.arrange(
            label(f"The {len(self._places):,} sentences that the list shows go to:"), listing, form
        )
        self.accepted.connect(self._assign)
        self.resize(480, 400)

    def _assign(self) -> None:
        ticked = [
            name
            for name, item in self.people.items()
            if item.checkState(0) is Qt.CheckState.Checked
        ]
        names = dict.fromkeys(
            filter(None, [*ticked, *map(clean, self.newcomers.text().split(","))])
        )
        places = self._places
        overlap = self.overlap.value() / 100
        raters = self.raters.value()
        whole = self.whole.isChecked()
        blind = self.blind.value() / 100
        session = self._context.session

        def work(project: Project, _: Progress) -> None:
            assign_by_name(
                project,
                places,
                list(names),
                overlap,
                raters=raters,
                whole_documents=whole,
                blind_share=blind,
            )

        self._context.with_project("Assigning", work, lambda _: session.reload(), exclusive=True)
