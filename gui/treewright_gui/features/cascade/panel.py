"""The cascade's editor: its automata by level, one of them drawn, and a test on the sentence."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu, QSplitter, QTreeWidgetItem, QWidget

from treewright.cascades.automata import (
    Arc,
    Automaton,
    CascadeError,
    automata_text,
    check_name,
    read_automata,
)
from treewright.cascades.engine import Cascade
from treewright.cascades.grammars import BUILT_IN, LONGEST, built_in_text, fitting
from treewright.cascades.tokens import TOP, Constituent, words_of
from treewright.errors import FileError
from treewright.formats.atomic import write_files
from treewright.formats.decoding import decode
from treewright.formats.source import read_bytes
from treewright.project.session import Changed
from treewright_gui.canvas.context import EditorContext
from treewright_gui.context import History
from treewright_gui.features.cascade.canvas import AutomatonCanvas
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets.basics import (
    DATA,
    Listing,
    advise_when_empty,
    button,
    column,
    grey_out,
    label,
    menu_button,
    row,
    shrinkable,
)
from treewright_gui.widgets.rows import Rows

_HOW = (
    "Double-click adds a state, makes one final, or edits an arc. Shift and drag joins; S "
    "starts; Del deletes."
)


class CascadePanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing()
        self.canvas = AutomatonCanvas()
        self.chunks: Rows[Constituent] = Rows(
            ("Built by", "Chunk"), lambda chunk: (chunk.maker, str(chunk))
        )
        self.message = shrinkable(label(faint=True))
        self.menu = QMenu(self)
        more = menu_button("Automata", self.menu)
        self.automata: list[Automaton] = []
        self._texts: list[str] = []  # the cascade after each change
        self._undone: list[str] = []
        self.listing.setRootIsDecorated(True)
        self.listing.currentItemChanged.connect(
            lambda item: self._draw(item.data(0, DATA) if item else None)
        )
        self.chunks.chosen.connect(lambda chunk: self._list(chunk.maker))
        self.canvas.changed.connect(self._store)
        self.canvas.opened.connect(self._edit_arc)
        self.canvas.joined.connect(lambda start, end: self._edit_arc(Arc("*", start, end)))
        entries: tuple[tuple[str, Callable[[], object]], ...] = (
            (
                "New…",
                lambda: self._name(
                    Automaton(
                        "", "0", ["1"], [Arc("NN", "0", "1", "chunk(NP)")], {"0": None, "1": None}
                    )
                ),
            ),
            ("Copy…", lambda: self._name(copy.deepcopy(self.canvas.automaton))),
            ("Rename, or move to another level…", lambda: self._name(self.canvas.automaton)),
            ("Write its comment…", self._comment),
            ("Delete", self._delete),
            ("Import…", self._import),
            ("Export…", self._export),
            *(
                (
                    f"Start from the {name.capitalize()} cascade",
                    partial(self._replace, built_in_text(name)),
                )
                for name in BUILT_IN
            ),
        )
        for title, run in entries:
            self.menu.addAction(title, partial(self._run, run))
        self.back_button = button("Take back", self._take_back)
        splitter = QSplitter()
        left = QWidget()
        middle = QWidget()
        left.setLayout(column(self.listing, row(more, self.back_button, margin=4), spacing=0))
        middle.setLayout(column(self.canvas, row(self.message, margin=6), spacing=0))
        for part in (left, middle, self.chunks):
            splitter.addWidget(part)
        splitter.setSizes([220, 800, 320])
        advise_when_empty(self.chunks, "Go to a sentence with STTS or Penn tags to see its chunks.")
        self.setLayout(column(splitter))
        self.setFocusProxy(self.canvas)
        own = self.session.project.settings.cascade
        self._texts.append(own or built_in_text(fitting(self.session.view)[0] or "english"))
        self._load()

    def refresh(self, changed: Changed) -> None:
        if changed & Changed.DRAWING:
            self._test(leads_to_fault=False)

    def _run(self, work: Callable[[], object], *_: object) -> None:
        self.canvas.setFocus()  # so that undo takes this back
        self.context.guarded(work)

    def history(self) -> History:
        title = "Change the cascade"
        titles = title if len(self._texts) > 1 else "", title if self._undone else ""
        return History(titles, self._take_back, self._redo)

    def _load(self) -> None:
        self.automata = read_automata(self._texts[-1])
        self._list(self.canvas.automaton.name)

    def _list(self, name: str) -> None:
        self.listing.clear()
        levels = dict[int, QTreeWidgetItem]()
        current = None
        for each in sorted(self.automata, key=lambda each: each.level):
            if each.level[0] not in levels:
                levels[each.level[0]] = QTreeWidgetItem(self.listing, [f"Level {each.level[0]}"])
            item = QTreeWidgetItem(levels[each.level[0]], [each.name])
            item.setData(0, DATA, each.name)
            current = item if each.name == name or current is None else current
        self.listing.expandAll()
        if current:
            self.listing.setCurrentItem(current)
        else:
            self.canvas.show_automaton(Automaton(""))
        grey_out(self.back_button, "" if len(self._texts) > 1 else "Nothing was changed yet.")
        self.context.refresh_actions()

    def _draw(self, name: str | None) -> None:
        for each in (each for each in self.automata if each.name == name):
            self.canvas.show_automaton(each)
            if not self.canvas.faulty:
                self.message.setText(" ".join(each.comments) or _HOW)
                self.message.setToolTip(_HOW)

    def _test(self, *, leads_to_fault: bool = True) -> bool:
        view = self.session.view
        self.canvas.faulty = None
        try:
            tokens = Cascade(self.automata).run(words_of(view, fitting(view)[1])[:LONGEST])
        except CascadeError as error:
            self.canvas.faulty = error.arc
            if error.automaton and leads_to_fault:
                self._list(error.automaton.name)
            self.message.setText(str(error))
            self.chunks.show_entries([])
            return False
        self.chunks.show_entries(list(Constituent(TOP, children=tokens).chunks())[:-1], widest=140)
        self._draw(self.canvas.automaton.name)
        return True

    def _store(self, name: str = "") -> None:
        self._texts.append(automata_text(self.automata))
        self._undone = []
        self._keep(name)

    def _keep(self, name: str = "") -> None:
        self.session.project.settings.cascade = self._texts[-1]
        self._list(name or self.canvas.automaton.name)
        status = self.context.proposals.status
        if self._test() and status and 0 in status.learned.values():  # the cascade proposes
            self.context.restart_proposals()

    def _take_back(self) -> None:
        self._undone.append(self._texts.pop())
        self._load()
        self._keep()

    def _redo(self) -> None:
        self._texts.append(self._undone.pop())
        self._load()
        self._keep()

    def _replace(self, text: str) -> None:
        self.automata = read_automata(text)
        self._store()

    def _edit_arc(self, arc: Arc) -> None:
        """Ask for an arc's condition and actions.

        A new arc joins the automaton only with its text.
        """
        automaton = self.canvas.automaton

        def store(text: str) -> None:
            condition, *actions = text.replace(" / ", " ").split() or ["*"]
            arc.condition = (
                f"[{condition[0]}]{condition[1:]}"
                if condition[0] == "#" or condition in (".r", ".f", ".p")
                else condition
            )
            arc.actions = "".join(actions)
            if arc not in automaton.arcs:
                automaton.arcs.append(arc)
            self._store()

        self.context.notice.ask(
            "Condition, and then its actions:", f"{arc.condition} {arc.actions}".strip(), store
        )

    def _name(self, automaton: Automaton) -> None:
        def store(name: str) -> None:
            check_name(
                name := name.strip(), [each for each in self.automata if each is not automaton]
            )
            automaton.name = name
            if automaton not in self.automata:
                self.automata.append(automaton)
            self._store(name)

        self.context.notice.ask(
            "Its name, as level.sublevel.name:", automaton.name or "4.1.new", store
        )

    def _comment(self) -> None:
        def store(text: str) -> None:
            self.canvas.automaton.comments = [" ".join(text.split())] if text.strip() else []
            self._store()

        self.context.notice.ask("Comment:", " ".join(self.canvas.automaton.comments), store)

    def _delete(self) -> None:
        self.automata = [each for each in self.automata if each is not self.canvas.automaton]
        self._store()

    def _import(self) -> None:
        if path := QFileDialog.getOpenFileName(
            self, "Import automata", self.context.preferences.start_folder
        )[0]:
            try:
                self._replace(decode(read_bytes(path), path).content)
            except CascadeError as error:
                raise FileError(path, str(error), error.line) from None

    def _export(self) -> None:
        start = f"{self.context.preferences.start_folder}/cascade.automata"
        if path := QFileDialog.getSaveFileName(
            self, "Export the automata", start, "Automata (*.automata)"
        )[0]:
            write_files({Path(path): automata_text(self.automata).encode()}, Path(path))
