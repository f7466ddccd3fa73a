"""The senses that the selected word may have, the likeliest first."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QFileDialog

from treewright.errors import RefusedEdit
from treewright.formats.inventories import BUILT_IN, load_inventory
from treewright.progress import Progress
from treewright.project.hints import ranked_senses
from treewright.project.project import Project
from treewright.project.senses import Candidate, candidates, inventory_of
from treewright.project.session import Changed
from treewright.treebank.removals import Removes
from treewright.treebank.scheme import Role
from treewright.treebank.senses import (
    class_of,
    expression_lemma,
    expression_of,
    lemma_of,
    toggled,
    with_sense,
)
from treewright.treebank.sentence import Node
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.proposals.learning import configure_training
from treewright_gui.features.senses.choices import Choices, in_order_of
from treewright_gui.widgets.basics import (
    DropDown,
    button,
    column,
    label,
    row,
    shrinkable,
)

_FILE = "A table, WN-LMF or Vallex file…"
_FOLDER = "A WordNet folder…"
_HOW = (
    "A digit picks a sense, and Alt with a digit adds one. Select several words for an expression."
)


class SensesPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.choices = Choices(context, with_details=True)
        self.inventory = DropDown()
        self.word = shrinkable(label(bold=True, size=1.15))
        self.hint = label(_HOW, faint=True, wrap=True)
        self._found: list[Candidate] = []
        self._asked: tuple[object, ...] = ()
        self._is_waiting = self._is_flat = False
        self._inventory = ""
        self._listed_for: object = None  # the words whose senses stand in the list
        self.inventory.setAccessibleName("Sense inventory")
        self.inventory.activated.connect(self._choose_inventory)
        self.choices.picked.connect(lambda *pick: context.guarded(lambda: self._label(*pick)))
        self.choices.outdated.connect(lambda: self.refresh(Changed.PROJECT))
        everywhere = button("All its uses", lambda: context.run("senses.concordance"))
        top = row(self.word, everywhere)
        top.setStretch(0, 1)
        head = column(row(label("Inventory"), self.inventory, None), top, self.hint, margin=6)
        self.setLayout(layout := column(head, self.choices, spacing=0))
        layout.setStretch(1, 1)

    def take_focus(self) -> None:
        self.context.canvas.setFocus()  # the arrows go on choosing words

    def wants_digits(self, has_focus: bool) -> bool:
        return True

    def renumber(self) -> None:
        self.choices.show_numbers(self.has_digits)

    def take_digit(self, digit: int, *, adding: bool) -> None:
        if digit and self._is_waiting and not self.choices.rows.entries:
            raise RefusedEdit("The senses of this word are not listed yet.")
        self.choices.pick(digit, adding=adding)

    def _words(self) -> list[Node]:
        session = self.session
        view = self.session.view
        words = [word for word in view.terminals if word.id in session.selection]
        if Role.SENSE not in view.scheme.roles:
            return []
        return expression_of(view, words[0]) if len(words) == 1 else words

    def refresh(self, changed: Changed) -> None:
        session = self.session
        view = self.session.view
        words = self._words()
        if Changed.PROJECT in changed:
            self._list_inventories()
        self.word.setText(" ".join(map(view.form, words)) or "Select a word")
        lemmas = [expression_lemma(view, words), lemma_of(view, words[0])] if words else [""]
        kind = class_of(view.value(words[0], Role.TAG)) if len(words) == 1 else ""
        asked = session.request_id, [word.id for word in words], kind
        if asked == self._asked and Changed.PROJECT not in changed:
            if not self._is_waiting:
                self._offer()
            return
        self._asked = asked
        self._is_waiting = True
        subject = session.place, [word.id for word in words], lemmas, kind, self._inventory
        if subject == self._listed_for:
            self._offer()
        else:
            self._listed_for = subject
            self._found = []
            self.choices.offer("", [])
        state = session.working.id
        tree = session.tree

        def work(project: Project, progress: Progress) -> tuple[str, bool, list[Candidate]]:
            inventory = inventory_of(project, tree)
            own = project.state(state)
            lemma = lemmas[0] if inventory.listed(lemmas[0]) else lemmas[-1]
            found = candidates(project, own, tree, lemma, kind, progress) if lemma else []
            return lemma, inventory.is_flat, found

        self.context.with_project("Looking up the senses", work, self._arrive, owner=self)

    def _arrive(self, result: tuple[str, bool, list[Candidate]]) -> None:
        self.choices.lemma, self._is_flat, self._found = result
        self._is_waiting = False
        self._offer()

    def _offer(self) -> None:
        view = self.session.view
        found = self._found
        words = self._words()
        name = view.scheme.roles.get(Role.SENSE, "")
        held = ""
        if words and view.origin(words[0], name).reviewed:
            held = view.get(words[0], name)
        listed_before = self.choices.rows.entries
        if not (held and listed_before):
            found = ranked_senses(self.session, words, found, self._is_flat)
        self.choices.offer(self.choices.lemma, in_order_of(listed_before, found), held)
        empty = "This word has no senses yet. Make one below, or choose an inventory."
        self.hint.setText(_HOW if found or not words else empty)

    def _label(self, sense: str, adding: bool) -> None:
        if not (words := [word.id for word in self._words()]):
            raise RefusedEdit("Select a word to give it a sense.")
        value = toggled(self.choices.held, sense) if adding else sense
        self.session.edit(
            f"Set the sense of “{self.word.text()}”",
            partial(with_sense, nodes=words, value=value),
            removes=Removes.VALUES,
        )
        self.context.proposals.catch_up()

    def _list_inventories(self) -> None:
        chosen = self._inventory = self.session.project.settings.training.inventory
        self.inventory.clear()
        for address, title in ({chosen: Path(chosen).name} | {"": "Automatic"} | BUILT_IN).items():
            self.inventory.addItem(title, address)
        self.inventory.addItems([_FILE, _FOLDER])

    def _choose_inventory(self) -> None:
        context = self.context
        address = self.inventory.currentData()
        if self.inventory.currentText() == _FILE:
            address = (
                QFileDialog.getOpenFileName(self, "Senses", context.preferences.start_folder)[0]
                or None
            )
        elif self.inventory.currentText() == _FOLDER:
            address = QFileDialog.getExistingDirectory(self, "WordNet") or None

        def adopt(_: object) -> None:
            configure_training(
                context, replace(self.session.project.settings.training, inventory=address)
            )
            self.session.announce(Changed.PROJECT)

        self._list_inventories()
        if address is not None:
            context.tasks.run(
                "Reading the inventory", lambda _: load_inventory(address), adopt, owner=self
            )
