"""The process that answers with proposals, learns finished sentences, and starts retraining."""

from __future__ import annotations

import os
import queue
import threading
import traceback
from typing import IO, Any

from treewright.errors import TreewrightError
from treewright.project.learning.messages import (
    Answer,
    CatchUp,
    Failure,
    Question,
    Standing,
    Subject,
    own_channels,
    received,
    send,
    start,
)
from treewright.project.learning.pupil import Pupil
from treewright.proposals.model import open_layers
from treewright.treebank.view import TreeView

_TRAINING_ENDED = "training ended"


class Server:
    def __init__(self, subject: Subject, sink: IO[bytes]) -> None:
        self.inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._subject, self._sink = subject, sink
        self._pupil: Pupil | None = None
        self._question: Question | None = None
        self._training = self._has_failed = False

    def run(self) -> None:
        self._guarded(self._begin)
        while True:
            messages = [self.inbox.get()]
            while not self.inbox.empty():
                messages.append(self.inbox.get())
            for message in messages:
                self._guarded(self._take, message)
            self._guarded(self._answer)

    def _guarded(self, step: Any, *arguments: Any) -> None:
        try:
            step(*arguments)
        except TreewrightError as error:
            send(self._sink, Failure(str(error)))
        except Exception as error:  # one odd sentence must not end all proposals
            traceback.print_exc()
            send(self._sink, Failure(f"Proposing failed: {error!r}"))

    def _begin(self) -> None:
        self._take(self._loaded())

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
        anew = False
        if isinstance(message, Failure):
            self._has_failed = True
            send(self._sink, message)
        elif isinstance(message, Pupil):
            if self._pupil:
                self._pupil.project.close()
            self._pupil = message
        elif message == _TRAINING_ENDED:
            self._training = False
        elif isinstance(message, CatchUp) and self._pupil:
            anew = message.anew
            if not (self._pupil.catch_up() or anew):
                return
        if self._pupil is None:
            return
        if (anew or (self._pupil.needs_training and not self._has_failed)) and not self._training:
            self._training = True
            threading.Thread(target=self._retrain, daemon=True).start()
        send(self._sink, Standing(dict(self._pupil.model.learned), self._training))

    def _answer(self) -> None:
        question, self._question = self._question, None
        if question and self._pupil:
            layers = open_layers(TreeView(question.sentence, question.scheme))
            proposal = self._pupil.model.propose(question.sentence, question.scheme, layers)
            send(self._sink, Answer(question.ticket, proposal))

    def _retrain(self) -> None:
        """Loading happens here too, so that questions are answered meanwhile."""
        try:
            with start("trainer") as trainer:
                send(trainer.stdin, self._subject)
                for message in received(trainer.stdout):
                    self.inbox.put(message if isinstance(message, Failure) else self._loaded())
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
