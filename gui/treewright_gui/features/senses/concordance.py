"""The concordance: every occurrence of a lemma, to be labelled one or many at a time."""

from __future__ import annotations

from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QSplitter, QWidget

from treewright.progress import Progress
from treewright.project import senses
from treewright.project.hints import concordance_of
from treewright.project.project import Project
from treewright.project.senses import Candidate
from treewright.project.session import Changed
from treewright.project.state import Place, Step
from treewright.proposals.senses.concordance import ORDERS, Concordance, ConcordanceLine
from treewright.treebank.scheme import Role
from treewright.treebank.senses import as_lemma, lemma_of, senses_in, toggled
from treewright_gui.canvas.context import EditorContext
from treewright_gui.features.panel import BasePanel
from treewright_gui.features.senses.choices import Choices, in_order_of
from treewright_gui.widgets.basics import (
    DropDown,
    column,
    label,
    row,
    shrinkable,
)
from treewright_gui.widgets.rows import Rows

_HOW = "Type a lemma. Then a digit labels the selected lines, and Enter accepts their proposals."
_FEW = 20  # so many sentences are read or written without a pause


class ConcordancePanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.concordance: Concordance[Place] | None = None
        self._mark = self._state = 0
        self._inventory = ""
        self._proposed: dict[ConcordanceLine[Place], tuple[str, float]] = {}
        self._shown: dict[
            ConcordanceLine[Place], str
        ] = {}  # each line's proposal when it was last painted
        self.lemma = QLineEdit(placeholderText="Lemma")
        self.order = DropDown()
        self.summary = shrinkable(label(_HOW, faint=True))
        self.choices = Choices(context, with_details=False)
        self.rows: Rows[ConcordanceLine[Place]] = Rows(
            ("Sense", "Before", "Word", "After"), self._words
        )
        self.rows.right_aligned = (1,)
        self.rows.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        for order in ORDERS:
            self.order.addItem(f"By {order}", order)
        self.lemma.setAccessibleName("Lemma")
        self.order.setAccessibleName("Order")
        self.lemma.setMaximumWidth(150)
        self.lemma.returnPressed.connect(lambda: self.look_up(self.lemma.text()))
        self.order.activated.connect(self._list_anew)
        self.rows.chosen.connect(lambda line: self.session.go_to(line.place, line.node))
        self.rows.entered.connect(lambda: self._label("", False))
        self.choices.picked.connect(self._label)
        self.choices.outdated.connect(self._rerank)
        splitter = QSplitter()
        left = QWidget()
        top = row(self.lemma, self.order, self.summary, margin=4)
        top.setStretch(2, 1)
        left.setLayout(column(top, self.rows, spacing=0))
        for part in (left, self.choices):
            splitter.addWidget(part)
        splitter.setSizes([680, 320])
        self.setLayout(column(splitter))
        self.setFocusProxy(self.rows)

    def look_up(self, lemma: str = "") -> None:
        """List the uses of a lemma; without one, of the selected word's."""
        session = self.session
        lemma = as_lemma(lemma) or (lemma_of(session.view, session.node) if session.node else "")
        self.lemma.setText(lemma)
        self.rows.setFocus()
        self._collect(lemma)

    def _collect(self, lemma: str) -> None:
        session = self.session
        state = session.working.id
        tree = session.tree
        mark = session.working.last_step()
        self._inventory = session.project.settings.training.inventory
        self.context.tasks.cancel_within(self)
        self.concordance = None
        self._proposed = {}
        self._shown = {}
        self.rows.show_entries([])
        self.choices.offer(lemma, [])

        def work(project: Project, progress: Progress) -> Concordance[Place]:
            return concordance_of(project, project.state(state), tree, lemma, progress)

        def done(found: Concordance[Place]) -> None:
            self.concordance = found
            self._mark = mark
            self._state = state
            self._rerank()

        if Role.SENSE in session.scheme.roles:
            self.context.with_project("Collecting the uses", work, done, owner=self)

    def refresh(self, changed: Changed) -> None:
        session = self.session
        concordance = self.concordance
        is_other_inventory = (
            Changed.PROJECT in changed
            and self._inventory != session.project.settings.training.inventory
        )
        if is_other_inventory and self.choices.lemma:
            self._collect(self.choices.lemma)
            return
        if concordance is None or not changed & (Changed.SENTENCE | Changed.LIST | Changed.PROJECT):
            return
        places = session.working.changed_since(self._mark)
        self._mark = session.working.last_step()
        rows = {place: session.row_of(place) for place in places}
        if self._state != session.working.id or len(rows) > _FEW or None in rows.values():
            self._collect(concordance.lemma)
            return
        views = {place: session.view_at(number or 0) for place, number in rows.items()}
        for line in (line for line in concordance.lines if line.place in views):
            if (node := (view := views[line.place]).nodes.get(line.node)) is None:
                self._collect(concordance.lemma)
                return
            line.sense = view.value(node, Role.SENSE)
        if views:
            self._rerank()

    def wants_digits(self, has_focus: bool) -> bool:
        """Whether the panel takes digits, which it does only with the focus.

        While the tree has the focus, another word may be selected there.
        """
        return has_focus

    def renumber(self) -> None:
        self.choices.show_numbers(self.has_digits)
        self.rows.reword()

    def take_digit(self, digit: int, *, adding: bool) -> None:
        self.choices.pick(digit, adding=adding)

    def _words(self, line: ConcordanceLine[Place]) -> tuple[str, ...]:
        names = [sense.id for sense in self.choices.rows.entries]

        def short(sense: str) -> str:
            number = f"{names.index(sense) + 1}  " if sense in names and self.has_digits else ""
            return number + sense.removeprefix(f"{self.choices.lemma}%")

        sense = "✓ " + "; ".join(map(short, senses_in(line.sense))) if line.sense else ""
        self._shown[line] = self._proposal(line)
        if not sense and self._proposal(line):
            proposal, certainty = self._proposed[line]
            sense = f"{min(certainty, 0.99):.0%}?  {short(proposal)}"
        return sense, " ".join(line.before), line.form, " ".join(line.after)

    def _proposal(self, line: ConcordanceLine[Place]) -> str:
        return self._proposed[line][0]

    def _is_unseen(self, line: ConcordanceLine[Place]) -> bool:
        return not line.sense and self._shown.get(line, "") != self._proposal(line)

    def _rerank(self) -> None:
        concordance = self.concordance
        state = self._state
        tree = self.session.tree
        if concordance is None:
            return

        def work(project: Project, progress: Progress) -> list[Candidate]:
            concordance.rerank()
            classes = {line.use.word_class for line in concordance.lines}
            kind = classes.pop() if len(classes) == 1 else ""
            own = project.state(state)
            return senses.candidates(project, own, tree, concordance.lemma, kind, progress)

        def done(found: list[Candidate]) -> None:
            self.choices.offer(self.choices.lemma, in_order_of(self.choices.rows.entries, found))
            self._take_ranking(concordance)

        self.context.with_project("Ranking the uses", work, done, owner=self)

    def _selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.rows.selectionModel().selectedRows())

    def _take_ranking(self, concordance: Concordance[Place]) -> None:
        """Show the lines with their new proposals.

        The selected lines keep their rows and their proposals. The others are ranked anew.
        """
        rows = self.rows
        selected = self._selected_rows()
        fixed = {row: rows.entries[row] for row in selected}
        kept = {line: self._proposed[line] for line in fixed.values()}
        self._proposed = {
            line: (line.proposal, line.certainty) for line in concordance.lines
        } | kept
        if not rows.entries:
            self._list_anew()
            return
        others = (
            line for line in concordance.ordered(self.order.currentData()) if line not in kept
        )
        rows.entries = [fixed.get(row) or next(others) for row in range(len(rows.entries))]
        rows.reword()
        self._summarise()

    def _list_anew(self) -> None:
        if self.concordance and self._proposed:
            self._list(0)

    def _list(self, current: int) -> None:
        if concordance := self.concordance:
            self.rows.show_entries(concordance.ordered(self.order.currentData()), widest=0)
            room = self.rows.viewport().width() - 240
            for number, width in enumerate((160, room // 2, 80)):
                self.rows.setColumnWidth(number, width)
            if self.has_focus:  # else it would turn to another sentence
                self.rows.go(current)
            self._summarise()

    def _summarise(self) -> None:
        done = sum(bool(line.sense) for line in self.rows.entries)
        self.summary.setText(f"{done:,} of {len(self.rows.entries):,} have a sense")

    def _label(self, sense: str, adding: bool) -> None:
        """Give the selected lines a sense.

        Without a sense, each line takes its proposal, if that has been on the screen.
        """
        chosen = self._selected_rows()
        if not sense and any(self._is_unseen(self.rows.entries[row]) for row in chosen):
            self.context.notice.warn(
                "Scroll through the selected lines first, or give them one sense."
            )
            return
        lines = [self.rows.entries[number] for number in chosen]
        values = (
            toggled(senses_in(line.sense), sense)
            if adding
            else sense or line.sense or self._proposal(line)
            for line in lines
        )
        labels = [(line.place, line.node, v) for line, v in zip(lines, values, strict=True)]
        session = self.session
        state = self._state
        tree = self.session.tree
        if not labels or state != session.working.id:
            return

        def done(step: Step) -> None:
            for line, (*_, value) in zip(lines, labels, strict=True):
                line.sense = value
            self._mark = session.working.last_step()
            session.follow(step)
            self.rows.setFocus()
            moves_away = self.order.currentData() in ("proposal", "doubt")
            self._list(chosen[0] if moves_away else chosen[-1] + 1)
            self._rerank()

        if len(labels) <= _FEW:
            self.context.guarded(lambda: done(senses.label_all(session.working, tree, labels)))
        else:
            self.context.with_project(
                "Labelling",
                lambda own, _: senses.label_all(own.working_state(state), tree, labels),
                done,
                exclusive=True,
            )
