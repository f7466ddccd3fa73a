"""Pairing the sentence with its translation, and linking the two."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from treewright.parallel.linking import METHODS
from treewright.project.hints import links_of_other
from treewright.project.parallel.link_files import export_links, import_links
from treewright.project.state import Place, Step
from treewright.treebank.alignment import AlignmentLink
from treewright_gui.features.navigation import moving
from treewright_gui.features.translation.facing import Facing
from treewright_gui.features.translation.pairing import SentencePairing
from treewright_gui.widgets.basics import (
    DropDown,
    button,
    column,
    grey_out,
    label,
    menu_button,
    row,
    shrinkable,
)

_KEYS = (
    "Click a word on each side, or use the arrows and Space. Shift makes a link possible. "
    "Enter accepts."
)


class LinkEditor(QWidget):
    def __init__(self, panel: SentencePairing) -> None:
        super().__init__()
        self._panel = panel
        self._context = panel.context
        self._session = panel.session
        self.facing = Facing()
        self.compared = DropDown()
        self._shown = object()
        self.note = shrinkable(label(faint=True))
        self.menu = QMenu(self)
        more = menu_button("Links", self.menu)
        self.accept_button = button("Accept the links", self._accept, primary=True)
        self.compared.setAccessibleName("Whose links to compare with")
        self.compared.activated.connect(self.refresh)
        self.facing.toggled.connect(self._toggle)
        self.facing.accepted.connect(self._accept)
        self.facing.selected.connect(self._explain)
        self.menu.addAction("List the most suspect pairs first", self._order)
        self.menu.addAction("Import from Pharaoh or TreeAligner…", self._import)
        self.menu.addAction("Export…", self._export)
        self.earlier = button("◂ Earlier", lambda: self._shift(-1))
        self.later = button("Later ▸", lambda: self._shift(1))
        self.unpaired = button("Not translated", lambda: panel.pair_with("Unpair the sentence", ""))
        for each in (self.earlier, self.later):
            each.setToolTip("Pair it with another sentence; those after it follow")
        top = row(
            self.earlier,
            self.later,
            self.unpaired,
            self.note,
            self.compared,
            more,
            self.accept_button,
            margin=4,
        )
        top.setStretchFactor(self.note, 1)
        self.setLayout(column(top, self.facing, spacing=0))
        self.setFocusProxy(self.facing)

    def list_sources(self) -> None:
        project = self._session.project
        chosen = self.compared.currentData()
        self.compared.clear()
        self.compared.addItem("Compare with…")
        works = {a.name: project.working(a).id for a in project.annotators()} | {
            v.name: v.id for v in project.versions()
        }
        for name, state in works.items():
            if state != self._session.working.id:
                self.compared.addItem(name, state)
        self.compared.setCurrentIndex(max(self.compared.findData(chosen), 0))
        self.compared.setVisible(self.compared.count() > 1)

    def refresh(self) -> None:
        session = self._session
        bitext = self._panel.bitext
        if not (bitext and session.view.terminals and (other := bitext.other(session.place))):
            self.facing.show_pair((), {}, is_new=True)
            grey_out(self.accept_button, "This sentence has no translation.")
            self.note.setText("This sentence has no translation." if bitext else "")
            return
        grey_out(self.accept_button, "")
        place = session.place
        self.facing.others = None
        if number := self.compared.currentData():
            self.facing.others = links_of_other(session, session.project.state(number))
        ties = bitext.proposed(place) | dict.fromkeys(bitext.alignment(place).ties)
        shown = self._shown
        self._shown = (place, bitext.key_for(place))
        self.facing.show_pair((session.view, other), ties, is_new=shown != self._shown)
        self._explain()

    def _explain(self) -> None:
        tie = self.facing.tie
        if tie and (sure := self.facing.ties[tie]) is not None:
            self.note.setText(
                f"{tie.method}: {METHODS[tie.method]}, {min(sure, 0.99):.0%}. Space "
                f"removes it; U finds the next doubt."
            )
        else:
            self.note.setText(_KEYS)

    def _toggle(self, source: str, target: str, is_sure: bool) -> None:
        old = self._panel.alignment()
        tie = self.facing.tie
        if source not in {
            node.id for node in self._session.stored.tree(self._session.scheme.tree).nodes
        }:
            self._context.notice.warn("Accept this phrase before you link it.")
        elif tie and tie.is_sure == is_sure:
            self._panel.change("Remove the link", old.without_tie(tie[:2]))
        else:
            self._panel.change(
                "Link the nodes", old.with_tie(AlignmentLink(source, target, is_sure))
            )

    def _accept(self) -> None:
        if self.facing.show_unseen():
            self.note.setText("More links were out of sight. Look them over, and accept again.")
            return
        proposed = (tie for tie, sure in self.facing.ties.items() if sure is not None)
        self._panel.change("Accept the links", self._panel.alignment().accepting(proposed))
        moving.turn(self._context, 1)

    def _shift(self, step: int) -> None:
        session = self._session
        bitext = self._panel.bitext
        if bitext and bitext.keys:
            now = bitext.partners[session.place]
            if now is None:
                before = (
                    bitext.partners[place] for place in reversed(session.places[: session.row])
                )
                now = next((number for number in before if number is not None), -1) + (step < 0)
            key = bitext.keys[max(0, min(now + step, len(bitext.keys) - 1))]
            if key != bitext.key_for(session.place):
                self._panel.pair_with("Pair it with another sentence", key)

    def _order(self) -> None:
        def done(places: list[Place]) -> None:
            self._session.set_order(places or None)
            if (
                places and self._session.request_id == request_id
            ):  # not if the user has gone on meanwhile
                self._session.go_to(places[0])

        request_id = self._session.request_id
        if bitext := self._panel.bitext:
            self._context.tasks.run("Rating the links", bitext.suspects, done, owner=self)

    def _import(self) -> None:
        context = self._context
        bitext = self._panel.bitext

        def done(result: tuple[Step, int]) -> None:
            self._session.follow(result[0])
            if result[1]:
                context.notice.tell(
                    f"Links that lead out of a pair: {result[1]:,}. A TreeAligner export "
                    f"keeps them."
                )

        if bitext and (
            path := QFileDialog.getOpenFileName(
                self, "Import links", context.preferences.start_folder
            )[0]
        ):
            context.with_project(
                "Importing the links",
                lambda own, _: import_links(own, bitext, path),
                done,
                exclusive=True,
            )

    def _export(self) -> None:
        context = self._context
        bitext = self._panel.bitext
        kinds = "TreeAligner (*.xml);;Pharaoh (*.align)"
        start = f"{context.preferences.start_folder}/links.xml"
        if bitext and (
            path := QFileDialog.getSaveFileName(self, "Export the links", start, kinds)[0]
        ):
            context.with_project(
                "Exporting the links",
                lambda own, _: export_links(own, bitext, path),
                lambda _: context.say(f"Exported {Path(path).name}"),
                exclusive=True,
            )
