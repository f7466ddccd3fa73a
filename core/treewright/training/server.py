"""The process that answers with proposals, learns finished sentences, and starts retraining."""

from __future__ import annotations

import logging
import os
import queue
import threading
from typing import IO, Any

from treewright.errors import TreewrightError
from treewright.project.state import Place
from treewright.proposals.encoder.vectors import Vectors
from treewright.proposals.registry import methods_for
from treewright.training.annotator_model import AnnotatorModel
from treewright.training.messages import (
    DescriptionRequest,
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
    own_channels,
    received,
    send,
    start,
)
from treewright.training.prefetching import EncoderPrefetcher
from treewright.treebank.view import TreeView

_log = logging.getLogger("treewright.training.server")  # as a process it is __main__
_TRAINING_ENDED = "training ended"


class ProposalServer:
    """The process that answers with proposals, learns finished sentences and starts retraining."""

    def __init__(self, target: TrainingTarget, sink: IO[bytes]) -> None:
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._target = target
        self._sink = sink
        self._learner: AnnotatorModel | None = None
        self._question: ProposalRequest | None = None
        self._training = self._has_failed = False
        self._ahead: EncoderPrefetcher | None = None
        self._encoder: Vectors | None = None
        self._unrated: list[Place] = []
        self._uncertainty: dict[Place, float] = {}

    def run(self) -> None:
        self._guarded(self._begin)
        while True:
            messages = [] if self._unrated else [self.inbox.get()]
            while not self.inbox.empty():
                messages.append(self.inbox.get())
            for message in messages:
                self._guarded(self._take, message)
            self._guarded(self._answer)
            self._guarded(self._rate)

    def _rate(self) -> None:
        """Rate the uncertainty of one more sentence, and send the ranking after the last.

        It takes one sentence at a time, so that requests never wait for it.
        """
        if self._unrated:
            place = self._unrated.pop()
            self._uncertainty[place] = self._learner.uncertainty_at(place) if self._learner else 0
            if not self._unrated:
                send(
                    self._sink,
                    UncertaintyRanking(
                        sorted(self._uncertainty, key=lambda p: -self._uncertainty[p])
                    ),
                )

    def _guarded(self, step: Any, *arguments: Any) -> None:
        try:
            step(*arguments)
        except TreewrightError as error:
            send(self._sink, Failure(str(error)))
        except Exception as error:  # one odd sentence must not end all proposals
            _log.exception("Proposing failed")
            send(self._sink, Failure(f"Proposing failed: {error!r}"))

    def _begin(self) -> None:
        self._take(learner := self._loaded())
        if learner.encoder:
            self._ahead = EncoderPrefetcher(learner.encoder, self.inbox.put)

    def _loaded(self) -> AnnotatorModel:
        learner = AnnotatorModel(self._target)
        learner.load()
        if learner.model.proposers or learner.is_trained:
            learner.catch_up()
        return learner

    def _take(self, message: Any) -> None:
        if isinstance(message, ProposalRequest):
            self._question = message  # only the latest matters
            return
        if isinstance(message, TrainingWarning):
            send(self._sink, message)
            return
        if isinstance(message, RankingRequest):
            self._unrated = message.places[::-1]
            self._uncertainty = {}
            return
        if isinstance(message, DescriptionRequest) and self._learner:
            model = self._learner.model
            lines = self._learner.explanation()
            send(
                self._sink,
                ModelDescription(
                    methods_for(model.kind, bool(self._learner.encoder)), model.methods, lines
                ),
            )
            return
        anew = False
        if isinstance(message, Failure):
            self._has_failed = True
            send(self._sink, message)
        elif isinstance(message, AnnotatorModel):
            if self._learner:
                self._learner.project.close()
            self._learner = message
        elif isinstance(message, Vectors):
            self._encoder = message
        elif message == _TRAINING_ENDED:
            self._training = False
        elif isinstance(message, UpdateRequest) and self._learner:
            anew = message.anew
            if not (self._learner.catch_up() or anew):
                return
        if self._learner is None:
            return
        self._learner.resources.encoder = self._encoder
        if (anew or (self._learner.needs_training and not self._has_failed)) and not self._training:
            self._training = True
            threading.Thread(target=self._retrain, daemon=True).start()
        send(
            self._sink,
            ModelStatus(
                dict(self._learner.model.learned),
                self._training,
                bool(self._learner.config.parsed),
                self._learner.encodes,
            ),
        )

    def _answer(self) -> None:
        question = self._question
        self._question = None
        if question and self._learner:
            given = question.translation
            translation = given and (TreeView(*given[:2]), given[2])
            proposal = self._learner.propose(question.sentence, question.scheme, translation)
            send(self._sink, ProposalReply(question.request_id, proposal))
            if self._encoder and (trouble := self._learner.resources.trouble):
                self._encoder = None
                self._take(Failure(f"{trouble} The instant tier goes on."))
            elif self._ahead and self._encoder:
                self._ahead.prefetch(self._learner.words_at(question.following))

    def _retrain(self) -> None:
        """Train a new model in another process.

        Loading happens here too, so that requests are answered meanwhile.
        """
        try:
            with start("trainer") as trainer:
                send(trainer.stdin, self._target)
                for message in received(trainer.stdout):
                    self.inbox.put(self._loaded() if message == "trained" else message)
            if trainer.returncode:
                self.inbox.put(
                    Failure("Training stopped unexpectedly; the last model stays in use.")
                )
        except (OSError, TreewrightError) as error:
            self.inbox.put(Failure(f"Training failed: {error}"))
        finally:
            self.inbox.put(_TRAINING_ENDED)


def main() -> None:
    source, sink = own_channels()
    messages = received(source)
    server = ProposalServer(next(messages, None) or os._exit(0), sink)

    def listen() -> None:
        for message in messages:
            server.inbox.put(message)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        server.run()
    except BrokenPipeError:
        os._exit(0)


if __name__ == "__main__":
    main()
