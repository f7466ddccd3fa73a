"""What the editor and the learning processes tell each other."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from treewright.logs import start_logging
from treewright.project.state import Place
from treewright.proposals.protocol import Proposal
from treewright.treebank.scheme import Scheme
from treewright.treebank.sentence import Layer, Sentence


class TrainingTarget(NamedTuple):
    """Whose work to learn from, and which of its trees."""

    project: str
    state: int
    tree: str
    may_encode: bool = True  # not after the encoder has brought its process down


class ProposalRequest(NamedTuple):
    """Asks for proposals for one sentence."""

    request_id: int
    sentence: Sentence
    scheme: Scheme
    following: tuple[Place, ...] = ()  # likely to be asked next
    translation: tuple[Sentence, Scheme, dict[tuple[str, str], float]] | None = None  # with links


class UpdateRequest(NamedTuple):
    """Learn from what was finished since; with `anew`, retrain as well."""

    anew: bool = False


class RankingRequest(NamedTuple):
    """Which of these sentences would the model learn most from?"""

    places: list[Place]


class UncertaintyRanking(NamedTuple):
    """The answer to a `RankingRequest`: the sentences, the most uncertain first."""

    places: list[Place]


class DescriptionRequest(NamedTuple):
    """Which methods are there, and what have the chosen ones learned?"""


class ModelDescription(NamedTuple):
    """The answer to a `DescriptionRequest`."""

    methods: list[tuple[str, Layer, str]]
    chosen: dict[Layer, str]
    explanation: list[str]


class CrossValidationRequest(NamedTuple):
    target: TrainingTarget
    methods: list[str]


class CrossValidationScore(NamedTuple):
    """A method's cross-validated score from so many training sentences."""

    method: str
    size: int
    score: float | None
    confusions: list[tuple[str, str, int]]


class CrossValidationEnded(NamedTuple):
    """No more outcomes follow."""


class ReviewRequest(NamedTuple):
    """Asks for the review queue. It is answered by shares of progress, and queues."""

    target: TrainingTarget
    sources: list[str]


class IndexRequest(NamedTuple):
    """Fill the cache that searches use."""

    target: TrainingTarget


class ReviewQueue(NamedTuple):
    """The review queue so far."""

    entries: list[Any]
    is_last: bool


class ProposalReply(NamedTuple):
    request_id: int
    proposal: Proposal


class ModelStatus(NamedTuple):
    """What the model has learned, and whether it is training.

    `learned` counts the sentences behind each layer's proposals.
    """

    learned: dict[Layer, int]
    training: bool
    borrows: bool = False  # another parser's output gives proposals too
    encodes: bool = False


class TrainingWarning(NamedTuple):
    """Something that the user should know, though training went through."""

    message: str


class Failure(NamedTuple):
    """An error in a worker process, as a message for the user."""

    message: str
    fatal: bool = False


def start(module: str) -> subprocess.Popen[bytes]:
    """A process that ends when its input closes, so it never outlives a killed editor."""
    paths = (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", ""))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.{module}"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if sys.stderr else subprocess.DEVNULL,  # a Windows program has none
        env=os.environ
        | {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def own_channels() -> tuple[IO[bytes], IO[bytes]]:
    """Set a worker process up, and return its pipes. What is printed goes to standard error."""
    start_logging()
    channels = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, a library that looks at standard input would wait while a thread reads the pipe.
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return channels


def send(stream: IO[bytes] | None, message: object) -> None:
    """Write a message to a pipe, as a pickle.

    Pickles pass only between our own processes; none is ever stored.
    """
    assert stream
    stream.write(pickle.dumps(message))
    stream.flush()


def received(stream: IO[bytes] | None) -> Iterator[Any]:
    assert stream
    while True:
        try:
            yield pickle.load(stream)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return
