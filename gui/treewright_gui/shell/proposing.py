"""Asking the proposing process about the sentence at hand, and showing its answers."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from treewright.project.learning.client import Client
from treewright.project.learning.messages import (
    Answer,
    CatchUp,
    Description,
    Failure,
    Question,
    Ranking,
    Rate,
    Schooling,
    Standing,
    Subject,
    TrainingWarning,
)
from treewright.project.session import Changed, Session
from treewright.project.state import Place
from treewright.proposals.phrases.steps import one_step
from treewright.proposals.protocol import Proposal
from treewright.treebank.progress import open_layers
from treewright.treebank.scheme import Kind
from treewright.treebank.view import TreeView
from treewright_gui.shell.preferences import Preferences

_AHEAD = 8


class Proposing(QObject):
    """A proposal on the screen stays until the sentence changes, whatever is learned meanwhile.

    While `must_wait` holds, as during a drag, not even a first one is shown.
    """

    standing_changed = Signal()
    led_on = Signal()  # the next phrase to review is there
    described = Signal(object)
    failed = Signal(object)
    warned = Signal(str)
    _arrived = Signal(object, object)

    def __init__(
        self, parent: QObject, preferences: Preferences, must_wait: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self.standing: Standing | None = None
        self.client: Client | None = None
        self.answered = 0  # the ticket of the last answer
        self.ranking: list[Place] | None = None  # the last order by doubt
        self.projection: (
            Callable[[], tuple[TreeView, Mapping[tuple[str, str], float]] | None] | None
        ) = None
        self._session: Session | None = None
        self._subject: Subject | None = None
        self._preferences, self._must_wait, self._leading = preferences, must_wait, 0
        self._held: Answer | None = None
        self._selected: list[str] = []  # when the answer was asked for
        self._retry = QTimer(self, interval=50, singleShot=True)
        self._retry.timeout.connect(self._show)
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)

    def serve(self, session: Session | None, *, may_encode: bool = True) -> None:
        """Start anew for this session, or stop."""
        if self.client:
            self.client.close()
        if self._session and self._session.listeners:
            self._session.show_proposal(self._session.ticket, Proposal(self._session.stored, {}))
        self.client = self.standing = self._held = None
        self._session = session
        if session:
            subject = self._subject = Subject(
                str(session.project.path), session.working.id, session.tree, may_encode
            )
            self.client = Client(subject, lambda message: self._arrived.emit(subject, message))
        self.standing_changed.emit()

    @property
    def _is_stepwise(self) -> bool:
        session = self._session
        return bool(session and session.scheme.kind is Kind.PHRASE and self._preferences.stepwise)

    def lead_on(self) -> None:
        """Select the next phrase to review, when the answer for what is stored now arrives."""
        if self._session:
            self._leading, self._selected = self._session.ticket, self._session.selection

    def catch_up(self) -> None:
        if self.client:
            self.client.tell(CatchUp())

    def retrain(self) -> None:
        if self.client:
            self.client.tell(CatchUp(anew=True))

    def rate(self, places: list[Place]) -> None:
        if self.client:
            self.client.tell(Rate(places))

    def refresh(self, changed: Changed) -> None:
        session = self._session
        if session and self.client and changed & (Changed.PLACE | Changed.SENTENCE):
            if Changed.PLACE in changed:
                self.client.tell(CatchUp())
                self._leading = session.ticket if self._is_stepwise else 0
            self._selected = session.selection
            self.ask()

    def ask(self, *, anew: bool = False) -> None:
        """With `anew` the user wants other proposals than those on the screen."""
        if anew:
            self.answered = 0
        session = self._session
        standing = self.standing
        if (
            self.client
            and session
            and standing
            and (standing.learned or standing.borrows or self.projection)
        ):
            layers = open_layers(TreeView(session.stored, session.scheme))
            given = self.projection and self.projection()
            translation = (given[0].sentence, given[0].scheme, dict(given[1])) if given else None
            is_wanted = layers if standing.borrows or given else standing.learned.keys() & layers
            if is_wanted and not session.is_blind:
                following = tuple(session.following(_AHEAD)) if standing.encodes else ()
                self.client.tell(
                    Question(session.ticket, session.stored, session.scheme, following, translation)
                )
            else:
                self._arrived.emit(
                    self._subject, Answer(session.ticket, Proposal(session.stored, {}))
                )

    def _take(self, subject: Subject, message: object) -> None:
        if self.client is None or subject is not self._subject:
            return
        if isinstance(message, Answer):
            if not self._is_answered(message.ticket):
                self._held = message
                self._show()
        elif isinstance(message, TrainingWarning):
            self.warned.emit(message.message)
        elif isinstance(message, Standing):
            self.standing = message
            self.standing_changed.emit()
            self.ask()
        elif isinstance(message, Description):
            self.described.emit(message)
        elif isinstance(message, Ranking) and (session := self._session):
            session.set_order(message.places)
            self.ranking = session.order
            self.standing_changed.emit()
        elif isinstance(message, Failure):
            session = self._session
            if (
                message.fatal
                and session
                and subject.may_encode
                and Schooling.of(session.project).encoder
            ):
                self.serve(session, may_encode=False)
                message = Failure("The encoder's process has stopped. The instant tier goes on.")
            elif message.fatal:
                self.serve(None)
            self.failed.emit(message)

    def _is_answered(self, ticket: int) -> bool:
        session = self._session
        return bool(session and self.answered == ticket and session.view.sentence != session.stored)

    def _show(self) -> None:
        answer, session = self._held, self._session
        if not (answer and session and answer.ticket == session.ticket):
            self._held = None
            return
        proposal = answer.proposal
        if self._is_stepwise:
            proposal = one_step(proposal, session.scheme)
        has_moved = session.selection != self._selected
        if self._must_wait() or (has_moved and _loses_selection(session, proposal)):
            return self._retry.start()
        self._held, self.answered = None, answer.ticket
        session.show_proposal(answer.ticket, proposal)
        if self._leading == answer.ticket and not has_moved:
            self._leading = 0
            self.led_on.emit()


def _loses_selection(session: Session, proposal: Proposal) -> bool:
    """Whether a selected phrase is one that the new proposal does not have."""
    old, new = session.view, TreeView(proposal.sentence, session.scheme)
    gone = [node for node in session.selection if node not in new.nodes]
    return any(all(new.spans[p.id] != old.spans[node] for p in new.phrases) for node in gone)
