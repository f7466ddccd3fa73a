"""The editor's end of the line to the proposing process. Nothing here waits for it."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from contextlib import suppress

from treewright.training.messages import (
    CrossValidationRequest,
    Failure,
    IndexRequest,
    ReviewRequest,
    TrainingTarget,
    received,
    send,
    start,
)


class WorkerClient:
    """The editor's connection to the proposing process.

    `deliver` is called from another thread, with each message that arrives.
    """

    def __init__(
        self,
        target: TrainingTarget | CrossValidationRequest | ReviewRequest | IndexRequest,
        deliver: Callable[[object], None],
    ) -> None:
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._deliver = deliver
        self._is_closed = False
        self.process = start("server" if isinstance(target, TrainingTarget) else "trainer")
        self.tell(target)
        for work in (self._write, self._read):
            threading.Thread(target=work, daemon=True).start()

    def tell(self, message: object) -> None:
        self._outbox.put(message)

    def close(self) -> None:
        self._is_closed = True
        self._outbox.put(None)
        self.process.kill()

    def _write(self) -> None:
        assert self.process.stdin
        with suppress(OSError), self.process.stdin as stream:
            while (message := self._outbox.get()) is not None:
                send(stream, message)

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as stream:
            for message in received(stream):
                if not self._is_closed:
                    self._deliver(message)
        self.process.wait()
        if not self._is_closed:
            self._deliver(
                Failure("The process that proposes has stopped. Your work is safe.", fatal=True)
            )
