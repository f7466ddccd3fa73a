"""The treebank beside its translation: links, projected annotation, and draft translations."""

from __future__ import annotations

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QFileDialog, QTabWidget, QWidget

from treewright.counting import counted
from treewright.parallel.projection import LinkCertainties as Certainties
from treewright.project.parallel.bitext import Bitext
from treewright.project.session import Changed
from treewright.treebank.alignment import Alignment
from treewright.treebank.removals import Removes
from treewright.treebank.view import TreeView
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.translation.draft import Drafting
from treewright_gui.features.translation.links import LinkEditor
from treewright_gui.widgets.basics import button, column, no_mnemonic, row

_CHOOSE = "Choose the translation…"
_FEW = 50  # edited sentences are taken in at once; for more, all is read again


class TranslationPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.bitext: Bitext | None = None
        self._mark = 0
        self._wanted = object()
        self.links = LinkEditor(self)
        self.drafting = Drafting(self)
        self.tabs = QTabWidget(documentMode=True)
        self.choose_button = button(_CHOOSE, self._choose)
        self.projects = QCheckBox("Propose its annotation")
        self.projects.setToolTip(
            "Project the translation's tags, dependencies and senses across the links"
        )
        self.projects.setChecked(self.session.project.settings.projects_translation)
        self.projects.toggled.connect(lambda: self._on_projects(anew=True))
        for part, title in (
            (self.links, "Links"),
            (self.drafting, "Draft"),
            (self.drafting.weights, "Weights"),
        ):
            self.tabs.addTab(part, title)
        self.tabs.currentChanged.connect(self.drafting.refresh)
        corner = QWidget()
        corner.setLayout(row(self.projects, self.choose_button))
        self.tabs.setCornerWidget(corner)
        self.setLayout(column(self.tabs))
        self.setFocusProxy(self.links)

    def leave(self) -> None:
        self.context.proposals.projection = None

    def alignment(self) -> Alignment:
        return self.bitext.alignment(self.session.place) if self.bitext else Alignment()

    def change(self, title: str, alignment: Alignment) -> None:
        if self.bitext:
            self.session.edit(
                title,
                lambda sentence, _: replace(sentence, alignment=alignment),
                removes=Removes.LINKS,
            )

    def pair_with(self, title: str, partner: str | None, translation: str = "") -> None:
        """Take another translation, and say what becomes of the links to this one."""
        old = self.alignment()
        self.change(title, old.paired_with(partner, translation))
        if old.ties and self.alignment().ties != old.ties:
            self.context.notice.tell(
                f"Put aside: {counted(len(old.ties), 'link')} to the former translation. "
                "Pairing the sentence with that again brings them back.",
                {"Undo": self.session.undo},
            )

    def refresh(self, changed: Changed) -> None:
        if Changed.PROJECT in changed:
            self.links.list_sources()
        if changed & (Changed.DRAWING | Changed.LIST | Changed.PROJECT):
            self._catch_up()
            self.links.refresh()
            if not self.bitext and not self.session.project.absolute_path(
                self.session.project.settings.translation
            ):
                self.links.note.setText(
                    "Choose a treebank, or a text with one sentence on each line."
                )
            if changed & (Changed.PLACE | Changed.SENTENCE):
                self.drafting.refresh()

    def _catch_up(self) -> None:
        session = self.session
        bitext = self.bitext
        translation = session.project.absolute_path(session.project.settings.translation)
        wanted = session.working.id, session.tree, translation, session.plan.blind_share
        if bitext and wanted == self._wanted:
            places = session.working.changed_since(self._mark)
            self._mark = session.working.last_step()
            rows = {place: session.row_of(place) for place in places}
            if len(rows) <= _FEW and all(
                n is not None and p in bitext.views for p, n in rows.items()
            ):
                for place, number in rows.items():
                    bitext.note(place, session.view_at(number or 0))
                    if self.drafting.translator:
                        bitext.add_example(self.drafting.translator.examples, place)
                return
        elif wanted == self._wanted:
            return
        self.bitext = None
        self.drafting.translator = None
        self._wanted = wanted
        self._mark = session.working.last_step()
        self.choose_button.setText(no_mnemonic(Path(wanted[2]).name) or _CHOOSE)
        if wanted[2]:
            self.context.with_project(
                "Learning the links",
                lambda own, progress: Bitext(own, own.state(wanted[0]), wanted[1], progress),
                self._adopt,
                owner=self,
            )

    def _adopt(self, bitext: Bitext) -> None:
        self.bitext = bitext
        self.refresh(Changed.PLACE)
        self._on_projects()

    def _choose(self) -> None:
        if path := QFileDialog.getOpenFileName(
            self, "The translation", self.context.preferences.start_folder
        )[0]:
            self.session.project.settings.translation = self.session.project.relative_path(path)
            self._wanted = None
            self.refresh(Changed.PLACE)

    def _on_projects(self, *, anew: bool = False) -> None:
        is_on = self.projects.isChecked()
        proposing = self.context.proposals
        self.session.project.settings.projects_translation = is_on
        proposing.projection = self._projection if is_on else None
        if is_on and not self.context.preferences.proposals:
            self.context.run("propose.on")
        proposing.ask(anew=anew)

    def _projection(self) -> tuple[TreeView, Certainties] | None:
        self._catch_up()
        other = self.bitext and self.bitext.other(self.session.place)
        return (other, self.bitext.links(self.session.place)) if self.bitext and other else None
