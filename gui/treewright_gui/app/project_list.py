"""The start page's list of all known projects, with their progress."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget
from shiboken6 import isValid

from treewright.project.database import forget_note
from treewright.project.listing import ListedProject, listed_projects
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.files import opening
from treewright_gui.widgets.basics import column, label
from treewright_gui.widgets.card import WIDTH, card
from treewright_gui.widgets.notice import Answers

_NOTHING = "What you open appears here. You can also drop a file on this window."


class ProjectList(QScrollArea):
    def __init__(self, context: EditorContext) -> None:
        super().__init__()
        self._context = context
        self.cards: list[QPushButton] = []
        self.setObjectName("projects")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(WIDTH + self.verticalScrollBar().sizeHint().width() + 6)
        self.setMinimumHeight(260)
        recent = list(context.preferences.recent)
        context.tasks.run(
            "Looking for projects", lambda _: listed_projects(recent), self._show, owner=self
        )

    def _show(self, projects: list[ListedProject]) -> None:
        if not isValid(self):
            return
        self.cards = list(map(self._card, projects))
        parts: list[QWidget] = [*self.cards] or [label(_NOTHING, faint=True, wrap=True)]
        page = QWidget()
        page.setLayout(column(*parts, None))
        self.setWidget(page)
        page.setAutoFillBackground(False)

    def _card(self, project: ListedProject) -> QPushButton:
        source = project.summary.source
        progress = f"{project.done:,} of {project.total:,} done" if project.total else ""
        if project.is_gone:
            about = f"No longer in {Path(project.path).parent}"
            return card(
                source.name,
                about,
                partial(self._offer_to_locate, project),
                f"{progress} · Locate…".lstrip(" ·"),
            )
        return card(
            source.name,
            str(source.parent),
            partial(opening.open_path, self._context, project.path),
            progress,
        )

    def _forget(self, store: Path) -> None:
        forget_note(store)
        self._context.set_session(None)

    def _offer_to_locate(self, project: ListedProject) -> None:
        context = self._context
        summary = project.summary
        if not summary.store.exists():
            answers: Answers = {
                "Locate it…": partial(opening.choose_and_open, context),
                "Take it off the list": partial(self._forget, summary.store),
            }
            context.notice.warn(f"The project file {summary.store} is gone.", answers)
            return
        context.notice.warn(
            f"{summary.source} is gone. The project still has all its work.",
            {
                "Locate it…": partial(opening.locate, context, summary),
                "Open the project without it": partial(
                    opening.open_path, context, str(summary.store)
                ),
            },
        )
