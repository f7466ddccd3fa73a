"""A classifier whose labels are texts, and which takes on new ones as they come."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from treewright.arrays import Array
from treewright.compiled import integers
from treewright.proposals.learners.classifier import Classifier


class Labeller(Struct):
    """A classifier together with its labels' texts."""

    classifier: Classifier
    labels: list[str] = []

    @classmethod
    def for_examples(cls, count: int) -> Labeller:
        return cls(Classifier.for_examples(count))

    def train(
        self, codes: Sequence[Array], labels: Sequence[str], passes: int, seed: int = 0
    ) -> None:
        numbers = {label: number for number, label in enumerate(self.labels)}
        for label in dict.fromkeys(labels):
            if label not in numbers:
                numbers[label] = len(self.labels)
                self.labels.append(label)
                # `nsubj:pass` shares what is known of `nsubj`, and `Sb+is_member` of `Sb`.
                pieces = [f"{i > 0} {piece}" for i, piece in enumerate(re.split(r"[:+\t]", label))]
                self.classifier.add([label, *pieces])
        if labels:
            self.classifier.train(
                np.concatenate(codes), integers([numbers[label] for label in labels]), passes, seed
            )

    def probabilities(self, codes: Array, allowed: Array | None = None) -> Array:
        return self.classifier.probabilities(codes, allowed)

    def best(self, codes: Array, allowed: Array | None = None) -> list[str]:
        return [self.labels[number] for number in self.classifier.best(codes, allowed).tolist()]

    def likeliest(self, probabilities: Array) -> list[str]:
        return [self.labels[number] for number in probabilities.argmax(axis=1).tolist()]
