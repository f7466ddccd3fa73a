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
)
from treewright.project.session import Changed, Session
from treewright.project.state import Place
from treewright.proposals.model import open_layers
from treewright.proposals.phrases.steps import one_step
from treewright.proposals.protocol import Proposal
from treewright.treebank.scheme import Kind
from treewright.treebank.view import TreeView
from treewright_gui.shell.preferences import Preferences

_AHEAD = 8


class Proposing(QObject):
    """While `must_wait` holds, as during a drag, the tree is not changed under the hand."""

    standing_changed = Signal()
    led_on = Signal()  # the next phrase to review is there
    described = Signal(object)
    failed = Signal(object)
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
        self._leading = self._session.ticket if self._session else 0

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
                self._leading = session.ticket * self._is_stepwise
            self.ask()

    def ask(self) -> None:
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
            self._held = message
            self._show()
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

    def _show(self) -> None:
        if self._held and self._must_wait():
            self._retry.start()
        elif self._held and self._session:
            answer, self._held = self._held, None
            self.answered = answer.ticket
            session, proposal = self._session, answer.proposal
            if self._is_stepwise and answer.ticket == session.ticket:
                proposal = one_step(proposal, session.scheme)
            session.show_proposal(answer.ticket, proposal)
            if self._leading == answer.ticket == session.ticket:
                self._leading = 0
                self.led_on.emit()
