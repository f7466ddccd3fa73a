"""Proposing for many sentences, a chunk at a time, on all cores."""

from __future__ import annotations

import os
import queue
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from subprocess import Popen

import msgspec

from treewright.errors import TreewrightError
from treewright.project.models import load_model
from treewright.proposals.model import Model
from treewright.training.messages import own_channels, received, send, start
from treewright.treebank.clearing import cleared
from treewright.treebank.origins import without_origins
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Layer, Sentence
from treewright.treebank.view import TreeView

Chunk = tuple[Scheme, list[Layer], list[Sentence]]
"""With the layers to redo."""
WORTH_A_PROCESS = 20_000  # words; starting one takes about as long


def proposed(model: Model, chunk: Chunk) -> list[Sentence]:
    scheme, redo, sentences = chunk
    if model.resources.encoder:  # together is quicker than one by one
        model.resources.encoded([TreeView(sentence, scheme).forms for sentence in sentences])
    bare = (cleared(sentence, scheme, redo) if redo else sentence for sentence in sentences)
    return [
        without_origins(model.propose(sentence, scheme, ranked=False).sentence) for sentence in bare
    ]


def proposed_chunks(
    model: Model, source: tuple[str, str], chunks: Iterable[Chunk], words: int
) -> Iterator[list[Sentence]]:
    """Yield the chunks with their proposals, in order, taking only a few chunks ahead.

    `source` is the model's file and inventory.
    """
    count = min(os.cpu_count() or 1, words // WORTH_A_PROCESS)
    if count < 2 or model.resources.encoder:  # which uses all cores itself, and much memory
        yield from (proposed(model, chunk) for chunk in chunks)
        return
    with ExitStack() as stack:
        idle: queue.SimpleQueue[Popen[bytes]] = queue.SimpleQueue()
        for process in (stack.enter_context(start("batch")) for _ in range(count)):
            stack.callback(process.kill)
            send(process.stdin, source)
            idle.put(process)

        def ask(chunk: Chunk) -> list[Sentence]:
            process = idle.get()
            try:
                send(process.stdin, msgspec.msgpack.encode(chunk))
                return msgspec.msgpack.decode(next(received(process.stdout)), type=list[Sentence])
            except (StopIteration, OSError):
                raise TreewrightError("a proposing process stopped unexpectedly") from None
            finally:
                idle.put(process)

        pool = ThreadPoolExecutor(count)
        stack.callback(pool.shutdown, cancel_futures=True)
        asked: deque[Future[list[Sentence]]] = deque()
        for chunk in chunks:
            asked.append(pool.submit(ask, chunk))
            if len(asked) > 2 * count:
                yield asked.popleft().result()
        yield from (answer.result() for answer in asked)


def main() -> None:
    source, sink = own_channels()
    messages = received(source)
    model = load_model(*next(messages))
    for message in messages:
        send(
            sink,
            msgspec.msgpack.encode(proposed(model, msgspec.msgpack.decode(message, type=Chunk))),
        )


if __name__ == "__main__":
    main()
