"""The annotators' versions of the sentence, side by side, with their differences."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QSplitter, QTreeWidgetItem, QWidget

from treewright.comparison.adjudication import Dispute
from treewright.comparison.ballots import Ballot
from treewright.errors import RefusedEdit
from treewright.project.session import Changed
from treewright.treebank.sentence import PARENT
from treewright_gui.canvas.context import EditorContext
from treewright_gui.canvas.painter import paint_line
from treewright_gui.canvas.thumbnail import Thumbnail
from treewright_gui.features.gold import adjudicating
from treewright_gui.features.panel import BasePanel
from treewright_gui.widgets import theme
from treewright_gui.widgets.basics import (
    Listing,
    advise_when_empty,
    column,
    label,
    shrinkable,
    tooltip,
)
from treewright_gui.widgets.pens import colour_of

_FIRST_ANSWER = 2  # the column

_EMPTY = "Where annotators differ, choose here. Gold ▸ Adjudicate begins that."


class Version(Thumbnail):
    """One annotator's tree of the sentence, drawn small."""

    def __init__(self) -> None:
        super().__init__()
        self.edges: set[str] = set()

    def show_current(self) -> None:
        if self.current and self.current[0] in self.drawing.nodes:
            self.centre_on(self.drawing.nodes[self.current[0]])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.show_current()

    def paint_under(self, painter: QPainter) -> None:
        for line in self.drawing.lines:
            if line.node in self.edges and not line.is_link:
                paint_line(painter, line, theme.current().tree.doubtful, 2.6)
        super().paint_under(painter)


class AdjudicationPanel(BasePanel):
    def __init__(self, context: EditorContext) -> None:
        super().__init__(context)
        self.listing = Listing("")
        self.message = shrinkable(label(faint=True, wrap=True))
        self.listing.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.listing.itemClicked.connect(self._clicked)
        self.versions: list[Version] = []
        self._splitter = QSplitter(Qt.Orientation.Vertical)
        self._trees = QSplitter()
        texts = QWidget()
        texts.setLayout(column(self.listing, self.message, spacing=0))
        self.message.setMargin(4)
        for part in (self._trees, texts):
            self._splitter.addWidget(part)
        self._splitter.setSizes([190, 110])
        advise_when_empty(self.listing, _EMPTY)
        self.setLayout(column(self._splitter))
        self.setFocusProxy(context.canvas)

    def wants_digits(self, has_focus: bool) -> bool:
        return self.session.is_gold

    def renumber(self) -> None:
        self.refresh(Changed.SENTENCE)

    def take_digit(self, digit: int, *, adding: bool) -> None:
        if adding or not digit:
            raise RefusedEdit("A digit from 1 takes that annotator's choice.")
        adjudicating.take(self.context, digit - 1)

    def _title(self, number: int, ballot: Ballot) -> str:
        return f"{number}  {ballot.name}" if self.has_digits else ballot.name

    def refresh(self, changed: Changed) -> None:
        case = self.session.case
        if changed & (Changed.PLACE | Changed.SENTENCE):
            self._list()
            while len(self.versions) < len(case.ballots):
                self.versions.append(Version())
                self._trees.addWidget(self.versions[-1])
            for number, version in enumerate(self.versions):
                version.setVisible(number < len(case.ballots))
        current = adjudicating.current_dispute(self.session)
        self.listing.setCurrentIndex(
            self.listing.model().index(case.disputes.index(current) if current else -1, 0)
        )
        for number, (ballot, version) in enumerate(
            zip(case.ballots, self.versions, strict=False), 1
        ):
            version.caption = self._title(number, ballot)
            self._draw(
                ballot, version, current, anew=bool(changed & (Changed.PLACE | Changed.SENTENCE))
            )

    def _draw(
        self, ballot: Ballot, version: Version, current: Dispute | None, *, anew: bool
    ) -> None:
        case = self.session.case
        holder = ballot.nodes.get(current.question[0]) if current else None
        view = (holder or next(iter(ballot.nodes.values()), (ballot.items[0],)))[0].view
        if anew or len(ballot.items) > 1:
            version.show_tree(view, self.context.canvas.look)
        version.differing = {
            node for d in case.disputes for node in case.nodes_in(ballot, d.question)
        }
        version.edges = {
            node
            for d in case.disputes
            if d.question[1] == PARENT
            for node in case.nodes_in(ballot, d.question)
        }
        version.current = case.nodes_in(ballot, current.question) if current else []
        version.show_current()
        version.viewport().update()

    def _list(self) -> None:
        case = self.session.case
        is_gold = self.session.is_gold
        listing = self.listing
        majority = case.majority() if is_gold else {}
        names = [self._title(number, ballot) for number, ballot in enumerate(case.ballots, 1)]
        listing.clear()
        gold_headings = ["Majority", "Decision"] if is_gold else []
        listing.setColumnCount(len(names) + _FIRST_ANSWER + len(gold_headings))
        listing.setHeaderLabels(["Words", "What", *names, *gold_headings])
        for dispute in case.disputes:
            question = dispute.question
            decision = dispute.decision
            texts = [
                case.subject(question),
                case.topic(question),
                *(case.shown(question, a) for a in dispute.answers),
            ]
            verdict = (
                f"✓ {case.shown(question, case.gold_answer(question))}, by {decision.by}"
                if decision
                else "open"
            )
            if dispute.is_stale:
                verdict += " – the answers have changed since"
            item = QTreeWidgetItem(
                listing,
                [*texts, case.shown(question, majority.get(question)), verdict][
                    : listing.columnCount()
                ],
            )
            item.setToolTip(0, tooltip(texts[0]))
            if dispute.is_open:
                item.setForeground(len(texts) + 1, colour_of(theme.current().tree.doubtful))
        listing.fit_columns(170)
        self.message.setText(
            "Nobody has finished this sentence." if not names else "All who finished it agree."
        )
        self.message.setVisible(not case.disputes)

    def _clicked(self, item: QTreeWidgetItem, clicked: int) -> None:
        """A click selects a difference. On the selected one, a click on an answer takes it."""
        session = self.session
        dispute = session.case.disputes[self.listing.indexOfTopLevelItem(item)]
        was_selected = session.question == dispute.question
        adjudicating.go_to(session, dispute)
        if session.is_gold and was_selected and 0 <= clicked - _FIRST_ANSWER < len(dispute.answers):
            self.context.guarded(lambda: adjudicating.take(self.context, clicked - _FIRST_ANSWER))
