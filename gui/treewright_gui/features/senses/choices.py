"""The senses of one lemma, numbered, and what can be done to a sense everywhere."""

from __future__ import annotations

import html
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QMenu, QSplitter, QTextBrowser, QWidget

from treewright.errors import RefusedEdit
from treewright.progress import Progress
from treewright.project import senses
from treewright.project.glosses import own_glosses, set_gloss
from treewright.project.project import Project
from treewright.project.senses import Candidate
from treewright.project.state import Step
from treewright.treebank.edits import clean
from treewright.treebank.senses import NONE_FITS, senses_in
from treewright_gui.canvas.context import EditorContext
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import button, column, menu_button, row
from treewright_gui.widgets.rows import Rows


def in_order_of(listed: list[Candidate], found: list[Candidate]) -> list[Candidate]:
    """The senses found, with the listed ones in their places, so that each keeps its digit."""
    new = {sense.id: sense for sense in found}
    kept = [new.pop(old.id, old._replace(count=0, uses=[])) for old in listed]
    return [*kept, *new.values()]


class Choices(QWidget):
    """The numbered list of one lemma's senses.

    `picked` has a sense, and whether it is to join those that the word has.
    """

    picked = Signal(str, bool)
    outdated = Signal()

    def __init__(self, context: EditorContext, *, with_details: bool) -> None:
        super().__init__()
        self._context = context
        self.lemma = ""
        self.held = list[str]()
        self.is_numbered = False
        self.rows: Rows[Candidate] = Rows(("Key", "Sense", "Uses", "Gloss"), self._words)
        self.details = QTextBrowser(openLinks=False)
        self.details.setFrameShape(QFrame.Shape.NoFrame)
        self.details.setAccessibleName("Examples and earlier uses")
        self.details.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.rows.chosen.connect(self._describe)
        self.rows.entered.connect(lambda sense: self.picked.emit(sense.id, False))
        self.menu = QMenu(self)
        more = menu_button("This sense", self.menu)
        self.menu.addAction("Add it to the word's senses, or take it out", self._toggle)
        self.menu.addAction("Rename it everywhere, or merge it into another…", self._ask_name)
        self.menu.addAction("Write its gloss…", self._ask_gloss)
        splitter = QSplitter(Qt.Orientation.Vertical)
        for part in (self.rows, self.details):
            splitter.addWidget(part)
        splitter.setSizes([300, 220])
        self.details.setVisible(with_details)
        self.new_button = button("New sense…", self._ask_new)
        self._nothing = button("None fits", lambda: self.pick(0))
        self.setLayout(column(splitter, row(self._nothing, self.new_button, None, more, margin=4)))
        self.setFocusProxy(self.rows)

    def offer(self, lemma: str, found: list[Candidate], held: str = "") -> None:
        before = self.rows.current if lemma == self.lemma else None
        self.lemma = lemma
        self.held = senses_in(held)
        self.rows.show_entries(found, widest=150)
        self.details.clear()
        wanted = [before.id] if before else self.held
        self.rows.go(next((n for n, sense in enumerate(found) if sense.id in wanted), 0))

    def pick(self, digit: int, *, adding: bool = False) -> None:
        if digit > len(self.rows.entries):
            raise RefusedEdit(f"There is no sense {digit} here. “New sense…” makes one.")
        self.picked.emit(self.rows.entries[digit - 1].id if digit else NONE_FITS, adding)

    def show_numbers(self, is_numbered: bool) -> None:
        self.is_numbered = is_numbered
        self._nothing.setText("0  None fits" if is_numbered else "None fits")
        self.rows.reword()

    def _words(self, sense: Candidate) -> tuple[str, ...]:
        number = self.rows.entries.index(sense) + 1
        chance = "" if sense.probability is None else f"{min(sense.probability, 0.99):.0%}"
        digit = number if number < 10 and self.is_numbered else "  "
        key = f"{digit}  {'✓' if sense.id in self.held else chance}"
        name = sense.id.removeprefix(f"{self.lemma}%")
        return key, name, f"{sense.count:,}" if sense.count else "", sense.gloss

    def _describe(self, sense: Candidate) -> None:
        def part(title: str, lines: list[str]) -> str:
            if not lines:
                return ""
            heading = f"<p style='color: {theme.current().tree.faint}'>{title}</p>"
            return heading + "".join(f"<div>{html.escape(t)}</div>" for t in lines)

        self.details.setHtml(
            f"<b>{html.escape(sense.id)}</b> {html.escape(sense.gloss)}"
            + part("Examples", list(sense.examples[:4]))
            + part("Earlier uses in this treebank", sense.uses)
        )

    def _toggle(self) -> None:
        if sense := self.rows.current:
            self.picked.emit(sense.id, True)

    def _ask(self, question: str, text: str, then: Callable[[str], object]) -> None:
        def check(name: str) -> None:
            if senses_in(name := clean(name)) != [name]:
                raise RefusedEdit("A sense needs a name without ; or |, and not starting with +.")
            then(name)

        if self.lemma:
            self._context.notice.ask(question, text, check)

    def _ask_new(self) -> None:
        used = {sense.id for sense in self.rows.entries}
        names = (f"{self.lemma}.{number}" for number in range(1, len(used) + 2))
        free = next(name for name in names if name not in used)
        self._ask("Name of the new sense:", free, lambda name: self.picked.emit(name, False))

    def _ask_name(self) -> None:
        if sense := self.rows.current:
            question = f"Rename “{sense.id}”; another sense's name merges the two:"
            self._ask(question, sense.id, partial(self._rename, self.lemma, sense.id))

    def _rename(self, lemma: str, old: str, new: str) -> None:
        context = self._context
        session = self._context.session
        state = session.working.id
        tree = session.tree

        def work(project: Project, progress: Progress) -> Step:
            own = own_glosses(project).get(lemma, {})
            if old in own and new not in own:
                set_gloss(project, lemma, new, own[old])
            scope = "" if senses.inventory_of(project, tree).is_flat else lemma
            return senses.rename(project.working_state(state), tree, scope, old, new, progress)

        def done(step: Step) -> None:
            self.offer(self.lemma, [])  # the old name is no choice any more
            session.follow(step)
            self.outdated.emit()
            context.say(f"“{old}” is now “{new}”. Sentences changed: {len(step.changes):,}.")

        context.with_project("Renaming the sense", work, done, exclusive=True)

    def _ask_gloss(self) -> None:
        sense = self.rows.current
        lemma = self.lemma
        project = self._context.session.project

        def store(gloss: str) -> None:
            assert sense
            set_gloss(project, lemma, sense.id, clean(gloss))
            self.outdated.emit()

        if sense:
            self._context.notice.ask(f"Gloss of “{sense.id}”:", sense.gloss, store)
