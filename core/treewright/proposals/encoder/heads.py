"""A trained network as a model file holds it, and the trial that decides whether it is used."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.proposals.protocol import Proposer, Resources, TrainingData
from treewright.treebank.clearing import cleared
from treewright.treebank.view import TreeView

if TYPE_CHECKING:
    from treewright.proposals.encoder.network import EncodedSentence

FEWEST_SENTENCES = 10
_HELD_OUT, _MOST_HELD_OUT = 8, 300  # one sentence in so many
_JUDGED_AT = 0.7  # of the training
_UNKNOWN = -4.0  # the log probability of a label that came after the training
Scorer = Callable[[list[tuple[TreeView, TreeView]]], float]
"""Of pairs of annotated and proposed sentences."""


class HeldOutScores(Struct):
    """The scores on held-out sentences without the encoder (`instant`) and with it."""

    sentences: int = 0
    instant: float = 0
    encoder: float = 0

    @property
    def helps(self) -> bool:
        return self.encoder >= self.instant

    def lines(self, what: str) -> list[str]:
        if not self.sentences:
            return []
        scores = f"{self.encoder:.1%} with the encoder, {self.instant:.1%} without"
        choice = "It is used." if self.helps else "The instant tier stays."
        return [f"{what} on {self.sentences:,} held-out sentences: {scores}. {choice}"]


def held_out(views: Sequence[TreeView]) -> tuple[list[TreeView], list[TreeView]]:
    """Split sentences into those to train on and those to hold out."""
    step = max(_HELD_OUT, len(views) // _MOST_HELD_OUT)
    return [v for n, v in enumerate(views) if n % step != step // 2], list(views[step // 2 :: step])


def held_out_score(proposer: Proposer, views: list[TreeView], score: Scorer) -> float:
    """Score what a proposer makes of these sentences once its layer is cleared."""
    bare = (TreeView(cleared(v.sentence, v.scheme, [proposer.layer]), v.scheme) for v in views)
    proposed = (TreeView(proposer.propose(view, None), view.scheme) for view in bare)
    return score(list(zip(views, proposed, strict=True)))


class TaskHead(Struct, dict=True):
    """A network trained on the encoder's vectors for one task, as it is stored.

    `labels` are the network's own, and `encoder` is the fingerprint of the one it needs.
    """

    encoder: str = ""
    labels: list[str] = []
    arrays: dict[str, np.ndarray] = {}
    verdict: HeldOutScores | None = None

    def learn(
        self,
        proposer: Proposer,
        lesson: TrainingData,
        instant: Callable[[Any, TrainingData], None],
        build: Callable[[int], Any],
        examples: dict[TreeView, EncodedSentence],
        steps: int,
        score: Scorer,
    ) -> None:
        """Train the proposer's instant tier and this network, and keep the network if it helps.

        Both tiers learn without some sentences, are compared on those, and then learn all.
        """
        import torch

        from treewright.proposals.encoder.network import Trainer

        rest, held = held_out(list(examples))
        trial = type(proposer)(head=self)
        trial.resources = proposer.resources
        instant(trial, TrainingData(rest, lesson.seed, dict(lesson.guessed_tags)))
        instant(proposer, lesson)
        alone = held_out_score(trial, held, score)
        torch.manual_seed(lesson.seed)
        network = build(examples[rest[0]].vectors.shape[1])
        network.standardise([examples[view] for view in rest])
        trainer = Trainer(network, steps, lesson.seed)
        trainer.run([examples[view] for view in rest], _JUDGED_AT)
        self.encoder = proposer.resources.fingerprint
        self.__dict__["network"] = network
        self.verdict = HeldOutScores(len(held), alone, held_out_score(trial, held, score))
        if self.verdict.helps:
            trainer.run(list(examples.values()), 1)
            self.arrays = network.arrays()
        else:
            self.encoder = ""

    def set_labels(self, sentences: list[list[str]]) -> list[Array]:
        """Make these the network's labels, and return each sentence's as numbers."""
        self.labels = sorted({label for labels in sentences for label in labels})
        numbers = {label: number for number, label in enumerate(self.labels)}
        return [np.array([numbers[label] for label in labels]) for labels in sentences]

    def reader(
        self, resources: Resources, view: TreeView, build: Callable[[int], Any]
    ) -> tuple[Any, Array] | None:
        """The network and the sentence's vectors, if the right encoder is at hand."""
        if not (self.encoder and (vectors := resources.encoded([view.forms], self.encoder))):
            return None
        if "network" not in self.__dict__:
            try:
                (network := build(vectors[0].shape[1])).restore(self.arrays)
            except (RuntimeError, ValueError, TypeError):
                self.encoder = ""
                resources.trouble = "The model's part for the encoder is damaged."
                return None
            self.__dict__["network"] = network
        return self.__dict__["network"], vectors[0]

    def aligned(self, rows: Array, labels: Sequence[str]) -> Array:
        """The network's log probabilities, for these labels."""
        if self.__dict__.get("_labels") != labels:
            numbers = {label: number for number, label in enumerate(self.labels)}
            self.__dict__.update(
                _labels=list(labels),
                _columns=np.array([numbers.get(each, -1) for each in labels], int),
            )
        columns = self.__dict__["_columns"]
        return np.where(columns >= 0, rows[:, columns], _UNKNOWN)
