"""Asking the proposing process about the sentence at hand, and showing its answers."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from treewright.project.session import Changed, Session
from treewright.project.state import Place
from treewright.proposals.phrases.steps import one_step
from treewright.proposals.protocol import Proposal
from treewright.training.client import WorkerClient
from treewright.training.messages import (
    Failure,
    ModelDescription,
    ModelStatus,
    ProposalReply,
    ProposalRequest,
    RankingRequest,
    TrainingTarget,
    TrainingWarning,
    UncertaintyRanking,
    UpdateRequest,
)
from treewright.treebank.progress import open_layers
from treewright.treebank.scheme import Kind
from treewright.treebank.view import TreeView
from treewright_gui.context.preferences import Preferences

_AHEAD = 8


class ProposalController(QObject):
    """Asks the worker for proposals, and lays them over the sentence at hand.

    A proposal on the screen stays until the sentence changes, whatever is learned meanwhile.
    While `must_wait` holds, as during a drag, not even a first one is shown.
    """

    status_changed = Signal()
    led_on = Signal()  # the next phrase to review is there
    described = Signal(object)
    failed = Signal(object)
    warned = Signal(str)
    _arrived = Signal(object, object)

    def __init__(
        self, parent: QObject, preferences: Preferences, must_wait: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self.status: ModelStatus | None = None
        self.client: WorkerClient | None = None
        self.answered = 0  # the ticket of the last answer
        self.ranking: list[Place] | None = None  # the last order by doubt
        self.projection: (
            Callable[[], tuple[TreeView, Mapping[tuple[str, str], float]] | None] | None
        ) = None
        self._session: Session | None = None
        self._target: TrainingTarget | None = None
        self._preferences = preferences
        self._must_wait = must_wait
        self._leading = 0
        self._held: ProposalReply | None = None
        self._selected: list[str] = []  # when the answer was asked for
        self._retry = QTimer(self, interval=50, singleShot=True)
        self._retry.timeout.connect(self._show)
        self._arrived.connect(self._take, Qt.ConnectionType.QueuedConnection)

    def serve(self, session: Session | None, *, may_encode: bool = True) -> None:
        """Start anew for this session, or stop."""
        if self.client:
            self.client.close()
        if self._session and self._session.listeners:
            self._session.show_proposal(
                self._session.request_id, Proposal(self._session.stored, {})
            )
        self.client = self.status = self._held = None
        self._session = session
        if session:
            target = self._target = TrainingTarget(
                str(session.project.path), session.working.id, session.tree, may_encode
            )
            self.client = WorkerClient(target, lambda message: self._arrived.emit(target, message))
        self.status_changed.emit()

    @property
    def _is_stepwise(self) -> bool:
        session = self._session
        return bool(session and session.scheme.kind is Kind.PHRASE and self._preferences.stepwise)

    def lead_on(self) -> None:
        """Select the next phrase to review, when the answer for what is stored now arrives."""
        if self._session:
            self._leading, self._selected = self._session.request_id, self._session.selection

    def catch_up(self) -> None:
        if self.client:
            self.client.tell(UpdateRequest())

    def retrain(self) -> None:
        if self.client:
            self.client.tell(UpdateRequest(anew=True))

    def rate(self, places: list[Place]) -> None:
        if self.client:
            self.client.tell(RankingRequest(places))

    def refresh(self, changed: Changed) -> None:
        session = self._session
        if session and self.client and changed & (Changed.PLACE | Changed.SENTENCE):
            if Changed.PLACE in changed:
                self.client.tell(UpdateRequest())
                self._leading = session.request_id if self._is_stepwise else 0
            self._selected = session.selection
            self.ask()

    def ask(self, *, anew: bool = False) -> None:
        """Ask the worker for proposals for the sentence at hand.

        With `anew` the user wants other proposals than those on the screen.
        """
        if anew:
            self.answered = 0
        session = self._session
        status = self.status
        if (
            self.client
            and session
            and status
            and (status.learned or status.borrows or self.projection)
        ):
            layers = open_layers(TreeView(session.stored, session.scheme))
            given = self.projection and self.projection()
            translation = (given[0].sentence, given[0].scheme, dict(given[1])) if given else None
            is_wanted = layers if status.borrows or given else status.learned.keys() & layers
            if is_wanted:
                following = tuple(session.following(_AHEAD)) if status.encodes else ()
                self.client.tell(
                    ProposalRequest(
                        session.request_id, session.stored, session.scheme, following, translation
                    )
                )
            else:
                self._arrived.emit(
                    self._target, ProposalReply(session.request_id, Proposal(session.stored, {}))
                )

    def _take(self, target: TrainingTarget, message: object) -> None:
        if self.client is None or target is not self._target:
            return
        if isinstance(message, ProposalReply):
            if not self._is_answered(message.request_id):
                self._held = message
                self._show()
        elif isinstance(message, TrainingWarning):
            self.warned.emit(message.message)
        elif isinstance(message, ModelStatus):
            self.status = message
            self.status_changed.emit()
            self.ask()
        elif isinstance(message, ModelDescription):
            self.described.emit(message)
        elif isinstance(message, UncertaintyRanking) and (session := self._session):
            session.set_order(message.places)
            self.ranking = session.order
            self.status_changed.emit()
        elif isinstance(message, Failure):
            session = self._session
            if (
                message.fatal
                and session
                and target.may_encode
                and session.project.settings.training.encoder
            ):
                self.serve(session, may_encode=False)
                message = Failure("The encoder's process has stopped. The instant tier goes on.")
            elif message.fatal:
                self.serve(None)
            self.failed.emit(message)

    def _is_answered(self, request_id: int) -> bool:
        session = self._session
        return bool(
            session and self.answered == request_id and session.view.sentence != session.stored
        )

    def _show(self) -> None:
        answer = self._held
        session = self._session
        if not (answer and session and answer.request_id == session.request_id):
            self._held = None
            return
        proposal = answer.proposal
        if self._is_stepwise:
            proposal = one_step(proposal, session.scheme)
        has_moved = session.selection != self._selected
        if self._must_wait() or (has_moved and _loses_selection(session, proposal)):
            self._retry.start()
            return
        self._held = None
        self.answered = answer.request_id
        session.show_proposal(answer.request_id, proposal)
        if self._leading == answer.request_id and not has_moved:
            self._leading = 0
            self.led_on.emit()


def _loses_selection(session: Session, proposal: Proposal) -> bool:
    """Whether a selected phrase is one that the new proposal does not have."""
    old = session.view
    new = TreeView(proposal.sentence, session.scheme)
    gone = [node for node in session.selection if node not in new.nodes]
    return any(all(new.spans[p.id] != old.spans[node] for p in new.phrases) for node in gone)
