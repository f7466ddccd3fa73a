"""What the window shows while nothing is open."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QWidget

from treewright.project.demo import demos
from treewright.resources import resource
from treewright_gui.app.project_list import ProjectList
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files import opening
from treewright_gui.widgets.basics import button, column, label, row
from treewright_gui.widgets.card import card


class StartPage(QWidget):
    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        logo = label()
        logo.setPixmap(QIcon(str(resource("icons/treewright.svg"))).pixmap(64))
        motto = label("The machine proposes. You decide.", faint=True, size=1.15)
        choosing = button(
            "Open a treebank or text…", partial(context.run, "file.open"), primary=True
        )
        folder = button("Open a folder…", partial(context.run, "file.folder"))
        self.demos = {
            name: card(demo["title"], demo["about"], partial(opening.open_demo, context, name))
            for name, demo in demos().items()
        }
        self.projects = ProjectList(context)
        note = label("Made-up sentences, model-labelled. Each has two saved versions.", faint=True)
        page = column(
            None,
            row(
                logo,
                column(label("Treewright", size=2.2, bold=True), motto, spacing=0),
                None,
                spacing=16,
            ),
            row(
                choosing,
                folder,
                button("New project…", partial(context.run, "file.new")),
                button("Join a team…", partial(context.run, "team.join")),
                None,
            ),
            label(
                "PML, NEGRA export, TIGER-XML, CoNLL-U, CoNLL-X, Penn brackets, tagged or raw text",
                faint=True,
            ),
            row(
                column(label("Try the demo", bold=True), *self.demos.values(), note, None),
                column(label("Your projects", bold=True), self.projects),
                spacing=32,
            ),
            None,
            spacing=16,
        )
        page.insertSpacing(4, 14)
        page.setStretch(0, 2)
        page.setStretch(page.count() - 1, 3)
        self.setLayout(row(None, page, None, margin=16))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
