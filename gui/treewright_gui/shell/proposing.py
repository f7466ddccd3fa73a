"""Asking the proposing process about the sentence at hand, and showing its answers."""

from __future__ import annotations

from collections.abc import Callable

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
    Standing,
    Subject,
)
from treewright.project.session import Changed, Session
from treewright.project.state import Place
from treewright.proposals.model import open_layers
from treewright.proposals.protocol import Proposal
from treewright.treebank.view import TreeView


class Proposing(QObject):
    """While `must_wait` holds, as during a drag, the tree is not changed under the hand."""

    standing_changed = Signal()
    described = Signal(object)
    failed = Signal(object)
    _arrived = Signal(object, object)

    def __init__(self, parent: QObject, must_wait: Callable[[], bool]) -> None:
        super().__init__(parent)
        self.standing: Standing | None = None
        self.client: Client | None = None
        self.answered = 0  # the ticket of the last answer
        self.ranking: list[Place] | None = None  # the last order by doubt
        self._session: Session | None = None
        self._subject: Subject | None = None
        self._must_wait = must_wait
        self._held: Answer | None = None
        self._retry = QTimer(self, interval=50, singleShot=True)
        self._retry.timeout.connect(self._show)
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)

    def serve(self, session: Session | None) -> None:
        """Start anew for this session, or stop."""
        if self.client:
            self.client.close()
        if self._session and self._session.listeners:
            self._session.show_proposal(self._session.ticket, Proposal(self._session.stored, {}))
        self.client = self.standing = self._held = None
        self._session = session
        if session:
            subject = self._subject = Subject(
                str(session.project.path), session.working.id, session.tree
            )
            self.client = Client(subject, lambda message: self._arrived.emit(subject, message))
        self.standing_changed.emit()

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
            self._ask()

    def _ask(self) -> None:
        session = self._session
        standing = self.standing
        if self.client and session and standing and (standing.learned or standing.borrows):
            layers = open_layers(TreeView(session.stored, session.scheme))
            is_wanted = layers if standing.borrows else standing.learned.keys() & layers
            if is_wanted and not session.is_blind:
                self.client.tell(Question(session.ticket, session.stored, session.scheme))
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
            self._ask()
        elif isinstance(message, Description):
            self.described.emit(message)
        elif isinstance(message, Ranking) and (session := self._session):
            session.set_order(message.places)
            self.ranking = session.order
            self.standing_changed.emit()
        elif isinstance(message, Failure):
            if message.fatal:
                self.serve(None)
            self.failed.emit(message)

    def _show(self) -> None:
        if self._held and self._must_wait():
            self._retry.start()
        elif self._held and self._session:
            answer, self._held = self._held, None
            self.answered = answer.ticket
            self._session.show_proposal(*answer)
