"""Loading the encoder and encoding the next sentences, beside the thread that answers."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from contextlib import suppress

from treewright.errors import TreewrightError
from treewright.project.models import open_encoder
from treewright.training.messages import Failure


class EncoderPrefetcher:
    """Loads the encoder and encodes the next sentences, on a thread of its own.

    `deliver` gets the encoder when it is ready, or a `Failure`.
    """

    def __init__(self, name: str, deliver: Callable[[object], None]) -> None:
        self._wishes: queue.SimpleQueue[list[list[str]]] = queue.SimpleQueue()
        threading.Thread(target=self._work, args=(name, deliver), daemon=True).start()

    def prefetch(self, sentences: list[list[str]]) -> None:
        """Encode these sentences ahead of time, in place of any that still wait."""
        self._wishes.put(sentences)

    def _work(self, name: str, deliver: Callable[[object], None]) -> None:
        try:
            encoder = open_encoder(name)
            encoder.load(threads=1)  # the other cores are for the window and the training
        except TreewrightError as error:
            deliver(Failure(f"{error} The instant tier goes on."))
            return
        deliver(encoder)
        with suppress(TreewrightError):  # the next question meets it too, and tells
            while True:
                for words in self._wishes.get():
                    if self._wishes.empty():
                        encoder.of([words])
