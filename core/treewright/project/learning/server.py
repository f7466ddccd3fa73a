"""The process that answers with proposals, learns finished sentences, and starts retraining."""

from __future__ import annotations

import os
import queue
import threading
import traceback
from typing import IO, Any

from treewright.errors import TreewrightError
from treewright.project.learning.ahead import Ahead
from treewright.project.learning.messages import (
    Answer,
    CatchUp,
    Describe,
    Description,
    Failure,
    Question,
    Ranking,
    Rate,
    Standing,
    Subject,
    TrainingWarning,
    own_channels,
    received,
    send,
    start,
)
from treewright.project.learning.pupil import Pupil
from treewright.project.state import Place
from treewright.proposals.encoder.vectors import Vectors
from treewright.proposals.registry import methods_for
from treewright.treebank.view import TreeView

_TRAINING_ENDED = "training ended"


class Server:
    def __init__(self, subject: Subject, sink: IO[bytes]) -> None:
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._subject, self._sink = subject, sink
        self._pupil: Pupil | None = None
        self._question: Question | None = None
        self._training = self._has_failed = False
        self._ahead: Ahead | None = None
        self._encoder: Vectors | None = None
        self._unrated: list[Place] = []
        self._worth: dict[Place, float] = {}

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
        """One sentence at a time, so that questions never wait for it."""
        if self._unrated:
            place = self._unrated.pop()
            self._worth[place] = self._pupil.worth(place) if self._pupil else 0
            if not self._unrated:
                send(self._sink, Ranking(sorted(self._worth, key=lambda p: -self._worth[p])))

    def _guarded(self, step: Any, *arguments: Any) -> None:
        try:
            step(*arguments)
        except TreewrightError as error:
            send(self._sink, Failure(str(error)))
        except Exception as error:  # one odd sentence must not end all proposals
            traceback.print_exc()
            send(self._sink, Failure(f"Proposing failed: {error!r}"))

    def _begin(self) -> None:
        self._take(pupil := self._loaded())
        if pupil.encoder:
            self._ahead = Ahead(pupil.encoder, self.inbox.put)

    def _loaded(self) -> Pupil:
        pupil = Pupil(self._subject)
        pupil.load()
        if pupil.model.proposers or pupil.is_trained:
            pupil.catch_up()
        return pupil

    def _take(self, message: Any) -> None:
        if isinstance(message, Question):
            self._question = message  # only the latest matters
            return
        if isinstance(message, TrainingWarning):
            send(self._sink, message)
            return
        if isinstance(message, Rate):
            self._unrated, self._worth = message.places[::-1], {}
            return
        if isinstance(message, Describe) and self._pupil:
            model, lines = self._pupil.model, self._pupil.explanation()
            send(
                self._sink,
                Description(
                    methods_for(model.kind, bool(self._pupil.encoder)), model.methods, lines
                ),
            )
            return
        anew = False
        if isinstance(message, Failure):
            self._has_failed = True
            send(self._sink, message)
        elif isinstance(message, Pupil):
            if self._pupil:
                self._pupil.project.close()
            self._pupil = message
        elif isinstance(message, Vectors):
            self._encoder = message
        elif message == _TRAINING_ENDED:
            self._training = False
        elif isinstance(message, CatchUp) and self._pupil:
            anew = message.anew
            if not (self._pupil.catch_up() or anew):
                return
        if self._pupil is None:
            return
        self._pupil.resources.encoder = self._encoder
        if (anew or (self._pupil.needs_training and not self._has_failed)) and not self._training:
            self._training = True
            threading.Thread(target=self._retrain, daemon=True).start()
        send(
            self._sink,
            Standing(
                dict(self._pupil.model.learned),
                self._training,
                bool(self._pupil.schooling.parsed),
                self._pupil.encodes,
            ),
        )

    def _answer(self) -> None:
        question, self._question = self._question, None
        if question and self._pupil:
            given = question.translation
            translation = given and (TreeView(*given[:2]), given[2])
            proposal = self._pupil.propose(question.sentence, question.scheme, translation)
            send(self._sink, Answer(question.ticket, proposal))
            if self._encoder and (trouble := self._pupil.resources.trouble):
                self._encoder = None
                self._take(Failure(f"{trouble} The instant tier goes on."))
            elif self._ahead and self._encoder:
                self._ahead.wish(self._pupil.words_at(question.following))

    def _retrain(self) -> None:
        """Loading happens here too, so that questions are answered meanwhile."""
        try:
            with start("trainer") as trainer:
                send(trainer.stdin, self._subject)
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
    server = Server(next(messages, None) or os._exit(0), sink)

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
